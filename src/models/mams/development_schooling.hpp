#pragma once

#include <array>

#include "country_figures.hpp"
#include "ecumene/algebra/model.hpp"

namespace ecumene::mams {

/// Primary, secondary and tertiary.
inline constexpr std::size_t cycle_count = 3;
template <class T>
using ByCycle = std::array<T, cycle_count>;

/// The schools of the first year.
struct SchoolBenchmark {
  SchoolBenchmark(CountryFigures& figures, const Demography& people, const Place& study);

  ByCycle<int> years{};
  ByCycle<double> enrolled{};  ///< millions
  ByCycle<double> entry{};     ///< of the cohort into primary school, and of graduates into each later cycle
  ByCycle<double> pass{};
  ByCycle<double> last_grade{};  ///< the share of those who pass that graduate
  ByCycle<double> entrants{};    ///< millions
  double repeating = 0.0;        ///< the share of those who fail that repeat
  double late_entry = 0.0;       ///< late entrants for each child who does not enter on time
  double growth = 0.0;           ///< of everything, in the years before
};

/// Students and their behaviour: equations 71 to 73 and 76 to 79.
class Schooling {
 public:
  /// States who is enrolled, which follows from last year. `cohort` is the children who reach school age.
  Schooling(Model& model, const SchoolBenchmark& base, const Expr& cohort);
  /// States what they do, given the shares of the logistic functions. Returns the primary completion rate.
  Expr state_behaviour(Model& model, const ByCycle<Expr>& entry, const ByCycle<Expr>& pass) const;

  [[nodiscard]] const Index& cycle() const { return cycle_; }
  [[nodiscard]] Expr enrolled(std::size_t cycle) const { return enrolment_(Subscript(cycle)); }
  /// Last year's, in millions.
  [[nodiscard]] Expr graduates(std::size_t cycle) const { return graduates_(Subscript(cycle)); }
  [[nodiscard]] Expr dropouts(std::size_t cycle) const { return dropouts_(Subscript(cycle)); }
  /// This year's.
  [[nodiscard]] Expr entrants(std::size_t cycle) const { return entrants_(Subscript(cycle)); }

 private:
  Expr state_completion(Model& model, const Expr& entry, const Expr& pass) const;

  SchoolBenchmark base_;
  Index cycle_;
  Array stayers_, entry_, graduates_, dropouts_, entrants_, enrolment_;
};

}  // namespace ecumene::mams
