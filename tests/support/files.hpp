#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace ecumene::testing {

/// A new, empty folder that is removed with everything in it.
class TempDir {
 public:
  TempDir();
  ~TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

/// Writes `text` byte for byte, making the folders above it, and returns `file`.
std::filesystem::path write_file(const std::filesystem::path& file, std::string_view text);

/// The folder of reference data that ECUMENE_REFERENCE_DIR names; nothing if it is unset.
std::optional<std::filesystem::path> reference_dir();

/// The message of the InputError that `action` throws. Fails the test if it throws none.
std::string input_error(const std::function<void()>& action);

}  // namespace ecumene::testing
