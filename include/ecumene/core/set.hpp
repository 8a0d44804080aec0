#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ecumene/core/error.hpp"

namespace ecumene {

/// A named, ordered list of labels that match whatever their letter case. Immutable; copies share the labels.
class Set {
 public:
  Set();
  /// Throws an InputError at `place` if a label is empty or stands twice.
  Set(std::string name, std::vector<std::string> labels, const Place& place = {});

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& labels() const;
  [[nodiscard]] std::size_t size() const { return labels().size(); }
  const std::string& operator[](std::size_t position) const { return labels()[position]; }

  [[nodiscard]] std::optional<std::size_t> find(std::string_view label) const;
  /// As find(), but an unknown label is an InputError at `place` that names the nearest one.
  [[nodiscard]] std::size_t position(std::string_view label, const Place& place) const;

  /// The same labels under another axis name: regions as "source", say.
  [[nodiscard]] Set renamed(std::string name) const;
  [[nodiscard]] bool same_labels(const Set& other) const;

 private:
  struct Labels;
  std::string name_;
  std::shared_ptr<const Labels> labels_;
};

/// Positions first, first + 1, ... of a set.
struct Range {
  std::size_t first = 0;
  std::size_t count = 0;

  [[nodiscard]] std::size_t end() const { return first + count; }
  [[nodiscard]] bool contains(std::size_t position) const { return position >= first && position < end(); }
};

}  // namespace ecumene
