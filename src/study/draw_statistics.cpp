#include "draw_statistics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ecumene/core/normal.hpp"
#include "ecumene/solve/stop.hpp"
#include "recorder.hpp"

namespace ecumene {
namespace {

constexpr std::size_t values_in_memory = 4'000'000;

/// Appends the mean, the standard deviation and the quantiles. Reorders `sample`.
void summarise(std::vector<double>& sample, const SensitivityEntry& entry, const std::vector<double>& normal_quantiles,
               std::vector<double>& statistics) {
  const auto count = static_cast<double>(sample.size());
  const double mean = std::accumulate(sample.begin(), sample.end(), 0.0) / count;
  double squares = 0.0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  // Quadrature points are weighted exactly; a sample has used up a degree of freedom on its mean.
  const double deviation = std::sqrt(squares / (entry.by_sampling ? count - 1.0 : count));
  statistics.insert(statistics.end(), {mean, deviation});
  const bool from_order = entry.by_sampling && std::isfinite(mean);
  if (from_order) std::ranges::sort(sample);
  for (std::size_t k = 0; k < entry.quantiles.size(); ++k) {
    const double place = entry.quantiles[k] * (count - 1.0);
    const auto below = static_cast<std::size_t>(place);
    statistics.push_back(
        from_order ? std::lerp(sample[below], sample[std::min(below + 1, sample.size() - 1)], place - std::floor(place))
                   : mean + deviation * normal_quantiles[k]);
  }
}

/// For some cells: each statistic of each measure of each cell.
std::vector<double> statistics_of(Range cells, std::size_t scenario, std::size_t year,
                                  const std::vector<std::size_t>& solved, const DrawStore& results,
                                  const SensitivityEntry& entry) {
  std::vector<double> statistics;
  std::vector<double> sample(solved.size());
  std::vector<double> normal_quantiles(entry.quantiles.size());
  std::ranges::transform(entry.quantiles, normal_quantiles.begin(), normal::quantile);
  const std::size_t most = std::max<std::size_t>(1, values_in_memory / solved.size());
  for (std::size_t first = cells.first; first < cells.end(); first += most) {
    const std::size_t count = std::min(most, cells.end() - first);
    const auto read = [&](std::size_t of_scenario) {
      std::vector<double> values(solved.size() * count);
      for (std::size_t n = 0; n < solved.size(); ++n)
        results.get(of_scenario, year, solved[n], first, std::span(values).subspan(n * count, count));
      return values;
    };
    const auto own = read(scenario);
    const auto baseline = read(0);
    for (std::size_t cell = 0; cell < count; ++cell) {
      const auto add = [&](auto measure) {
        for (std::size_t n = 0; n < sample.size(); ++n)
          sample[n] = measure(own[n * count + cell], baseline[n * count + cell]);
        summarise(sample, entry, normal_quantiles, statistics);
      };
      add([](double value, double) { return value; });
      if (scenario == 0) continue;
      add(std::minus());
      add([](double value, double base) { return base == 0.0 ? NAN : 100.0 * (value / base - 1.0); });
    }
  }
  return statistics;
}

}  // namespace

void write_statistics(const Destination& destination, const std::string& name, std::size_t scenario,
                      const std::vector<std::size_t>& solved, const DrawStore& results,
                      std::vector<std::pair<std::string, std::string>> attributes) {
  const Study& study = destination.study;
  const SensitivityEntry& entry = *study.file().sensitivity;
  std::vector<std::string> statistics{"mean", "sd"};
  for (const double level : entry.quantiles) statistics.push_back(fmt::format("q{}", level));
  std::vector<std::string> measures{"level", "change", "percent"};
  if (scenario == 0) measures.resize(1);
  const Axes leading{Set("statistic", statistics), Set("measure", measures)};

  ResultsLayout layout{.attributes = std::move(attributes)};
  for (const auto& array : study.written()) layout.variables.push_back(with_leading_axes(array.variable(), leading));
  const auto file = destination.open(Result::sensitivity, name, std::move(layout));
  const std::vector<Range> variables = results.own_cells();
  const Range all{0, variables.empty() ? 0 : variables.back().end()};
  const std::size_t width = cell_count(leading);
  for (std::size_t year = 0; year < study.years().size(); ++year) {
    stop_if_asked(destination.ranks);
    std::vector<double> values;
    destination.ranks.agree([&] { values = statistics_of(all, scenario, year, solved, results, entry); });
    std::vector<std::span<const double>> slabs;
    slabs.reserve(variables.size());
    for (const Range cells : variables) slabs.emplace_back(values.data() + cells.first * width, cells.count * width);
    file->append_year(slabs, {});
  }
  file->finish();
}

}  // namespace ecumene
