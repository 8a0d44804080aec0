#pragma once

#include "ecumene/algebra/model.hpp"

namespace ecumene {

/// Incomes whose logarithm is normally distributed.
class Lognormal {
 public:
  Lognormal(Expr mean, const Expr& gini);
  /// The mean at which the share `poor`, between 0 and 1, lives below `line`.
  static Expr mean_for(const Expr& poor, const Expr& line, const Expr& gini);

  /// The standard deviation of the logarithm.
  [[nodiscard]] const Expr& deviation() const { return deviation_; }
  /// The share of people below `line`.
  [[nodiscard]] Expr share_below(const Expr& line) const;
  /// The mean shortfall from `line` as a share of it, counting 0 for those above.
  [[nodiscard]] Expr gap(const Expr& line) const;
  /// The mean absolute difference between one of these incomes and one of `other`'s.
  [[nodiscard]] Expr mean_difference(const Lognormal& other) const;

 private:
  [[nodiscard]] Expr score(const Expr& line) const;

  Expr mean_;
  Expr deviation_;
};

/// What the poverty block needs of each region.
struct PovertyDrivers {
  Expr population;              ///< in millions
  Expr consumption;             ///< real, in dollars a head and year at purchasing power parity
  Expr unskilled_people_share;  ///< of the population
  Expr unskilled_income_share;  ///< of households' income
  Expr gini0;                   ///< surveyed in the first year
  Expr poverty_rate0;           ///< likewise
  double line = 0.0;            ///< that of `poverty_rate0`, in dollars a day
};

struct Poverty {
  Array gini, survey_mean, poverty_rate, poor, poverty_gap;
};

/// States the Gini coefficient from the Lorenz curve of two kinds of household, and lognormal poverty. In the
/// benchmark both are as surveyed. Sections 3.3.9.3 and 3.4.2 of International Futures.
Poverty state_poverty(Model& model, const Index& r, const PovertyDrivers& drivers);

}  // namespace ecumene
