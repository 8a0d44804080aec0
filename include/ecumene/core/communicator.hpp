#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ecumene/core/set.hpp"

namespace ecumene {

/// The ranks of a run, for the layers that see no MPI. This base class is a single rank.
/// All ranks must make the calls marked collective, in the same order.
class Communicator {
 public:
  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }

  /// Collective. Replaces each value by its sum over ranks.
  virtual void sum(std::span<double> /*values*/) const {}
  /// Collective. Replaces each value by its maximum over ranks.
  virtual void maximum(std::span<double> /*values*/) const {}
  /// Collective. `slices` has `width` values for each of `total` positions; each rank brings its share() of them.
  virtual void gather_shares(std::span<double> /*slices*/, std::size_t /*total*/, std::size_t /*width*/) const {}
  /// Collective. Sums `slices`, laid out as above, over ranks. Only this rank's share() is valid afterwards.
  virtual void sum_shares(std::span<double> /*slices*/, std::size_t /*total*/, std::size_t /*width*/) const {}
  /// Collective. Every rank's text, in rank order.
  [[nodiscard]] virtual std::vector<std::string> gather(const std::string& text) const { return {text}; }

  /// This rank's block of `total` regions; empty on some ranks if there are more ranks than regions.
  [[nodiscard]] Range share(std::size_t total) const { return share(total, rank()); }
  [[nodiscard]] Range share(std::size_t total, int of_rank) const;

  /// Collective.
  [[nodiscard]] double sum_of(double value) const;
  /// Collective. NaN counts as infinity.
  [[nodiscard]] double maximum_of(double value) const;
  /// Collective.
  [[nodiscard]] bool any(bool condition) const { return maximum_of(condition ? 1.0 : 0.0) > 0.0; }

  /// Collective. Runs `work`, which must make no collective call. If it throws on any rank, every rank throws the
  /// error of the lowest such rank, so that none is left waiting.
  void agree(const std::function<void()>& work) const;
};

}  // namespace ecumene
