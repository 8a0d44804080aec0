#pragma once

#include "ecumene/data/sam.hpp"

namespace ecumene {

enum class BalanceMethod {
  cross_entropy,  ///< the nearest balanced matrix, whatever totals that takes
  gras,           ///< the nearest one whose totals are the means of receipts and payments, as far as they can be
};

/// Keeps signs, zeros and the diagonal. A matrix that cannot balance with them is an InputError, unless the cells in
/// the way are as small as its rounding: they become 0, with a warning.
Sam balance_sam(Sam sam, BalanceMethod method);

}  // namespace ecumene
