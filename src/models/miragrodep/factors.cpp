#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "economy.hpp"
#include "ecumene/core/text.hpp"

namespace ecumene::miragrodep {
namespace {

struct KnownFactor {
  std::string key;                  ///< under [factors]
  std::vector<std::string> labels;  ///< GTAP's; the first is the model's own
};

std::array<KnownFactor, factor_count> known_factors() {
  return {{
      {"land", {"Land"}},
      {"unskilled", {"UnSkLab", "ag_othlowsk", "service_shop", "clerks"}},
      {"skilled", {"SkLab", "off_mgr_pros", "tech_aspros"}},
      {"capital", {"Capital"}},
      {"resources", {"NatRes", "NatlRes"}},
  }};
}

}  // namespace

std::vector<std::string> factor_keys() {
  std::vector<std::string> keys;
  for (const auto& factor : known_factors()) keys.push_back(factor.key);
  return keys;
}

FactorMap map_factors(const Set& in_data, const Settings& settings) {
  const auto known = known_factors();
  std::vector<std::optional<std::size_t>> roles(in_data.size());
  for (const auto& [key, labels] : settings.factors) {
    const std::size_t role = std::ranges::find(known, fold_case(key), &KnownFactor::key) - known.begin();
    for (const auto& [label, place] : labels.value) {
      if (std::exchange(roles[in_data.position(label, place)], role)) {
        throw InputError(place, fmt::format("the factor '{}' is mapped twice", label));
      }
    }
  }
  for (std::size_t role = 0; role < factor_count; ++role) {
    for (const auto& label : known[role].labels) {
      if (const auto found = in_data.find(label); found && !roles[*found]) roles[*found] = role;
    }
  }

  std::vector<std::string> labels;
  for (std::size_t role = 0; role < factor_count; ++role) {
    std::string label = known[role].labels[0];
    if (std::ranges::count(roles, role) == 1) {
      // A factor mapped to another role than its usual one cannot keep a label that the usual role may need.
      const std::string& own = in_data[std::ranges::find(roles, role) - roles.begin()];
      const auto takes = [&](const KnownFactor& other) { return equal_ignoring_case(other.labels[0], own); };
      if (takes(known[role]) || std::ranges::none_of(known, takes)) label = own;
    }
    labels.push_back(label);
  }
  FactorMap map{Set("factor", labels, settings.place)};
  map.membership = LabelledArray({in_data, map.factors});
  for (std::size_t k = 0; k < roles.size(); ++k) {
    if (!roles[k]) {
      throw InputError(settings.place,
                       fmt::format("the data's factor '{}' is not one of GTAP's; list it in [factors] under one of {}",
                                   in_data[k], fmt::join(factor_keys(), ", ")));
    }
    map.membership.values[*roles[k] * roles.size() + k] = 1.0;
  }
  return map;
}

}  // namespace ecumene::miragrodep
