// Which sectors are crops, rural or public, what is food, and who lives where: from [sets], or else from the labels.

#include <fmt/format.h>

#include <regex>
#include <string>
#include <utility>

#include "economy.hpp"
#include "ecumene/core/text.hpp"

namespace ecumene::drought {
namespace {

// IFPRI's Nexus codes, those of its older matrices and of PEP's example, and the bundled ones.
constexpr const char* crop_names =
    "(a[-_]?|j[.])?(maiz|sorg|rice|whea|ocer|puls|gnut|oils|cass|ipot|spot|root|leaf|vege|sugr|toba|cott|nuts|bana|"
    "frui|"
    "teal|coff|coco|flwr|rubb|ocrp|crops?|subsistence|cash|cash-crops|agr|agr[-0-9].*|agex|agfo|agot)";
constexpr const char* other_farming = "(a[-_]?|j[.])?(catt|milk|poul|eggs|smlr|oliv|fore|aqua|fish|livestock)";
constexpr const char* public_names = "(a[-_]?|j[.])?(padm|educ|heal|adm|public)";
constexpr const char* processed_food = "(c[-_]?|i[.])?(food|meat|fsea|dair|fveg|foil|gmll|sref|nafo)";
constexpr const char* not_eaten = "(c[-_]?|i[.])?(toba|cott|flwr|rubb|fore|cash|cash-crops)";
constexpr const char* rural_names = ".*rur.*|hhd[-_]?[rfn][-_]?[0-9]*|(ag[.])?hr[pr]";

Expr named(const Model& model, const Index& index, const char* pattern) {
  const std::regex names(pattern);
  LabelledArray flags({index.set()});
  for (std::size_t k = 0; k < index.size(); ++k)
    flags.values[k] = std::regex_match(fold_case(index.set()[k]), names) ? 1.0 : 0.0;
  return model.data(over(index), std::move(flags)).cell();
}

}  // namespace

Expr Economy::chosen(const std::string& name, const Index& index, const Expr& usual, bool required) const {
  const auto given = settings.sets.find(name);
  const bool guessed = given == settings.sets.end();
  Expr flags =
      guessed ? stored(over(index), usual > 0.0) : model.data(over(index), settings.members(name, index.set())).cell();
  if (guessed) note(fmt::format("[sets] has no {}, so going by their labels they are", name), index, flags);
  if (outline || !required || model.any(flags)) return flags;
  if (!guessed) throw InputError(given->second.place, fmt::format("the set {} is empty", name));
  throw InputError({settings.place.file, "[sets]"},
                   fmt::format("the labels do not tell which are the {0}: add {0} = [...], with some of {1}", name,
                               fmt::join(index.set().labels(), ", ")));
}

void Economy::choose_sets() {
  const Expr known_crop = named(model, j, crop_names);
  is_crop = chosen("crops", j, known_crop, true);
  is_rural = chosen("rural_sectors", j, is_crop + known_crop + named(model, j, other_farming), true);
  is_public = chosen("public_sectors", j, named(model, j, public_names), false);
  forbid(over(j), is_crop * is_public, "the sets crops and public_sectors exclude each other, but both hold");

  const Expr farmed = sum(j, is_rural * make0) > 0.5 * sum(j, make0);
  is_food = chosen("food_commodities", i, farmed * (1.0 - named(model, i, not_eaten)) + named(model, i, processed_food),
                   true);
  edible = stored(over(j), where(sold0, sum(i, is_food * make0) / sold0, is_rural));

  const Expr rural_household = chosen("rural_households", h, named(model, h, rural_names), true);
  const Expr rural = model.indicator(area, 0);
  works_in = stored(over(area, j), where(rural, is_rural, 1.0 - is_rural));
  lives_in = stored(over(area, h), where(rural, rural_household, 1.0 - rural_household));
  forbid(over(area), 1.0 - (sum(h, lives_in) > 0.0), "by the set rural_households, no household lives in the area");
}

}  // namespace ecumene::drought
