#pragma once

#include <cstddef>
#include <vector>

#include "ecumene/data/value_table.hpp"

namespace ecumene {

/// A figure as a function of income that cannot leave `range`:
///
///     lowest + (highest - lowest) / (1 + exp(-(intercept + income_slope ln(income) + gini_slope gini)))
struct CrossSection {
  struct Point {
    double value = 0.0;
    double income = 0.0;
    double gini = 0.0;
    bool small = false;  ///< a micro-state
  };

  /// A fractional logit, which takes values at the ends of the range, such as no poverty at all. Small countries and
  /// values outside the range are left out if five others remain. Fewer than five points give their mean.
  static CrossSection fit(const std::vector<Point>& points, Limits range);

  [[nodiscard]] double at(double income, double gini = 0.0) const;

  Limits range{0.0, 1.0};
  double intercept = 0.0;
  double income_slope = 0.0;
  double gini_slope = 0.0;
  std::size_t count = 0;  ///< of the points used
  double r_squared = 0.0;
};

}  // namespace ecumene
