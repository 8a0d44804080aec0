#include "ecumene/solve/continuation.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "diagnosis.hpp"

namespace ecumene {
namespace {

constexpr double shortest_stride = 1.0 / 1024;
constexpr int most_strides = 200;
/// Points on the way only serve as starting points.
constexpr double tolerance_on_the_way = 1e-6;
/// Beyond this the direct solver would take hours and tens of gigabytes to say what is already known.
constexpr std::size_t most_unknowns_for_fallback = 20'000;

void move_to_best(System& system, const std::vector<std::vector<double>>& guesses) {
  const std::vector<double>* best = &guesses.front();
  double smallest = INFINITY;
  std::vector<double> residual(system.local_size());
  for (std::size_t k = 0; guesses.size() > 1 && k < guesses.size(); ++k) {
    system.move_to(guesses[k]);
    system.residual(residual);
    const double size =
        system.ranks().sum_of(std::inner_product(residual.begin(), residual.end(), residual.begin(), 0.0));
    if (size < smallest) {
      smallest = size;
      best = &guesses[k];
    }
  }
  system.move_to(*best);
}

/// Solutions along a homotopy, each predicted from the last two.
class Walk {
 public:
  Walk(SetShare set_share, std::vector<double> start)
      : set_share_(std::move(set_share)), point_(std::move(start)), slope_(point_.size()) {}

  /// Goes on until it arrives or its stride becomes too short, and adds its effort to `total`.
  void proceed(Newton& newton, double stride, Newton::Outcome& total) {
    System& system = newton.system();
    for (int k = 0; k < most_strides && stride >= shortest_stride && !total.solved; ++k) {
      const double next = std::min(1.0, share_ + stride);
      stride = next - share_;
      set_share_(next);
      system.update_inputs();
      std::vector<double> predicted = point_;
      for (std::size_t n = 0; n < predicted.size(); ++n) predicted[n] += stride * slope_[n];
      system.move_to(predicted);

      const auto outcome = newton.solve(next == 1.0 ? solution_tolerance : tolerance_on_the_way);
      spdlog::debug(" {:.1f}% of the way: {}", 100.0 * next, outcome.solved ? "solved" : "failed");
      total.effort += outcome.effort;
      ++total.effort.continuation_steps;
      if (!outcome.solved) {
        stride /= 3.0;
        continue;
      }
      const std::vector<double> reached = system.point();
      for (std::size_t n = 0; n < reached.size(); ++n) slope_[n] = (reached[n] - point_[n]) / stride;
      point_ = reached;
      share_ = next;
      total.solved = next == 1.0;
      total.residual = outcome.residual;
      if (outcome.effort.newton_steps <= 6) stride *= 2.0;
    }
  }

  [[nodiscard]] double share() const { return share_; }
  [[nodiscard]] const std::vector<double>& point() const { return point_; }

 private:
  SetShare set_share_;
  double share_ = 0.0;
  std::vector<double> point_;
  std::vector<double> slope_;
};

}  // namespace

Newton::Outcome solve_with_continuation(Newton& newton, const std::vector<std::vector<double>>& guesses,
                                        const Homotopy& homotopy) {
  System& system = newton.system();
  system.update_inputs();
  move_to_best(system, guesses);
  Newton::Outcome outcome = newton.solve();
  if (outcome.solved) return outcome;

  SetShare set_share = homotopy();
  const std::vector<double> start = system.point();
  Walk walk(std::move(set_share), start);
  walk.proceed(newton, 0.25, outcome);
  if (!outcome.solved && newton.method() == Method::krylov && system.size() <= most_unknowns_for_fallback) {
    spdlog::debug(" trying the direct solver");
    Newton direct(system, newton.ranks(), Method::direct);
    walk.proceed(direct, 8.0 * shortest_stride, outcome);
  }
  if (outcome.solved) return outcome;

  std::string report =
      fmt::format("solved up to {:.1f}% of the shock, and no further\n  The worst equations beyond that:{}",
                  std::floor(1000.0 * walk.share()) / 10.0, worst_equations(system));
  if (walk.share() > 0.0) {
    report += "\n  What had moved most by then:" + furthest_moved(system, start, walk.point());
  }
  throw NoSolution(report);
}

}  // namespace ecumene
