#pragma once

#include <span>
#include <string>

#include "ecumene/algebra/system.hpp"

namespace ecumene {

/// Collective. Indented lines that name the equations furthest from holding at the system's point.
std::string worst_equations(System& system);

/// Collective. Indented lines that name the unknowns that differ most between two points.
std::string furthest_moved(const System& system, std::span<const double> from, std::span<const double> to);

}  // namespace ecumene
