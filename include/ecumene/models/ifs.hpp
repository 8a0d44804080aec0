#pragma once

#include "ecumene/models/catalog.hpp"

/// The economic model of International Futures, in which stocks, prices and controllers chase equilibrium.
namespace ecumene::ifs {

Recipe recipe();

}  // namespace ecumene::ifs
