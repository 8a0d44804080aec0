#pragma once

#include <filesystem>
#include <string>

namespace ecumene {

/// The SHA-256 of a file in lower-case hexadecimal, as sha256sum prints it. Throws an InputError if it is unreadable.
std::string file_checksum(const std::filesystem::path& file);

}  // namespace ecumene
