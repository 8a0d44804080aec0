#include <gmock/gmock.h>

#include "algebra/toy_world.hpp"
#include "ecumene/algebra/evaluator.hpp"
#include "ecumene/algebra/system.hpp"
#include "support/files.hpp"

namespace ecumene::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Modelling : public ::testing::Test {
 protected:
  Array given(const Index& index, std::vector<double> values) {
    LabelledArray array({index.set()});
    array.values = std::move(values);
    return model.data(over(index), array);
  }
  std::vector<double> value(const Domain& domain, const Expr& formula) {
    return evaluate(alone, model.define(domain, formula));
  }

  Communicator alone;
  Model model{alone};
  Index i{numbered("good", 3)};
  Index r{numbered("region", 4), Index::Role::region};
};

TEST_F(Modelling, SumsMatchPlainLoopsForRowsOfAnyLength) {
  for (const std::size_t goods : {1, 2, 7, 8, 65, 300}) {
    const Index g(numbered("good", goods));
    const Index d = r.alias("destination");
    const Array flow = scattered(model, over(g, r, d));
    const Array price = scattered(model, over(g, r));
    const Expr term = flow(g, r, d) * pow(price(g, r) / price(g, d), 2.5);
    const auto exports = value(over(g, r), sum(d, term));
    const auto imports = value(over(d), sum({g, r}, term));

    std::vector<double> by_source(goods * 4);
    std::vector<double> by_destination(4);
    for (std::size_t cell = 0; cell < goods * 16; ++cell) {
      const std::size_t source = cell % (goods * 4);
      const std::size_t destination = cell / (goods * 4);
      const double expected =
          scatter(cell) * std::pow(scatter(source) / scatter(destination * goods + cell % goods), 2.5);
      by_source[source] += expected;
      by_destination[destination] += expected;
    }
    EXPECT_THAT(exports, ::testing::Pointwise(::testing::DoubleNear(1e-12), by_source)) << goods;
    EXPECT_THAT(imports, ::testing::Pointwise(::testing::DoubleNear(1e-10), by_destination)) << goods;
  }
}

TEST_F(Modelling, NormalDistributionMatchesTablesAndItsInverse) {
  const Array x = given(i, {-6.0, 0.0, 1.959963984540054});
  const auto below = value(over(i), normal_cdf(x(i)));
  EXPECT_NEAR(below[0], 9.865876450377e-10, 1e-21);
  EXPECT_EQ(below[1], 0.5);
  EXPECT_NEAR(below[2], 0.975, 1e-15);
  EXPECT_THAT(value(over(i), normal_quantile(normal_cdf(x(i)))),
              ::testing::Pointwise(::testing::DoubleNear(1e-13), {-6.0, 0.0, 1.959963984540054}));

  const Array share = model.unknown(named("share"), over(i), 0.3 + 0.04 * x(i));
  model.solve_for(share, "both", (normal_cdf(2.0 * share(i)) == normal_quantile(share(i))).relative_to(1.0));
  System system(model);
  system.update_inputs();
  EXPECT_LT(check_derivatives(system).gap, 1e-7);
}

TEST_F(Modelling, ExpAndLogAreRightOutsideTheirRange) {
  const Index k(numbered("case", 5));
  const Array x = given(k, {0.0, -1.0, INFINITY, 1e-310, 2.0});
  const auto logs = value(over(k), log(x(k)));
  EXPECT_EQ(logs[0], -INFINITY);
  EXPECT_TRUE(std::isnan(logs[1]));
  EXPECT_EQ(logs[2], INFINITY);
  EXPECT_NEAR(logs[3], std::log(1e-310), 1e-12);
  const auto powers = value(over(k), exp(given(k, {-INFINITY, -1000.0, 1000.0, NAN, 1.0})(k)));
  EXPECT_THAT(powers, ElementsAre(0.0, 0.0, INFINITY, ::testing::IsNan(), ::testing::DoubleNear(std::exp(1.0), 1e-15)));
}

TEST_F(Modelling, ASumDoesNotCaptureTheIndexOfItsUser) {
  const Array x = given(i, {1.0, 2.0, 5.0});
  EXPECT_THAT(value(over(i), x(i) / sum(i, x(i))), ElementsAre(0.125, 0.25, 0.625));
}

TEST_F(Modelling, UnrolledIndicesAndFixedLabelsSelectTheSameCells) {
  const Index mode(Set("mode", {"air", "sea"}), Index::Role::unrolled);
  const Array cost = scattered(model, over(mode, r));
  EXPECT_EQ(value(over(r), sum(mode, cost(mode, r))),
            value(over(r), cost(mode.at("AIR"), r) + cost(mode.at("sea"), r)));
  EXPECT_NEAR(value(over(mode), sum(r, cost(mode, r)))[1], scatter(1) + scatter(3) + scatter(5) + scatter(7), 1e-14);
}

TEST_F(Modelling, AbsentCellsAreZeroAndAreNotSolvedFor) {
  const Array present = given(i, {2.0, 0.0, 4.0});
  const Array x = model.unknown(named("x"), over(i).where(present(i)), present(i));
  model.solve_for(x, "square", x(i) * x(i) == present(i));
  EXPECT_THAT(evaluate(alone, x), ElementsAre(2.0, 0.0, 4.0));
  EXPECT_THAT(value(over(i).where(present(i)), 1.0 / present(i)), ElementsAre(0.5, 0.0, 0.25));
  const System system(model);
  ASSERT_EQ(system.size(), 2);
  EXPECT_EQ(system.equation_name(1), "square (good2)");
}

TEST_F(Modelling, EveryOperationHasTheRightDerivative) {
  const Array x = model.unknown(named("x"), over(i, r), scattered(model, over(i, r))(i, r));
  const Expr y = x(i, r);
  const Expr all = exp(y) / (1.0 + y) - log(y) * sqrt(y) + expm1(y) * log1p(y) + abs(y - 1.0) + pow(y, y) +
                   where(y > 1.0, y * y, -y);
  model.solve_for(x, "all", (all == sum(i, y) * sum(r, y)).relative_to(1.0));
  System system(model);
  system.update_inputs();
  EXPECT_LT(check_derivatives(system).gap, 1e-7);
}

TEST_F(Modelling, TheDerivativeCheckNoticesAKink) {
  const Array x = model.unknown(named("x"), over(), 1.0);
  model.solve_for(x, "kinked", (100.0 * abs(x() - 1.0) == 0.0).relative_to(1.0));
  System system(model);
  system.update_inputs();
  const auto check = check_derivatives(system);
  EXPECT_GT(check.gap, 0.1);
  EXPECT_EQ(check.equation, "kinked");
}

TEST_F(Modelling, MistakesInAModelAreNamed) {
  const Array x = model.unknown(named("x"), over(i, r), 1.0);
  EXPECT_THROW(static_cast<void>(x(r, i)), std::logic_error);
  EXPECT_THROW(static_cast<void>(model.parameter(over(i), x(i, r))), std::logic_error);
  EXPECT_THROW(model.input(named("x"), over(), 1.0), std::logic_error);
  EXPECT_THROW(System{model}, std::logic_error);
  EXPECT_THAT(input_error([&] {
                model.unknown(named("y"), over(i), given(i, {1.0, -1.0, 1.0})(i));
              }),
              HasSubstr("y(good1)"));
  EXPECT_THAT(input_error([&] { static_cast<void>(model.variable("S_z")); }), HasSubstr("'S_x'"));
}

}  // namespace
}  // namespace ecumene::testing
