#include "ecumene/study/run.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>

#include "contributions.hpp"
#include "ecumene/core/text.hpp"
#include "recorder.hpp"
#include "sensitivity.hpp"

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

void make_folder(const std::filesystem::path& folder, const Communicator& ranks) {
  ranks.agree([&] {
    std::error_code failure;
    if (ranks.rank() == 0) std::filesystem::create_directories(folder, failure);
    if (failure) throw InputError({folder}, "cannot be the folder for the results: " + failure.message());
  });
}

}  // namespace

std::string run_study(const Study& study, const Ranks& ranks, const RunOptions& options) {
  const auto scenarios = choose_scenarios(study, options.scenarios);
  const StudyFile& file = study.file();
  const std::string when = file.last_year == 0 ? "" : fmt::format(" in {}", file.last_year);
  std::optional<Sensitivity> sensitivity;
  if (file.sensitivity) sensitivity.emplace(study);
  make_folder(options.folder, ranks);
  const Destination destination(study, ranks, options);

  std::string tables;
  std::vector<SolvedPath> paths;
  {
    Simulation simulation(study, ranks, options.method);
    Recorder recorder(destination);
    const auto baseline = recorder.record(study.baseline().name, [&](const auto& observer) {
      paths.push_back({study.baseline().name, simulation.run_baseline(observer)});
    });
    for (const Scenario* scenario : scenarios) {
      const auto ends = recorder.record(scenario->name, [&](const auto& observer) {
        paths.push_back({scenario->name, simulation.run_scenario(*scenario, observer)});
      });
      tables += "\n" + closing_table(fmt::format("{} against the baseline{}", scenario->name, when), study.model(),
                                     ends.last, baseline.last);
      if (scenario->contributions) tables += write_contributions(destination, simulation, *scenario, paths.back().path);
      if (!sensitivity) paths.pop_back();
    }
    if (scenarios.empty() && file.last_year > file.first_year) {
      tables = "\n" + closing_table(fmt::format("baseline{} against {}", when, file.first_year), study.model(),
                                    baseline.last, baseline.first);
    }
  }
  if (sensitivity) tables += sensitivity->write(destination, paths);
  spdlog::info("results are in {}", options.folder.string());
  return tables;
}

}  // namespace ecumene
