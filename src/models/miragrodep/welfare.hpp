#pragma once

#include "ecumene/algebra/model.hpp"

namespace ecumene::miragrodep {

/// States `welfare_decomposition`, from the variables that the model publishes.
void decompose_welfare(Model& model);

}  // namespace ecumene::miragrodep
