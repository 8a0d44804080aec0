// Imports by source, international transport, and the demand for each region's goods.

#include "economy.hpp"

namespace ecumene::gtap {

void Economy::trade_goods() {
  const auto all_buyers = [&](Buyer::Origin Buyer::*origin) {
    return sum(a, (firms.*origin).volume(c, a, r)) + (households.*origin).volume(c, r) +
           (government.*origin).volume(c, r) + (investors.*origin).volume(c, r);
  };
  const Array qds = model.define({"domestic_sales", "qds", "Sales of the domestic good at home", units::volume},
                                 over(c, r), all_buyers(&Buyer::domestic));
  const Array qms = model.define({"imports", "qms", "Imports from all sources, at basic prices", units::volume},
                                 over(c, r), all_buyers(&Buyer::imported));

  const Array freight0 = model.parameter(over(c, m, r), model.same_label(c, m) * header("VST", over(m, r))(m, r));
  vst0 = model.parameter(over(c, r), sum(m, freight0(c, m, r)));
  const Nest carriers = Nest::ces(model, over(m), behaviour("ESBS", over(m)), {{freight0, pds(c, r)}});
  const Domain supplied = over(m).where(carriers.benchmark()(m));
  pt = model.define({"margin_price", "pt", "World price of a mode of transport", units::price}, supplied,
                    carriers.price());

  const Domain flows = over(c, s, d).where(vxsb(c, s, d));
  const Array need0 =
      model.parameter(over(c, s, m, d), ratio(header("VTWR", over(m, c, s, d))(m, c, s, d), vxsb(c, s, d)));
  const Expr atmfsd = shifter("shipping_productivity", "atmfsd", "Productivity of a mode of transport on a route",
                              over(c, s, m, d).where(need0(c, s, m, d)));
  const Expr need = need0(c, s, m, d) / atmfsd;

  vfob = header("VFOB", over(c, s, d));
  Expr export_power = tax("export_tax", "txs", "Export tax", flows, vxsb(c, s, d), vfob(c, s, d));
  export_power = export_power * with(tax("general_export_tax", "tx", "Further tax on exports to all destinations",
                                         over(c, r).where(sum(d, vxsb(c, r, d)))),
                                     r, s);
  Expr import_power = tax("tariff", "tms", "Import tariff", flows, header("VCIF", over(c, s, d))(c, s, d),
                          header("VMSB", over(c, s, d))(c, s, d));
  import_power = import_power * with(tax("general_tariff", "tm", "Further tariff on imports from all sources",
                                         {pms.indices(), pms.mask()}),
                                     r, d);
  pfob = model.define({"fob_price", "pfob", "Price on board", units::price}, flows, pds(c, s) * export_power);
  pcif = model.define({"cif_price", "pcif", "Price with insurance and freight", units::price}, flows,
                      pfob(c, s, d) + sum(m, need * pt(m)));
  pmds = model.define({"landed_price", "pmds", "Price of a flow with the tariff", units::price}, flows,
                      pcif(c, s, d) * import_power);
  vcif0 = model.parameter(over(c, s, d), pcif(c, s, d) * vxsb(c, s, d));

  const Expr ams = shifter("import_productivity", "ams", "What a unit shipped is worth to the importer", flows);
  const Array landed0 = model.parameter(over(c, s, d), pmds(c, s, d) * vxsb(c, s, d));
  const Nest sources = Nest::ces(model, over(c, d), with(behaviour("ESBM", over(c, r)), r, d),
                                 {{landed0, pmds(c, s, d) * (vxsb(c, s, d) / (landed0(c, s, d) * ams))}});
  model.solve_for(pms, "import price", pms(c, r) == with(sources.price(), d, r));
  qxs = model.define({"trade", "qxs", "Bilateral trade volume", units::volume}, flows,
                     sources.part(0, pms(c, d) * qms(c, d), pms(c, d)) / pmds(c, s, d));
  const Array trade_value =
      model.define({"trade_value", "VCIF", "Bilateral trade value, with insurance and freight", units::value},
                   over(c, s, d), pcif(c, s, d) * qxs(c, s, d));
  for (const auto& array : {qxs, trade_value, model.variable("tariff")}) model.write_by_default(array);
  export_taxes = pds(c, r) * with(sum(d, (export_power - 1.0) * qxs(c, s, d)), s, r);
  tariffs = with(sum(s, (import_power - 1.0) * trade_value(c, s, d)), d, r);

  const Expr shipping = need * qxs(c, s, d);
  margin_use = model.define(over(m, d), sum({c, s}, shipping));
  const Array qtm = model.define({"margin_demand", "qtm", "World demand for a mode of transport", units::volume},
                                 supplied, sum(d, margin_use(m, d)));
  qst = model.define({"margin_supply", "qst", "Sales to international transport", units::volume}, over(c, r),
                     sum(m, carriers.volume(0, pt(m) * qtm(m))));
  qc = model.define({"sales", "qc", "Sales of the domestic good at home and abroad", units::volume}, over(c, r),
                    qds(c, r) + sum(d, qxs(c, r, d)) + qst(c, r));

  technologies.push_back({over(c, s, d), ams, pmds(c, s, d) * qxs(c, s, d), {"ams"}});
  technologies.push_back({over(c, s, m, d), atmfsd, pt(m) * shipping, {"atmfsd"}});
  update("VXSB", flows, pds(c, s) * qxs(c, s, d));
  update("VFOB", flows, pfob(c, s, d) * qxs(c, s, d));
  update("VCIF", flows, trade_value(c, s, d));
  update("VMSB", flows, pmds(c, s, d) * qxs(c, s, d));
  update("VTWR", over(m, c, s, d), pt(m) * shipping);
  update("VST", over(m, r), sum(c, carriers.part(0, pt(m) * qtm(m))));
}

}  // namespace ecumene::gtap
