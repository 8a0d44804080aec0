#include <spdlog/spdlog.h>
#include <zip.h>

#include <array>
#include <cmath>

#include "ecumene/data/sam_files.hpp"
#include "ecumene/io/table.hpp"
#include "input.hpp"

namespace ecumene::fuzz {
namespace {

std::filesystem::path zipped(const std::vector<std::string_view>& parts) {
  constexpr std::array names{"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedStrings.xml",
                             "xl/worksheets/sheet1.xml"};
  const char* file = "input.xlsx";
  std::remove(file);
  zip_t* archive = zip_open(file, ZIP_CREATE, nullptr);
  expect(archive != nullptr, "the workbook is made");
  for (std::size_t k = 0; k < std::min(parts.size(), names.size()); ++k) {
    const auto entry =
        zip_file_add(archive, names[k], zip_source_buffer(archive, parts[k].data(), parts[k].size(), 0), 0);
    zip_set_file_compression(archive, entry, ZIP_CM_STORE, 0);
  }
  expect(zip_close(archive) == 0, "the workbook is saved");
  return file;
}

void read_table(const std::filesystem::path& file, const std::vector<std::string>& known) {
  constexpr int most_refusals = 8;  // throwing is slow
  const Table table = Table::read(file, known);
  expect(!table.columns().empty(), "a table has a column");
  int refusals = 0;
  for (std::size_t column = table.columns().size(); column-- > 0;) {
    expect(table.column(table.columns()[column]) == column, "columns have distinct names");
    for (std::size_t row = 0; row < table.row_count() && refusals < most_refusals; ++row) {
      try {
        expect(std::isfinite(table.number(row, column)), "numbers are finite");
      } catch (const InputError&) {
        ++refusals;
      }
    }
  }
  table.check_columns(known);
}

void read_matrix(const std::filesystem::path& file) {
  spdlog::set_level(spdlog::level::off);
  const Sam sam = read_sam(file);
  expect(std::isfinite(sam.gap(sam.least_balanced())), "gaps are finite");
}

}  // namespace
}  // namespace ecumene::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ecumene::fuzz;
  const auto input = text_of(data, size);
  const auto parts = parts_of(input);
  // Sets are read without known columns.
  std::vector<std::string> known;
  if (size % 8 != 0) known = {"label", "region", "sector", "commodity", "source", "year", "value", "REG", "REG.1"};
  const std::filesystem::path file = parts.empty() ? saved("input.csv", input) : zipped(parts);
  for (const bool as_matrix : {false, true}) {
    try {
      as_matrix ? read_matrix(file) : read_table(file, known);
    } catch (const ecumene::InputError&) {
      // The one way in which a reader may fail.
    }
  }
  return 0;
}
