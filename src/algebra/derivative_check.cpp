#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include "ecumene/algebra/system.hpp"

namespace ecumene {

DerivativeCheck check_derivatives(System& system, unsigned seed) {
  const Communicator& ranks = system.ranks();
  const std::vector<double> x = system.point();
  std::mt19937 generator(seed + static_cast<unsigned>(ranks.rank()));
  std::uniform_real_distribution<double> uniform(-1.0, 1.0);
  std::vector<double> direction(x.size());
  for (double& entry : direction) entry = uniform(generator);

  const auto residual_at = [&](double distance) {
    std::vector<double> values(x.size());
    for (std::size_t k = 0; k < x.size(); ++k) values[k] = x[k] + distance * direction[k];
    system.move_to(values);
    system.residual(values);
    return values;
  };
  constexpr double step = 1e-6;
  const auto ahead = residual_at(step);
  const auto behind = residual_at(-step);
  auto product = residual_at(0.0);
  system.linearise();
  system.multiply(direction, product);

  DerivativeCheck worst;
  for (std::size_t k = 0; k < x.size(); ++k) {
    const double difference = (ahead[k] - behind[k]) / (2.0 * step);
    double gap = std::abs(product[k] - difference) / std::max(1.0, std::abs(difference));
    if (std::isnan(gap)) gap = std::numeric_limits<double>::infinity();
    if (gap > worst.gap) worst = {gap, system.equation_name(k)};
  }
  const double largest = ranks.maximum_of(worst.gap);
  const auto names = ranks.gather(worst.gap == largest ? worst.equation : "");
  return {largest, *std::ranges::max_element(names)};
}

}  // namespace ecumene
