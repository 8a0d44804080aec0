#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ecumene/core/error.hpp"
#include "ecumene/core/set.hpp"

namespace ecumene {

// Every array is dense with its FIRST axis fastest, as in header-array files. Regions are the last axis, so one
// rank's share, a slab, is one run of cells.

using Axes = std::vector<Set>;

std::size_t cell_count(const Axes& axes);
/// Cells for each label of the last axis; 1 without axes.
std::size_t cells_per_slice(const Axes& axes);
/// The whole last axis; {0, 1} without axes.
Range all_slices(const Axes& axes);
/// "(Rice, CHN, USA)"; empty without axes.
std::string cell_labels(const Axes& axes, std::size_t cell);

/// An array held whole.
struct LabelledArray {
  Axes axes;
  std::vector<double> values;

  LabelledArray() = default;
  explicit LabelledArray(Axes array_axes, double fill = 0.0);
};

/// An array that is read on demand, a slab at a time, so that no rank need hold all of it.
struct ArraySource {
  Axes axes;
  Place place;  ///< for messages about its cells
  /// Writes the cells of `slices` of the last axis, all of them, to `slab`.
  std::function<void(Range slices, std::span<double> slab)> read_into;

  [[nodiscard]] std::vector<double> read(Range slices) const;
  [[nodiscard]] LabelledArray read_all() const;
};

ArraySource source_of(LabelledArray array, Place place = {});

}  // namespace ecumene
