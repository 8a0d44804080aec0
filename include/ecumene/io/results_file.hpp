#pragma once

#include <mpi.h>

#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ecumene/core/communicator.hpp"
#include "ecumene/core/variable.hpp"

namespace ecumene {

struct ResultsLayout {
  std::vector<int> years;
  std::vector<Variable> variables;
  std::vector<std::string> solver_series;                       ///< one number a year each, in the group "solver"
  std::vector<std::pair<std::string, std::string>> attributes;  ///< of the root group, beside format_version
};

/// One scenario's HDF5 file, written a year at a time. Every function but the destructor is collective, and a
/// failure is thrown on every rank.
class ResultsFile {
 public:
  /// `file` is the final name; until finish() the data stands under another.
  ResultsFile(std::filesystem::path file, ResultsLayout layout, MPI_Comm comm, const Communicator& ranks);

  /// Appends the next year. `slabs` has one entry for each variable: this rank's regions if it is regional, else all
  /// of it; first axis fastest. `solver` has one value for each series, and rank 0's counts.
  void append_year(const std::vector<std::span<const double>>& slabs, std::span<const double> solver);

  /// Gives the complete file its final name, in one step.
  void finish();
  /// Keeps the years appended so far as NAME.partial.h5, whose year axis has just those, and returns that path.
  std::filesystem::path keep_partial();
};

}  // namespace ecumene
