#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ecumene/core/error.hpp"

namespace ecumene {

/// A table that a user wrote: named columns, then rows. Every failure is an InputError with file, line and cause.
class Table {
 public:
  /// The header is the first row that names one of `known_columns`; title rows above it are passed over.
  static Table read(const std::filesystem::path& file, const std::vector<std::string>& known_columns);

  [[nodiscard]] const std::vector<std::string>& columns() const;
  /// Letter case does not matter.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
  /// As find_column(), but a missing column is an error.
  [[nodiscard]] std::size_t column(std::string_view name) const;

  [[nodiscard]] std::size_t row_count() const;
  /// UTF-8, trimmed.
  [[nodiscard]] std::string_view text(std::size_t row, std::size_t column) const;
  /// A finite number; anything else, an empty cell too, is an error.
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;

  [[nodiscard]] Place place(std::size_t row) const;
  [[nodiscard]] Place header_place() const;
};

}  // namespace ecumene
