#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

#include "ecumene/core/communicator.hpp"

namespace ecumene {

/// MPI and PETSc, started for the lifetime of this object. One per process.
class Runtime {
 public:
  explicit Runtime(std::vector<std::string> petsc_options = {});
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();

  /// For a rank that has failed: waits a few seconds for all the others to fail too. If they do not, they are
  /// waiting for this one somewhere, and only abort() ends the job.
  [[nodiscard]] bool all_ranks_failed() const;
  [[noreturn]] static void abort(int status);

 private:
  std::vector<std::string> words_;
  std::vector<char*> arguments_;
  std::filesystem::path scratch_;
  MPI_Comm failures_ = MPI_COMM_NULL;
};

/// The ranks of an MPI communicator.
class Ranks final : public Communicator {
 public:
  explicit Ranks(MPI_Comm comm = MPI_COMM_WORLD);

  [[nodiscard]] MPI_Comm comm() const { return comm_; }
  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  void sum(std::span<double> values) const override;
  void maximum(std::span<double> values) const override;
  void gather_shares(std::span<double> slices, std::size_t total, std::size_t width) const override;
  void sum_shares(std::span<double> slices, std::size_t total, std::size_t width) const override;
  [[nodiscard]] std::vector<std::string> gather(const std::string& text) const override;

 private:
  void reduce(std::span<double> values, MPI_Op operation) const;
  [[nodiscard]] std::vector<int> share_sizes(std::size_t total, std::size_t width) const;

  MPI_Comm comm_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace ecumene
