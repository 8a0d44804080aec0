#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ecumene/data/indicators.hpp"
#include "ecumene/data/preprocessor.hpp"

namespace ecumene::preprocessor {

/// How many years an observation may be from the first, unless a figure has a window of its own.
inline constexpr int usual_window = 5;

/// In the first year.
struct Country {
  std::string id;
  std::string label;
  std::optional<std::size_t> region;
  double people = 0.0;
  double young_share = 0.0;
  double gdp = 0.0;  ///< in USD
  double ppp_factor = 0.0;
  bool income_filled = false;

  [[nodiscard]] double income() const { return ppp_factor * gdp / people; }
  [[nodiscard]] bool small() const { return people < 1e6; }
};

/// The countries of the folder. Those without a region still count in cross-sections. No observation after the first
/// year enters here, since the trend of growth is weighted and filled with these figures.
class Sample {
 public:
  explicit Sample(const Request& request);

  /// GDP in USD in `in_year`, or else the first year's.
  [[nodiscard]] double gdp_in(const Country& country, int in_year) const;
  /// Names the labels in the series read so far that have no population: a misspelt country would be a hole.
  void warn_of_strangers();

  IndicatorFolder folder;
  int year;
  std::vector<Country> countries;
  CrossSection ppp_fit;  ///< on GDP a head at market rates

 private:
  void add_people();
  void place(const Request& request);
  void add_incomes(const Request& request);

  const IndicatorSeries* gdp_ = nullptr;
};

/// The observation's value. One outside `limits` is an InputError.
double checked(const IndicatorSeries& series, const Country& country, const Observation& observation, Limits limits);

/// Of growth, in percent.
inline constexpr Limits growth_limits{-99.0, 1000.0};

/// Result::paths.
std::map<std::string, std::vector<double>> paths(Sample& sample, const Request& request);

/// For a region that has no country in a file. `alternative` ends the message.
[[noreturn]] void refuse_empty_region(const Place& place, const std::string& region, const std::string& alternative);

}  // namespace ecumene::preprocessor
