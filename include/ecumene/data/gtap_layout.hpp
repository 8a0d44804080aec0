#pragma once

#include <string_view>
#include <vector>

#include "ecumene/data/gtap.hpp"

namespace ecumene {

enum class GtapAxis { commodity, sector, region, source, destination, factor, margin, mobility };

enum class GtapRole {
  flow,                ///< in basedata.har
  parameter,           ///< in default.prm
  optional_parameter,  ///< in default.prm, if at all
};

/// An array of the version 7 layout.
struct GtapHeader {
  std::string name;
  std::string description;
  std::vector<GtapAxis> axes;
  GtapRole role = GtapRole::flow;
};

/// A set of the version 7 layout.
struct GtapSet {
  std::string name;       ///< "REG"
  std::string axis_name;  ///< "region"
  Set GtapDatabase::*member;
};

const std::vector<GtapHeader>& gtap_headers();
const std::vector<GtapSet>& gtap_sets();

/// The header-array files of the database in `folder`: flows, sets and parameters. None if it has no file of flows.
std::vector<std::filesystem::path> gtap_har_files(const std::filesystem::path& folder);

/// A file of flows under any name, such as an updated database, with the sets and parameters of its folder.
GtapDatabase open_gtap_flows(const std::filesystem::path& file);

/// GTAP's name for the set behind an axis: "REG" for sources.
std::string_view gtap_set_name(GtapAxis axis);

/// The axes of `header`, made from the sets of `database`.
Axes gtap_axes(const GtapDatabase& database, const GtapHeader& header);

}  // namespace ecumene
