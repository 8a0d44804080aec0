#include "ecumene/models/blocks/price_index.hpp"

namespace ecumene {
namespace {

/// The logarithmic mean of 1 and `x`.
Expr logarithmic_mean(const Expr& x) {
  const Expr gap = log(x);
  return where(abs(gap) > 1e-3, (x - 1.0) / gap, 1.0 + gap * (0.5 + gap * (1.0 / 6.0 + gap / 24.0)));
}

}  // namespace

Expr price_index(const Model& model, const Domain& domain, const std::vector<Basket>& baskets) {
  const auto total = [&](const auto& term_of) {
    Expr all = 0.0;
    for (const Basket& basket : baskets) {
      Expr terms = where(basket.value0, term_of(basket));
      for (const Index& index : basket.goods) terms = sum(index, terms);
      all = all + basket.sign * terms;
    }
    return all;
  };
  const Expr total0 = model.parameter(domain, total([](const Basket& basket) { return basket.value0; })).cell();
  const Expr shrinkage = model.define(domain, total0 / total([](const Basket& basket) { return basket.value; })).cell();
  const auto weight = [&](const Basket& basket) {
    return basket.value0 * logarithmic_mean(basket.value / basket.value0 * shrinkage);
  };
  const Expr mean_log = total([&](const Basket& basket) { return weight(basket) * log(basket.price); }) / total(weight);
  return model.define(domain, where(total0, exp(mean_log), 1.0)).cell();
}

}  // namespace ecumene
