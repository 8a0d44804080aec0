#include "ecumene/core/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace ecumene {
namespace {

/// For code points of two bytes in UTF-8. The C library's answer would depend on the locale of the job.
unsigned small_letter(unsigned code) {
  const auto within = [code](unsigned low, unsigned high) { return code >= low && code <= high; };
  if ((within(0xC0, 0xDE) && code != 0xD7) || within(0x391, 0x3AB) || within(0x410, 0x42F)) return code + 0x20;
  if (within(0x400, 0x40F)) return code + 0x50;
  if (within(0x100, 0x12F) || within(0x132, 0x137) || within(0x14A, 0x177)) return code | 1U;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return code + (code & 1U);
  return code;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k <= b.size(); ++k) {
      const std::size_t replaced = diagonal + (letter == b[k - 1] ? 0 : 1);
      diagonal = row[k];
      row[k] = std::min({replaced, row[k] + 1, row[k - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string fold_case(std::string_view text) {
  std::string folded(text);
  for (std::size_t k = 0; k < folded.size(); ++k) {
    const auto lead = static_cast<unsigned char>(folded[k]);
    if (lead >= 'A' && lead <= 'Z') {
      folded[k] = static_cast<char>(lead - 'A' + 'a');
    } else if ((lead & 0xE0U) == 0xC0U && k + 1 < folded.size()) {
      const auto trail = static_cast<unsigned char>(folded[k + 1]);
      if ((trail & 0xC0U) != 0x80U) continue;
      const unsigned code = small_letter((lead & 0x1FU) << 6U | (trail & 0x3FU));
      folded[k] = static_cast<char>(0xC0U | code >> 6U);
      folded[++k] = static_cast<char>(0x80U | (code & 0x3FU));
    }
  }
  return folded;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return a.size() == b.size() && fold_case(a) == fold_case(b);
}

bool is_among(std::string_view name, const std::vector<std::string>& names) {
  return std::ranges::any_of(names, [name](const std::string& other) { return equal_ignoring_case(name, other); });
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view space = " \t\r\n\v\f";
  const auto first = text.find_first_not_of(space);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(space) - first + 1);
}

std::string nearest(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_compared = 200;
  const std::string folded = fold_case(name.substr(0, longest_compared));
  std::string best;
  std::size_t fewest = std::string::npos;
  for (const auto& candidate : candidates) {
    const std::size_t edits = edit_distance(folded, fold_case(candidate));
    if (edits < fewest) {
      fewest = edits;
      best = candidate;
    }
  }
  return best;
}

std::string unknown_name(std::string_view what, std::string_view name, const std::vector<std::string>& candidates) {
  if (candidates.empty()) return fmt::format("unknown {} '{}'; there is none here", what, name);
  return fmt::format("unknown {} '{}'; the nearest is '{}'", what, name, nearest(name, candidates));
}

}  // namespace ecumene
