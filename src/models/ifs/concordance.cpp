// Which of the database's commodities and factors are which of the model's (3.2.3).

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>

#include "economy.hpp"
#include "ecumene/core/text.hpp"

namespace ecumene::ifs {
namespace {

using Names = std::vector<std::string>;

struct Sector {
  const char* name;
  std::string_view codes;  ///< GTAP's, of versions 7 to 11, each between spaces
  Names words;             ///< parts of labels
};

constexpr std::size_t manufactures = 3;

const std::array<Sector, 6>& sectors() {
  static const std::array<Sector, 6> all{{
      {"agriculture",
       " pdr wht gro v_f osd c_b pfb ocr ctl oap rmk wol frs fsh cmt omt vol mil pcr sgr ofd b_t ",
       {"agr", "crop", "grain", "rice", "wheat", "cotton", "livestock", "meat", "milk", "dairy", "food", "sugar",
        "fruit", "forest", "fish"}},
      {"energy", " coa oil gas p_c ely gdt ", {"energy", "coal", "petrol", "fuel", "electricity"}},
      {"materials", " oxt omn i_s nfm ", {"material", "mining", "mineral", "metal", "extract"}},
      {"manufactures",
       " tex wap lea lum ppp chm bph rpp crp nmm fmp eeq ome mvh otn omf ",
       {"manuf", "mnfc", "textile", "apparel", "chem", "machin", "vehicle"}},
      {"services",
       " wtr cns trd afs otp wtp atp whs ofi ins isr rsa obs ros osg edu hht dwe ",
       {"serv", "svces", "transport", "construction"}},
      {"ict", " ele cmn ", {"comput", "electronic", "telecom"}},
  }};
  return all;
}

/// The sectors that a label is a GTAP code or the name of, or else has a word of.
std::vector<std::size_t> recognise(const std::string& typed) {
  std::string label = fold_case(typed);
  if (label.starts_with("c_") && label != "c_b") label.erase(0, 2);
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < sectors().size(); ++k) {
    const Sector& sector = sectors()[k];
    if (label == sector.name || sector.codes.find(" " + label + " ") != std::string_view::npos) return {k};
    if (std::ranges::any_of(sector.words, [&](const auto& word) { return label.find(word) != std::string::npos; }))
      found.push_back(k);
  }
  return found;
}

/// The sector with most of the members. Without a majority, any manufacture among them decides, since each of those
/// is large; a tie goes to the later sector.
std::optional<std::size_t> by_members(const std::string& commodity, const LabelPairs& members, bool& mixed) {
  std::array<std::size_t, 6> votes{};
  std::size_t cast = 0;
  for (const auto& [member, group] : members) {
    if (!equal_ignoring_case(group, commodity)) continue;
    if (const auto found = recognise(member); found.size() == 1) {
      ++votes.at(found[0]);
      ++cast;
    }
  }
  if (cast == 0) return std::nullopt;
  std::size_t most = 0;
  for (std::size_t k = 0; k < votes.size(); ++k) most = votes.at(k) >= votes.at(most) ? k : most;
  mixed = votes.at(most) < cast;
  return 2 * votes.at(most) <= cast && votes[manufactures] > 0 ? manufactures : most;
}

std::optional<std::size_t> by_sets(std::size_t commodity, const Set& commodities, const Settings& settings) {
  std::optional<std::size_t> found;
  for (std::size_t k = 0; k < sectors().size(); ++k) {
    const char* name = sectors()[k].name;
    if (settings.members(name, commodities).values[commodity] == 0.0) continue;
    if (found) {
      throw InputError(settings.sets.at(name).place,
                       fmt::format("'{}' is in both {} and {}", commodities[commodity], sectors()[*found].name, name));
    }
    found = k;
  }
  return found;
}

}  // namespace

Names sector_names() {
  Names names;
  for (const auto& sector : sectors()) names.emplace_back(sector.name);
  return names;
}

LabelledArray place_commodities(const GtapDatabase& database, const Settings& settings) {
  const Set& commodities = database.commodities;
  std::array<std::vector<std::size_t>, 6> placed;
  std::array<Names, 6> logged;
  Names unknown;
  for (std::size_t c = 0; c < commodities.size(); ++c) {
    bool mixed = false;
    auto sector = by_sets(c, commodities, settings);
    if (!sector) sector = by_members(commodities[c], database.commodity_members, mixed);
    if (const auto found = recognise(commodities[c]); !sector && found.size() == 1) sector = found[0];
    if (!sector) {
      unknown.push_back(commodities[c]);
      continue;
    }
    placed.at(*sector).push_back(c);
    logged.at(*sector).push_back(commodities[c] + (mixed ? " (mixed)" : ""));
  }
  if (!unknown.empty()) {
    throw InputError(settings.place,
                     fmt::format("the sector of these commodities is not known: {}. Under [sets], place each as in "
                                 "SECTOR = [\"{}\"], where SECTOR is one of {}",
                                 fmt::join(unknown, ", "), unknown[0], fmt::join(sector_names(), ", ")));
  }

  Names present;
  std::vector<double> ones;
  for (std::size_t k = 0; k < placed.size() && commodities.size() > 0; ++k) {
    if (placed.at(k).empty()) {
      spdlog::info("sector {}: absent from this aggregation", sectors()[k].name);
      continue;
    }
    spdlog::info("sector {}: {}", sectors()[k].name, fmt::join(logged.at(k), ", "));
    present.emplace_back(sectors()[k].name);
    ones.resize(present.size() * commodities.size());
    for (const std::size_t c : placed.at(k)) ones[ones.size() - commodities.size() + c] = 1.0;
  }
  LabelledArray concordance({commodities, Set("sector", present)});
  concordance.values = std::move(ones);
  return concordance;
}

LabelledArray place_labour(const Set& factors, const Set& households, const Settings& settings) {
  const std::array<Names, 2> usual{Names{"UnSkLab", "unskilled", "clerks", "service_shop", "ag_othlowsk"},
                                   Names{"SkLab", "skilled", "tech_aspros", "off_mgr_pros"}};
  LabelledArray ones({factors, households});
  const auto cell = [&](std::size_t factor, std::size_t kind) -> double& {
    return ones.values[kind * factors.size() + factor];
  };
  for (std::size_t kind = 0; kind < usual.size(); ++kind) {
    if (const auto given = settings.factors.find(households[kind]); given != settings.factors.end()) {
      for (const auto& [label, place] : given->second.value) cell(factors.position(label, place), kind) = 1.0;
      continue;
    }
    for (std::size_t e = 0; e < factors.size(); ++e) cell(e, kind) = is_among(factors[e], usual.at(kind)) ? 1.0 : 0.0;
  }
  for (std::size_t e = 0; e < factors.size(); ++e) {
    const double kinds = cell(e, 0) + cell(e, 1);
    const bool known = settings.factors.size() == 2 || is_among(factors[e], {"Land", "Capital", "NatRes", "NatlRes"});
    if (kinds > 1.0 || (kinds == 0.0 && !known)) {
      throw InputError(settings.place,
                       fmt::format("the factor '{}' must be one kind of labour or none. Under [factors], list all "
                                   "labour as unskilled = [...] and skilled = [...]",
                                   factors[e]));
    }
  }
  return ones;
}

}  // namespace ecumene::ifs
