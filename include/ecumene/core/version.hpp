#pragma once

#include <string_view>

namespace ecumene {

std::string_view version();

}  // namespace ecumene
