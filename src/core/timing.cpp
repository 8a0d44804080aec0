#include "ecumene/core/timing.hpp"

namespace ecumene {
namespace {

struct Ledger {
  std::array<PhaseTotal, phase_count> totals{};
  Phase current = Phase::other;
  Stopwatch clock;
  double booked = 0.0;

  void switch_to(Phase next) {
    const double now = clock.seconds();
    totals[static_cast<std::size_t>(current)].seconds += now - booked;
    booked = now;
    current = next;
  }
};

Ledger& ledger() {
  static Ledger instance;
  return instance;
}

}  // namespace

std::string_view phase_name(Phase phase) {
  constexpr std::array<std::string_view, phase_count> names = {
      "other",          "reading",         "calibration", "compiling",     "inputs",
      "residuals",      "trade_residuals", "derivatives", "products",      "preconditioner_setup",
      "preconditioner", "direct_solver",   "krylov",      "communication", "reporting",
      "writing"};
  return names[static_cast<std::size_t>(phase)];
}

std::array<PhaseTotal, phase_count> phase_totals() {
  ledger().switch_to(ledger().current);
  return ledger().totals;
}

Timed::Timed(Phase phase) : outer_(ledger().current) {
  ledger().switch_to(phase);
  ++ledger().totals[static_cast<std::size_t>(phase)].calls;
}

Timed::~Timed() { ledger().switch_to(outer_); }

}  // namespace ecumene
