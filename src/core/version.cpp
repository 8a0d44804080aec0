#include "ecumene/core/version.hpp"

namespace ecumene {

std::string_view version() { return ECUMENE_VERSION; }

}  // namespace ecumene
