#pragma once

#include "ecumene/models/catalog.hpp"

/// Montaud's model of droughts and adaptation in Mali, after PEP-1-t: one country, with a rural and an urban area.
namespace ecumene::drought {

Recipe recipe();

}  // namespace ecumene::drought
