#pragma once

#include "ecumene/algebra/model.hpp"

namespace ecumene {

/// 0 in the study's first year, 1 in the next, and so on. Stated on first use.
Expr years_passed(Model& model);

/// Goes in a straight line from `start` to `end` in `years`, and then stays there.
Expr converge(const Expr& start, const Expr& end, const Expr& years, const Expr& passed);

/// The adjuster of International Futures: a multiplier from a stock's gap to its target and the change in that gap,
/// both over the same scaling base.
Expr adjuster(const Expr& gap, const Expr& change, const Expr& gap_elasticity, const Expr& change_elasticity);

}  // namespace ecumene
