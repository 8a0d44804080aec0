#include "economy.hpp"

#include <fmt/format.h>

#include "ecumene/core/timing.hpp"
#include "ecumene/models/miragrodep.hpp"

namespace ecumene::miragrodep {

Economy::Economy(Model& target, const Sources& from)
    : model(target),
      sources(from),
      i(from.gtap.commodities.renamed("commodity")),
      j(i.alias("sector")),
      r(from.gtap.regions.renamed("region"), Index::Role::region),
      o(r.alias("source")),
      d(r.alias("destination")),
      z(from.land.zones.renamed("zone")),
      m(from.gtap.margins.renamed("mode"), Index::Role::unrolled),
      f(from.factors.factors, Index::Role::unrolled),
      area(Set("labour_market", {"rural", "urban"}), Index::Role::unrolled) {
  read_benchmark();

  // From prices to what is bought at them ...
  price_goods();
  household_demand();
  public_and_investment_demand();
  wages();
  land_rents();
  factor_prices();
  production();

  // ... to the markets, and the incomes that they pay.
  labour_markets();
  land_markets();
  capital_markets();
  trade_goods();
  indirect_taxes();
  incomes();
  world_closure();

  report_welfare_and_trade();
  report_zones();
}

namespace {

/// The database's payments to land, by sector and region.
LabelledArray land_payments(const GtapDatabase& gtap, const FactorMap& factors) {
  const LabelledArray paid = gtap["EVFB"].read_all();
  LabelledArray payments({gtap.activities.renamed("sector"), gtap.regions.renamed("region")});
  const std::size_t count = gtap.factors.size();
  for (std::size_t cell = 0; cell < paid.values.size(); ++cell) {
    payments.values[cell / count] += paid.values[cell] * factors.membership.values[land_factor * count + cell % count];
  }
  return payments;
}

Sources open_sources(const Settings& settings, const Communicator& ranks, DataReport& report) {
  const Timed timed(Phase::reading);
  Sources sources{settings};
  ranks.agree([&] { sources.gtap = open_gtap(settings.required_file("gtap")); });
  report.imbalances = check_gtap(sources.gtap, ranks);
  report.files = sources.gtap.files;
  if (!sources.gtap.activities.same_labels(sources.gtap.commodities)) {
    throw InputError(sources.gtap["MAKB"].place, "this model needs one activity for each commodity, under its label");
  }
  ranks.agree([&] {
    sources.factors = map_factors(sources.gtap.factors, settings);
    const LabelledArray payments = land_payments(sources.gtap, sources.factors);
    const auto table = settings.file("land");
    sources.land = table ? read_land(*table, payments) : single_zone(payments);
  });
  return sources;
}

DataReport build(Model& model, const Settings& settings) {
  DataReport report;
  const Sources sources = open_sources(settings, model.ranks(), report);
  const Economy economy(model, sources);
  return report;
}

void outline(Model& model) {
  const Settings settings;
  Sources sources{.settings = settings, .gtap = empty_gtap(), .outline = true};
  sources.factors = map_factors(sources.gtap.factors, settings);
  sources.land = single_zone(land_payments(sources.gtap, sources.factors));
  sources.land.area = sources.land.production = sources.land.rent_share;
  const Economy economy(model, sources);
}

}  // namespace

Recipe recipe() {
  const KnownKeys keys{
      .data = {"gtap", "land", "foreign_capital", "remittances", "transfers", "perceived_tariffs",
               "factor_volume_taxes", "quota_rents"},
      .sets = {"rural", "land_group", "focus_regions", "focus_sectors", "dual_regions", "informal"},
      .parameters = {"sigma_va", "sigma_cap", "sigma_ic", "sigma_kg", "sigma_c", "sigma_arm", "sigma_imp", "sigma_l",
                     "sigma_z", "sigma_te", "sigma_of", "sigma_ts", "alpha", "cmin_share", "income_elasticity", "gap_h",
                     "gap_l_urban", "gap_l_rural", "cp"},
      .factors = factor_keys(),
      .options = {"land_allocation", "minimum_consumption"},
  };
  return {"miragrodep", keys, build, outline};
}

}  // namespace ecumene::miragrodep
