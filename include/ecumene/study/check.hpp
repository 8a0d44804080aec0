#pragma once

#include <string>
#include <vector>

#include "ecumene/solve/ranks.hpp"
#include "ecumene/study/study.hpp"

namespace ecumene {

struct Finding {
  std::string check;
  double gap = 0.0;
  double limit = 0.0;
  std::string worst;  ///< where the gap is largest

  [[nodiscard]] bool passed() const { return gap <= limit; }
};

/// Collective. Data balance, benchmark replication, derivatives, price homogeneity and Walras' law.
std::vector<Finding> check_study(const Study& study, const Ranks& ranks);

}  // namespace ecumene
