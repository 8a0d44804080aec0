#pragma once

#include "ecumene/data/gtap.hpp"

namespace ecumene {

/// The income elasticities of private demand, by commodity and region, that GTAP's CDE parameters INCP and SUBP
/// imply at the database's budget shares (Hanoch 1975).
LabelledArray income_elasticities(const GtapDatabase& database);

}  // namespace ecumene
