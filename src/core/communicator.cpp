#include "ecumene/core/communicator.hpp"

#include <cmath>
#include <limits>

namespace ecumene {

Range Communicator::share(std::size_t total, int of_rank) const {
  // Arrays are dense, so every region is about the same work. Rounding up gives rank 0 a region first.
  const auto start = [&](int k) {
    const auto ranks = static_cast<std::size_t>(size());
    return (total * static_cast<std::size_t>(k) + ranks - 1) / ranks;
  };
  return {start(of_rank), start(of_rank + 1) - start(of_rank)};
}

double Communicator::sum_of(double value) const {
  sum({&value, 1});
  return value;
}

double Communicator::maximum_of(double value) const {
  if (std::isnan(value)) value = std::numeric_limits<double>::infinity();
  maximum({&value, 1});
  return value;
}

void Communicator::agree(const std::function<void()>& work) const {
  if (size() == 1) return work();
  std::string failure;  // a letter for the type, then the message
  try {
    work();
  } catch (const InputError& error) {
    failure = std::string("I") + error.what();
  } catch (const NoSolution& error) {
    failure = std::string("N") + error.what();
  } catch (const std::exception& error) {
    failure = std::string("E") + error.what();
  }
  if (!any(!failure.empty())) return;
  for (const auto& text : gather(failure)) {
    if (text.empty()) continue;
    if (text[0] == 'I') throw InputError(text.substr(1));
    if (text[0] == 'N') throw NoSolution(text.substr(1));
    throw std::runtime_error(text.substr(1));
  }
}

}  // namespace ecumene
