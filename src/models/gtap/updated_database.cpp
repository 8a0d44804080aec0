// The solution as a database. The first rank writes it, and asks the others for a few regions at a time.

#include <algorithm>
#include <array>
#include <exception>

#include "economy.hpp"
#include "ecumene/algebra/evaluator.hpp"

namespace ecumene::gtap {
namespace {

class Courier {
 public:
  Courier(const Communicator& ranks, const std::map<std::string, Array>& flows) : ranks_(&ranks) {
    for (const auto& flow : flows) arrays_.push_back(flow.second);
  }

  /// On the first rank, while the others serve().
  void fetch(std::size_t flow, Range regions, std::span<double> slab) {
    std::array request{static_cast<double>(flow + 1), static_cast<double>(regions.first),
                       static_cast<double>(regions.count)};
    ranks_->sum(request);
    deliver(flow, regions, slab);
  }

  void dismiss() const {
    std::array<double, 3> request{};
    ranks_->sum(request);
  }

  void serve() {
    while (true) {
      std::array<double, 3> request{};
      ranks_->sum(request);
      if (request[0] == 0.0) return;
      const auto flow = static_cast<std::size_t>(request[0]) - 1;
      const Range regions{static_cast<std::size_t>(request[1]), static_cast<std::size_t>(request[2])};
      std::vector<double> slab(regions.count * cells_per_slice(arrays_[flow].variable().axes));
      deliver(flow, regions, slab);
    }
  }

 private:
  void deliver(std::size_t flow, Range regions, std::span<double> slab) {
    const Array& array = arrays_[flow];
    if (array != evaluated_) {
      values_ = evaluate(*ranks_, array);
      evaluated_ = array;
    }
    const std::size_t width = cells_per_slice(array.variable().axes);
    const Range mine = array.slices();
    slab = slab.first(regions.count * width);
    std::ranges::fill(slab, 0.0);
    for (std::size_t k = std::max(mine.first, regions.first); k < std::min(mine.end(), regions.end()); ++k)
      std::copy_n(values_.data() + (k - mine.first) * width, width, slab.data() + (k - regions.first) * width);
    ranks_->sum(slab);
  }

  const Communicator* ranks_;
  std::vector<Array> arrays_;
  Array evaluated_;
  std::vector<double> values_;  ///< this rank's share of it
};

}  // namespace

void write_updated(const Communicator& ranks, const GtapDatabase& original, const std::map<std::string, Array>& flows,
                   const std::filesystem::path& folder) {
  Courier courier(ranks, flows);
  std::exception_ptr failure;
  if (ranks.rank() == 0) {
    try {
      GtapDatabase database = original;
      std::size_t number = 0;
      for (const auto& flow : flows) {
        ArraySource& source = database.arrays.at(flow.first);
        source.place = {folder, "header " + flow.first};
        source.read_into = [&courier, k = number++](Range regions, std::span<double> slab) {
          courier.fetch(k, regions, slab);
        };
      }
      write_gtap(database, folder);
    } catch (...) {
      failure = std::current_exception();
    }
    courier.dismiss();
  } else {
    courier.serve();
  }
  ranks.agree([&] {
    if (failure) std::rethrow_exception(failure);
  });
}

}  // namespace ecumene::gtap
