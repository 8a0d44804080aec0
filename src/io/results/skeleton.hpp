#pragma once

#include <cstddef>
#include <filesystem>

#include "ecumene/io/results_file.hpp"

namespace ecumene {

inline constexpr const char* solver_group = "solver";

/// Writes, from one rank, all of a results file but its numbers, and gives every array its place in the file.
/// Parallel HDF5 cannot write labels, and with nothing left to allocate the ranks can write independently.
void write_skeleton(const std::filesystem::path& file, const ResultsLayout& layout);

/// No less than the size of that file, in bytes.
std::size_t size_bound(const ResultsLayout& layout);

}  // namespace ecumene
