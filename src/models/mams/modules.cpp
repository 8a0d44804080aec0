#include <fmt/format.h>

#include "development.hpp"
#include "ecumene/core/text.hpp"

namespace ecumene::mams {
namespace {

using Names = std::vector<std::string>;

void append(Names& known, const Names& more) { known.insert(known.end(), more.begin(), more.end()); }

}  // namespace

void add_module_keys(KnownKeys& keys) {
  append(keys.modules, {"development", "poverty"});
  append(keys.data, {"indicators", "survey"});
  append(keys.options, {"country", "primary_labour"});
  append(keys.sets, {"education", "primary_education", "secondary_education", "tertiary_education", "health", "water",
                     "labour_primary", "labour_secondary", "labour_tertiary"});
  append(keys.parameters, parameter_keys(Part::development));
  append(keys.parameters, parameter_keys(Part::poverty));
}

bool has_poverty(const Settings& settings) { return settings.has_module("poverty") || settings.file("survey"); }

void refuse_unused_keys(const Settings& settings) {
  const bool development = settings.has_module("development");
  const auto refuse = [](const Place& place, const std::string& key, const char* module) {
    throw InputError(place, fmt::format("{} has no effect without modules = [\"{}\"]", key, module));
  };
  for (const auto& [key, given] : settings.parameters) {
    if (!development && is_among(key, parameter_keys(Part::development))) refuse(given.place, key, "development");
    if (!has_poverty(settings) && is_among(key, parameter_keys(Part::poverty))) refuse(given.place, key, "poverty");
  }
  if (!development && settings.options.contains("primary_labour"))
    refuse(settings.options.at("primary_labour").place, "primary_labour", "development");
  if (development || has_poverty(settings)) return;
  if (settings.file("indicators")) refuse(settings.data.at("indicators").place, "indicators", "development");
  if (settings.options.contains("country")) refuse(settings.options.at("country").place, "country", "development");
}

}  // namespace ecumene::mams
