#include "skeleton.hpp"

#include <fmt/core.h>
#include <hdf5_hl.h>

#include <map>
#include <set>
#include <stdexcept>

#include "hdf5.hpp"

namespace ecumene {
namespace {

using hdf5::check;
using hdf5::Handle;

constexpr int format_version = 1;

/// Readers then list the contents as they were declared.
Handle ordered_creation(hid_t kind) {
  Handle creation = hdf5::properties(kind);
  check(H5Pset_link_creation_order(creation, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED), "ordering a group");
  return creation;
}

/// A group whose arrays all have the year as their first axis.
class YearlyGroup {
 public:
  YearlyGroup(hid_t group, const std::vector<int>& years)
      : group_(group),
        year_count_(years.size()),
        year_(add_scale("year", H5T_NATIVE_INT, years.size(), years.data())) {}

  Handle add_array(const std::string& name, const Axes& axes) {
    std::vector<hsize_t> shape{year_count_};
    std::vector<hid_t> scales{year_};
    std::set<std::string> seen;
    for (const Set& axis : axes) {
      // xarray would silently select the diagonal.
      if (!seen.insert(axis.name()).second) {
        throw std::logic_error(fmt::format("{} has the axis {} twice", name, axis.name()));
      }
      shape.push_back(axis.size());
      scales.push_back(scale_of(axis, name));
    }
    Handle array = add_dataset(name, H5T_IEEE_F64LE, shape);
    for (unsigned k = 0; k < scales.size(); ++k) check(H5DSattach_scale(array, scales[k], k), "labelling " + name);
    return array;
  }

 private:
  struct Scale {
    Set axis;
    Handle dataset;
  };

  Handle add_dataset(const std::string& name, hid_t type, std::span<const hsize_t> shape) const {
    const std::string action = "creating " + name;
    const Handle creation = hdf5::properties(H5P_DATASET_CREATE);
    check(H5Pset_obj_track_times(creation, false), action);
    if (H5Tget_class(type) == H5T_FLOAT) {
      check(H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY), action);
      check(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER), action);
    }
    return {H5Dcreate2(group_, name.c_str(), type, hdf5::dataspace(shape), H5P_DEFAULT, creation, H5P_DEFAULT), action};
  }

  Handle add_scale(const std::string& name, hid_t type, hsize_t size, const void* labels) const {
    const std::string action = "writing the axis " + name;
    Handle scale = add_dataset(name, type, {&size, 1});
    if (size > 0) check(H5Dwrite(scale, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, labels), action);
    check(H5DSset_scale(scale, name.c_str()), action);
    return scale;
  }

  hid_t scale_of(const Set& axis, const std::string& array) {
    if (const auto known = scales_.find(axis.name()); known != scales_.end()) {
      if (known->second.axis.labels() == axis.labels()) return known->second.dataset;
      throw std::logic_error(fmt::format("the axis {} has other labels in {} than before", axis.name(), array));
    }
    std::vector<const char*> labels;
    for (const std::string& label : axis.labels()) labels.push_back(label.c_str());
    Scale scale{axis, add_scale(axis.name(), hdf5::text_type(), labels.size(), labels.data())};
    return scales_.emplace(axis.name(), std::move(scale)).first->second.dataset;
  }

  hid_t group_;
  hsize_t year_count_;
  Handle year_;
  std::map<std::string, Scale> scales_;
};

void add_contents(hid_t root, const ResultsLayout& layout) {
  hdf5::set_attribute(root, "format_version", format_version);
  for (const auto& [name, text] : layout.attributes) hdf5::set_attribute(root, name, text);
  for (const auto& [name, number] : layout.numbers) hdf5::set_attribute(root, name, number);

  YearlyGroup variables(root, layout.years);
  for (const Variable& variable : layout.variables) {
    const Handle array = variables.add_array(variable.name, variable.axes);
    hdf5::set_attribute(array, "symbol", variable.symbol);
    hdf5::set_attribute(array, "long_name", variable.description);
    hdf5::set_attribute(array, "units", variable.unit.text);
  }

  const Handle group(H5Gcreate2(root, solver_group, H5P_DEFAULT, ordered_creation(H5P_GROUP_CREATE), H5P_DEFAULT),
                     "creating the solver's group");
  // With its own year axis, since xarray opens a group without its parent's labels.
  YearlyGroup solver(group, layout.years);
  for (const std::string& series : layout.solver_series) solver.add_array(series, {});
}

}  // namespace

void write_skeleton(const std::filesystem::path& file, const ResultsLayout& layout) {
  Handle root(H5Fcreate(file.c_str(), H5F_ACC_TRUNC, ordered_creation(H5P_FILE_CREATE), hdf5::unlocked_access()),
              "creating the file");
  add_contents(root, layout);
  root.close();
}

std::size_t size_bound(const ResultsLayout& layout) {
  constexpr std::size_t per_object = 4096;
  constexpr std::size_t per_label = 64;
  const std::size_t per_cell = sizeof(double) * layout.years.size();
  std::size_t bytes = (16 + layout.solver_series.size() + layout.numbers.size()) * (per_object + per_cell);
  for (const auto& attribute : layout.attributes) bytes += per_object + attribute.second.size();
  std::set<std::string> seen;
  for (const Variable& variable : layout.variables) {
    std::size_t cells = 1;
    for (const Set& axis : variable.axes) {
      cells *= axis.size();
      if (!seen.insert(axis.name()).second) continue;
      for (const std::string& label : axis.labels()) bytes += per_label + label.size();
    }
    bytes += per_object + cells * per_cell;
  }
  return bytes;
}

}  // namespace ecumene
