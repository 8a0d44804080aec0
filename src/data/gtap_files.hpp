#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "ecumene/data/gtap_layout.hpp"

namespace ecumene {

/// The file in `folder` with that name in any letter case. Two such files are an InputError.
std::optional<std::filesystem::path> find_file(const std::filesystem::path& folder, std::string_view name);

/// As find_file(), but a missing file is an InputError.
std::filesystem::path required_file(const std::filesystem::path& folder, std::string_view name);

/// Where to write `name`: over its namesake in any letter case, if there is one. Makes `folder` if need be.
std::filesystem::path file_to_write(const std::filesystem::path& folder, std::string_view name);

/// Gives `database` one of its sets, in the order of gtap_sets().
void define_set(GtapDatabase& database, const GtapSet& set, std::vector<std::string> labels, const Place& place);

GtapDatabase open_gtap_har(const std::filesystem::path& folder);
GtapDatabase open_gtap_csv(const std::filesystem::path& folder);

}  // namespace ecumene
