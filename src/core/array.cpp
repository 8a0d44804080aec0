#include "ecumene/core/array.hpp"

#include <algorithm>
#include <memory>

namespace ecumene {

std::size_t cell_count(const Axes& axes) { return cells_per_slice(axes) * all_slices(axes).count; }

std::size_t cells_per_slice(const Axes& axes) {
  std::size_t cells = 1;
  for (std::size_t k = 0; k + 1 < axes.size(); ++k) cells *= axes[k].size();
  return cells;
}

Range all_slices(const Axes& axes) { return {0, axes.empty() ? 1 : axes.back().size()}; }

std::string cell_labels(const Axes& axes, std::size_t cell) {
  std::string text;
  for (const auto& axis : axes) {
    text += (text.empty() ? "(" : ", ") + axis[cell % axis.size()];
    cell /= axis.size();
  }
  return axes.empty() ? text : text + ")";
}

LabelledArray::LabelledArray(Axes array_axes, double fill)
    : axes(std::move(array_axes)), values(cell_count(axes), fill) {}

std::vector<double> ArraySource::read(Range slices) const {
  std::vector<double> slab(cells_per_slice(axes) * slices.count);
  if (!slab.empty()) read_into(slices, slab);
  return slab;
}

LabelledArray ArraySource::read_all() const {
  LabelledArray array;
  array.axes = axes;
  array.values = read(all_slices(axes));
  return array;
}

ArraySource source_of(LabelledArray array, Place place) {
  auto held = std::make_shared<const LabelledArray>(std::move(array));
  return {held->axes, std::move(place), [held](Range slices, std::span<double> slab) {
            const std::size_t width = cells_per_slice(held->axes);
            std::copy_n(held->values.data() + slices.first * width, slices.count * width, slab.begin());
          }};
}

}  // namespace ecumene
