#include "draw_statistics.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "draws.hpp"

namespace ecumene {
namespace {

constexpr std::size_t values_in_memory = 4'000'000;

std::size_t local_cells(const Array& array) { return array.slices().count * cells_per_slice(array.variable().axes); }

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
  std::ranges::transform(entry.quantiles, normal_quantiles.begin(), normal_quantile);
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

DrawStore::DrawStore(const Destination& destination, std::size_t scenarios)
    : to_(destination), scenarios_(scenarios), years_(to_.study.years().size()) {
  for (const auto& array : to_.study.written()) cells_ += local_cells(array);
  to_.ranks.agree([this] {
    std::string name = (to_.options.folder / ".draws-XXXXXX").string();
    const int descriptor = mkstemp(name.data());
    if (descriptor < 0) fail();
    unlink(name.c_str());
    file_.reset(fdopen(descriptor, "w+b"));
    if (!file_) fail();
  });
}

void DrawStore::fail() const {
  throw std::runtime_error(
      fmt::format("{}: cannot hold the results of the draws: {}; [output] only = [...] makes them smaller",
                  to_.options.folder.string(), std::strerror(errno)));
}

void DrawStore::seek(std::size_t scenario, std::size_t year, std::size_t draw, std::size_t cell) const {
  const std::size_t position = ((draw * scenarios_ + scenario) * years_ + year) * cells_ + cell;
  if (fseeko(file_.get(), static_cast<off_t>(position * sizeof(double)), SEEK_SET) != 0) fail();
}

void DrawStore::put(std::size_t scenario, std::size_t year, std::size_t draw, const std::vector<Array>& arrays,
                    const Evaluator& values) {
  to_.ranks.agree([&] {
    seek(scenario, year, draw, 0);
    for (const auto& array : arrays) {
      const auto cells = values.values(array);
      if (std::fwrite(cells.data(), sizeof(double), cells.size(), file_.get()) != cells.size()) fail();
    }
    if (std::fflush(file_.get()) != 0) fail();
  });
}

void DrawStore::get(std::size_t scenario, std::size_t year, std::size_t draw, std::size_t first_cell,
                    std::span<double> cells) const {
  seek(scenario, year, draw, first_cell);
  if (std::fread(cells.data(), sizeof(double), cells.size(), file_.get()) != cells.size()) fail();
}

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
  const auto file = destination.open("sensitivity", name, std::move(layout));
  for (std::size_t year = 0; year < study.years().size(); ++year) {
    std::vector<std::vector<double>> slabs;
    destination.ranks.agree([&] {
      Range cells;
      for (const auto& array : study.written()) {
        cells = {cells.end(), local_cells(array)};
        slabs.push_back(statistics_of(cells, scenario, year, solved, results, entry));
      }
    });
    file->append_year({slabs.begin(), slabs.end()}, {});
  }
  file->finish();
}

}  // namespace ecumene
