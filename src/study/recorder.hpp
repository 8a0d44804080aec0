#pragma once

#include "closing_table.hpp"
#include "ecumene/algebra/evaluator.hpp"
#include "ecumene/io/results_file.hpp"
#include "ecumene/study/run.hpp"
#include "ecumene/study/simulation.hpp"

namespace ecumene {

/// Where a run's files go, and what they all say about their origin.
struct Destination {
  /// Collective.
  Destination(const Study& of_study, const Ranks& all_ranks, const RunOptions& run_options);

  /// Collective. Starts KIND/SCENARIO.h5, or SCENARIO.h5 without a kind. `layout` needs no years and no origin.
  [[nodiscard]] std::unique_ptr<ResultsFile> open(const std::string& kind, const std::string& scenario,
                                                  ResultsLayout layout) const;

  const Study& study;
  const Ranks& ranks;
  const RunOptions& options;
  std::vector<std::pair<std::string, std::string>> origin;
};

/// `arrays`, then the model's headlines.
std::vector<Array> with_headlines(std::vector<Array> arrays, const Model& model);

/// The variable with more axes before its own.
Variable with_leading_axes(Variable variable, const Axes& axes);

/// Writes scenarios to their files as they are solved. Every function is collective.
class Recorder {
 public:
  struct Ends {
    Headlines first;
    Headlines last;
  };

  explicit Recorder(const Destination& destination);

  /// If `run` ends with NoSolution, the years before are kept and the message says where.
  Ends record(const std::string& name, const std::function<void(const Simulation::Observer&)>& run);

 private:
  void append(ResultsFile& file, const std::string& name, const SolvedYear& solved);
  [[nodiscard]] Headlines headlines() const;

  const Destination& to_;
  Evaluator results_;
};

}  // namespace ecumene
