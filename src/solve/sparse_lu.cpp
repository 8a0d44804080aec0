#include "sparse_lu.hpp"

#include <klu.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace ecumene {
namespace {

/// A square matrix, column by column.
struct Columns {
  std::vector<int> starts;
  std::vector<int> rows;
  std::vector<double> values;

  Columns(int size, std::size_t entries) : starts(size + 1), rows(entries + 1), values(entries + 1) {}

  Columns(int size, const MatrixEntries& entries) : Columns(size, entries.size()) {
    for (const auto& entry : entries) ++starts[entry.column];
    std::inclusive_scan(starts.begin(), starts.end(), starts.begin());
    for (const auto& entry : entries) {
      const int place = --starts[entry.column];
      rows[place] = entry.row;
      values[place] = entry.value;
    }
    add_up_repeats();
  }

  void add_up_repeats() {
    std::vector<int> places(starts.size(), -1);
    int kept = 0;
    for (std::size_t column = 0; column + 1 < starts.size(); ++column) {
      for (int k = std::exchange(starts[column], kept); k < starts[column + 1]; ++k) {
        if (places[rows[k]] >= starts[column]) {
          values[places[rows[k]]] += values[k];
          continue;
        }
        places[rows[k]] = kept;
        rows[kept] = rows[k];
        values[kept++] = values[k];
      }
    }
    starts.back() = kept;
  }

  [[nodiscard]] std::span<const int> rows_of(int column) const {
    return {&rows[starts[column]], &rows[starts[column + 1]]};
  }
  [[nodiscard]] const double* values_of(int column) const { return &values[starts[column]]; }
};

class Klu {
 public:
  Klu(int size, Columns& matrix) {
    klu_defaults(&common);
    // One block, so that the factors are one L and one U.
    common.btf = 0;
    symbolic = klu_analyze(size, matrix.starts.data(), matrix.rows.data(), &common);
    if (symbolic != nullptr)
      numeric = klu_factor(matrix.starts.data(), matrix.rows.data(), matrix.values.data(), symbolic, &common);
  }
  Klu(const Klu&) = delete;
  Klu& operator=(const Klu&) = delete;
  ~Klu() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }

  klu_common common{};
  klu_symbolic* symbolic = nullptr;
  klu_numeric* numeric = nullptr;
};

}  // namespace

bool SparseLu::factor(int size, const MatrixEntries& entries) {
  *this = {};
  if (size == 0) return true;
  Columns matrix(size, entries);
  Klu klu(size, matrix);
  if (klu.common.status == KLU_OUT_OF_MEMORY) throw std::bad_alloc();
  if (klu.numeric == nullptr) return false;

  Columns lower(size, klu.numeric->lnz);
  Columns upper(size, klu.numeric->unz);
  std::vector<int> row_order(size);
  std::vector<int> column_order(size);
  std::vector<double> row_sizes(size);
  klu_extract(klu.numeric, klu.symbolic, lower.starts.data(), lower.rows.data(), lower.values.data(),
              upper.starts.data(), upper.rows.data(), upper.values.data(), nullptr, nullptr, nullptr, row_order.data(),
              column_order.data(), row_sizes.data(), nullptr, &klu.common);

  for (int k = 0; k < size; ++k) {
    const auto rows = upper.rows_of(k);
    const double pivot = upper.values_of(k)[std::ranges::find(rows, k) - rows.begin()];
    rows_.push_back({row_order[k], 1.0 / row_sizes[k]});
    columns_.push_back({column_order[k], 1.0 / pivot});
    substitution_.add_column(k, lower.rows_of(k), lower.values_of(k), 1.0);
  }
  for (int k = size - 1; k >= 0; --k)
    substitution_.add_column(k, upper.rows_of(k), upper.values_of(k), columns_[k].scale);
  substitution_.finish();
  return true;
}

void SparseLu::solve(std::span<double> values) const {
  thread_local std::vector<double> work;
  work.assign(rows_.size() + Substitution::lanes, 0.0);
  for (std::size_t k = 0; k < rows_.size(); ++k) work[k] = values[rows_[k].place] * rows_[k].scale;
  substitution_.apply(work.data());
  for (std::size_t k = 0; k < columns_.size(); ++k) values[columns_[k].place] = work[k] * columns_[k].scale;
}

}  // namespace ecumene
