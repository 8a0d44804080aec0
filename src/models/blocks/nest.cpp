#include "ecumene/models/blocks/nest.hpp"

#include <algorithm>

namespace ecumene {
namespace {

/// Below this order, the plain formula would lose more than two digits to cancellation.
constexpr double small_order = 0.01;

}  // namespace

Nest Nest::ces(const Model& model, const Domain& domain, const Expr& sigma, const std::vector<Member>& members) {
  return {model, domain, 1.0 - sigma, members};
}

Nest Nest::cobb_douglas(const Model& model, const Domain& domain, const std::vector<Member>& members) {
  return {model, domain, 0.0, members};
}

Nest Nest::cet(const Model& model, const Domain& domain, const Expr& sigma, const std::vector<Member>& members) {
  return {model, domain, 1.0 + sigma, members};
}

Nest Nest::additive_cet(const Model& model, const Domain& domain, const Expr& sigma,
                        const std::vector<Member>& members) {
  return {model, domain, sigma, members};
}

Nest::Nest(const Model& model, const Domain& domain, const Expr& order, const std::vector<Member>& members)
    : order_(model.parameter(domain, order).cell()) {
  Expr weights = 0.0;
  for (const auto& [weight, price] : members) {
    Share& member = members_.emplace_back(Share{.price = price});
    std::ranges::copy_if(weight.indices(), std::back_inserter(member.own),
                         [&](const Index& index) { return std::ranges::count(domain.indices, index) == 0; });
    weights = weights + sum(member.own, weight.cell());
  }
  benchmark_ = model.parameter(domain, weights);
  const Expr present = benchmark_.cell();
  for (std::size_t k = 0; k < members.size(); ++k) {
    members_[k].share = model.parameter({members[k].weight.indices()}, ratio(members[k].weight.cell(), present)).cell();
  }
  all_orders_zero_ = !model.any(where(present, order_));
  all_orders_one_ = !model.any(where(present, order_ - 1.0));

  const auto mean = [&](const auto& of_price) {
    Expr total = 0.0;
    for (const auto& [share, price, own] : members_) total = total + sum(own, where(share, share * of_price(price)));
    return total;
  };
  const Expr mean_power = mean([&](const Expr& price) { return raised(price, 1.0); });
  const Expr is_small = abs(order_) < small_order;
  Expr index = all_orders_one_ ? mean_power : pow(mean_power, 1.0 / order_);
  if (members_.size() == 1 && members_[0].own.size() == 1 && members_[0].own[0].size() == 1 &&
      !members_[0].own[0].is_region()) {
    index = with(members_[0].price, members_[0].own[0], Subscript(std::size_t{0}));
  } else if (all_orders_zero_) {
    index = exp(mean([](const Expr& price) { return log(price); }));
  } else if (model.any(where(present, is_small))) {
    const Expr mean_log =
        mean([&](const Expr& price) { return where(order_, expm1(order_ * log(price)) / order_, log(price)); });
    index = where(is_small, exp(where(order_, log1p(order_ * mean_log) / order_, mean_log)), index);
  }
  price_ = model.define({domain.indices}, where(present, index, 1.0)).cell();
}

Expr Nest::raised(const Expr& price, double sign) const {
  if (all_orders_zero_) return 1.0;
  if (all_orders_one_) return sign > 0.0 ? price : 1.0 / price;
  return pow(price, sign * order_);
}

Expr Nest::part(std::size_t member, const Expr& total, const Expr& price_index) const {
  const auto& [share, price, own] = members_.at(member);
  // The first factor is the member's term of the price index; the second is the same for all members.
  return where(share, share * raised(price, 1.0)) * (total * raised(price_index, -1.0));
}

Expr Nest::volume(std::size_t member, const Expr& total) const {
  return where(members_.at(member).share, part(member, total) / members_.at(member).price);
}

}  // namespace ecumene
