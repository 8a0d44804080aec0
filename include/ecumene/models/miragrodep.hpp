#pragma once

#include "ecumene/models/catalog.hpp"

/// MIRAGRODEP-AEZ (Bouët, Laborde and Traoré 2022): a recursive-dynamic trade model with land by agro-ecological zone.
namespace ecumene::miragrodep {

Recipe recipe();

}  // namespace ecumene::miragrodep
