#pragma once

#include <cstddef>
#include <filesystem>

#include "ecumene/core/communicator.hpp"

namespace ecumene {

/// A file that all ranks write under a temporary name beside its final one. Unless it is published, the first rank
/// to let go of it removes it.
class Draft {
 public:
  /// Collective. Creates the file empty, and makes sure that every rank can write to it.
  Draft(std::filesystem::path final_name, const Communicator& ranks);
  ~Draft();
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Claims disk space for the first `bytes`, where the file system can.
  void reserve(std::size_t bytes) const;

  /// Has the disk start on what is written so far while solving goes on, so that publish() need not wait for it all.
  void start_saving() const;

  /// Collective. Syncs every rank's writes, then renames.
  void publish();

 private:
  void discard() noexcept;

  std::filesystem::path final_name_;
  std::filesystem::path path_;
  const Communicator& ranks_;
  int descriptor_ = -1;
};

}  // namespace ecumene
