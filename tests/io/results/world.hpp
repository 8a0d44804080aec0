#pragma once

#include <mpi.h>

#include "ecumene/core/communicator.hpp"

namespace ecumene::testing {

/// MPI_COMM_WORLD, with the calls that the results file makes.
class World : public Communicator {
 public:
  World() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  void maximum(std::span<double> values) const override {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  }

  [[nodiscard]] std::vector<std::string> gather(const std::string& text) const override {
    std::vector<std::string> texts(size_, text);
    for (int from = 0; from < size_; ++from) {
      int length = static_cast<int>(text.size());
      MPI_Bcast(&length, 1, MPI_INT, from, MPI_COMM_WORLD);
      texts[from].resize(length);
      MPI_Bcast(texts[from].data(), length, MPI_CHAR, from, MPI_COMM_WORLD);
    }
    return texts;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace ecumene::testing
