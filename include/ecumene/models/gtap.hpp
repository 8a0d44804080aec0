#pragma once

#include "ecumene/models/catalog.hpp"

/// The standard GTAP model, version 7 (Corong, Hertel, McDougall, Tsigas and van der Mensbrugghe 2017), in levels.
namespace ecumene::gtap {

Recipe recipe();

}  // namespace ecumene::gtap
