#pragma once

#include "ecumene/models/blocks/nest.hpp"

namespace ecumene {

// One country's trade with the rest of the world. Prices are relative to the benchmark. A member's weight is its
// benchmark value, and its volume is in the same unit. Either member may be absent for a commodity, and the other is
// then the whole.

/// Buyers choose between domestic goods and imports.
class Armington {
 public:
  Armington(const Model& model, const Index& c, const Expr& sigma, const Nest::Member& domestic,
            const Nest::Member& imports);

  [[nodiscard]] const Expr& price() const { return nest_.price(); }
  /// `use` is the composite's volume over its benchmark.
  [[nodiscard]] Expr domestic(const Expr& use) const;
  [[nodiscard]] Expr imports(const Expr& use) const;

 private:
  Nest nest_;
};

/// Producers choose between domestic sales and exports, along a CET function.
class Transformation {
 public:
  Transformation(const Model& model, const Index& c, const Expr& sigma, const Nest::Member& domestic,
                 const Nest::Member& exports);

  /// Makes the two perfect substitutes where `perfect` is not 0. The export price is then a floor under the domestic
  /// price, and nothing is exported above it. `parity` is the first over the second in the benchmark: 1 if there are
  /// exports. States the exported share of output as an unknown.
  void make_perfect(Model& model, Naming share, const Expr& perfect, const Expr& parity);

  [[nodiscard]] Expr price() const;
  /// `output` is its volume over its benchmark.
  [[nodiscard]] Expr domestic(const Expr& output) const;
  [[nodiscard]] Expr exports(const Expr& output) const;

 private:
  Index c_;
  Nest::Member domestic_;
  Nest::Member exports_;
  Nest nest_;
  Expr perfect_ = 0.0;
  Expr share_ = 0.0;
};

/// What the world buys at `price`, when it would buy `at_parity` at its own price. `elasticity` is positive.
Expr export_demand(const Expr& at_parity, const Expr& price, const Expr& world_price, const Expr& elasticity);

}  // namespace ecumene
