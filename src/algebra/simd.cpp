#include "simd.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <vector>

#include "ecumene/core/vector_math.hpp"

namespace ecumene::simd {
namespace {

constexpr std::size_t lanes = 8;
/// A dozen registers of this many cells stay in the first-level cache.
constexpr std::size_t cells_per_block = 256;

using In = const double* __restrict;
using Out = double* __restrict;

template <class Formula>
[[gnu::always_inline]] inline void each(Out out, std::size_t count, Formula formula) {
  for (std::size_t group = 0; group < count; group += lanes) {
#pragma omp simd
    for (std::size_t lane = 0; lane < lanes; ++lane) out[group + lane] = formula(group + lane);
  }
}

// The vector library falls back to scalar code for arguments out of range, which absent cells are full of. These two
// hand it a harmless argument and put the proper result in afterwards.
[[gnu::always_inline]] inline void logarithms(Out out, In x, std::size_t count) {
  using Limits = std::numeric_limits<double>;
  const auto usual = [x](std::size_t k) { return x[k] > 0.0 && x[k] <= Limits::max(); };
  each(out, count, [=](std::size_t k) { return usual(k) ? x[k] : 1.0; });
  each(out, count, [=](std::size_t k) {
    const double value = std::log(out[k]);
    const double special = x[k] == 0.0 ? -Limits::infinity() : (x[k] < 0.0 ? Limits::quiet_NaN() : x[k]);
    return value + (usual(k) ? 0.0 : special);
  });
}

[[gnu::always_inline]] inline void exponentials(Out out, In x, std::size_t count) {
  const auto usual = [x](std::size_t k) { return std::abs(x[k]) <= 700.0; };
  each(out, count, [=](std::size_t k) { return usual(k) ? x[k] : 0.0; });
  each(out, count, [=](std::size_t k) {
    const double value = std::exp(out[k]);
    const double special = x[k] < 0.0 ? 0.0 : x[k] * std::numeric_limits<double>::infinity();
    return value * (usual(k) ? 1.0 : special);
  });
}

struct Block {
  std::size_t first_row;
  std::size_t rows;
  std::size_t length;

  [[nodiscard, gnu::always_inline]] bool is_one_run(const Cells& cells) const {
    if (cells.step != 1 && length != 1) return false;
    const std::uint32_t* starts = cells.rows + first_row;
    for (std::size_t row = 1; row < rows; ++row) {
      if (starts[row] != starts[row - 1] + length) return false;
    }
    return true;
  }
};

/// Returns where the block's values are: in the array itself if they lie in one run, else in `out`.
[[gnu::always_inline]] inline const double* load(Out out, const Cells& cells, const Block& block) {
  if (block.is_one_run(cells)) return cells.base + cells.rows[block.first_row];
  for (std::size_t row = 0; row < block.rows; ++row) {
    const In in = cells.base + cells.rows[block.first_row + row];
    // Whole registers: what spills into the next row is overwritten by it.
    double* to = out + row * block.length;
    if (cells.step == 0 || block.length == 1) {
      each(to, block.length, [value = *in](std::size_t) { return value; });
    } else if (cells.step == 1) {
      each(to, block.length, [in](std::size_t k) { return in[k]; });
    } else {
      for (std::size_t k = 0; k < block.length; ++k) to[k] = in[k * cells.step];
    }
  }
  return out;
}

template <bool adding>
[[gnu::always_inline]] inline void put(const Cells& cells, In values, Block block) {
  std::size_t step = cells.step;
  if (block.is_one_run(cells)) {
    block = {block.first_row, 1, block.rows * block.length};
    step = 1;
  }
  for (std::size_t row = 0; row < block.rows; ++row, values += block.length) {
    const Out out = cells.base + cells.rows[block.first_row + row];
    if (step == 1) {
#pragma omp simd
      for (std::size_t k = 0; k < block.length; ++k) out[k] = adding ? out[k] + values[k] : values[k];
    } else if (step == 0 && adding) {
      double total = 0.0;
#pragma omp simd reduction(+ : total)
      for (std::size_t k = 0; k < block.length; ++k) total += values[k];
      *out += total;
    } else {
      for (std::size_t k = 0; k < block.length; ++k) out[k * step] = adding ? out[k * step] + values[k] : values[k];
    }
  }
}

ECUMENE_SIMD_CLONES
void run_block(std::span<const Instruction> instructions, const Block& block, double* scratch, std::size_t spacing,
               const double** registers) {
  const std::size_t count = block.rows * block.length;
  for (const Instruction& step : instructions) {
    // Register -1 exists, so that unused operands need no test.
    const In a = registers[step.a];
    const In b = registers[step.b];
    const In c = registers[step.c];
    double* out = scratch + static_cast<std::size_t>(std::max(step.result, 0)) * spacing;
    registers[step.result] = out;
    switch (step.code) {
      case Code::load:
        registers[step.result] = load(out, step.cells, block);
        break;
      case Code::fill:
        each(out, count, [value = step.shift](std::size_t) { return value; });
        break;
      case Code::affine:
        each(out, count, [a, scale = step.scale, shift = step.shift](std::size_t k) { return a[k] * scale + shift; });
        break;
      case Code::add:
        each(out, count, [=](std::size_t k) { return a[k] + b[k]; });
        break;
      case Code::subtract:
        each(out, count, [=](std::size_t k) { return a[k] - b[k]; });
        break;
      case Code::multiply:
        each(out, count, [=](std::size_t k) { return a[k] * b[k]; });
        break;
      case Code::divide:
        each(out, count, [=](std::size_t k) { return a[k] / b[k]; });
        break;
      case Code::greater:
        each(out, count, [=](std::size_t k) { return a[k] > b[k] ? 1.0 : 0.0; });
        break;
      case Code::select:
        each(out, count, [=](std::size_t k) {
          const double then = b[k];
          const double otherwise = c[k];
          return a[k] != 0.0 ? then : otherwise;
        });
        break;
      case Code::exp:
        exponentials(out, a, count);
        break;
      case Code::log:
        logarithms(out, a, count);
        break;
      case Code::expm1:
        each(out, count, [=](std::size_t k) { return std::expm1(a[k]); });
        break;
      case Code::log1p:
        each(out, count, [=](std::size_t k) { return std::log1p(a[k]); });
        break;
      case Code::sqrt:
        each(out, count, [=](std::size_t k) { return std::sqrt(a[k]); });
        break;
      case Code::finite_or_zero:
        each(out, count,
             [=](std::size_t k) { return std::abs(a[k]) <= std::numeric_limits<double>::max() ? a[k] : 0.0; });
        break;
      case Code::store:
        put<false>(step.cells, a, block);
        break;
      case Code::accumulate:
        put<true>(step.cells, a, block);
        break;
    }
  }
}

}  // namespace

void run(std::span<const Instruction> instructions, int register_count, std::size_t row_count, std::size_t row_length) {
  const std::size_t rows_per_block = std::max<std::size_t>(1, (cells_per_block + row_length / 2) / row_length);
  const std::size_t spacing = (rows_per_block * row_length + 2 * lanes) / lanes * lanes;
  const auto registers = static_cast<std::size_t>(register_count) + 1;

  // One scratch area for all kernels, so that it stays in the cache.
  thread_local std::vector<double> scratch;
  thread_local std::vector<const double*> pointers;
  scratch.resize(std::max(scratch.size(), registers * spacing + lanes), 1.0);
  pointers.resize(std::max(pointers.size(), registers));
  void* aligned = scratch.data();
  std::size_t room = scratch.size() * sizeof(double);
  std::align(lanes * sizeof(double), sizeof(double), aligned, room);

  for (std::size_t row = 0; row < row_count; row += rows_per_block) {
    const Block block{row, std::min(rows_per_block, row_count - row), row_length};
    run_block(instructions, block, static_cast<double*>(aligned), spacing, pointers.data() + 1);
  }
}

ECUMENE_SIMD_CLONES
void multiply_add(const Cells& out, const double* coefficients, const Cells& in, std::size_t row_count,
                  std::size_t row_length) {
  for (std::size_t row = 0; row < row_count; ++row) {
    const Out y = out.base + out.rows[row];
    const In x = in.base + in.rows[row];
    const In c = coefficients + row * row_length;
    if (row_length == 1) {
      *y += *c * *x;
    } else if (out.step == 1 && in.step == 1) {
#pragma omp simd
      for (std::size_t k = 0; k < row_length; ++k) y[k] += c[k] * x[k];
    } else if (out.step == 1 && in.step == 0) {
      const double factor = *x;
#pragma omp simd
      for (std::size_t k = 0; k < row_length; ++k) y[k] += c[k] * factor;
    } else if (out.step == 0 && in.step == 1) {
      double total = 0.0;
#pragma omp simd reduction(+ : total)
      for (std::size_t k = 0; k < row_length; ++k) total += c[k] * x[k];
      *y += total;
    } else {
      for (std::size_t k = 0; k < row_length; ++k) y[k * out.step] += c[k] * x[k * in.step];
    }
  }
}

}  // namespace ecumene::simd
