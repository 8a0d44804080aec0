#pragma once

#include <map>
#include <string>
#include <vector>

#include "ecumene/algebra/model.hpp"
#include "ecumene/models/settings.hpp"

namespace ecumene::mams {

enum class Part { core, development, poverty };

/// The keys under [parameters] of one part of the model.
std::vector<std::string> parameter_keys(Part part);

/// Reads [parameters], and keeps the values that the model took.
class Parameters {
 public:
  explicit Parameters(const Settings& settings) : settings_(settings) {}

  LabelledArray table(const std::string& name, LabelledArray defaults, Limits limits = {});
  double number(const std::string& name, double by_default, Limits limits = {});
  /// For one that was read, but that something else replaces.
  void forget(const std::string& name) { taken_.erase(name); }

  /// Names those taken, so that users can list them, write them and vary them under [sensitivity].
  void publish(Model& model) const;

 private:
  const Settings& settings_;
  std::map<std::string, LabelledArray> taken_;
};

}  // namespace ecumene::mams
