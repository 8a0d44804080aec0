// Land tables by country and crop, as they are published.

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "ecumene/core/text.hpp"
#include "ecumene/data/countries.hpp"
#include "ecumene/io/table.hpp"
#include "land_files.hpp"

namespace ecumene {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

/// In the order in which they serve as weights of rent.
enum Measure : std::size_t { crop_value, production, harvested_area, land_cover, measure_count };

constexpr std::array measure_names{"crop value", "production", "harvested area", "pasture and forest"};

Names crop_headings() { return {"crop", "GTAP_crop", "item", "sector", "commodity"}; }

Names key_headings() {
  Names headings = crop_headings();
  headings.insert(headings.end(), country_headings().begin(), country_headings().end());
  return headings;
}

/// GTAP's sectors on a kind of land cover; none for a crop.
Names users_of_cover(std::string_view item) {
  const std::string name = fold_case(item);
  if (name == "pastureland" || name == "pasture") return {"ctl", "oap", "rmk", "wol"};
  return name == "forest" ? Names{"frs"} : Names{};
}

/// "AEZ01" for "aez1", "AEZ_1" or "1", so that a study holds for any table.
std::optional<std::string> gtap_zone(std::string_view label) {
  if (fold_case(label).starts_with("aez")) {
    label.remove_prefix(std::min(label.find_first_not_of("_- ", 3), label.size()));
  }
  if (label.empty() || label.size() > 2 || label.find_first_not_of("0123456789") != std::string_view::npos) return {};
  return fmt::format("AEZ{:0>2}", label);
}

/// Labels in the order met, in any letter case.
struct Met {
  Names labels;
  std::map<std::string, std::size_t> positions;

  std::size_t add(std::string_view label) {
    const auto [entry, is_new] = positions.try_emplace(fold_case(label), labels.size());
    if (is_new) labels.emplace_back(label);
    return entry->second;
  }
};

/// The positive figures of the tables, under the tables' own labels.
struct Figures {
  struct Figure {
    Measure measure;
    std::size_t country, item, zone;
    double amount;
  };
  std::vector<Figure> all;
  Met countries, items, zones;
  std::array<std::optional<fs::path>, measure_count> files;
};

class FigureReader {
 public:
  FigureReader(Table table, fs::path file, Figures& figures)
      : table_(std::move(table)),
        file_(std::move(file)),
        figures_(figures),
        country_(any_column(table_, "countries", country_headings())),
        item_(any_column(table_, "crops", crop_headings())),
        zone_(find_any_column(table_, {"aez", "zone"})) {
    if (table_.row_count() == 0) throw InputError(table_.header_place(), "the table has a header but no rows");
    if (zone_) {
      columns_.push_back(table_.column("value"));
    } else {
      find_zone_columns();
    }
  }

  void read_all_as(Measure measure) {
    for (std::size_t row = 0; row < table_.row_count(); ++row) {
      const bool is_cover = !users_of_cover(label(row, item_)).empty();
      add(row, is_cover && measure == harvested_area ? land_cover : measure);
    }
  }

  /// The column `header` has the name of each row's array in GTAP's land-use database.
  void read_by_header() {
    const Set headers("header", {"VCR8", "QCR8", "HARV", "LAND"});  // by Measure
    const std::size_t column = table_.column("header");
    const Set usual("name",
                    {"QLV3", "VLV3", "RTMB", "Cropland", "Builtupland", "Otherland", "SavnGrasslnd", "Shrubland"});
    Met unused;
    for (std::size_t row = 0; row < table_.row_count(); ++row) {
      const std::string_view header = label(row, column);
      const auto measure = headers.find(header);
      if (!measure) {
        unused.add(header);
      } else if (*measure == land_cover && users_of_cover(label(row, item_)).empty()) {
        unused.add(label(row, item_));
      } else {
        add(row, static_cast<Measure>(*measure));
      }
    }
    if (unused.labels.empty()) return;
    const bool expected =
        std::ranges::all_of(unused.labels, [&](const auto& name) { return usual.find(name).has_value(); });
    spdlog::log(expected ? spdlog::level::info : spdlog::level::warn,
                "{}: headers and kinds of cover that are not used: {}", file_.string(), first_few(unused.labels));
  }

 private:
  void find_zone_columns() {
    Names names = key_headings();
    names.insert(names.end(), {"total", "sum", "year", "unit", "note", "notes", "comment", "comments", "remarks"});
    const Set others("column", names);
    const Names& headings = table_.columns();
    const bool numbered = std::ranges::any_of(headings, [](const auto& name) { return gtap_zone(name).has_value(); });
    Names unused;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      if (column == country_ || column == item_ || equal_ignoring_case(headings[column], "header")) continue;
      if (numbered ? !gtap_zone(headings[column]) : others.find(headings[column]).has_value()) {
        unused.push_back(headings[column]);
      } else {
        columns_.push_back(column);
        column_zones_.push_back(zone_of(headings[column]));
        if (std::ranges::count(column_zones_, column_zones_.back()) > 1) {
          throw InputError(table_.header_place(), fmt::format("the zone '{}' has two columns", headings[column]));
        }
      }
    }
    if (columns_.empty()) {
      throw InputError(table_.header_place(), "the table needs a column for each zone, or the columns zone and value");
    }
    if (unused.empty()) return;
    spdlog::warn("{}: not zones, so not used: {}", table_.header_place().text(), first_few(unused));
  }

  std::size_t zone_of(std::string_view name) { return figures_.zones.add(gtap_zone(name).value_or(std::string(name))); }

  [[nodiscard]] std::string_view label(std::size_t row, std::size_t column) const {
    if (!table_.text(row, column).empty()) return table_.text(row, column);
    throw InputError(table_.place(row),
                     fmt::format("the cell in column '{}' is empty; it needs a label", table_.columns()[column]));
  }

  void add(std::size_t row, Measure measure) {
    const std::size_t country = figures_.countries.add(label(row, country_));
    const std::size_t item = figures_.items.add(label(row, item_));
    const std::size_t zone = zone_ ? zone_of(label(row, *zone_)) : 0;
    if (const auto [first, is_new] = rows_.try_emplace({measure, country, item, zone}, row); !is_new) {
      throw InputError(table_.place(row), fmt::format("({}, {}) stands twice; the first is on {}", label(row, item_),
                                                      label(row, country_), table_.place(first->second).within));
    }
    if (!figures_.files.at(measure)) figures_.files.at(measure) = file_;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      if (!zone_ && table_.text(row, columns_[k]).empty()) continue;  // as a pivot table leaves it
      const double amount = land_amount(table_, row, columns_[k]);
      if (amount > 0.0) figures_.all.push_back({measure, country, item, zone_ ? zone : column_zones_[k], amount});
    }
  }

  Table table_;
  fs::path file_;
  Figures& figures_;
  std::size_t country_;
  std::size_t item_;
  std::optional<std::size_t> zone_;
  std::vector<std::size_t> columns_;       ///< of figures
  std::vector<std::size_t> column_zones_;  ///< their zones, without a column `zone`
  std::map<std::array<std::size_t, 4>, std::size_t> rows_;
};

Figures read_figures(const LandFiles& files) {
  Figures figures;
  if (files.table) FigureReader(read_land_table(*files.table), *files.table, figures).read_by_header();
  for (const auto& [file, measure] : {std::pair(files.area, harvested_area), std::pair(files.production, production),
                                      std::pair(files.value, crop_value)}) {
    if (file) FigureReader(Table::read(*file, key_headings()), *file, figures).read_all_as(measure);
  }
  return figures;
}

/// Leads from a crop or a kind of cover to the study's sectors.
class CropMapping {
 public:
  CropMapping(const Set& sectors, const LabelPairs& members, const std::optional<fs::path>& file) : sectors_(sectors) {
    for (const auto& [member, sector] : members) {
      if (const auto position = sectors.find(sector)) members_.emplace(fold_case(member), *position);
    }
    if (file) read(*file);
  }

  /// One at most for a crop.
  [[nodiscard]] std::set<std::size_t> sectors_of(const std::string& item) const {
    std::set<std::size_t> found;
    const auto [first, last] = rows_.equal_range(fold_case(item));
    for (auto row = first; row != last; ++row) {
      const auto& [name, place] = row->second;
      if (equal_ignoring_case(name, "none")) continue;
      const auto sector = known_sector(name) ? known_sector(name) : mapped_sector(name);
      found.insert(sector ? *sector : sectors_.position(name, place));
    }
    if (first != last) return found;
    const Names users = users_of_cover(item);
    for (const auto& name : users.empty() ? Names{item} : users) {
      if (const auto sector = mapped_sector(name)) found.insert(*sector);
    }
    return found;
  }

 private:
  void read(const fs::path& file) {
    const Table table = Table::read(file, {"crop", "GTAP_crop", "item", "sector", "GTAP_use"});
    const std::size_t crops = any_column(table, "crops", {"crop", "GTAP_crop", "item"});
    const std::size_t sectors = any_column(table, "sectors", {"sector", "GTAP_use"});
    for (std::size_t row = 0; row < table.row_count(); ++row) {
      const std::string crop = fold_case(table.text(row, crops));
      const std::string_view sector = table.text(row, sectors);
      if (crop.empty() || sector.empty()) continue;  // a crop left without a sector is reported with its amount
      const auto first = rows_.find(crop);
      if (first != rows_.end() && users_of_cover(crop).empty() && !equal_ignoring_case(first->second.first, sector)) {
        throw InputError(table.place(row), fmt::format("'{}' has another sector on {}", table.text(row, crops),
                                                       first->second.second.within));
      }
      rows_.emplace(crop, std::pair(std::string(sector), table.place(row)));
    }
  }

  /// A label of the study, or a GTAP commodity, which some databases spell "c_pdr".
  [[nodiscard]] std::optional<std::size_t> known_sector(const std::string& name) const {
    if (const auto sector = sectors_.find(name)) return sector;
    for (const auto& spelling : {fold_case(name), "c_" + fold_case(name)}) {
      if (const auto member = members_.find(spelling); member != members_.end()) return member->second;
    }
    return sectors_.find("c_" + name);
  }

  [[nodiscard]] std::optional<std::size_t> mapped_sector(const std::string& name) const {
    const auto row = rows_.find(fold_case(name));
    if (row == rows_.end()) return known_sector(name);
    const auto& [sector, place] = row->second;
    if (equal_ignoring_case(sector, "none")) return std::nullopt;
    return known_sector(sector) ? known_sector(sector) : sectors_.position(sector, place);
  }

  const Set& sectors_;
  std::map<std::string, std::size_t> members_;
  std::multimap<std::string, std::pair<std::string, Place>> rows_;
};

/// Amounts by label, for a report.
class Tally {
 public:
  void add(const std::string& label, double amount) { amounts_[label] += amount; }
  [[nodiscard]] bool empty() const { return amounts_.empty(); }

  [[nodiscard]] std::string percent_of(double whole) const {
    double sum = 0.0;
    for (const auto& entry : amounts_) sum += entry.second;
    return fmt::format("{:.3g}%", 100.0 * sum / whole);
  }

  [[nodiscard]] Names largest_first() const {
    Names labels;
    for (const auto& entry : amounts_) labels.push_back(entry.first);
    std::ranges::stable_sort(labels, std::greater(), [this](const auto& label) { return amounts_.at(label); });
    return labels;
  }

 private:
  std::map<std::string, double> amounts_;
};

class LandPlacer {
 public:
  LandPlacer(const LandFiles& files, const GtapDatabase& database, const LabelledArray& payments)
      : figures_(read_figures(files)),
        place_{files.table.value_or(files.area.value_or(files.production.value_or(files.value.value_or(""))))},
        payments_(payments),
        zones_(zones_in_order(figures_.zones.labels, place_)),
        axes_(land_axes(zones_, payments)),
        countries_(place_countries(figures_.countries.labels, axes_[2], {database.region_members, files.countries})),
        grows_crops_(axes_[1].size()),
        shares_(axes_) {
    refuse_two_spellings();
    const CropMapping crops(axes_[1], database.commodity_members, files.crops);
    for (const auto& item : figures_.items.labels) sectors_.push_back(crops.sectors_of(item));
    for (const auto& figure : figures_.all) {
      if (figure.measure == land_cover) continue;
      for (const auto sector : sectors_[figure.item]) grows_crops_[sector] = true;
    }
    amounts_.fill(LabelledArray(axes_));
  }

  LandUse land() {
    for (const auto& figure : figures_.all) add(figure);
    for (std::size_t user = 0; user < payments_.values.size(); ++user) weigh(user);
    report_losses();
    spread_the_rest();

    LandUse land{zones_, source_of(std::move(shares_), place_)};
    auto& area = amounts_[harvested_area].values;
    std::ranges::transform(area, amounts_[land_cover].values, area.begin(), std::plus());
    const auto source = [&](Measure measure) {
      return source_of(std::move(amounts_.at(measure)), {figures_.files.at(measure).value_or(place_.file)});
    };
    if (figures_.files[harvested_area] || figures_.files[land_cover]) land.area = source(harvested_area);
    if (figures_.files[production]) land.production = source(production);
    return land;
  }

 private:
  enum Loss : std::size_t { no_region, excluded, no_sector, no_payment, no_user, no_weight, loss_count };

  void refuse_two_spellings() const {
    std::map<std::array<std::size_t, 4>, std::size_t> seen;
    std::map<std::string, std::size_t> ids;
    for (const auto& country : countries_) ids.try_emplace(country.id, ids.size());
    if (ids.size() == countries_.size()) return;
    for (const auto& figure : figures_.all) {
      if (!countries_[figure.country].region) continue;
      const std::array key{std::size_t{figure.measure}, ids[countries_[figure.country].id], figure.item, figure.zone};
      const std::size_t first = seen.try_emplace(key, figure.country).first->second;
      if (first == figure.country) continue;
      throw InputError({figures_.files.at(figure.measure).value_or("")},
                       fmt::format("'{}' and '{}' are one country, and both have {} in {}",
                                   figures_.countries.labels[first], figures_.countries.labels[figure.country],
                                   figures_.items.labels[figure.item], figures_.zones.labels[figure.zone]));
    }
  }

  [[nodiscard]] std::span<double> zones_of(LabelledArray& array, std::size_t user) const {
    return std::span(array.values).subspan(user * zones_.size(), zones_.size());
  }

  void add(const Figures::Figure& figure) {
    const auto lose = [&](Loss why, const std::string& label) {
      losses_[why][figure.measure].add(label, figure.amount);
    };
    const std::string& item = figures_.items.labels[figure.item];
    const PlacedCountry& country = countries_[figure.country];
    totals_[figure.measure] += figure.amount;
    if (!country.region)
      return lose(country.excluded ? excluded : no_region, figures_.countries.labels[figure.country]);

    // Sectors on the same pasture share its hectares by what they pay for land.
    const bool is_cover = figure.measure == land_cover;
    std::vector<std::size_t> users;
    double paid = 0.0;
    for (const auto sector : sectors_[figure.item]) {
      if (is_cover && grows_crops_[sector]) continue;
      users.push_back(*country.region * axes_[1].size() + sector);
      paid += payments_.values[users.back()];
    }
    if (is_cover && !(paid > 0.0)) return lose(no_user, item);
    if (users.empty()) return lose(no_sector, item);
    if (!(paid > 0.0)) return lose(no_payment, cell_labels(payments_.axes, users.front()));
    const std::size_t zone = zones_.position(figures_.zones.labels[figure.zone], place_);
    for (const auto user : users) {
      zones_of(amounts_[figure.measure], user)[zone] += figure.amount * (payments_.values[user] / paid);
    }
  }

  void weigh(std::size_t user) {
    const auto shares = zones_of(shares_, user);
    for (auto& amounts : amounts_) {
      const auto weights = zones_of(amounts, user);
      const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
      if (!std::isfinite(total)) {
        throw InputError(place_, fmt::format("the figures of {} are too large", cell_labels(payments_.axes, user)));
      }
      if (total == 0.0) continue;
      std::ranges::transform(weights, shares.begin(), [total](double weight) { return weight / total; });
      break;
    }
    for (const Measure measure : {production, harvested_area}) {
      const auto amounts = zones_of(amounts_.at(measure), user);
      for (std::size_t zone = 0; zone < shares.size(); ++zone) {
        if (shares[zone] > 0.0 || amounts[zone] == 0.0) continue;
        losses_[no_weight].at(measure).add(cell_labels(payments_.axes, user), std::exchange(amounts[zone], 0.0));
      }
    }
  }

  void report_losses() const {
    constexpr std::array<const char*, loss_count> causes{
        "of countries without a region, which [data] countries can give them",
        "of aggregates and of countries mapped to none",
        "of crops without a sector, which [data] crops can give them",
        "of sectors that pay nothing for land in the database",
        "where no sector without crops pays for such land",
        "of zones without crop value or production, which get no rent"};
    for (std::size_t why = 0; why < loss_count; ++why) {
      Names amounts;
      Met labels;
      for (std::size_t measure = measure_count; measure-- > 0;) {
        const Tally& lost = losses_.at(why).at(measure);
        if (lost.empty()) continue;
        amounts.push_back(fmt::format("{} of the {}", lost.percent_of(totals_.at(measure)), measure_names.at(measure)));
        for (const auto& label : lost.largest_first()) labels.add(label);
      }
      if (amounts.empty()) continue;
      spdlog::log(why == excluded || why == no_user ? spdlog::level::info : spdlog::level::warn,
                  "{}: left out {}, {}: {}", place_.text(), fmt::join(amounts, " and "), causes.at(why),
                  first_few(labels.labels));
    }
  }

  /// Gives zones to the land payments for which the tables have no figure.
  void spread_the_rest() {
    const std::size_t sectors = axes_[1].size();
    Tally like_others;
    Tally in_first_zone;
    bool any_placed = false;
    for (std::size_t region = 0; region < axes_[2].size(); ++region) {
      std::vector<double> rents(zones_.size());
      std::vector<std::size_t> unplaced;
      for (std::size_t user = region * sectors; user < (region + 1) * sectors; ++user) {
        if (!(payments_.values[user] > 0.0)) continue;
        const auto shares = zones_of(shares_, user);
        if (std::ranges::max(shares) == 0.0) unplaced.push_back(user);
        for (std::size_t zone = 0; zone < rents.size(); ++zone) rents[zone] += shares[zone] * payments_.values[user];
      }
      const double total = std::accumulate(rents.begin(), rents.end(), 0.0);
      any_placed = any_placed || total > 0.0;
      for (const auto user : unplaced) {
        const auto shares = zones_of(shares_, user);
        if (total > 0.0) {
          std::ranges::transform(rents, shares.begin(), [total](double rent) { return rent / total; });
          like_others.add(cell_labels(payments_.axes, user), payments_.values[user]);
        } else {
          shares.front() = 1.0;
          in_first_zone.add(axes_[2][region], payments_.values[user]);
        }
      }
    }
    if (!any_placed) {
      throw InputError(place_,
                       "no figure belongs to a sector and region that pay for land; name mappings to the study's "
                       "labels with [data] crops and [data] countries");
    }
    const double world = std::accumulate(payments_.values.begin(), payments_.values.end(), 0.0);
    if (!like_others.empty()) {
      spdlog::warn(
          "{}: {} of land payments have no figure, so they get the zones of their region's other land and no "
          "hectares: {}",
          place_.text(), like_others.percent_of(world), first_few(like_others.largest_first()));
    }
    if (!in_first_zone.empty()) {
      spdlog::warn("{}: {} of land payments are in regions without any figure, so they are put in {}: {}",
                   place_.text(), in_first_zone.percent_of(world), zones_[0], first_few(in_first_zone.largest_first()));
    }
  }

  Figures figures_;
  Place place_;
  const LabelledArray& payments_;  ///< its cells are the users of land
  Set zones_;
  Axes axes_;
  std::vector<PlacedCountry> countries_;
  std::vector<std::set<std::size_t>> sectors_;  ///< by item
  std::vector<bool> grows_crops_;               ///< by sector
  LabelledArray shares_;
  std::array<LabelledArray, measure_count> amounts_;
  std::array<double, measure_count> totals_{};
  std::array<std::array<Tally, measure_count>, loss_count> losses_;
};

}  // namespace

LandUse read_published_land(const LandFiles& files, const GtapDatabase& database, const LabelledArray& payments) {
  return LandPlacer(files, database, payments).land();
}

}  // namespace ecumene
