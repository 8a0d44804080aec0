#pragma once

#include "ecumene/solve/linear_solver.hpp"

namespace ecumene {

std::unique_ptr<LinearSolver> make_krylov_solver(System& system, const Ranks& ranks);
std::unique_ptr<LinearSolver> make_direct_solver(System& system, const Ranks& ranks);

}  // namespace ecumene
