#pragma once

#include <memory>
#include <span>

#include "ecumene/algebra/jacobian_blocks.hpp"

namespace ecumene {

/// The LU factors of a small sparse matrix on one rank.
class SparseLu {
 public:
  SparseLu();
  SparseLu(SparseLu&&) noexcept;
  ~SparseLu();

  /// False if the matrix is singular. Entries for one cell add up.
  bool factor(int size, const MatrixEntries& entries);
  /// Replaces the right-hand side by the solution.
  void solve(std::span<double> values) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace ecumene
