#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <string_view>

namespace ecumene {

enum class Phase {
  other,
  reading,
  calibration,
  compiling,
  inputs,
  residuals,
  trade_residuals,  ///< the part of the residuals that is passes over bilateral cells
  derivatives,
  products,
  preconditioner_setup,
  preconditioner,
  direct_solver,
  krylov,
  communication,
  reporting,
  writing,
};
inline constexpr std::size_t phase_count = static_cast<std::size_t>(Phase::writing) + 1;

std::string_view phase_name(Phase phase);

struct PhaseTotal {
  double seconds = 0.0;
  std::size_t calls = 0;
};

/// Where this process's time has gone so far. Each moment counts for one phase, the innermost.
std::array<PhaseTotal, phase_count> phase_totals();

/// Counts its lifetime towards a phase.
class Timed {
 public:
  explicit Timed(Phase phase);
  Timed(const Timed&) = delete;
  Timed& operator=(const Timed&) = delete;
  ~Timed();

 private:
  Phase outer_;
};

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace ecumene
