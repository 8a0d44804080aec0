#pragma once

#include <functional>
#include <vector>

#include "ecumene/solve/newton.hpp"

namespace ecumene {

/// Collective. Puts the inputs a share of the way, 0 to 1, from those of a known solution to those to solve for.
using SetShare = std::function<void(double)>;
/// Collective. Takes the model back to a known solution, and returns the way from there.
using Homotopy = std::function<SetShare()>;

/// Collective. Solves from the best of `guesses`. If that fails, walks the homotopy in adaptive steps, last with the
/// direct solver. Throws NoSolution, with the share reached and the worst equations, if that fails too.
Newton::Outcome solve_with_continuation(Newton& newton, const std::vector<std::vector<double>>& guesses,
                                        const Homotopy& homotopy);

}  // namespace ecumene
