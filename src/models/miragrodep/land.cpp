// Land: each zone's supply, and its two-tier allocation among sectors.

#include "economy.hpp"

namespace ecumene::miragrodep {

void Economy::land_rents() {
  const Domain plots = over(z, j, r).where(land0(z, j, r));
  land_rent = model.unknown({"land_rent", "WTEZ", "Land rent, before factor taxes", units::price}, plots, 1.0);
  land_productivity = model.input({"land_productivity", "LANDPROD", "Productivity of land", units::index}, plots, 1.0,
                                  Extent::positive());
}

void Economy::land_markets() {
  // The plain CET shares out rents, and hectares change as land moves. The additive one shares out hectares.
  const bool additive = sources.settings.option("land_allocation", {"cet", "additive_cet"}) == "additive_cet";
  const auto allocation = additive ? Nest::additive_cet : Nest::cet;
  Array weight = land0;
  if (additive && sources.land.area) {
    weight =
        model.parameter(over(z, j, r).where(land0(z, j, r)), model.data(over(z, j, r), *sources.land.area)(z, j, r));
    forbid(over(z, j, r), where(weight(z, j, r), 0.0, land0(z, j, r)),
           "the additive CET needs an area for all land with a rent, and has none for", "land");
  }
  const Expr grouped = member_of("land_group", j);

  // (86)
  const Array sigma_of = setting("sigma_of", "Mobility of land within the group of crops", over(z, r), 1.5);
  const Nest crops = allocation(model, over(z, r), sigma_of(z, r),
                                {{model.parameter(over(z, j, r), grouped * weight(z, j, r)), land_rent(z, j, r)}});
  const Array group_rent =
      model.define({"land_group_rent", "WTE_OFZ", "Rent index of the group of crops", units::price},
                   over(z, r).where(crops.benchmark()(z, r)), crops.price());
  // (83)
  const Array sigma_te =
      setting("sigma_te", "Mobility of land between the group of crops and other uses", over(z, r), 0.5);
  const Nest uses =
      allocation(model, over(z, r), sigma_te(z, r),
                 {{crops.benchmark(), group_rent(z, r)},
                  {model.parameter(over(z, j, r), (1.0 - grouped) * weight(z, j, r)), land_rent(z, j, r)}});
  const Domain zones = over(z, r).where(uses.benchmark()(z, r));
  const Array zone_rent =
      model.define({"zone_rent", "WTEbar", "Rent index of a zone", units::price}, zones, uses.price());

  // (81)
  const Array sigma_ts = setting("sigma_ts", "Response of a zone's land supply to the real rent", over(z, r), 0.25);
  const Array endowment =
      model.input({"land_endowment", "TEbar0", "Supply of land at the benchmark's real rent", units::volume}, zones,
                  sum(j, land0(z, j, r)), Extent::positive());
  const Array supply = model.define({"land_supply", "TEbar", "Supply of land in a zone", units::volume}, zones,
                                    endowment(z, r) * pow(zone_rent(z, r) / utility_price(r), sigma_ts(z, r)));

  // (84)
  const Array per_unit = model.parameter(zones, uses.benchmark()(z, r) / endowment(z, r));
  const Expr to_share_out = per_unit(z, r) * supply(z, r) * (additive ? 1.0 : zone_rent(z, r));
  const Expr for_crops = uses.part(0, to_share_out);
  model.define({"land_group_supply", "TE_OFZ", "Supply of land to the group of crops", units::volume},
               over(z, r).where(crops.benchmark()(z, r)),
               for_crops / (additive ? 1.0 : group_rent(z, r)) *
                   model.parameter(over(z, r), ratio(sum(j, grouped * land0(z, j, r)), crops.benchmark()(z, r)))(z, r));
  // (82, 85) A sector is a member of one of the two nests.
  const Expr offered = crops.part(0, for_crops) + uses.part(1, to_share_out);
  const Expr wanted = land(z, j, r) * (additive ? weight(z, j, r) / land0(z, j, r) : land_rent(z, j, r));
  model.solve_for(land_rent, "land market", offered == wanted);
}

}  // namespace ecumene::miragrodep
