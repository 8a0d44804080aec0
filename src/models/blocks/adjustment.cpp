#include "ecumene/models/blocks/adjustment.hpp"

namespace ecumene {

Expr years_passed(Model& model) {
  if (const auto stated = model.find("years_passed")) return (*stated)();
  const Array passed = model.last_year({"years_passed", "ZY", "Years since the first", {"years"}}, over(), 0.0);
  model.carry(passed, passed() + 1.0);
  return passed();
}

Expr converge(const Expr& start, const Expr& end, const Expr& years, const Expr& passed) {
  return start + (end - start) * min(1.0, passed / years);
}

Expr adjuster(const Expr& gap, const Expr& change, const Expr& gap_elasticity, const Expr& change_elasticity) {
  // As printed it has a pole at -1, which a small economy's net debt can pass. Below -1/2 it follows its tangent.
  const auto logarithm = [](const Expr& x) { return log1p(max(x, -0.5)) + 2.0 * min(0.0, x + 0.5); };
  return exp(gap_elasticity * logarithm(gap) + change_elasticity * logarithm(change));
}

}  // namespace ecumene
