#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>

namespace ecumene {

struct SynthOptions {
  std::size_t regions = 160;
  std::size_t sectors = 65;
  std::size_t zones = 18;
  std::uint64_t seed = 1;
};

/// Splits the GTAP database in `source` into a larger, balanced one, and writes it to `folder` with land.csv and
/// study.toml. It replaces only files that it made itself. For one rank to call.
void synthesise(const std::filesystem::path& source, const SynthOptions& options, const std::filesystem::path& folder);

}  // namespace ecumene
