#include <fmt/format.h>

#include "development.hpp"
#include "ecumene/core/text.hpp"

namespace ecumene::mams {
namespace {

using Names = std::vector<std::string>;

const Names development_parameters{
    "total_population",     "working_age_share",  "child_share",     "cohort_growth",      "labour_force",
    "relative_wage",        "primary_years",      "secondary_years", "tertiary_years",     "primary_enrolment",
    "secondary_enrolment",  "tertiary_enrolment", "primary_entry",   "secondary_entry",    "tertiary_entry",
    "primary_completion",   "secondary_pass",     "tertiary_pass",   "repeating_share",    "late_entry",
    "child_mortality",      "maternal_mortality", "water",           "sanitation",         "programme_weight",
    "service_substitution", "outcome_limit",      "outcome_worst",   "outcome_elasticity", "target_determinant",
    "target_outcome"};
const Names poverty_parameters{"poverty_rate", "poverty_line", "gini", "household_gini", "data_year"};

void append(Names& known, const Names& more) { known.insert(known.end(), more.begin(), more.end()); }

}  // namespace

void add_module_keys(KnownKeys& keys) {
  append(keys.modules, {"development", "poverty"});
  append(keys.data, {"indicators", "survey"});
  append(keys.options, {"country"});
  append(keys.sets, {"education", "primary_education", "secondary_education", "tertiary_education", "health", "water",
                     "labour_primary", "labour_secondary", "labour_tertiary"});
  append(keys.parameters, development_parameters);
  append(keys.parameters, poverty_parameters);
}

bool has_poverty(const Settings& settings) { return settings.has_module("poverty") || settings.file("survey"); }

void refuse_unused_keys(const Settings& settings) {
  const bool development = settings.has_module("development");
  const auto refuse = [](const Place& place, const std::string& key, const char* module) {
    throw InputError(place, fmt::format("{} has no effect without modules = [\"{}\"]", key, module));
  };
  for (const auto& [key, given] : settings.parameters) {
    if (!development && is_among(key, development_parameters)) refuse(given.place, key, "development");
    if (!has_poverty(settings) && is_among(key, poverty_parameters)) refuse(given.place, key, "poverty");
  }
  if (development || has_poverty(settings)) return;
  if (settings.file("indicators")) refuse(settings.data.at("indicators").place, "indicators", "development");
  if (settings.options.contains("country")) refuse(settings.options.at("country").place, "country", "development");
}

}  // namespace ecumene::mams
