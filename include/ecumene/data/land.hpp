#pragma once

#include <filesystem>
#include <optional>

#include "ecumene/core/array.hpp"

namespace ecumene {

/// Land by agro-ecological zone. Every array is by zone, sector and region.
struct LandUse {
  Set zones;
  ArraySource rent_share;                 ///< sums to 1 over zones where land is paid; 0 elsewhere
  std::optional<ArraySource> area;        ///< hectares, if the table has them
  std::optional<ArraySource> production;  ///< tonnes, if the table has them
};

/// Reads `region,sector,zone,rent[,area][,production]`. `payments` is the database's land payments by sector and
/// region.
LandUse read_land(const std::filesystem::path& file, const LabelledArray& payments);

/// All land in one zone, "all".
LandUse single_zone(const LabelledArray& payments);

}  // namespace ecumene
