#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "ecumene/core/text.hpp"
#include "ecumene/io/har.hpp"
#include "ecumene/io/har_writer.hpp"
#include "gtap_files.hpp"

namespace ecumene {
namespace {

/// For each label of an axis, its position in the file.
using Order = std::vector<std::size_t>;

Order stored_order(const Set& wanted, const Set& stored, const Place& place) {
  for (const auto& label : stored.labels()) {
    if (wanted.find(label)) continue;
    throw InputError(place,
                     "its labels are not those of the sets: " + unknown_name(wanted.name(), label, wanted.labels()));
  }
  Order order;
  for (const auto& label : wanted.labels()) {
    const auto position = stored.find(label);
    if (!position) throw InputError(place, fmt::format("it lacks the {} '{}'", wanted.name(), label));
    order.push_back(*position);
  }
  return order;
}

Order same_order(std::size_t size) {
  Order order(size);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

/// `stored` may have more or fewer axes than `axes`, if those are of size 1.
ArraySource reordered(const ArraySource& stored, const Axes& axes, const std::vector<Order>& orders) {
  if (stored.axes.size() != axes.size()) {
    LabelledArray whole = stored.read_all();
    whole.axes = axes;
    return reordered(source_of(std::move(whole), stored.place), axes, orders);
  }
  if (std::ranges::all_of(orders, [](const Order& order) { return std::ranges::is_sorted(order); })) {
    return {axes, stored.place, stored.read_into};
  }
  Order within_slice = {0};
  for (std::size_t k = 0; k + 1 < axes.size(); ++k) {
    Order longer;
    for (const std::size_t position : orders[k]) {
      for (const std::size_t cell : within_slice) longer.push_back(cell + position * within_slice.size());
    }
    within_slice = std::move(longer);
  }
  return {axes, stored.place, [stored, within_slice, last = orders.back()](Range slices, std::span<double> slab) {
            auto target = slab.begin();
            for (std::size_t slice = slices.first; slice < slices.end(); ++slice) {
              const auto values = stored.read({last.at(slice), 1});
              for (const std::size_t cell : within_slice) *target++ = values[cell];
            }
          }};
}

void check_shape(const HarHeader& stored, const GtapHeader& header, const Axes& axes, const Place& place) {
  std::vector<std::string> wanted_sets;
  std::vector<std::string> wanted;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    wanted_sets.push_back(fold_case(gtap_set_name(header.axes[k])));
    wanted.push_back(fmt::format("{} {}", gtap_set_name(header.axes[k]), axes[k].size()));
  }
  std::vector<std::string> found_sets;
  std::vector<std::string> found;
  for (const auto& axis : stored.axes) {
    found_sets.push_back(fold_case(axis.set));
    found.emplace_back(trim(fmt::format("{} {}", axis.set, axis.size)));
  }
  // Commodities and sectors often have the same labels, so only the sets' names show that they are swapped.
  bool fits = found_sets == wanted_sets || !std::ranges::is_permutation(found_sets, wanted_sets);
  for (std::size_t k = 0; k < std::max(axes.size(), stored.axes.size()); ++k) {
    const HarAxis axis = k < stored.axes.size() ? stored.axes[k] : HarAxis{};
    if (k < axes.size() && axis.labelled) continue;
    fits = fits && axis.size == (k < axes.size() ? axes[k].size() : 1);
  }
  if (fits) return;
  throw InputError(place, fmt::format("its axes are ({}), but the version 7 layout has ({})", fmt::join(found, ", "),
                                      fmt::join(wanted, ", ")));
}

ArraySource read_array(const HarFile& file, const GtapHeader& header, const Axes& axes) {
  const auto stored = file.array(header.name);
  const auto& declared = file.header(header.name);
  check_shape(declared, header, axes, stored.place);
  std::vector<Order> orders;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    const bool labelled = k < declared.axes.size() && declared.axes[k].labelled;
    orders.push_back(labelled ? stored_order(axes[k], stored.axes[k], stored.place) : same_order(axes[k].size()));
  }
  return reordered(stored, axes, orders);
}

}  // namespace

GtapDatabase open_gtap_har(const std::filesystem::path& folder) {
  const HarFile flows(required_file(folder, "basedata.har"));
  const HarFile sets(required_file(folder, "sets.har"));
  const HarFile parameters(required_file(folder, "default.prm"));
  if (!flows.contains("VDFB") && flows.contains("VDFM")) {
    throw InputError({flows.path()}, "the header VDFB is missing: the file has GTAP's version 6 layout, not version 7");
  }

  GtapDatabase database;
  database.files = {flows.path(), sets.path(), parameters.path()};
  for (const auto& set : gtap_sets()) define_set(database, set, sets.strings(set.name), sets.place(set.name));
  for (const auto& header : gtap_headers()) {
    const HarFile& file = header.role == GtapRole::flow ? flows : parameters;
    if (header.role == GtapRole::optional_parameter && !file.contains(header.name)) continue;
    database.arrays[header.name] = read_array(file, header, gtap_axes(database, header));
  }
  return database;
}

void write_gtap(const GtapDatabase& database, const std::filesystem::path& folder) {
  HarWriter flows(file_to_write(folder, "basedata.har"));
  HarWriter sets(file_to_write(folder, "sets.har"));
  HarWriter parameters(file_to_write(folder, "default.prm"));
  for (const auto& set : gtap_sets()) sets.add_strings(set.name, "Set " + set.name, (database.*set.member).labels());
  for (const auto& header : gtap_headers()) {
    if (header.role == GtapRole::optional_parameter && !database.arrays.contains(header.name)) continue;
    ArraySource array = database[header.name];
    for (std::size_t k = 0; k < array.axes.size(); ++k) {
      array.axes[k] = array.axes[k].renamed(std::string(gtap_set_name(header.axes.at(k))));
    }
    if (header.name == "RDLT") {
      parameters.add_integer_matrix(header.name, header.description, array);
    } else {
      (header.role == GtapRole::flow ? flows : parameters).add_array(header.name, header.description, array);
    }
  }
  flows.finish();
  sets.finish();
  parameters.finish();
}

}  // namespace ecumene
