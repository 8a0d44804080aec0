#pragma once

#include "ecumene/core/variable.hpp"

namespace ecumene::units {

inline const Unit value{"million USD", Scaling::nominal};
inline const Unit volume{"million USD at benchmark prices", Scaling::real};
/// For debts and other claims, which are indexed to the numeraire.
inline const Unit money{"million USD at a numeraire of 1", Scaling::real};
inline const Unit people{"million people", Scaling::real};
inline const Unit price{"price index", Scaling::nominal};
inline const Unit index{"index", Scaling::real};
inline const Unit fraction{"fraction", Scaling::real};
inline const Unit elasticity{"elasticity", Scaling::real};
inline const Unit per_head{"USD a head at benchmark prices", Scaling::real};

}  // namespace ecumene::units
