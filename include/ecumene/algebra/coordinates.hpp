#pragma once

#include <span>
#include <vector>

#include "ecumene/algebra/model.hpp"

namespace ecumene {

/// Some cells of stored arrays as a vector in which a step of 1 is large everywhere: logarithms of positive values,
/// other values over their typical size.
class Coordinates {
 public:
  struct Entry {
    double* value;
    double size;  ///< 0 for a logarithm

    /// Change of the value for a unit change of the coordinate.
    [[nodiscard]] double slope() const { return size == 0.0 ? *value : size; }
  };

  /// Collective. An entry for each of this rank's cells of `array`.
  static std::vector<Entry> entries(const Model& model, const Array& array);

  /// Collective. Appends the cells of `array` where `chosen` is not 0.
  void add(const Model& model, const Array& array, std::span<const double> chosen);
  void add(Entry entry) { entries_.push_back(entry); }

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  const Entry& operator[](std::size_t k) const { return entries_[k]; }

  [[nodiscard]] std::vector<double> read() const;
  void write(std::span<const double> coordinates) const;

 private:
  std::vector<Entry> entries_;
};

}  // namespace ecumene
