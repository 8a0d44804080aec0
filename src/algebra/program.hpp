#pragma once

#include <deque>
#include <vector>

#include "field.hpp"
#include "lowering.hpp"

namespace ecumene {

/// Assignments over one domain that run as one kernel.
struct Pass {
  Loop loop;
  std::vector<Assignment> assignments;
};

/// Computes some stored arrays from formulas, with all the definitions and sums that those need.
class Program {
 public:
  struct Statement {
    Array target;
    Expr formula;  ///< over the target's indices
  };

  /// `varying` are the stored arrays that change while a year is solved.
  Program(const Communicator& ranks, const std::vector<Statement>& statements, const std::vector<Array>& varying = {});

  /// Collective. Computes all that does not depend on the varying arrays.
  void run_constant() { run(constant_); }
  /// Collective. Computes the rest.
  void run_varying() { run(varying_); }

  [[nodiscard]] const Communicator& ranks() const { return *ranks_; }
  [[nodiscard]] bool varies(const Array& array) const { return lowering_.varies(array); }
  /// In the order in which they run.
  std::deque<Pass>& varying_passes() { return varying_.passes; }
  Field& values() { return values_; }

 private:
  struct Stage {
    std::deque<Pass> passes;
    std::vector<Kernel> kernels;
    std::vector<Exchange> exchanges;
    std::vector<std::span<double>> totals;
  };

  std::vector<Footprint> compile(Stage& stage, bool varying);
  void run(const Stage& stage);

  const Communicator* ranks_;
  Lowering lowering_;
  Field values_;
  Stage constant_;
  Stage varying_;
};

}  // namespace ecumene
