#include "sparse_lu.hpp"

#include <klu.h>

#include <Eigen/SparseCore>

namespace ecumene {

struct SparseLu::Factors {
  klu_common common{};
  klu_symbolic* symbolic = nullptr;
  klu_numeric* numeric = nullptr;

  Factors() { klu_defaults(&common); }
  ~Factors() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }
};

SparseLu::SparseLu() = default;
SparseLu::SparseLu(SparseLu&&) noexcept = default;
SparseLu::~SparseLu() = default;

bool SparseLu::factor(int size, const MatrixEntries& entries) {
  factors_ = std::make_unique<Factors>();
  if (size == 0) return true;
  std::vector<Eigen::Triplet<double>> triplets;
  for (const auto& e : entries) triplets.emplace_back(e.row, e.column, e.value);
  Eigen::SparseMatrix<double> m(size, size);
  m.setFromTriplets(triplets.begin(), triplets.end());
  auto& f = *factors_;
  f.symbolic = klu_analyze(size, m.outerIndexPtr(), m.innerIndexPtr(), &f.common);
  if (!f.symbolic) return false;
  f.numeric = klu_factor(m.outerIndexPtr(), m.innerIndexPtr(), m.valuePtr(), f.symbolic, &f.common);
  if (getenv("LUINFO") && f.numeric)
    printf("n %d nnz %ld L %d U %d off %d offdiag %d\n", size, m.nonZeros(), f.numeric->lnz, f.numeric->unz,
           f.numeric->nzoff, f.common.noffdiag);
  return f.numeric != nullptr;
}

void SparseLu::solve(std::span<double> values) const {
  if (!values.empty())
    klu_solve(factors_->symbolic, factors_->numeric, values.size(), 1, values.data(), &factors_->common);
}

}  // namespace ecumene
