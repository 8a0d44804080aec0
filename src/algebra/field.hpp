#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "kernel.hpp"

namespace ecumene {

/// What ranks send each other between two steps.
struct Exchange {
  std::vector<Array> summed;     ///< world arrays, of which each rank has computed a part
  std::vector<Array> collected;  ///< regional arrays to which other ranks have added
  std::vector<Array> gathered;   ///< regional arrays of which all regions are about to be read
};

/// What one step of a computation reads and writes.
struct Footprint {
  struct Use {
    Array array;
    bool across_ranks = false;
  };
  std::vector<Use> reads;
  std::vector<Use> writes;

  void read(const Loop& loop, const Expr& cell);
  void write(const Loop& loop, const Expr& cell);
};

/// The exchange before each step, and one after the last. Each is put off until it is needed, and then takes along
/// all that is ready, so that there are few messages.
std::vector<Exchange> plan_exchanges(const std::vector<Footprint>& steps);

/// One number for each of this rank's cells of many arrays: their values, or their changes in some direction.
class Field {
 public:
  enum class Holds { values, changes };
  Field(const Communicator& ranks, Holds holds) : ranks_(&ranks), holds_(holds) {}

  /// This rank's cells. The values of a stored array are the array's own.
  std::span<double> local(const Array& array);
  /// For a step over `loop`. Cells of other ranks' regions are in a copy with all regions, which exchange() fills
  /// or empties.
  simd::Cells locate(Loop& loop, const Expr& cell);
  /// Everything that steps add to.
  std::vector<std::span<double>> totals(const std::vector<Footprint::Use>& writes);

  /// Collective.
  void exchange(const Exchange& exchange);

 private:
  std::span<double> whole(const Array& array);
  void sum_world(const std::vector<Array>& arrays);
  void collect(const std::vector<Array>& arrays);
  void gather(const std::vector<Array>& arrays);

  const Communicator* ranks_;
  Holds holds_;
  std::unordered_map<const ArrayData*, std::vector<double>> local_;
  std::unordered_map<const ArrayData*, std::vector<double>> whole_;
  std::vector<double> message_;
};

}  // namespace ecumene
