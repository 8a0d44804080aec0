#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ecumene {

/// UTF-8 text with Latin, Greek and Cyrillic capitals made small: the key under which labels match.
std::string fold_case(std::string_view text);

bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Whatever the letter case.
bool is_among(std::string_view name, const std::vector<std::string>& names);

/// Without leading and trailing ASCII white space.
std::string_view trim(std::string_view text);

/// The candidate with the fewest edits from `name`; empty if there is no candidate.
std::string nearest(std::string_view name, const std::vector<std::string>& candidates);

/// "unknown WHAT 'NAME'; the nearest is 'OTHER'"
std::string unknown_name(std::string_view what, std::string_view name, const std::vector<std::string>& candidates);

}  // namespace ecumene
