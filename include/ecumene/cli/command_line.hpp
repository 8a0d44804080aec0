#pragma once

#include <vector>

#include "ecumene/models/catalog.hpp"

namespace ecumene {

/// The whole program, with `extra_models` beside the built-in ones. Call it once, from main(), with main()'s
/// arguments: it starts and ends MPI. Returns the exit status.
int run_command_line(int count, char** arguments, const std::vector<Recipe>& extra_models = {});

}  // namespace ecumene
