#include "recorder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ecumene/core/text.hpp"
#include "ecumene/core/timing.hpp"
#include "ecumene/core/version.hpp"
#include "progress.hpp"

namespace ecumene {

Destination::Destination(const Study& of_study, const Ranks& all_ranks, const RunOptions& run_options)
    : study(of_study), ranks(all_ranks), options(run_options) {
  std::string checksums;
  for (const auto& [file, sum] : study.checksums()) checksums += fmt::format("{}  {}\n", sum, file);
  origin = {{"program_version", std::string(version())},
            {"model", fold_case(study.file().model.value)},
            {"study", study.file().text},
            {"input_checksums", checksums},
            {"solver_method", options.method == Method::krylov ? "krylov" : "direct"}};
}

std::unique_ptr<ResultsFile> Destination::open(const std::string& kind, const std::string& scenario,
                                               ResultsLayout layout) const {
  const Timed timed(Phase::writing);
  layout.years = study.years();
  layout.attributes.insert(layout.attributes.begin(), origin.begin(), origin.end());
  layout.attributes.emplace_back("scenario", scenario);
  const auto folder = kind.empty() ? options.folder : options.folder / kind;
  return std::make_unique<ResultsFile>(folder / (scenario + ".h5"), std::move(layout), ranks.comm(), ranks);
}

std::vector<Array> with_headlines(std::vector<Array> arrays, const Model& model) {
  for (const auto& headline : model.headlines()) arrays.push_back(headline.array);
  return arrays;
}

Variable with_leading_axes(Variable variable, const Axes& axes) {
  variable.axes.insert(variable.axes.begin(), axes.begin(), axes.end());
  return variable;
}

Recorder::Recorder(const Destination& destination)
    : to_(destination), results_(to_.ranks, with_headlines(to_.study.written(), to_.study.model())) {}

Recorder::Ends Recorder::record(const std::string& name, const std::function<void(const Simulation::Observer&)>& run) {
  ResultsLayout layout{.solver_series = {"residual", "iterations", "krylov_iterations", "factorisations",
                                         "continuation_steps", "seconds"}};
  for (const auto& array : to_.study.written()) layout.variables.push_back(array.variable());
  const auto file = to_.open("", name, std::move(layout));
  Ends ends;
  std::size_t years_written = 0;
  try {
    Progress progress(name, to_.study.years().size(), to_.ranks);
    run([&](const SolvedYear& solved) {
      append(*file, name, solved);
      ends.last = headlines();
      if (years_written++ == 0) ends.first = ends.last;
      progress.advance(solved);
    });
  } catch (const NoSolution& failure) {
    std::string report = failure.what();
    if (years_written > 0) report += fmt::format("\n  The years solved are kept in {}", file->keep_partial().string());
    const auto earlier = to_.options.folder / (name + ".h5");
    if (std::filesystem::exists(earlier)) report += fmt::format("\n  {} is from an earlier run", earlier.string());
    throw NoSolution(report);
  }
  const Timed timed(Phase::writing);
  file->finish();
  if (to_.study.file().output.database) to_.study.data().write_database(to_.options.folder / "databases" / name);
  return ends;
}

void Recorder::append(ResultsFile& file, const std::string& name, const SolvedYear& solved) {
  const Timed timed(Phase::reporting);
  results_.update();
  std::vector<std::span<const double>> slabs;
  to_.ranks.agree([&] {
    for (const auto& array : to_.study.written()) {
      const auto values = slabs.emplace_back(results_.values(array));
      const auto bad = std::ranges::find_if_not(values, [](double value) { return std::isfinite(value); });
      if (bad == values.end()) continue;
      throw NoSolution(fmt::format("no solution for {} in {}: the equations hold, but {} is undefined", name,
                                   solved.year, array.cell_name(bad - values.begin())));
    }
  });
  const Effort& effort = solved.effort;
  const std::array series{solved.residual,
                          1.0 * effort.newton_steps,
                          1.0 * effort.krylov_steps,
                          1.0 * effort.factorisations,
                          1.0 * effort.continuation_steps,
                          solved.seconds};
  const Timed writing(Phase::writing);
  file.append_year(slabs, series);
}

Headlines Recorder::headlines() const {
  Headlines columns;
  for (const auto& headline : to_.study.model().headlines()) {
    columns.push_back(gather_whole(to_.ranks, headline.array.variable(), results_.values(headline.array)));
  }
  return columns;
}

}  // namespace ecumene
