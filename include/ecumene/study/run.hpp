#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ecumene/solve/linear_solver.hpp"
#include "ecumene/study/study.hpp"

namespace ecumene {

struct RunOptions {
  std::filesystem::path folder = "out";
  std::vector<std::string> scenarios;  ///< all if empty; the baseline is always solved
  Method method = Method::krylov;
};

/// Collective. Solves the baseline and the scenarios, and writes a results file for each. Returns the closing table.
std::string run_study(const Study& study, const Ranks& ranks, const RunOptions& options);

}  // namespace ecumene
