#include "ecumene/study/study_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ecumene/core/text.hpp"
#include "ecumene/io/text_file.hpp"
#include "study_names.hpp"

namespace ecumene {
namespace {

using Names = std::vector<std::string>;

constexpr int latest_year = 9999;
constexpr int most_years = 1000;
constexpr std::array<std::pair<std::string_view, Operation>, 5> operations{{{"set", Operation::set},
                                                                            {"add", Operation::add},
                                                                            {"multiply", Operation::multiply},
                                                                            {"power", Operation::power},
                                                                            {"growth", Operation::growth}}};

Place line_of(const std::filesystem::path& file, const toml::source_region& source) {
  return {file, fmt::format("line {}", source.begin.line)};
}

/// A value in the study file under its key. Each accessor throws an InputError if it has another type.
class Item {
 public:
  Item(std::string key, const toml::node& node, Place place)
      : key_(std::move(key)), node_(&node), place_(std::move(place)) {}

  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] const Place& place() const { return place_; }
  [[noreturn]] void refuse(const std::string& cause) const { throw InputError(place_, cause); }

  /// In the order written.
  [[nodiscard]] std::vector<Item> entries() const {
    if (!node_->is_table()) expected("a table of keys and values");
    std::multimap<toml::source_position, Item> ordered;
    for (const auto& [key, node] : *node_->as_table()) {
      ordered.emplace(key.source().begin, Item(std::string(key.str()), node, line_of(place_.file, key.source())));
    }
    std::vector<Item> items;
    items.reserve(ordered.size());
    for (auto& entry : ordered) items.push_back(std::move(entry.second));
    return items;
  }

  /// As entries(), for names whose letter case does not matter.
  [[nodiscard]] std::vector<Item> distinct_entries() const {
    std::vector<Item> items = entries();
    std::map<std::string, const Item*> seen;
    for (const auto& item : items) {
      const auto [earlier, is_new] = seen.emplace(fold_case(item.key_), &item);
      if (is_new) continue;
      item.refuse(fmt::format("'{}' differs from '{}' ({}) only in letter case", item.key_, earlier->second->key_,
                              earlier->second->place_.within));
    }
    return items;
  }

  void check_keys(const Names& known) const {
    for (const auto& item : entries()) {
      if (std::find(known.begin(), known.end(), item.key_) != known.end()) continue;
      item.refuse(
          fmt::format("{} (the keys here are {})", unknown_name("key", item.key_, known), fmt::join(known, ", ")));
    }
  }

  [[nodiscard]] std::optional<Item> find(std::string_view key) const {
    const toml::table& table = *node_->as_table();
    const auto found = table.find(key);
    if (found == table.end()) return std::nullopt;
    return Item(std::string(key), found->second, line_of(place_.file, found->first.source()));
  }

  [[nodiscard]] std::vector<Item> elements(std::string_view description) const {
    if (!node_->is_array()) expected(description);
    std::vector<Item> items;
    for (const auto& node : *node_->as_array()) items.emplace_back(key_, node, line_of(place_.file, node.source()));
    return items;
  }

  [[nodiscard]] Located<std::string> name() const {
    if (!node_->is_string()) expected("a name in quotes");
    const std::string_view text = trim(node_->as_string()->get());
    if (text.empty()) refuse(fmt::format("'{}' has an empty name", key_));
    return {std::string(text), place_};
  }

  /// One label or a list of them.
  [[nodiscard]] Labels labels() const {
    Labels labels;
    for (const auto& item : node_->is_array() ? elements("") : std::vector{*this}) {
      if (const auto* number = item.node_->as_integer()) {
        labels.push_back({std::to_string(number->get()), item.place_});
      } else {
        if (!item.node_->is_string()) item.expected("a name in quotes or a list of names");
        labels.push_back(item.name());
      }
    }
    return labels;
  }

  [[nodiscard]] std::filesystem::path path() const {
    if (!node_->is_string()) expected("a path in quotes");
    return existing_path({node_->as_string()->get(), place_});
  }

  [[nodiscard]] NumberOrTable number_or_table() const {
    if (node_->is_string()) return path();
    return number("a number, or the path of a table in quotes");
  }

  [[nodiscard]] int whole_number(int lowest, int highest) const {
    const double value = number("a whole number");
    if (value != std::floor(value) || value < lowest || value > highest) {
      refuse(fmt::format("'{}' must be a whole number from {} to {}, not {}", key_, lowest, highest, value));
    }
    return static_cast<int>(value);
  }

  void require_table(std::string_view description) const {
    if (!node_->is_table()) expected(description);
  }

 private:
  [[nodiscard]] double number(std::string_view description) const {
    if (const auto* whole = node_->as_integer()) return static_cast<double>(whole->get());
    if (!node_->is_floating_point()) expected(description);
    const double value = node_->as_floating_point()->get();
    if (!std::isfinite(value)) refuse(fmt::format("'{}' must be a finite number, not {}", key_, value));
    return value;
  }

  [[nodiscard]] std::string_view type_name() const {
    if (node_->is_table()) return "a table";
    if (node_->is_array()) return "a list";
    if (node_->is_string()) return "text in quotes";
    if (node_->is_number()) return "a number";
    return node_->is_boolean() ? "true or false" : "a date or time";
  }

  [[noreturn]] void expected(std::string_view description) const {
    refuse(fmt::format("'{}' needs {}, not {}", key_, description, type_name()));
  }

  std::string key_;
  const toml::node* node_;
  Place place_;
};

std::string_view syntax_hint(std::string_view text, std::size_t line_number) {
  for (std::size_t k = 1; k < line_number; ++k) text.remove_prefix(text.find('\n') + 1);
  const std::string_view line = text.substr(0, text.find('\n'));
  const auto has = [line](std::string_view part) { return line.find(part) != std::string_view::npos; };
  if (has("\u201C") || has("\u201D") || has("\u2018") || has("\u2019")) return "; use straight quotes, not curly ones";
  if (has("\u00A0")) return "; the line has a no-break space where a plain one belongs";
  if (has("\u2212") || has("\u2013")) return "; the line has a typographic dash where a plain - belongs";
  if (has("\\")) return "; write a Windows path with / or in single quotes";
  if (has("%")) return "; write no percent sign: rates are fractions (0.05 for 5%), and only growth is in percent";
  if (std::count(line.begin(), line.end(), '{') > std::count(line.begin(), line.end(), '}')) {
    return "; a { ... } must close on the line where it opens";
  }
  return {};
}

toml::table parse(const StudyFile& study) {
  try {
    return toml::parse(study.text);
  } catch (const toml::parse_error& error) {
    throw InputError(line_of(study.file, error.source()),
                     fmt::format("not valid TOML at column {}: {}{}", error.source().begin.column, error.description(),
                                 syntax_hint(study.text, error.source().begin.line)));
  }
}

class StudyReader {
 public:
  explicit StudyReader(StudyFile& study) : study_(study) {}

  void read(const Item& root) {
    root.check_keys(
        {"model", "years", "data", "sets", "parameters", "factors", "options", "baseline", "scenarios", "output"});
    const auto model = root.find("model");
    if (!model) root.refuse("the key 'model' is missing; it goes above the first [section]");
    study_.model = model->name();
    if (const auto years = root.find("years")) read_years(*years);
    read_settings(root);

    study_.baseline = {.name = "baseline", .place = root.place()};
    if (const auto baseline = root.find("baseline")) study_.baseline = read_scenario(*baseline);
    for (const auto& scenario : section(root, "scenarios")) {
      check_scenario_name(scenario.key(), scenario.place());
      scenario.require_table("a heading [scenarios.NAME] above it");
      study_.scenarios.push_back(read_scenario(scenario));
    }
    if (const auto output = root.find("output")) read_output(*output);
  }

 private:
  static std::vector<Item> section(const Item& parent, std::string_view key) {
    const auto found = parent.find(key);
    return found ? found->distinct_entries() : std::vector<Item>{};
  }

  void read_years(const Item& years) {
    const auto ends = years.elements("a list, [first, last]");
    if (ends.size() != 2) years.refuse("'years' needs exactly two years, [first, last]");
    study_.first_year = ends[0].whole_number(0, latest_year);
    study_.last_year = ends[1].whole_number(0, latest_year);
    const int count = study_.last_year - study_.first_year + 1;
    if (count < 1)
      years.refuse(fmt::format("the last year, {}, is before the first, {}", study_.last_year, study_.first_year));
    if (count > most_years) years.refuse(fmt::format("the study has {} years; the most is {}", count, most_years));
    has_years_ = true;
  }

  void read_settings(const Item& root) {
    Settings& settings = study_.settings;
    settings.place = root.place();
    for (const auto& item : settings_section(root, "data")) settings.data[item.key()] = {item.path(), item.place()};
    for (const auto& item : settings_section(root, "sets")) {
      settings.sets[fold_case(item.key())] = {item.labels(), item.place()};
    }
    for (const auto& item : settings_section(root, "parameters")) {
      settings.parameters[item.key()] = {item.number_or_table(), item.place()};
    }
    for (const auto& item : settings_section(root, "factors"))
      settings.factors[item.key()] = {item.labels(), item.place()};
    for (const auto& item : settings_section(root, "options")) settings.options[item.key()] = item.name();
  }

  /// `years` typed below a heading belongs to that section, where it would pass for a set and leave the study static.
  static std::vector<Item> settings_section(const Item& root, std::string_view key) {
    std::vector<Item> items = section(root, key);
    for (const auto& item : items) {
      if (item.key() == "years")
        item.refuse(fmt::format("'years' stands under [{}]; it goes above the first [section]", key));
    }
    return items;
  }

  ScenarioEntry read_scenario(const Item& item) {
    item.check_keys({"closure", "shocks"});
    ScenarioEntry scenario{.name = item.key(), .place = item.place()};
    for (const auto& rule : section(item, "closure")) scenario.closure[rule.key()] = rule.name();
    if (const auto shocks = item.find("shocks")) {
      for (const auto& shock : shocks->elements("a list, [{ ... }, { ... }]"))
        scenario.shocks.push_back(read_shock(shock));
    }
    return scenario;
  }

  ShockEntry read_shock(const Item& item) {
    item.require_table("each shock as { variable = ..., ... }");
    item.check_keys(
        {"variable", "where", "from", "to", "set", "add", "multiply", "power", "growth", "phase_in", "free"});
    const auto variable = item.find("variable");
    if (!variable) item.refuse("the shock has no 'variable'");
    ShockEntry shock{.place = item.place(), .variable = variable->name()};
    Settings& settings = study_.settings;
    settings.shocked.push_back(shock.variable.value);
    if (const auto freed = item.find("free")) settings.shocked.push_back(shock.free.emplace(freed->name()).value);
    for (const auto& axis : section(item, "where")) {
      const auto& names = shock.where[axis.key()] = {axis.labels(), axis.place()};
      for (const auto& name : names.value) settings.selected.push_back(name.value);
    }
    read_operation(item, shock);
    read_period(item, shock);
    return shock;
  }

  void read_operation(const Item& item, ShockEntry& shock) {
    std::vector<Item> given;
    for (const auto& [key, operation] : operations) {
      if (const auto found = item.find(key)) {
        given.push_back(*found);
        shock.operation = operation;
      }
    }
    if (given.size() != 1) {
      item.refuse(
          fmt::format("a shock needs exactly one of set, add, multiply, power and growth; this one has {}",
                      given.empty() ? "none" : fmt::format("both '{}' and '{}'", given[0].key(), given[1].key())));
    }
    shock.value = given[0].number_or_table();
    if (const auto* table = std::get_if<std::filesystem::path>(&shock.value)) {
      study_.settings.shock_tables.push_back(*table);
    } else if (const auto objection = objection_to(shock.operation, std::get<double>(shock.value));
               !objection.empty()) {
      given[0].refuse(objection);
    }
  }

  [[nodiscard]] int year_within_study(const Item& item) const {
    const int year = item.whole_number(0, latest_year);
    if (year >= study_.first_year && year <= study_.last_year) return year;
    if (!has_years_)
      item.refuse(fmt::format("{} = {} needs years = [first, last] at the top of the study", item.key(), year));
    item.refuse(fmt::format("{} = {} is outside the study's years, {} to {}", item.key(), year, study_.first_year,
                            study_.last_year));
  }

  void read_period(const Item& item, ShockEntry& shock) const {
    const auto from = item.find("from");
    const auto to = item.find("to");
    const int default_from = study_.first_year + (has_years_ ? 1 : 0);
    shock.from = from ? year_within_study(*from) : default_from;
    shock.to = to ? year_within_study(*to) : study_.last_year;
    if (shock.from > study_.last_year) {
      item.refuse(
          fmt::format("the shock selects no year: 'from' defaults to the second year, and the study has only "
                      "{0}. Write from = {0}, or leave out 'years' for comparative statics",
                      study_.first_year));
    }
    if (shock.from > shock.to) {
      item.refuse(fmt::format("the shock selects no year: to = {} is before from = {}{}", shock.to, shock.from,
                              from ? "" : " (by default the second year)"));
    }
    if (const auto phase_in = item.find("phase_in")) shock.phase_in = phase_in->whole_number(1, most_years);
  }

  void read_output(const Item& item) {
    item.check_keys({"only", "include", "exclude"});
    if (const auto only = item.find("only")) study_.output.only = only->labels();
    if (const auto include = item.find("include")) study_.output.include = include->labels();
    if (const auto exclude = item.find("exclude")) study_.output.exclude = exclude->labels();
  }

  StudyFile& study_;
  bool has_years_ = false;
};

}  // namespace

std::string objection_to(Operation operation, double value) {
  if (operation != Operation::growth || value > -100.0) return {};
  return fmt::format("a growth of {} percent a year is impossible; it must be above -100", value);
}

StudyFile read_study(const std::filesystem::path& file) {
  StudyFile study{.file = file, .text = read_text(file)};
  const toml::table root = parse(study);
  StudyReader(study).read(Item("", root, {file}));
  return study;
}

}  // namespace ecumene
