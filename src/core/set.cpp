#include "ecumene/core/set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "ecumene/core/text.hpp"

namespace ecumene {

struct Set::Labels {
  std::vector<std::string> in_order;
  std::unordered_map<std::string, std::size_t> positions;
};

Set::Set() : labels_(std::make_shared<Labels>()) {}

Set::Set(std::string name, std::vector<std::string> labels, const Place& place) : name_(std::move(name)) {
  auto made = std::make_shared<Labels>();
  for (std::size_t k = 0; k < labels.size(); ++k) {
    if (labels[k].empty()) throw InputError(place, fmt::format("label {} of {} is empty", k + 1, name_));
    if (!made->positions.emplace(fold_case(labels[k]), k).second) {
      throw InputError(place, fmt::format("the label '{}' stands twice in {}", labels[k], name_));
    }
  }
  made->in_order = std::move(labels);
  labels_ = std::move(made);
}

const std::vector<std::string>& Set::labels() const { return labels_->in_order; }

std::optional<std::size_t> Set::find(std::string_view label) const {
  const auto found = labels_->positions.find(fold_case(label));
  if (found == labels_->positions.end()) return std::nullopt;
  return found->second;
}

std::size_t Set::position(std::string_view label, const Place& place) const {
  if (const auto found = find(label)) return *found;
  throw InputError(place, unknown_name(name_, label, labels()));
}

Set Set::renamed(std::string name) const {
  Set copy = *this;
  copy.name_ = std::move(name);
  return copy;
}

bool Set::same_labels(const Set& other) const {
  return labels_ == other.labels_ || std::equal(labels().begin(), labels().end(), other.labels().begin(),
                                                other.labels().end(), equal_ignoring_case);
}

}  // namespace ecumene
