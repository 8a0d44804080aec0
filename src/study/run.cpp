#include "ecumene/study/run.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <cmath>

#include "closing_table.hpp"
#include "ecumene/algebra/evaluator.hpp"
#include "ecumene/core/text.hpp"
#include "ecumene/core/timing.hpp"
#include "ecumene/core/version.hpp"
#include "ecumene/io/results_file.hpp"
#include "progress.hpp"

namespace ecumene {
namespace {

std::vector<const Scenario*> choose_scenarios(const Study& study, const std::vector<std::string>& wanted) {
  std::vector<std::string> names{study.baseline().name};
  for (const auto& scenario : study.scenarios()) names.push_back(scenario.name);
  const auto is_among = [](const std::string& name, const std::vector<std::string>& list) {
    return std::ranges::any_of(list, [&](const std::string& other) { return equal_ignoring_case(name, other); });
  };
  for (const auto& name : wanted) {
    if (!is_among(name, names))
      throw InputError({study.file().file, "--scenario"}, unknown_name("scenario", name, names));
  }
  std::vector<const Scenario*> chosen;
  for (const auto& scenario : study.scenarios()) {
    if (wanted.empty() || is_among(scenario.name, wanted)) chosen.push_back(&scenario);
  }
  return chosen;
}

std::vector<Array> written_and_shown(const Study& study) {
  std::vector<Array> arrays = study.written();
  for (const auto& headline : study.model().headlines()) arrays.push_back(headline.array);
  return arrays;
}

/// Writes scenarios to their files as they are solved.
class Recorder {
 public:
  struct Ends {
    Headlines first;
    Headlines last;
  };

  Recorder(const Study& study, const Ranks& ranks, const RunOptions& options)
      : study_(study), ranks_(ranks), folder_(options.folder), results_(ranks, written_and_shown(study)) {
    layout_.years = study.years();
    for (const auto& array : study.written()) layout_.variables.push_back(array.variable());
    layout_.solver_series = {"residual",       "iterations",         "krylov_iterations",
                             "factorisations", "continuation_steps", "seconds"};
    std::string checksums;
    for (const auto& [file, sum] : study.checksums()) checksums += fmt::format("{}  {}\n", sum, file);
    layout_.attributes = {{"program_version", std::string(version())},
                          {"model", fold_case(study.file().model.value)},
                          {"study", study.file().text},
                          {"input_checksums", checksums},
                          {"solver_method", options.method == Method::krylov ? "krylov" : "direct"},
                          {"scenario", ""}};
  }

  Ends record(const std::string& name, const std::function<void(const Simulation::Observer&)>& run) {
    layout_.attributes.back().second = name;
    const auto path = folder_ / (name + ".h5");
    std::optional<Timed> writing(Phase::writing);
    ResultsFile file(path, layout_, ranks_.comm(), ranks_);
    writing.reset();
    Ends ends;
    try {
      Progress progress(name, layout_.years.size(), ranks_);
      run([&](const SolvedYear& solved) {
        append(file, name, solved);
        ends.last = headlines();
        if (ends.first.empty()) ends.first = ends.last;
        progress.advance(solved);
      });
    } catch (const NoSolution& failure) {
      std::string report = failure.what();
      if (years_written_ > 0)
        report += fmt::format("\n  The years solved are kept in {}", file.keep_partial().string());
      if (std::filesystem::exists(path)) report += fmt::format("\n  {} is from an earlier run", path.string());
      throw NoSolution(report);
    }
    writing.emplace(Phase::writing);
    file.finish();
    years_written_ = 0;
    return ends;
  }

 private:
  void append(ResultsFile& file, const std::string& name, const SolvedYear& solved) {
    const Timed timed(Phase::reporting);
    results_.update();
    std::vector<std::span<const double>> slabs;
    ranks_.agree([&] {
      for (const auto& array : study_.written()) {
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
    ++years_written_;
  }

  [[nodiscard]] Headlines headlines() const {
    Headlines columns;
    for (const auto& headline : study_.model().headlines()) {
      columns.push_back(gather_whole(ranks_, headline.array.variable(), results_.values(headline.array)));
    }
    return columns;
  }

  const Study& study_;
  const Ranks& ranks_;
  std::filesystem::path folder_;
  Evaluator results_;
  ResultsLayout layout_;
  std::size_t years_written_ = 0;
};

}  // namespace

std::string run_study(const Study& study, const Ranks& ranks, const RunOptions& options) {
  const auto scenarios = choose_scenarios(study, options.scenarios);
  ranks.agree([&] {
    std::error_code failure;
    if (ranks.rank() == 0) std::filesystem::create_directories(options.folder, failure);
    if (failure) throw InputError({options.folder}, "cannot be the folder for the results: " + failure.message());
  });
  Simulation simulation(study, ranks, options.method);
  Recorder recorder(study, ranks, options);
  const StudyFile& file = study.file();
  const std::string when = file.last_year == 0 ? "" : fmt::format(" in {}", file.last_year);

  const auto baseline =
      recorder.record(study.baseline().name, [&](const auto& observer) { simulation.run_baseline(observer); });
  std::string tables;
  for (const Scenario* scenario : scenarios) {
    const auto ends =
        recorder.record(scenario->name, [&](const auto& observer) { simulation.run_scenario(*scenario, observer); });
    tables += "\n" + closing_table(fmt::format("{} against the baseline{}", scenario->name, when), study.model(),
                                   ends.last, baseline.last);
  }
  if (scenarios.empty() && file.last_year > file.first_year) {
    tables = "\n" + closing_table(fmt::format("baseline{} against {}", when, file.first_year), study.model(),
                                  baseline.last, baseline.first);
  }
  spdlog::info("results are in {}", options.folder.string());
  return tables;
}

}  // namespace ecumene
