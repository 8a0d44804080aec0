#pragma once

#include <map>
#include <string_view>

namespace ecumene::cli {

/// The text of the studies in config/ and of the files in data/, by their path in the source tree.
const std::map<std::string_view, std::string_view>& bundled_files();

}  // namespace ecumene::cli
