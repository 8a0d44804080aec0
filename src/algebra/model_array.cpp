#include "ecumene/algebra/model_array.hpp"

#include <algorithm>
#include <stdexcept>

#include "ecumene/core/communicator.hpp"
#include "term.hpp"

namespace ecumene {

Array make_array(const Communicator& ranks, const Indices& indices, Variable variable) {
  variable.axes.clear();
  for (const auto& index : indices) variable.axes.push_back(index.set());
  variable.regional = std::ranges::any_of(indices, &Index::is_region);
  if (variable.regional && !indices.back().is_region()) {
    throw std::logic_error("the last axis of '" + variable.name + "' must be the regions that hold it");
  }
  auto data = std::make_shared<ArrayData>();
  data->slices = variable.regional ? ranks.share(indices.back().size()) : all_slices(variable.axes);
  data->variable = std::move(variable);
  data->indices = indices;
  return Array(std::move(data));
}

Array make_stored_array(const Communicator& ranks, const Indices& indices, Variable variable) {
  Array array = make_array(ranks, indices, std::move(variable));
  array.data()->storage.resize(array.data()->local_cells() + padding);
  return array;
}

Expr Array::cell() const { return at({indices().begin(), indices().end()}); }
const Variable& Array::variable() const { return data_->variable; }
const Indices& Array::indices() const { return data_->indices; }
const Extent& Array::extent() const { return data_->extent; }
Range Array::slices() const { return data_->slices; }
const std::optional<Expr>& Array::mask() const { return data_->mask; }
bool Array::bilateral() const { return std::ranges::count_if(indices(), &Index::is_region) > 1; }

std::span<double> Array::values() const {
  return {data_->storage.data(), data_->storage.empty() ? 0 : data_->storage.size() - padding};
}

std::string Array::cell_name(std::size_t cell) const {
  const Axes& axes = variable().axes;
  return variable().name + cell_labels(axes, slices().first * cells_per_slice(axes) + cell);
}

}  // namespace ecumene
