#pragma once

#include <filesystem>
#include <optional>

#include "ecumene/data/gtap.hpp"
#include "ecumene/data/land.hpp"
#include "ecumene/data/mapping.hpp"

namespace ecumene {

/// Collective. `source`, which has passed check_gtap(), with its flows summed and its elasticities weighted. Flows are
/// summed when they are read, one region of the source at a time.
GtapDatabase aggregate_gtap(const GtapDatabase& source, const Mapping& mapping, const Communicator& ranks);

/// What `database` pays to `factors`, by sector and region.
LabelledArray factor_payments(const GtapDatabase& database, const std::vector<std::string>& factors);

/// read_land() for a database with one activity per commodity that may be aggregated. A table has either its labels or
/// those of its source. Zones merge as the mapping says, and one that it leaves out is an InputError.
LandUse read_mapped_land(const LandFiles& files, const GtapDatabase& database,
                         const std::vector<std::string>& land_factors);

/// Writes the aggregated database to `folder`, and `land` as land.csv. It replaces only files that it made itself. For
/// one rank to call.
void write_aggregation(const std::filesystem::path& source, const std::filesystem::path& mapping,
                       const std::optional<std::filesystem::path>& land, const std::filesystem::path& folder);

}  // namespace ecumene
