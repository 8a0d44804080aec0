#include "ecumene/models/blocks/linear_expenditure.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace ecumene {

LinearExpenditure::LinearExpenditure(const Model& model, const Index& household, const std::vector<Goods>& goods,
                                     const Expr& frisch, const Expr& spending, Expr population)
    : population_(std::move(population)) {
  const auto total = [&](const auto& term) {
    Expr all = 0.0;
    for (std::size_t k = 0; k < goods.size(); ++k) {
      Indices own;
      std::ranges::remove_copy(goods[k].spending.indices(), std::back_inserter(own), household);
      all = all + sum(own, where(goods[k].spending.cell(), term(k)));
    }
    return all;
  };
  const auto weighted = [&](std::size_t k) { return goods[k].spending.cell() * goods[k].elasticity; };
  const Array budget = model.parameter(over(household), total([&](std::size_t k) { return goods[k].spending.cell(); }));
  const Array engel = model.parameter(over(household), total(weighted));
  for (std::size_t k = 0; k < goods.size(); ++k) {
    const Domain cells{goods[k].spending.indices()};
    const Expr bought = goods[k].spending.cell();
    const Expr marginal = model.parameter(cells, ratio(weighted(k), engel(household))).cell();
    const Expr subsistence = model.parameter(cells, bought + marginal * budget(household) / frisch).cell();
    goods_.push_back({bought, goods[k].price, marginal, subsistence});
  }
  const Expr needs = total([&](std::size_t k) { return goods_[k].price * goods_[k].subsistence; });
  supernumerary_ = model.define(over(household), spending - population_ * needs).cell();
  marginal_price_ = exp(total([&](std::size_t k) { return goods_[k].marginal_share * log(goods_[k].price); }));
}

Expr LinearExpenditure::volume(std::size_t goods) const {
  const auto& [present, price, marginal_share, subsistence] = goods_.at(goods);
  return where(present, population_ * subsistence + marginal_share * supernumerary_ / price);
}

}  // namespace ecumene
