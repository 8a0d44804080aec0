#include "field.hpp"

#include <algorithm>

namespace ecumene {
namespace {

std::size_t total_width(const std::vector<Array>& arrays) {
  std::size_t total = 0;
  for (const auto& array : arrays) total += width_of(array);
  return total;
}

std::span<double> padded(std::vector<double>& buffer, std::size_t cells) {
  if (buffer.empty()) allocate(buffer, cells);
  return {buffer.data(), cells};
}

}  // namespace

void Footprint::read(const Loop& loop, const Expr& cell) { reads.push_back({cell->array, loop.reaches_out(cell)}); }

void Footprint::write(const Loop& loop, const Expr& cell) {
  writes.push_back({cell->array, cell->array.variable().regional ? loop.reaches_out(cell) : loop.shared_out()});
}

std::vector<Exchange> plan_exchanges(const std::vector<Footprint>& steps) {
  struct State {
    std::size_t complete_at = 0;  // the step after its last write
    bool in_parts = false;
    bool to_gather = false;
  };
  std::unordered_map<const ArrayData*, State> states;
  std::vector<Array> travelling;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const auto note = [&](const Footprint::Use& use, bool State::*flag) {
      if (!use.across_ranks) return;
      states[use.array.data()].*flag = true;
      if (std::ranges::find(travelling, use.array) == travelling.end()) travelling.push_back(use.array);
    };
    for (const auto& use : steps[k].reads) note(use, &State::to_gather);
    for (const auto& use : steps[k].writes) {
      note(use, &State::in_parts);
      states[use.array.data()].complete_at = k + 1;
    }
  }

  std::vector<Exchange> exchanges(steps.size() + 1);
  for (std::size_t k = 0; k <= steps.size(); ++k) {
    const bool last = k == steps.size();
    bool sum = last;
    bool collect = last;
    bool gather = false;
    for (const auto& use : last ? std::vector<Footprint::Use>() : steps[k].reads) {
      const State& state = states[use.array.data()];
      if (state.in_parts) (use.array.variable().regional ? collect : sum) = true;
      if (use.across_ranks && state.to_gather) gather = true;
    }
    for (const auto& array : travelling) {
      State& state = states[array.data()];
      if (state.complete_at > k) continue;
      const bool regional = array.variable().regional;
      if ((regional ? collect : sum) && std::exchange(state.in_parts, false)) {
        (regional ? exchanges[k].collected : exchanges[k].summed).push_back(array);
      }
      if (gather && !state.in_parts && std::exchange(state.to_gather, false)) exchanges[k].gathered.push_back(array);
    }
  }
  return exchanges;
}

std::span<double> Field::local(const Array& array) {
  if (holds_ == Holds::values && !array.data()->storage.empty()) return array.values();
  return padded(local_[array.data()], array.data()->local_cells());
}

std::span<double> Field::whole(const Array& array) {
  if (ranks_->size() == 1) return local(array);
  return padded(whole_[array.data()], cell_count(array.variable().axes));
}

simd::Cells Field::locate(Loop& loop, const Expr& cell) {
  return cells_at((loop.reaches_out(cell) ? whole(cell->array) : local(cell->array)).data(), loop.access(cell));
}

std::vector<std::span<double>> Field::totals(const std::vector<Footprint::Use>& writes) {
  std::vector<std::span<double>> spans;
  const auto add = [&spans](std::span<double> span) {
    if (std::ranges::find(spans, span.data(), &std::span<double>::data) == spans.end()) spans.push_back(span);
  };
  for (const auto& use : writes) {
    add(local(use.array));
    if (use.across_ranks && use.array.variable().regional) add(whole(use.array));
  }
  return spans;
}

void Field::exchange(const Exchange& exchange) {
  if (ranks_->size() == 1) return;
  if (!exchange.summed.empty()) sum_world(exchange.summed);
  if (!exchange.collected.empty()) collect(exchange.collected);
  if (!exchange.gathered.empty()) gather(exchange.gathered);
}

void Field::sum_world(const std::vector<Array>& arrays) {
  message_.clear();
  for (const auto& array : arrays) std::ranges::copy(local(array), std::back_inserter(message_));
  ranks_->sum(message_);
  const double* from = message_.data();
  for (const auto& array : arrays) {
    for (double& value : local(array)) value = *from++;
  }
}

// A message has one record for each region, with that region's cells of all the arrays.

void Field::collect(const std::vector<Array>& arrays) {
  const std::size_t regions = arrays[0].indices().back().size();
  const std::size_t record = total_width(arrays);
  message_.resize(regions * record);
  double* place = message_.data();
  for (const auto& array : arrays) {
    const double* parts = whole(array).data();
    const std::size_t cells = width_of(array);
    for (std::size_t r = 0; r < regions; ++r) std::copy_n(parts + r * cells, cells, place + r * record);
    place += cells;
  }
  ranks_->sum_shares(message_, regions, record);
  const Range mine = arrays[0].slices();
  place = message_.data() + mine.first * record;
  for (const auto& array : arrays) {
    double* totals = local(array).data();
    const std::size_t cells = width_of(array);
    for (std::size_t r = 0; r < mine.count; ++r) {
      for (std::size_t k = 0; k < cells; ++k) totals[r * cells + k] += place[r * record + k];
    }
    place += cells;
  }
}

void Field::gather(const std::vector<Array>& arrays) {
  const std::size_t regions = arrays[0].indices().back().size();
  const std::size_t record = total_width(arrays);
  const Range mine = arrays[0].slices();
  message_.resize(regions * record);
  double* place = message_.data() + mine.first * record;
  for (const auto& array : arrays) {
    const double* own = local(array).data();
    const std::size_t cells = width_of(array);
    for (std::size_t r = 0; r < mine.count; ++r) std::copy_n(own + r * cells, cells, place + r * record);
    place += cells;
  }
  ranks_->gather_shares(message_, regions, record);
  place = message_.data();
  for (const auto& array : arrays) {
    double* all = whole(array).data();
    const std::size_t cells = width_of(array);
    for (std::size_t r = 0; r < regions; ++r) std::copy_n(place + r * record, cells, all + r * cells);
    place += cells;
  }
}

}  // namespace ecumene
