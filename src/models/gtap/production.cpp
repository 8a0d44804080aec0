// Firms' demand for inputs, and their supply of commodities through the make matrix.

#include "economy.hpp"

namespace ecumene::gtap {

void Economy::production() {
  firms = buyer("firm", 'f', over(c, a, r));
  const Array intermediates0 = model.parameter(over(a, r), sum(c, firms.value0()(c, a, r)));
  const Array value_added0 = model.parameter(over(a, r), sum(e, evfp(e, a, r)));
  const Array output0 = model.parameter(over(a, r), intermediates0(a, r) + value_added0(a, r));
  const Domain active = over(a, r).where(output0(a, r));
  const Domain buying = over(a, r).where(intermediates0(a, r));
  const Domain hiring = over(a, r).where(value_added0(a, r));
  const Domain used = over(e, a, r).where(evos(e, a, r));

  Expr ao = shifter("sector_productivity", "ao", "Productivity of all inputs", active);
  ao = ao * shifter("regional_productivity", "aoreg", "Productivity of all inputs, in every sector", over(r));
  Expr ava = shifter("value_added_productivity", "ava", "Productivity of value added", hiring);
  ava = ava *
        shifter("regional_value_added_productivity", "avareg", "Productivity of value added, in every sector", over(r));
  Expr afe = shifter("factor_productivity", "afe", "Productivity of a factor", used);
  afe = afe * shifter("regional_factor_productivity", "afereg", "Productivity of every factor and sector", over(r));
  const Expr aint = shifter("intermediates_productivity", "aint", "Productivity of all intermediates", buying);
  const Expr afa = shifter("input_productivity", "afa", "Productivity of one intermediate",
                           over(c, a, r).where(firms.value0()(c, a, r)));

  const Nest factors = Nest::ces(model, over(a, r), behaviour("ESBV", over(a, r)),
                                 {{evfp, pfe(e, a, r) / (model.parameter(used, pfe(e, a, r))(e, a, r) * afe)}});
  const Array pva =
      model.define({"value_added_price", "pva", "Price of value added", units::price}, hiring, factors.price());
  const Nest inputs =
      Nest::ces(model, over(a, r), behaviour("ESBC", over(a, r)), {{firms.value0(), firms.price() / afa}});
  const Array pint =
      model.unknown({"intermediates_price", "pint", "Price of all intermediates", units::price}, buying, 1.0);
  model.solve_for(pint, "price of intermediates", pint(a, r) == inputs.price());
  const Nest top = Nest::ces(model, over(a, r), behaviour("ESBT", over(a, r)),
                             {{intermediates0, pint(a, r) / aint}, {value_added0, factors.price() / ava}});
  po = model.define({"unit_cost", "po", "Cost of a unit of output", units::price}, active, top.price() / ao);
  qo = model.unknown({"output", "qo", "Output of a sector", units::volume}, active, output0(a, r));

  const Expr cost = po(a, r) * qo(a, r);
  const Array qint = model.define({"intermediates", "qint", "Demand for all intermediates", units::volume}, buying,
                                  top.part(0, cost) / pint(a, r));
  const Array qva =
      model.define({"value_added", "qva", "Value added", units::volume}, hiring, top.part(1, cost) / pva(a, r));
  buy(firms, inputs.part(0, pint(a, r) * qint(a, r), pint(a, r)));
  qfe = model.define({"factor_demand", "qfe", "Use of a factor", units::volume}, used,
                     factors.part(0, pva(a, r) * qva(a, r)) / pfe(e, a, r));

  technologies = {{over(a, r), ao, cost, {"ao", "aoreg"}},
                  {over(a, r), ava, pva(a, r) * qva(a, r), {"ava", "avareg"}},
                  {over(e, a, r), afe, pfe(e, a, r) * qfe(e, a, r), {"afe", "afereg"}},
                  {over(a, r), aint, pint(a, r) * qint(a, r), {"aint"}},
                  {over(c, a, r), afa, firms.value(), {"afa"}}};
}

void Economy::supply_goods() {
  const Array maks = header("MAKS", over(c, a, r));
  const Array makb = header("MAKB", over(c, a, r));
  // Rounding in the data leaves sales a little off costs. Costs count, so that there is no profit.
  const Array supply0 = model.parameter(over(c, a, r), ratio(makb(c, a, r) * qo(a, r), sum(c, maks(c, a, r))));
  const Domain made = over(c, a, r).where(supply0(c, a, r));
  const Expr power = tax("output_tax", "to", "Tax on output", made, maks(c, a, r), makb(c, a, r));
  const Expr transformation = -behaviour("ETRQ", over(a, r));
  const Expr distinctness = behaviour("ESBQ", over(c, r));
  const bool distinct = model.any(distinctness);
  const Array total0 = model.parameter(over(c, r), sum(a, supply0(c, a, r)));

  // A sector's supply rises with its price, and that price falls with the sector's share of the market, unless all
  // makers' products are the same to buyers. Solved for the supply, in logarithms against the benchmark.
  const Expr markup = log(pds(c, r)) - log(po(a, r)) - log(power / model.parameter(made, power)(c, a, r));
  const Expr activity = log(qo(a, r) / model.parameter(over(a, r), qo(a, r))(a, r));
  const Expr market = distinct ? log(qc(c, r) / total0(c, r)) : 0.0;
  const Expr growth = (activity + transformation * (markup + distinctness * market)) /
                      (distinct ? 1.0 + transformation * distinctness : 1.0);
  qca = model.define({"supply", "qca", "Supply of a commodity by a sector", units::volume}, made,
                     supply0(c, a, r) * exp(growth));
  pca = model.define({"supply_basic_price", "pca", "Price of a sector's product, with the output tax", units::price},
                     made, pds(c, r) * exp(distinct ? distinctness * (market - growth) : 0.0));
  ps = model.define({"supply_price", "ps", "Price of a sector's product, without the output tax", units::price}, made,
                    pca(c, a, r) / power);
  model.solve_for(qo, "zero profit", sum(c, ps(c, a, r) * qca(c, a, r)) == po(a, r) * qo(a, r));

  // A CES aggregate of quantities has the form of a price index, with the inverse elasticity.
  const Expr supply = distinct
                          ? total0(c, r) * Nest::ces(model, over(c, r), distinctness, {{supply0, exp(growth)}}).price()
                          : sum(a, qca(c, a, r));
  model.solve_for(pds, "goods market", supply == qc(c, r));

  update("MAKS", made, ps(c, a, r) * qca(c, a, r));
  update("MAKB", made, pca(c, a, r) * qca(c, a, r));
}

}  // namespace ecumene::gtap
