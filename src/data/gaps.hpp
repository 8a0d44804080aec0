#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ecumene/core/text.hpp"

namespace ecumene {

/// Whether a cell is one of the marks that publishers put for a missing figure.
inline bool is_gap(std::string_view cell) {
  static const std::vector<std::string> marks{"..", "...", "\u2026", "-", "na", "n/a", "#n/a", "nan", "null"};
  return cell.empty() || ((cell.back() > '9' || cell.back() < '0') && is_among(cell, marks));
}

}  // namespace ecumene
