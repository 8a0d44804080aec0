#include "regrouping.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ecumene {
namespace {

int message_size(std::size_t cells) {
  if (!std::in_range<int>(cells)) throw std::runtime_error("a year is too large for so few ranks to exchange");
  return static_cast<int>(cells);
}

/// Copies `row_count` rows of some columns to the file's order. In `from` rows run fastest, `stride` to a line.
void transpose(const Cut& cut, const double* from, std::size_t stride, std::size_t row_count, Range columns,
               double* to) {
  const std::size_t middle = cut.middle();
  for (std::size_t m = 0; m < middle; ++m) {
    for (std::size_t row = 0; row < row_count; ++row) {
      double* line = to + (row * middle + cut.middle_order[m]) * cut.columns + columns.first;
      for (std::size_t column = 0; column < columns.count; ++column) {
        line[column] = from[row + stride * (m + middle * column)];
      }
    }
  }
}

}  // namespace

Cut::Cut(const Variable& variable) : middle_order{0}, regional(variable.regional && !variable.axes.empty()) {
  const Axes& axes = variable.axes;
  if (axes.empty()) return;
  columns = axes.back().size();
  for (std::size_t k = 0; k + 1 < axes.size(); ++k) {
    const std::size_t size = axes[k].size();
    if (size == 1) continue;
    if (!axis) {
      axis = k;
      rows = size;
      continue;
    }
    // The new axis is the slowest in memory and the fastest in the file.
    std::vector<std::size_t> order;
    for (std::size_t label = 0; label < size; ++label) {
      for (const std::size_t position : middle_order) order.push_back(position * size + label);
    }
    middle_order = std::move(order);
  }
}

Regrouping::Regrouping(const std::vector<Variable>& variables, MPI_Comm comm, const Communicator& ranks)
    : comm_(comm), ranks_(ranks), cuts_(variables.begin(), variables.end()) {
  std::size_t sent = 0;
  std::size_t received = 0;
  for (int other = 0; other < ranks.size(); ++other) {
    send_starts_.push_back(message_size(sent));
    receive_starts_.push_back(message_size(received));
    auto& starts = parcel_starts_.emplace_back();
    for (const Cut& cut : cuts_) {
      starts.push_back(received);
      sent += parcel_size(cut, ranks.rank(), other);
      received += parcel_size(cut, other, ranks.rank());
    }
    send_counts_.push_back(message_size(sent) - send_starts_.back());
    receive_counts_.push_back(message_size(received) - receive_starts_.back());
  }
  sent_.resize(sent);
  received_.resize(received);
  std::size_t largest = 0;
  for (const Cut& cut : cuts_) largest = std::max(largest, ranks.share(cut.rows).count * cut.middle() * cut.columns);
  rows_.resize(largest);
}

std::size_t Regrouping::parcel_size(const Cut& cut, int from, int to) const {
  if (!cut.regional || from == to) return 0;
  return ranks_.share(cut.rows, to).count * cut.middle() * ranks_.share(cut.columns, from).count;
}

std::size_t Regrouping::slab_size(std::size_t variable) const {
  const Cut& cut = cuts_[variable];
  return cut.rows * cut.middle() * (cut.regional ? ranks_.share(cut.columns).count : cut.columns);
}

void Regrouping::exchange(const Slabs& slabs) {
  if (ranks_.size() == 1) return;
  double* next = sent_.data();
  for (int other = 0; other < ranks_.size(); ++other) {
    for (std::size_t variable = 0; variable < cuts_.size(); ++variable) {
      const Cut& cut = cuts_[variable];
      if (parcel_size(cut, ranks_.rank(), other) == 0) continue;
      const Range theirs = ranks_.share(cut.rows, other);
      for (std::size_t line = 0; line < slabs[variable].size(); line += cut.rows) {
        next = std::copy_n(&slabs[variable][line + theirs.first], theirs.count, next);
      }
    }
  }
  const int status = MPI_Alltoallv(sent_.data(), send_counts_.data(), send_starts_.data(), MPI_DOUBLE, received_.data(),
                                   receive_counts_.data(), receive_starts_.data(), MPI_DOUBLE, comm_);
  if (status != MPI_SUCCESS) throw std::runtime_error("the ranks could not exchange their results");
}

std::span<const double> Regrouping::rows(std::size_t variable, std::span<const double> slab) {
  const Cut& cut = cuts_[variable];
  const Range mine = ranks_.share(cut.rows);
  if (!slab.empty()) {
    const Range held = cut.regional ? ranks_.share(cut.columns) : Range{0, cut.columns};
    transpose(cut, slab.data() + mine.first, cut.rows, mine.count, held, rows_.data());
  }
  for (int other = 0; other < ranks_.size(); ++other) {
    if (parcel_size(cut, other, ranks_.rank()) == 0) continue;
    const double* parcel = &received_[parcel_starts_[other][variable]];
    transpose(cut, parcel, mine.count, mine.count, ranks_.share(cut.columns, other), rows_.data());
  }
  return {rows_.data(), mine.count * cut.middle() * cut.columns};
}

}  // namespace ecumene
