#pragma once

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "ecumene/core/array.hpp"

namespace ecumene {

// A header as CSV for people. A label that a spreadsheet would take for a formula, a number or a date gets an
// apostrophe before it.

/// One label, so written, and in quotes if it needs them.
std::string text_field(const std::string& label);

/// The label for which text_field() gave a cell with this text.
std::string without_apostrophes(std::string_view field);

/// One column, `label`.
void write_labels_csv(std::ostream& out, const std::vector<std::string>& labels);

/// A column for each axis and `value`, and a row for each cell. A second axis REG is REG.1.
void write_array_csv(std::ostream& out, const ArraySource& array);

}  // namespace ecumene
