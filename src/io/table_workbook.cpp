#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <deque>
#include <map>
#include <pugixml.hpp>

#include "ecumene/core/error.hpp"
#include "ecumene/core/text.hpp"
#include "ecumene/io/limits.hpp"
#include "table_rows.hpp"

namespace ecumene {
namespace {

/// Some programs write every name with a namespace prefix.
bool is_named(std::string_view qualified, std::string_view name) {
  return qualified.substr(qualified.find(':') + 1) == name;
}

/// `node` or its first later sibling of that name.
pugi::xml_node first_named(pugi::xml_node node, std::string_view name) {
  while (!node.empty() && !is_named(node.name(), name)) node = node.next_sibling();
  return node;
}

pugi::xml_node child(pugi::xml_node parent, std::string_view name) { return first_named(parent.first_child(), name); }

/// The text of a string item, whose parts may differ in font.
std::string string_of(pugi::xml_node item) {
  std::string text = child(item, "t").child_value();
  for (const auto run : item) {
    if (is_named(run.name(), "r")) text += child(run, "t").child_value();
  }
  return text;
}

/// The XML parts of a workbook.
class Package {
 public:
  Package(std::string_view bytes, std::filesystem::path file) : file_(std::move(file)) {
    std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> source(
        zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free);
    if (!source) throw std::bad_alloc();
    archive_.reset(zip_open_from_source(source.get(), ZIP_RDONLY, nullptr));
    if (!archive_) throw InputError({file_}, "the workbook is damaged or cut short");
    [[maybe_unused]] const auto* owned_by_archive = source.release();
  }

  [[nodiscard]] bool has(const std::string& part) const {
    return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
  }

  [[nodiscard]] pugi::xml_document read(const std::string& part) {
    const std::string xml = unzip(part);
    pugi::xml_document document;
    const auto parsed =
        document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!parsed) throw damaged(part);
    if (DepthGauge gauge; !document.traverse(gauge)) {
      throw InputError({file_, part}, limits::excess("the XML", limits::nesting, "levels of elements"));
    }
    return document;
  }

 private:
  struct DepthGauge : pugi::xml_tree_walker {
    bool for_each(pugi::xml_node& node) override {
      return node.type() != pugi::node_element || static_cast<std::size_t>(depth()) < limits::nesting;
    }
  };

  [[nodiscard]] InputError damaged(const std::string& part) const {
    return {{file_}, fmt::format("the workbook is damaged: its part {} cannot be read", part)};
  }

  /// The stated size is checked first and holds the part to it, but no memory is set aside on its word.
  std::string unzip(const std::string& part) {
    zip_stat_t stated{};
    if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) != 0) throw damaged(part);
    unzipped_ += std::min<std::size_t>(stated.size, limits::unzipped_bytes + 1);
    limits::require(unzipped_, limits::unzipped_bytes, {file_, part}, "the workbook", "bytes when unzipped");
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry(
        zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose);
    std::string xml;
    std::array<char, 1U << 16U> buffer{};
    zip_int64_t count = -1;
    while (entry && (count = zip_fread(entry.get(), buffer.data(), buffer.size())) > 0) {
      xml.append(buffer.data(), static_cast<std::size_t>(count));
      if (xml.size() > stated.size) throw damaged(part);
      marks_ +=
          std::count_if(buffer.data(), buffer.data() + count, [](char byte) { return byte == '<' || byte == '='; });
      limits::require(marks_, limits::xml_marks, {file_, part}, "the workbook", "tags and attributes");
    }
    if (count < 0 || xml.size() != stated.size) throw damaged(part);
    return xml;
  }

  std::size_t unzipped_ = 0;
  std::size_t marks_ = 0;
  std::filesystem::path file_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, zip_discard};
};

/// How a number is shown, where that differs from what is stored.
enum class Shown { plain, percent, date };

Shown shown_by_code(std::string_view code) {
  for (std::size_t k = 0; k < code.size(); ++k) {
    const char symbol = code[k];
    if (symbol == '"' || symbol == '[') {
      k = std::min(code.find(symbol == '"' ? '"' : ']', k + 1), code.size());
    } else if (symbol == '\\' || symbol == '_' || symbol == '*') {
      ++k;
    } else if (symbol == '%') {
      return Shown::percent;
    } else if (std::string_view("dmyhDMYH").find(symbol) != std::string_view::npos) {
      return Shown::date;
    }
  }
  return Shown::plain;
}

Shown shown_by_built_in(unsigned format) {
  if (format == 9 || format == 10) return Shown::percent;
  return (format >= 14 && format <= 22) || (format >= 45 && format <= 47) ? Shown::date : Shown::plain;
}

std::vector<Shown> cell_styles(pugi::xml_node styles) {
  std::map<unsigned, Shown> custom;
  for (const auto format : child(styles, "numFmts")) {
    custom[format.attribute("numFmtId").as_uint()] = shown_by_code(format.attribute("formatCode").value());
  }
  std::vector<Shown> shown;
  for (const auto style : child(styles, "cellXfs")) {
    const unsigned format = style.attribute("numFmtId").as_uint();
    shown.push_back(custom.contains(format) ? custom[format] : shown_by_built_in(format));
  }
  return shown;
}

class WorkbookRows : public RowReader {
 public:
  WorkbookRows(Package package, const std::string& sheet, std::filesystem::path file) : file_(std::move(file)) {
    if (!package.has("xl/workbook.xml")) {
      throw InputError({file_}, "this archive is not an .xlsx workbook; save the table as .xlsx or CSV");
    }
    const std::string sheet_id = choose_sheet(package.read("xl/workbook.xml"), sheet);
    const auto relations = package.read("xl/_rels/workbook.xml.rels");
    for (const auto relation : relations.document_element()) {
      const std::string target = relation.attribute("Target").value();
      const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string_view type = relation.attribute("Type").value();
      if (sheet_id == relation.attribute("Id").value()) {
        sheet_ = package.read(part);
      } else if (type.ends_with("/styles")) {
        styles_ = cell_styles(package.read(part).document_element());
      } else if (type.ends_with("/sharedStrings") && package.has(part)) {
        const auto strings = package.read(part);
        for (const auto item : strings.document_element()) strings_.push_back(string_of(item));
      }
    }
    find_merged_cells();
    next_row_ = first_row();
  }

  bool next(RawRow& row) override {
    if (next_row_.empty()) return false;
    row.line = line_ = next_row_.attribute("r").as_ullong(line_ + 1);
    row.cells.clear();
    made_.clear();
    for (const auto cell : next_row_) {
      if (!is_named(cell.name(), "c")) continue;
      row.cells.resize(column_of(cell.attribute("r").value(), row.cells.size()));
      require(row.cells.size() + 1, limits::table_columns, "the row", "columns");
      count_text(row.cells.emplace_back(content(cell)).text);
    }
    fill_merged_cells(row);
    require(cells_read_ += row.cells.size() + running_.size(), limits::table_cells, "the table", "cells");
    next_row_ = first_named(next_row_.next_sibling(), "row");
    return true;
  }

  void rewind() override {
    next_row_ = first_row();
    line_ = cells_read_ = text_read_ = 0;
    running_.clear();
  }

  [[nodiscard]] std::string line_word() const override { return fmt::format("sheet '{}', row", name_); }

 private:
  /// A cell that is merged with those below it.
  struct Merged {
    std::size_t column = 0;
    std::size_t last_line = 0;
    std::string text;
    bool typed = false;
  };

  void require(std::size_t count, std::size_t most, std::string_view holder, std::string_view things) const {
    if (count > most) throw InputError(place(), limits::excess(holder, most, things));
  }

  /// A shared string or a merged cell is stored once and read many times.
  void count_text(std::string_view text) {
    require(text.size(), limits::cell_bytes, "a cell", "bytes");
    require(text_read_ += text.size(), limits::table_bytes, "the table", "bytes of text");
  }

  void find_merged_cells() {
    const auto line_of = [](std::string_view reference) {
      const std::size_t digits = std::min(reference.find_first_of("0123456789"), reference.size());
      std::size_t line = 0;
      std::from_chars(reference.data() + digits, reference.data() + reference.size(), line);
      return line;
    };
    for (const auto merge : child(sheet_.document_element(), "mergeCells")) {
      const std::string_view range = merge.attribute("ref").value();
      const std::size_t last = line_of(range.substr(range.find(':') + 1));
      if (last > line_of(range)) merged_.emplace(line_of(range), Merged{column_of(range, 0), last});
    }
  }

  /// Only the top cell of a merged range holds what is shown beside all its rows.
  void fill_merged_cells(RawRow& row) {
    std::erase_if(running_, [this](const Merged& merged) { return merged.last_line < line_; });
    const bool filled = std::ranges::any_of(row.cells, [](const RawCell& cell) { return !cell.text.empty(); });
    for (const auto& merged : running_) {
      if (!filled) break;
      count_text(merged.text);
      row.cells.resize(std::max(row.cells.size(), merged.column + 1));
      row.cells[merged.column] = {made(merged.text).text, merged.typed};
    }
    for (auto [at, end] = merged_.equal_range(line_); at != end; ++at) {
      const std::size_t column = at->second.column;
      ++cells_read_;
      if (column >= row.cells.size()) continue;
      count_text(row.cells[column].text);
      running_.push_back({column, at->second.last_line, std::string(row.cells[column].text), row.cells[column].typed});
    }
  }

  [[nodiscard]] pugi::xml_node first_row() const { return child(child(sheet_.document_element(), "sheetData"), "row"); }

  [[nodiscard]] Place place() const { return {file_, fmt::format("{} {}", line_word(), line_)}; }
  [[nodiscard]] InputError damaged() const { return {place(), "the workbook is damaged"}; }

  /// Returns the id under which the workbook refers to the sheet's part.
  std::string choose_sheet(const pugi::xml_document& workbook, const std::string& wanted) {
    std::vector<std::string> names;
    for (const auto sheet : child(workbook.document_element(), "sheets")) {
      name_ = names.emplace_back(sheet.attribute("name").value());
      const bool visible = std::string_view(sheet.attribute("state").as_string("visible")) == "visible";
      if (wanted.empty() ? !visible : !equal_ignoring_case(trim(name_), trim(wanted))) continue;
      for (const auto attribute : sheet.attributes()) {
        if (is_named(attribute.name(), "id")) return attribute.value();
      }
    }
    throw InputError({file_},
                     wanted.empty() ? "the workbook has no visible sheet" : unknown_name("sheet", wanted, names));
  }

  /// From a reference such as "AB12", which a cell may leave out if it follows the one before.
  [[nodiscard]] std::size_t column_of(std::string_view reference, std::size_t following) const {
    constexpr std::size_t most_columns = 16384;
    std::size_t number = 0;
    for (const char letter : reference) {
      if (letter < 'A' || letter > 'Z') break;
      number = number * 26 + static_cast<std::size_t>(letter - 'A' + 1);
      if (number > most_columns) throw damaged();
    }
    if (number == 0) return following;
    if (number <= following) throw damaged();
    return number - 1;
  }

  RawCell made(std::string text) { return {made_.emplace_back(std::move(text))}; }

  RawCell content(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_text stored = child(cell, "v").text();
    const std::string_view value = stored.get();
    if (type == "inlineStr") return made(string_of(child(cell, "is")));
    if (value.empty()) {
      const bool uncalculated = type != "str" && !child(cell, "f").empty();
      return {uncalculated ? "a formula whose result was not saved" : ""};
    }
    if (type == "s") {
      if (stored.as_ullong() >= strings_.size()) throw damaged();
      return {strings_[stored.as_ullong()]};
    }
    if (type == "b") return {value == "1" ? "TRUE" : "FALSE"};
    if (type != "n") return {value};

    // What the user sees is what counts: 5% is stored as 0.05, and 1.5 typed in the wrong locale as a day in May.
    const std::size_t style = cell.attribute("s").as_uint();
    const Shown shown = style < styles_.size() ? styles_[style] : Shown::plain;
    if (shown == Shown::percent) return made(fmt::format("{:.12g}%", stored.as_double() * 100.0));
    if (shown == Shown::date) return {"a date"};
    return {.text = value, .typed = true};
  }

  std::filesystem::path file_;
  std::string name_;
  pugi::xml_document sheet_;
  std::vector<std::string> strings_;
  std::vector<Shown> styles_;
  pugi::xml_node next_row_;
  std::size_t line_ = 0;
  std::size_t cells_read_ = 0;
  std::size_t text_read_ = 0;
  std::deque<std::string> made_;
  std::multimap<std::size_t, Merged> merged_;  ///< by first line
  std::vector<Merged> running_;                ///< those that reach the current line
};

}  // namespace

std::unique_ptr<RowReader> workbook_rows(std::string_view bytes, const std::string& sheet,
                                         const std::filesystem::path& file) {
  return std::make_unique<WorkbookRows>(Package(bytes, file), sheet, file);
}

}  // namespace ecumene
