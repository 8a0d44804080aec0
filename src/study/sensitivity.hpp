#pragma once

#include "draws.hpp"
#include "recorder.hpp"

namespace ecumene {

struct SolvedPath {
  std::string scenario;
  TimePath path;
};

/// A study's [sensitivity], with its names looked up and its draws made.
class Sensitivity {
 public:
  /// Throws an InputError for an unknown parameter, group, axis or label.
  explicit Sensitivity(const Study& study);

  /// Collective. Solves every draw from the `central` paths, the baseline's first, and writes sensitivity/NAME.h5 for
  /// each. Returns lines for the closing table.
  [[nodiscard]] std::string write(const Destination& destination, const std::vector<SolvedPath>& central) const;

 private:
  /// One uncertain number.
  struct Dimension {
    std::string name;
    std::optional<ParameterDraw> parameter;
    std::string group;
  };

  void add_parameter(const UncertaintyEntry& entry);
  void add_group(const UncertaintyEntry& entry);
  [[nodiscard]] StudyFile drawn_study(std::size_t draw, const std::vector<SolvedPath>& central) const;
  [[nodiscard]] std::string draws_as_csv() const;

  const Study& study_;
  const SensitivityEntry& entry_;
  std::vector<Dimension> dimensions_;
  std::vector<Distribution> distributions_;
  Draws draws_;
};

}  // namespace ecumene
