#include "listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

namespace ecumene::cli {

void say(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7f; }, '?');
  std::cout << text << std::flush;
}

void say_table(const std::string& title, const std::vector<std::vector<std::string>>& rows) {
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t k = 0; k + 1 < row.size(); ++k) widths[k] = std::max(widths[k], row[k].size());
  }
  std::string text = title + "\n";
  for (const auto& row : rows) {
    for (std::size_t k = 0; k < row.size(); ++k) text += fmt::format("  {:<{}}", row[k], widths[k]);
    text += '\n';
  }
  say(text + '\n');
}

}  // namespace ecumene::cli
