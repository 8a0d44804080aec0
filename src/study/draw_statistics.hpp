#pragma once

#include <cstdio>

#include "recorder.hpp"

namespace ecumene {

/// Every draw's results for this rank, in a nameless file in the results folder, since quantiles need them all.
class DrawStore {
 public:
  /// Collective.
  DrawStore(const Destination& destination, std::size_t scenarios);

  /// Collective. `arrays` are a drawn study's written variables.
  void put(std::size_t scenario, std::size_t year, std::size_t draw, const std::vector<Array>& arrays,
           const Evaluator& values);
  /// Some cells, counted through all the written variables.
  void get(std::size_t scenario, std::size_t year, std::size_t draw, std::size_t first_cell,
           std::span<double> cells) const;

 private:
  void seek(std::size_t scenario, std::size_t year, std::size_t draw, std::size_t cell) const;
  [[noreturn]] void fail() const;

  const Destination& to_;
  std::size_t scenarios_;
  std::size_t years_;
  std::size_t cells_ = 0;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
};

/// Collective. Writes sensitivity/NAME.h5: the mean, standard deviation and quantiles over the `solved` draws of each
/// result and, unless `scenario` is 0, the baseline, of its change from the same draw's baseline.
void write_statistics(const Destination& destination, const std::string& name, std::size_t scenario,
                      const std::vector<std::size_t>& solved, const DrawStore& results,
                      std::vector<std::pair<std::string, std::string>> attributes);

}  // namespace ecumene
