#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ecumene {

struct RawCell {
  std::string_view text;
  bool typed = false;   ///< a spreadsheet holds it as a number
  bool quoted = false;  ///< it stood in quotes
};

/// Its cells are valid until the next row is read.
struct RawRow {
  std::size_t line = 0;
  std::vector<RawCell> cells;
};

/// The rows of a file as they stand, before header and data are told apart.
class RowReader {
 public:
  RowReader() = default;
  RowReader(const RowReader&) = delete;
  RowReader& operator=(const RowReader&) = delete;
  virtual ~RowReader() = default;

  /// False at the end of the file.
  virtual bool next(RawRow& row) = 0;
  virtual void rewind() = 0;
  /// What messages put before a row's number.
  [[nodiscard]] virtual std::string line_word() const = 0;
};

/// Whether a row that begins with `text` is a comment. Error values such as #N/A are not: that would drop a row.
inline bool begins_comment(std::string_view text) {
  for (const std::string_view error : {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"}) {
    if (text.starts_with(error)) return false;
  }
  return text.starts_with('#');
}

/// The next row that is neither blank nor a comment, with its cells trimmed and no empty ones at its end.
bool next_filled(RowReader& reader, RawRow& row);

/// Blanks Excel's line "sep=;" and returns its delimiter.
std::optional<char> take_declared_delimiter(std::string& text);

/// `text` must outlive the reader.
std::unique_ptr<RowReader> delimited_rows(std::string_view text, char delimiter, const std::filesystem::path& file);

/// The rows of `sheet`, or of the first visible sheet if that is empty, in the xlsx workbook `bytes`.
std::unique_ptr<RowReader> workbook_rows(std::string_view bytes, const std::string& sheet,
                                         const std::filesystem::path& file);

}  // namespace ecumene
