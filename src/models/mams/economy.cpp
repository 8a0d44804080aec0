#include "economy.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "ecumene/core/text.hpp"
#include "ecumene/models/blocks/adjustment.hpp"
#include "ecumene/models/mams.hpp"
#include "functions.hpp"

namespace ecumene::mams {

using enum AccountRole;

Economy::Economy(Model& target, const CountryAccounts& matrix, const Settings& given, DataReport& read)
    : model(target),
      accounts(matrix),
      settings(given),
      report(read),
      outline(!given.file("sam")),
      dynamic(given.last_year > given.first_year),
      pooled(matrix.with_role("account", {capital_account}).size() == 0),
      a(matrix.with_role("sector", {activity})),
      c(matrix.with_role("commodity", {commodity})),
      s(c.alias("service")),
      f(matrix.with_role("factor", {labour, AccountRole::capital, land})),
      h(matrix.with_role("household", {household})),
      i(matrix.with_role("institution", {household, enterprise, government, rest_of_world})),
      j(i.alias("payer")),
      g(government_functions(matrix, given)),
      year(given.years()) {
  constexpr Limits rates{-0.03, 0.2};
  trend_growth = dynamic ? settings.number("trend_growth", 0.04, rates) : 0.0;
  population_growth = dynamic ? settings.number("population_growth", 0.02, rates) : 0.0;
  LabelledArray count({year.set()});
  std::iota(count.values.begin(), count.values.end(), 0.0);
  years_since_first = model.data(over(year), std::move(count))(year);

  check_flows();
  read_activities();
  read_commodities();
  read_institutions();
  read_functions();
  pooled ? split_investment() : read_investment();
  read_loans();
  read_debts();
  development = development_module(*this);

  // What the year starts with ...
  passed = years_passed(model);
  trend = pow(1.0 + trend_growth, passed);
  size = gdp0() * trend;
  people();
  stocks();
  factor_supplies();
  productivity();

  // ... prices, and what is made and traded at them ...
  trade_prices();
  price_indices();
  production();
  trade();

  // ... incomes, and what they buy ...
  factor_incomes();
  private_incomes();
  consumption();
  outputs();
  government_consumption();
  government_budget();
  government_investment();
  government_financing();
  private_investment();

  // ... and the markets.
  balance_of_payments();
  factor_markets();
  commodity_markets();
  national_accounts();
  public_finances();
  next_year();
  closures();

  if (development) development->outcomes();
  poverty_module(*this);
}

Array Economy::parameter(const std::string& name, const Domain& domain, const Expr& by_default, Limits limits) const {
  const Array defaults = model.parameter({domain.indices}, by_default);
  LabelledArray values(defaults.variable().axes);
  values.values.assign(defaults.values().begin(), defaults.values().end());
  model.ranks().agree([&] { values = settings.parameter(name, std::move(values), limits); });
  return model.data({domain.indices}, std::move(values));
}

Array Economy::members(const std::string& name, const Index& index) const {
  return model.data(over(index), settings.members(name, index.set()));
}

void Economy::forbid(const Domain& domain, const Expr& fault, const std::string& cause) const {
  if (outline) return;
  if (const auto cell = model.first_cell(domain, fault)) {
    throw InputError(accounts.place(), cell->empty() ? cause : fmt::format("{} {}", cause, *cell));
  }
}

Expr Economy::stored(const Domain& domain, const Expr& formula) const {
  return model.parameter(domain, formula).cell();
}

Array Economy::trending(Naming naming, const Domain& domain, const Expr& benchmark, Extent extent) {
  return model.input_path(std::move(naming), domain, year, benchmark * pow(1.0 + trend_growth, years_since_first),
                          std::move(extent));
}

Expr Economy::shifter(Naming naming, const Domain& domain) {
  return model.input(std::move(naming), domain, 1.0, Extent::positive()).cell();
}

Expr Economy::tax_rate(Naming naming, const Domain& domain, const Expr& benchmark) {
  return model.input(std::move(naming), domain, benchmark, Extent::rate()).cell();
}

void Economy::closures() {
  model.closure({"government", "direct_tax"});
  model.closure({"government", "domestic_bonds", dtins, gbortot});
  model.closure({"government", "foreign_borrowing", dtins, government_fbor});
  model.closure({"government", "grants", dtins, government_grants});
  model.closure({"government", "flexible_saving", dtins, gbortot});  // IFPRI's name for domestic bonds
  model.closure({"investment", "saving_driven"});
  model.closure({"investment", "investment_driven", iadj, dmps});
  model.closure({"exchange_rate", "flexible"});
  model.closure({"exchange_rate", "fixed", exr, fsav});
  model.closure({"numeraire", "cpi"});
  model.closure({"numeraire", "dpi", dpi_level, cpi_shift});
}

namespace {

void warn_of_idle_parameters(const Economy& economy) {
  const std::vector<std::string> of_time{"trend_growth", "population_growth", "factor_growth"};
  const std::vector<std::string> of_split{"capital_per_service", "infrastructure_share", "government_foreign_share"};
  for (const auto& [name, given] : economy.settings.parameters) {
    if (!economy.dynamic && is_among(name, of_time))
      spdlog::warn("{}: {} has no effect without years", given.place.text(), name);
    if (!economy.pooled && is_among(name, of_split))
      spdlog::warn("{}: {} has no effect on a matrix with capital accounts", given.place.text(), name);
  }
}

DataReport build(Model& model, const Settings& settings) {
  DataReport report;
  const CountryAccounts accounts(settings, model.ranks(), report);
  const Economy economy(model, accounts, settings, report);
  warn_of_idle_parameters(economy);
  return report;
}

void list_variables(Model& model) {
  DataReport report;
  const CountryAccounts accounts;
  const Settings settings;
  const Economy economy(model, accounts, settings, report);
}

}  // namespace

Recipe recipe() {
  KnownKeys keys{
      .sets = {"specific", "unemployment", "perfect_transformation", "export_demand", "infrastructure", "taxpayers",
               "savers"},
      .parameters = {"trend_growth",
                     "population",
                     "population_growth",
                     "factor_growth",
                     "capital_growth",
                     "depreciation",
                     "government_depreciation",
                     "armington_elasticity",
                     "transformation_elasticity",
                     "export_demand_elasticity",
                     "export_parity",
                     "output_elasticity",
                     "factor_elasticity",
                     "top_elasticity",
                     "income_elasticity",
                     "home_income_elasticity",
                     "home_share",
                     "frisch",
                     "saving_elasticity",
                     "unemployment_rate",
                     "minimum_unemployment",
                     "wage_employment_elasticity",
                     "wage_consumption_elasticity",
                     "wage_cpi_elasticity",
                     "infrastructure_elasticity",
                     "openness_elasticity",
                     "openness_weight",
                     "productivity_weight",
                     "domestic_interest_rate",
                     "foreign_interest_rate",
                     "domestic_debt",
                     "foreign_debt",
                     "grant_share",
                     "monetary_share",
                     "function_service",
                     "capital_per_service",
                     "infrastructure_share",
                     "government_foreign_share"},
  };
  CountryAccounts::add_keys(keys);
  add_module_keys(keys);
  return {"mams", keys, build, list_variables};
}

}  // namespace ecumene::mams
