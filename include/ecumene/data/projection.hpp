#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ecumene/data/countries.hpp"
#include "ecumene/data/value_table.hpp"

namespace ecumene {

/// Levels by country and year, as published: GDP or population, say.
struct Projection {
  Located<std::filesystem::path> file;
  /// For some columns, the labels of the rows to take. Rows of several labels are summed.
  std::map<std::string, Located<Labels>> select;
  std::optional<Located<std::string>> column;  ///< of the figures, where the table leaves doubt
};

/// The level of each of `regions` over its level in `first_year`, by region and then by year up to `last_year`.
/// A region among `wanted` that the table cannot serve is an InputError; those not wanted stay at 1.
std::vector<double> projected_index(const Projection& projection, const Set& regions, const Positions& wanted,
                                    const Geography& geography, int first_year, int last_year);

}  // namespace ecumene
