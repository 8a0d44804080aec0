#include "parameters.hpp"

#include <utility>

#include "ecumene/models/blocks/units.hpp"

namespace ecumene::mams {
namespace {

using enum Part;
using units::elasticity, units::fraction;

/// One without a description is the first year's value of the variable of that name, or else a switch.
struct Key {
  Part part;
  const char* name;
  const char* description = nullptr;
  const Unit* unit = nullptr;
};

const std::vector<Key> keys{
    {core, "trend_growth", "Yearly growth of all that is exogenous", &fraction},
    {core, "population"},
    {core, "population_growth", "Yearly growth of the population", &fraction},
    {core, "factor_growth", "Yearly growth of labour a head, and of land", &fraction},
    {core, "capital_growth", "Growth of private capital in the first year", &fraction},
    {core, "depreciation"},
    {core, "government_depreciation"},
    {core, "expectation_weight", "Weight of this year in the growth that the government expects", &fraction},
    {core, "armington_elasticity", "Between imports and domestic goods", &elasticity},
    {core, "transformation_elasticity", "Between exports and domestic sales", &elasticity},
    {core, "export_demand_elasticity", "Of the world's demand for exports", &elasticity},
    {core, "export_parity", "Export price over domestic price, without benchmark exports", &units::index},
    {core, "output_elasticity", "Between the makers of a commodity", &elasticity},
    {core, "factor_elasticity", "Between factors", &elasticity},
    {core, "labour_elasticity", "Between kinds of labour", &elasticity},
    {core, "top_elasticity", "Between value added and intermediate inputs", &elasticity},
    {core, "income_elasticity", "Of marketed consumption", &elasticity},
    {core, "home_income_elasticity", "Of home consumption", &elasticity},
    {core, "home_share", "A commodity's part of home consumption; 0 for that in sales", &fraction},
    {core, "frisch", "Frisch parameter", &elasticity},
    {core, "saving_elasticity", "Of saving to real income a head", &elasticity},
    {core, "unemployment_rate"},
    {core, "minimum_unemployment"},
    {core, "wage_employment_elasticity", "Of the reservation wage to the employment rate", &elasticity},
    {core, "wage_consumption_elasticity", "Of the reservation wage to consumption a head", &elasticity},
    {core, "wage_cpi_elasticity", "Of the reservation wage to the CPI", &elasticity},
    {core, "infrastructure_elasticity", "Of productivity to government capital", &elasticity},
    {core, "openness_elasticity", "Of productivity to openness", &elasticity},
    {core, "openness_weight", "Weight of this year in openness", &fraction},
    {core, "productivity_weight", "Weight of an activity in the productivity adjustment", &units::index},
    {core, "domestic_interest_rate"},
    {core, "foreign_interest_rate"},
    {core, "domestic_debt", "The government's first domestic debt over GDP", &fraction},
    {core, "foreign_debt"},
    {core, "grant_share", "Grants in the government's foreign financing", &fraction},
    {core, "monetary_share", "The monetary sector in the government's domestic borrowing", &fraction},
    {core, "function_service", "1 for a commodity that the study gives to a function", &units::index},
    {core, "capital_per_service", "A function's capital over yearly purchases of its commodity", &units::index},
    {core, "infrastructure_share", "Infrastructure in all fixed investment", &fraction},
    {core, "government_foreign_share", "The government's share of foreign saving", &fraction},
    {development, "total_population"},
    {development, "working_age_share"},
    {development, "child_share", "Share of people under 15 in the first year", &fraction},
    {development, "cohort_growth", "Growth of cohorts before the first year", &fraction},
    {development, "labour_force"},
    {development, "relative_wage"},
    {development, "primary_years", "Years of primary school", &units::index},
    {development, "secondary_years", "Years of secondary school", &units::index},
    {development, "tertiary_years", "Years of tertiary school", &units::index},
    {development, "primary_enrolment", "First year's gross enrolment in primary school", &fraction},
    {development, "secondary_enrolment", "First year's gross enrolment in secondary school", &fraction},
    {development, "tertiary_enrolment", "First year's gross enrolment in tertiary school", &fraction},
    {development, "primary_entry", "First year's entry to primary school on time", &fraction},
    {development, "secondary_entry", "First year's entry of graduates to secondary school", &fraction},
    {development, "tertiary_entry", "First year's entry of graduates to tertiary school", &fraction},
    {development, "primary_completion"},
    {development, "secondary_pass", "First year's pass rate in secondary school", &fraction},
    {development, "tertiary_pass", "First year's pass rate in tertiary school", &fraction},
    {development, "repeating_share", "Share of those who fail that repeat", &fraction},
    {development, "late_entry"},
    {development, "child_mortality"},
    {development, "maternal_mortality"},
    {development, "water"},
    {development, "sanitation"},
    {development, "programme_weight", "Splits a commodity that serves several programmes", &units::index},
    {development, "service_substitution", "Between public and private services; 0 for perfect substitutes",
     &elasticity},
    {development, "outcome_limit", "Best value of an outcome", &fraction},
    {development, "outcome_worst", "Worst value of an outcome", &fraction},
    {development, "outcome_elasticity", "Of an outcome to a determinant, in the first year", &elasticity},
    {development, "target_determinant", "A determinant at the target point, over its first year's", &units::index},
    {development, "target_outcome", "An outcome at the target point", &fraction},
    {poverty, "poverty_rate"},
    {poverty, "poverty_line", "For one person, in the survey's unit", &units::index},
    {poverty, "gini"},
    {poverty, "household_gini"},
    {poverty, "data_year"},
};

}  // namespace

std::vector<std::string> parameter_keys(Part part) {
  std::vector<std::string> names;
  for (const Key& key : keys) {
    if (key.part == part) names.emplace_back(key.name);
  }
  return names;
}

LabelledArray Parameters::table(const std::string& name, LabelledArray defaults, Limits limits) {
  return taken_.insert_or_assign(name, settings_.parameter(name, std::move(defaults), limits)).first->second;
}

double Parameters::number(const std::string& name, double by_default, Limits limits) {
  return table(name, LabelledArray(Axes{}, by_default), limits).values[0];
}

void Parameters::publish(Model& model) const {
  for (const Key& key : keys) {
    const auto taken = taken_.find(key.name);
    if (key.description == nullptr || taken == taken_.end()) continue;
    Domain domain;
    for (const Set& axis : taken->second.axes) domain.indices.emplace_back(axis);
    model.parameter({key.name, key.name, key.description, *key.unit}, domain, model.data(domain, taken->second).cell());
  }
}

}  // namespace ecumene::mams
