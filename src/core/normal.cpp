#include "ecumene/core/normal.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

namespace ecumene::normal {

double cdf(double x) { return 0.5 * std::erfc(-x / std::numbers::sqrt2); }

double quantile(double probability) {
  if (probability == 0.0) return -HUGE_VAL;
  if (probability == 1.0) return HUGE_VAL;
  if (!(probability > 0.0 && probability < 1.0)) return std::nan("");
  using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2.0 * probability, InDouble());
}

}  // namespace ecumene::normal
