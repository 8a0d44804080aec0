// Times MIRAGRODEP's pass over bilateral flows against a hand-written loop, on a study's data, and checks that the
// two compute the same.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ecumene/algebra/evaluator.hpp"
#include "ecumene/algebra/system.hpp"
#include "ecumene/core/timing.hpp"
#include "ecumene/solve/ranks.hpp"
#include "ecumene/study/study.hpp"
#include "trade_loop.hpp"

namespace ecumene {
namespace {

std::vector<double> values(const Model& model, const char* symbol) {
  return evaluate(model.ranks(), model.variable(symbol));
}

TradeLoop calibrate(const Model& model, const GtapDatabase& gtap) {
  const Index m(gtap.margins, Index::Role::unrolled);
  const Indices indices = model.variable("TRADE").indices();
  const auto flow = [&](const char* symbol) { return model.variable(symbol).cell(); };
  const auto computed = [&](const Expr& formula) { return evaluate(model.ranks(), model.define({indices}, formula)); };
  const Expr margins = model.data(over(m, indices[0], indices[1], indices[2]), gtap["VTWR"]).cell();
  const Expr value = flow("PDEM") * flow("TRADE");

  TradeLoop loop{gtap.commodities.size(), gtap.regions.size()};
  loop.export_tax = values(model, "taxEXP");
  loop.tariff = values(model, "DD");
  loop.transport_need = computed(flow("Tr") / flow("TRADE"));
  loop.share = computed(value / sum(indices[1], value));
  loop.inverse_price0 = computed(1.0 / flow("PDEM"));
  for (std::size_t k = 0; k < m.size(); ++k)
    loop.mode_share.push_back(computed(ratio(with(margins, m, Subscript(k)), sum(m, margins))));
  loop.sigma = values(model, "sigma_imp");
  return loop;
}

void check_same(const std::vector<double>& by_hand, const std::vector<double>& by_engine) {
  for (std::size_t k = 0; k < by_engine.size(); ++k) {
    if (!(std::abs(by_hand[k] - by_engine[k]) <= 1e-10 * std::abs(by_engine[k]))) {
      throw std::runtime_error("the loop and the model disagree; the loop needs 1 to 3 modes and no zero flows");
    }
  }
}

double median(std::vector<double> seconds) {
  std::ranges::sort(seconds);
  return seconds[seconds.size() / 2];
}

void compare(const char* file) {
  const Ranks alone(MPI_COMM_SELF);
  const Study study(read_study(file), alone);
  const Model& model = study.model();
  TradeLoop loop = calibrate(model, open_gtap(study.file().settings.required_file("gtap")));

  System system(model);
  system.update_inputs();
  std::vector<double> x = system.point();
  for (std::size_t k = 0; k < x.size(); ++k) x[k] += 0.05 * std::sin(static_cast<double>(k));
  system.move_to(x);
  loop.local_price = values(model, "PD");
  loop.import_price = values(model, "PM");
  loop.imports = values(model, "M");
  loop.mode_price = values(model, "PTrMode");

  const auto in_trade = [] { return phase_totals()[static_cast<std::size_t>(Phase::trade_residuals)].seconds; };
  std::vector<double> by_engine;
  std::vector<double> by_hand;
  for (int repeat = 0; repeat < 21; ++repeat) {
    const double before = in_trade();
    system.residual(x);
    by_engine.push_back(in_trade() - before);
    const Stopwatch watch;
    loop.run();
    by_hand.push_back(watch.seconds());
  }
  check_same(loop.tariff_revenue, values(model, "RECDD"));
  check_same(loop.freight, values(model, "WorldTr"));
  fmt::print("engine {:.6f}\nhand {:.6f}\n", median(by_engine), median(by_hand));
}

}  // namespace
}  // namespace ecumene

int main(int count, char** arguments) {
  try {
    if (count != 2) throw std::runtime_error("usage: trade_benchmark STUDY.toml");
    const ecumene::Runtime runtime;
    ecumene::compare(arguments[1]);
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
