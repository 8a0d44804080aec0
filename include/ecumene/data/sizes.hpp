#pragma once

#include <cstddef>
#include <filesystem>

#include "ecumene/data/land.hpp"
#include "ecumene/data/mapping.hpp"

namespace ecumene {

/// How large a study's data is, found without reading its arrays.
struct DataSizes {
  std::size_t regions = 0;
  std::size_t commodities = 0;
  std::size_t activities = 0;
  std::size_t factors = 0;
  std::size_t margins = 0;
  std::size_t zones = 1;
  std::size_t largest_table = 0;  ///< bytes; a table is held whole while it is read
};

DataSizes data_sizes(const std::filesystem::path& gtap_folder, const LandFiles& land, const Mapping& mapping);

}  // namespace ecumene
