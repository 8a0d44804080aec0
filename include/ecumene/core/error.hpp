#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

namespace ecumene {

/// Where something stands in a user's file.
struct Place {
  std::filesystem::path file;
  std::string within;  ///< "line 12", "header VDFB, cell (Rice, Rice, USA)"; empty for the file as a whole

  /// "FILE, WITHIN"
  [[nodiscard]] std::string text() const;
};

/// A user's file or option is wrong. Exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  InputError(const Place& place, const std::string& cause);
};

/// The equations could not be solved. Exit status 3.
class NoSolution : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ecumene
