#include "ecumene/io/limits.hpp"

#include <fmt/format.h>

namespace ecumene::limits {

std::string excess(std::string_view holder, std::size_t most, std::string_view things) {
  std::string amount = std::to_string(most);
  for (std::size_t end = amount.size(); end > 3; end -= 3) amount.insert(end - 3, ",");
  return fmt::format("{} has more than {} {}, which is the limit", holder, amount, things);
}

void require(std::size_t count, std::size_t most, const Place& place, std::string_view holder,
             std::string_view things) {
  if (count > most) throw InputError(place, excess(holder, most, things));
}

}  // namespace ecumene::limits
