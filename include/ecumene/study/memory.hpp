#pragma once

#include <cstddef>
#include <vector>

#include "ecumene/models/catalog.hpp"
#include "ecumene/solve/linear_solver.hpp"
#include "ecumene/study/study_file.hpp"

namespace ecumene {

/// The peak bytes on one of the `ranks` that share a model, from the sizes of the sets alone. Not collective.
/// Sets that cannot be read are an InputError.
std::size_t estimate_memory(const StudyFile& study, const Recipe& recipe, int ranks, Method method = Method::krylov);

/// Collective over all the ranks of a job, of which `ranks_per_model` share each copy of the model. Throws an
/// InputError if the estimate is more than a node, a control group or a process may have, unless
/// ECUMENE_MEMORY_CHECK is "off".
void check_memory(const StudyFile& study, const std::vector<Recipe>& models, const Communicator& job,
                  int ranks_per_model, Method method);

}  // namespace ecumene
