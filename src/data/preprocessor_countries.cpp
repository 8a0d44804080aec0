#include "preprocessor_countries.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace ecumene::preprocessor {
namespace {

using Names = std::vector<std::string>;

constexpr const char* needed_by_all = "every figure that is read from indicators needs it";

std::filesystem::path folder_of(const Request& request) {
  if (!request.folder) {
    throw InputError(request.study, "this study needs indicators = \"FOLDER\" under [data]");
  }
  if (request.year == 0) {
    throw InputError(request.study,
                     "a study without `years` needs data_year = YEAR under [parameters], to pick the indicators' year");
  }
  return *request.folder;
}

/// The UN's population, in thousands: under 15, from 15 to 64, and 65 or more.
class AgeGroups {
 public:
  static constexpr const char* name = "un_population";

  explicit AgeGroups(IndicatorFolder& folder)
      : groups_{folder.find(name, "PLT15"), folder.find(name, "P1564"), folder.find(name, "P65UP")} {}

  [[nodiscard]] const IndicatorSeries* series() const { return groups_[0]; }
  [[nodiscard]] bool has(const Country& country) const {
    return series() != nullptr &&
           std::ranges::any_of(groups_, [&](const auto* group) { return group->records.contains(country.id); });
  }

  /// In persons. Nothing unless all groups reach the year.
  [[nodiscard]] std::optional<std::array<double, 3>> of(const Country& country, int year) const {
    if (!has(country)) return std::nullopt;
    std::array<double, 3> people{};
    for (std::size_t k = 0; k < people.size(); ++k) {
      const auto thousands = groups_[k]->interpolated(country.id, year);
      if (!thousands) return std::nullopt;
      people[k] = 1e3 * checked(*groups_[k], country, {year, *thousands}, {1e-6, 1e7});
    }
    return people;
  }

 private:
  std::array<const IndicatorSeries*, 3> groups_;
};

double total(const std::array<double, 3>& people) { return people[0] + people[1] + people[2]; }

[[noreturn]] void refuse_years(const IndicatorSeries& series, int year) {
  throw InputError({series.file}, fmt::format("no country has a value from {} to the study's first year, {}",
                                              year - usual_window, year));
}

void add_population_paths(Sample& sample, const Request& request, std::map<std::string, std::vector<double>>& paths) {
  const Place file{sample.folder.require(AgeGroups::name, "the paths of population need it", "PLT15").file};
  const AgeGroups ages(sample.folder);
  const std::size_t years = request.path_years;
  std::vector<std::array<double, 3>> people(years * request.regions.size());
  Names absent;
  for (const auto& country : sample.countries) {
    if (!country.region) continue;
    if (!ages.has(country) && !country.small()) absent.push_back(country.label);
    for (std::size_t t = 0; t < years && ages.has(country); ++t) {
      const int year = sample.year + static_cast<int>(t);
      const auto groups = ages.of(country, year);
      if (!groups) {
        throw InputError(file, fmt::format("the three age groups of {} do not reach {}, and population is not "
                                           "extrapolated; add that year, or change the study's years",
                                           country.label, year));
      }
      for (std::size_t k = 0; k < groups->size(); ++k) people[*country.region * years + t][k] += (*groups)[k];
    }
  }
  if (!absent.empty()) spdlog::warn("{}: the paths of population lack {}", file.text(), first_few(absent));
  for (std::size_t cell = 0; cell < people.size(); ++cell) {
    const double all = total(people[cell]);
    if (all == 0.0) refuse_empty_region(file, request.regions[cell / years], "");
    paths["population"].push_back(all / total(people[cell - cell % years]));
    paths["young_share"].push_back(people[cell][0] / all);
    paths["working_share"].push_back(people[cell][1] / all);
    paths["old_share"].push_back(people[cell][2] / all);
  }
}

/// Of real GDP at the first year's prices. `gdp` is by country: last year's, or in the first year that year's.
std::optional<double> observed_growth(const Sample& sample, const IndicatorSeries& growth, std::size_t region, int year,
                                      std::vector<double>& gdp) {
  constexpr double enough = 0.75;
  double before = 0.0;
  double after = 0.0;
  double unobserved = 0.0;
  std::vector<std::size_t> missing;
  for (std::size_t k = 0; k < gdp.size(); ++k) {
    const Country& country = sample.countries[k];
    if (country.region != region) continue;
    if (const auto observed = growth.latest(country.id, year, 0)) {
      const double factor = 1.0 + checked(growth, country, *observed, growth_limits) / 100.0;
      if (year > sample.year) gdp[k] *= factor;
      before += gdp[k] / factor;
      after += gdp[k];
    } else {
      unobserved += gdp[k];
      missing.push_back(k);
    }
  }
  if (before == 0.0) return std::nullopt;
  for (const std::size_t k : missing) gdp[k] *= year > sample.year ? after / before : 1.0;
  return before >= enough * (before + unobserved) ? std::optional(after / before - 1.0) : std::nullopt;
}

}  // namespace

double checked(const IndicatorSeries& series, const Country& country, const Observation& observation, Limits limits) {
  if (observation.value >= limits.lowest && observation.value <= limits.highest) return observation.value;
  throw InputError({series.file, fmt::format("{} in {}", country.label, observation.year)},
                   fmt::format("{:g} is not between {:g} and {:g}; the series must be in its publisher's unit",
                               observation.value, limits.lowest, limits.highest));
}

void refuse_empty_region(const Place& place, const std::string& region, const std::string& alternative) {
  throw InputError(place, fmt::format("no country here lies in the region {}; place its countries with a table "
                                      "`country,region` as `countries` under [data], or merge it with another region{}",
                                      region, alternative));
}

Sample::Sample(const Request& request) : folder(folder_of(request)), year(request.year) {
  add_people();
  place(request);
  add_incomes(request);
}

void Sample::add_people() {
  const IndicatorSeries& population = folder.require("sp.pop.totl", needed_by_all);
  for (const auto& [id, record] : population.records) {
    if (const auto observed = population.latest(id, year, usual_window)) {
      Country& country = countries.emplace_back(Country{id, record.label});
      country.people = checked(population, country, *observed, {500.0, 1e11});
    }
  }
  if (countries.empty()) refuse_years(population, year);

  const AgeGroups ages(folder);
  if (ages.series() != nullptr) {
    // This brings in Taiwan. The UN's small territories are mostly counted with another country by the World Bank.
    for (const auto& [id, record] : ages.series()->records) {
      if (population.latest(id, year, usual_window)) continue;
      Country country{id, record.label};
      country.people = total(ages.of(country, year).value_or(std::array<double, 3>{}));
      if (!country.small()) countries.push_back(country);
    }
  }
  for (auto& country : countries) {
    constexpr double usual_young_share = 0.25;
    const auto groups = ages.of(country, year);
    country.young_share = groups ? (*groups)[0] / total(*groups) : usual_young_share;
  }
}

void Sample::place(const Request& request) {
  Names labels;
  for (const auto& country : countries) labels.push_back(country.label);
  const auto placed = place_countries(labels, request.regions, request.geography);
  std::vector<Country> kept;
  Names homeless;
  for (std::size_t k = 0; k < placed.size(); ++k) {
    if (placed[k].excluded) continue;
    kept.emplace_back(countries[k]).region = placed[k].region;
    if (!placed[k].region) homeless.push_back(labels[k]);
  }
  countries = std::move(kept);
  if (homeless.empty()) return;
  spdlog::warn("{}: in no region, so used only in cross-sections: {}; [data] countries can place them",
               request.folder->string(), first_few(homeless));
}

void Sample::add_incomes(const Request& request) {
  gdp_ = &folder.require("ny.gdp.mktp.cd", needed_by_all);
  const IndicatorSeries& at_ppp = folder.require("ny.gdp.pcap.pp.cd", needed_by_all);
  const IndicatorSeries& population = folder.require("sp.pop.totl", needed_by_all);
  std::vector<CrossSection::Point> points;
  for (auto& country : countries) {
    const auto gdp = gdp_->latest(country.id, year, usual_window);
    if (!gdp) {
      // Million USD over million people
      if (country.region)
        country.gdp = country.people * request.gdp[*country.region] / request.population[*country.region];
      continue;
    }
    const double people_then = population.interpolated(country.id, gdp->year).value_or(country.people);
    const double per_head = checked(*gdp_, country, *gdp, {10.0 * people_then, 1e7 * people_then}) / people_then;
    country.gdp = per_head * country.people;
    if (const auto income = at_ppp.latest(country.id, year, usual_window)) {
      const auto gdp_then = gdp_->latest(country.id, income->year, 0);
      const auto people = population.interpolated(country.id, income->year);
      const double market = gdp_then && people ? gdp_then->value / *people : per_head;
      country.ppp_factor = checked(at_ppp, country, *income, {0.05 * market, 100.0 * market}) / market;
      points.push_back({country.ppp_factor, per_head, 0.0, country.small()});
    }
  }
  if (points.empty()) {
    const auto has_gdp = [&](const Country& country) {
      return gdp_->latest(country.id, year, usual_window).has_value();
    };
    refuse_years(std::ranges::any_of(countries, has_gdp) ? at_ppp : *gdp_, year);
  }
  std::erase_if(countries, [](const Country& country) { return country.gdp == 0.0; });
  ppp_fit = CrossSection::fit(points, {0.7, 6.0});
  for (auto& country : countries) {
    country.income_filled = country.ppp_factor == 0.0;
    if (country.income_filled) country.ppp_factor = ppp_fit.at(country.gdp / country.people);
  }
}

void Sample::warn_of_strangers() {
  const IndicatorSeries& population = folder.require("sp.pop.totl", needed_by_all);
  const AgeGroups ages(folder);
  std::map<std::filesystem::path, std::set<std::string>> strangers;
  for (const IndicatorSeries* series : folder.loaded()) {
    for (const auto& [id, record] : series->records) {
      if (population.records.contains(id) || ages.has({id})) continue;
      if (!place_countries({record.label}, {}, {}).front().excluded) strangers[series->file].insert(record.label);
    }
  }
  for (const auto& [file, labels] : strangers) {
    spdlog::warn("{}: not used, having no population in the folder: {}", file.string(),
                 first_few({labels.begin(), labels.end()}));
  }
}

double Sample::gdp_in(const Country& country, int in_year) const {
  const auto observed = gdp_->latest(country.id, in_year, 0);
  return observed ? checked(*gdp_, country, *observed, {1.0, 1e16}) : country.gdp;
}

std::map<std::string, std::vector<double>> paths(Sample& sample, const Request& request) {
  std::map<std::string, std::vector<double>> found;
  add_population_paths(sample, request, found);
  const IndicatorSeries* growth = sample.folder.find("ny.gdp.mktp.kd.zg");
  std::vector<double> gdp;
  for (const auto& country : sample.countries) gdp.push_back(country.gdp);
  for (std::size_t region = 0; region < request.regions.size(); ++region) {
    for (std::size_t t = 0; t < request.path_years; ++t) {
      const int year = sample.year + static_cast<int>(t);
      const auto rate = growth == nullptr ? std::nullopt : observed_growth(sample, *growth, region, year, gdp);
      found["observed_growth"].push_back(rate.value_or(0.0));
      found["growth_is_observed"].push_back(rate ? 1.0 : 0.0);
    }
  }
  return found;
}

}  // namespace ecumene::preprocessor
