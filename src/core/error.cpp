#include "ecumene/core/error.hpp"

namespace ecumene {

std::string Place::text() const {
  if (file.empty()) return within;
  return within.empty() ? file.string() : file.string() + ", " + within;
}

InputError::InputError(const Place& place, const std::string& cause)
    : std::runtime_error(place.text().empty() ? cause : place.text() + ": " + cause) {}

}  // namespace ecumene
