#include "ecumene/data/sam.hpp"

#include <algorithm>
#include <cmath>

namespace ecumene {

double Sam::receipts(std::size_t account) const {
  double total = 0.0;
  for (std::size_t k = 0; k < size(); ++k) total += (*this)(account, k);
  return total;
}

double Sam::payments(std::size_t account) const {
  double total = 0.0;
  for (std::size_t k = 0; k < size(); ++k) total += (*this)(k, account);
  return total;
}

double Sam::turnover(std::size_t account) const {
  double row = 0.0;
  double column = 0.0;
  for (std::size_t k = 0; k < size(); ++k) {
    if (k == account) continue;
    row += std::abs((*this)(account, k));
    column += std::abs((*this)(k, account));
  }
  return std::max(row, column);
}

double Sam::gap(std::size_t account) const {
  double net = 0.0;
  for (std::size_t k = 0; k < size(); ++k) net += (*this)(account, k) - (*this)(k, account);
  return net == 0.0 ? 0.0 : std::abs(net) / turnover(account);
}

std::size_t Sam::least_balanced() const {
  std::vector<double> gaps;
  for (std::size_t k = 0; k < size(); ++k) gaps.push_back(gap(k));
  return static_cast<std::size_t>(std::ranges::max_element(gaps) - gaps.begin());
}

}  // namespace ecumene
