#include "linearisation.hpp"

#include <algorithm>
#include <stdexcept>
#include <unordered_set>

namespace ecumene {

Linearisation::Linearisation(Program& program)
    : program_(&program),
      pool_(program.ranks(), Field::Holds::changes),
      changes_(program.ranks(), Field::Holds::changes) {
  for (Pass& pass : program.varying_passes()) {
    std::vector<Kernel::Output> outputs;
    for (const auto& assignment : pass.assignments) {
      for (const auto& cell : cells_of(assignment.value)) {
        if (!program.varies(cell->array)) continue;
        const Expr slope = derivative(assignment.value, cell);
        if (!is_number(slope, 0.0)) outputs.push_back(add_partial(pass, assignment, cell, slope));
      }
    }
    kernels_.emplace_back(pass.loop, outputs,
                          [&](const Expr& cell) { return program.values().locate(pass.loop, cell); });
  }
  plan_products();
}

Kernel::Output Linearisation::add_partial(Pass& pass, const Assignment& assignment, const Expr& cell,
                                          const Expr& slope) {
  const Communicator& ranks = program_->ranks();
  Indices indices;
  std::ranges::copy_if(pass.loop.domain(), std::back_inserter(indices), [&](const Index& index) {
    return contains(assignment.target->free, index) || contains(cell->free, index);
  });
  const bool summed = indices.size() < pass.loop.domain().size();
  Loop* loop = &pass.loop;
  if (summed) {
    const auto found = std::ranges::find(loops_, indices, &Loop::domain);
    loop = found != loops_.end() ? &*found : &loops_.emplace_back(ranks, indices);
  }
  Partial& partial = partials_.emplace_back(Partial{.out = assignment.target, .in = cell, .loop = loop});
  const std::size_t count = loop->row_count() * loop->row_length();
  allocate(partial.coefficients, count);
  // A part computed apart from its mask is undefined in absent cells, and so are its derivatives. Nothing depends on
  // them, but a product would spread their NaN. So they are set to 0: here, or once they are summed.
  if (!summed)
    return {apply(Op::finite_or_zero, {slope}), cells_at(partial.coefficients.data(), loop->own_order()), false};

  // With no rows left out, a loop's own order is that of an array over its indices.
  const Array layout = make_array(ranks, indices);
  if (!pass.loop.shared_out() || contains(indices, pass.loop.domain().back())) {
    accumulated_.emplace_back(partial.coefficients);
    return {slope, cells_at(partial.coefficients.data(), pass.loop.access(layout.cell())), true};
  }
  if (layout.bilateral()) throw std::logic_error("a sum over regions joins two other region indices");
  pooled_.push_back({layout, &partial});
  (layout.variable().regional ? pooling_.collected : pooling_.summed).push_back(layout);
  std::ranges::copy(pool_.totals({{layout, true}}), std::back_inserter(accumulated_));
  return {slope, pool_.locate(pass.loop, layout.cell()), true};
}

void Linearisation::plan_products() {
  std::vector<Footprint> steps;
  std::vector<Footprint::Use> writes;
  std::unordered_set<const ArrayData*> summed_over_ranks;
  for (Partial& partial : partials_) {
    partial.out_access = partial.loop->access(partial.out);
    partial.in_access = partial.loop->access(partial.in);
    partial.out_changes = changes_.locate(*partial.loop, partial.out);
    partial.in_changes = changes_.locate(*partial.loop, partial.in);
    Footprint& step = steps.emplace_back();
    step.read(*partial.loop, partial.in);
    step.write(*partial.loop, partial.out);
    writes.push_back(step.writes[0]);
    if (step.writes[0].across_ranks) summed_over_ranks.insert(partial.out->array.data());
  }
  for (Partial& partial : partials_) {
    const bool on_every_rank = !partial.loop->shared_out();
    if (on_every_rank && summed_over_ranks.contains(partial.out->array.data())) {
      partial.applied_here = program_->ranks().rank() == 0;
    }
  }
  exchanges_ = plan_exchanges(steps);
  totals_ = changes_.totals(writes);
}

void Linearisation::update() {
  for (const auto total : accumulated_) std::ranges::fill(total, 0.0);
  for (const auto& kernel : kernels_) kernel.run();
  for (const auto total : accumulated_) simd::clear_undefined(total);
  pool_.exchange(pooling_);
  for (const auto& [array, partial] : pooled_) std::ranges::copy(pool_.local(array), partial->coefficients.begin());
}

void Linearisation::propagate() {
  for (const auto total : totals_) std::ranges::fill(total, 0.0);
  auto exchange = exchanges_.begin();
  for (const Partial& partial : partials_) {
    changes_.exchange(*exchange++);
    if (!partial.applied_here) continue;
    simd::multiply_add(partial.out_changes, partial.coefficients.data(), partial.in_changes, partial.loop->row_count(),
                       partial.loop->row_length());
  }
  changes_.exchange(*exchange);
}

}  // namespace ecumene
