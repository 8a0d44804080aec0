#pragma once

#include <memory>
#include <span>

#include "ecumene/algebra/system.hpp"
#include "ecumene/solve/ranks.hpp"

namespace ecumene {

enum class Method {
  krylov,  ///< GMRES on exact products, preconditioned by each region's block and the world's border
  direct,  ///< the assembled Jacobian, factored by MUMPS
};

/// Solves with a system's Jacobian, as of its last linearise().
class LinearSolver {
 public:
  struct Outcome {
    bool solved = false;  ///< the same on every rank
    int steps = 0;        ///< of the Krylov method
    int factorisations = 0;
  };

  LinearSolver() = default;
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;
  virtual ~LinearSolver() = default;

  /// Collective. Brings the 2-norm of the residual down to `reduction` times that of the right-hand side.
  virtual Outcome solve(std::span<const double> right_side, std::span<double> solution, double reduction) = 0;
};

/// Collective.
std::unique_ptr<LinearSolver> make_linear_solver(Method method, System& system, const Ranks& ranks);

}  // namespace ecumene
