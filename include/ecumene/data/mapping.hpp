#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ecumene/core/error.hpp"

namespace ecumene {

struct MappingRow {
  std::string from;
  std::string to;
  Place place;
};

/// New labels stand in the order of their first rows. A set without rows stays as it is.
using MappingRows = std::vector<MappingRow>;

/// How freely a new factor moves between sectors.
struct FactorMobility {
  std::string factor;
  std::string kind;                      ///< "mobile", "sluggish" or "fixed"
  std::optional<double> transformation;  ///< ETRE
};

/// Which new label each label of a database goes to.
struct Mapping {
  std::filesystem::path file;
  MappingRows regions;
  MappingRows sectors;  ///< for the commodity and the activity of that label
  MappingRows commodities;
  MappingRows activities;
  MappingRows factors;
  MappingRows zones;
  std::vector<FactorMobility> mobility;
};

/// Reads a table with the columns `set`, `from` and `to`, or a GTAPAgg file (.agg). A label mapped twice is an
/// InputError.
Mapping read_mapping(const std::filesystem::path& file);

/// The InputError for a `row` that maps a `what` again.
[[noreturn]] void mapped_twice(std::string_view what, const MappingRow& row, const MappingRow& first);

}  // namespace ecumene
