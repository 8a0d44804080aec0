#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ecumene/data/value_table.hpp"

namespace ecumene {

struct Distribution {
  enum class Shape { uniform, triangular, normal, lognormal };
  Shape shape = Shape::uniform;
  double centre = 0.0;  ///< the mean; of the logarithm if lognormal
  double spread = 0.0;  ///< the standard deviation, likewise
};

/// One entry of `vary` under [sensitivity].
struct UncertaintyEntry {
  Place place;
  std::optional<Located<std::string>> parameter;
  std::optional<Located<std::string>> group;     ///< of shocks, whose size is uncertain
  std::map<std::string, Located<Labels>> where;  ///< cells of the parameter
  Labels each;                                   ///< axes whose labels vary independently
  bool replaces = false;                         ///< the draw is the parameter's value, not a factor on it
  Distribution distribution;
};

struct SensitivityEntry {
  Place place;
  bool by_sampling = false;  ///< else by Stroud's quadrature
  int draws = 0;
  std::uint64_t seed = 1;
  std::vector<double> quantiles{0.05, 0.5, 0.95};
  std::vector<UncertaintyEntry> vary;
};

}  // namespace ecumene
