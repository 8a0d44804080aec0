#pragma once

#include "ecumene/models/catalog.hpp"

/// MAMS, the Maquette for MDG Simulations (Lofgren and Díaz-Bonilla): one country, with its government by function.
namespace ecumene::mams {

Recipe recipe();

}  // namespace ecumene::mams
