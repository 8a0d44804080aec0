#pragma once

#include <filesystem>
#include <fstream>
#include <string>

namespace ecumene {

/// A user's file, open for reading bytes. Throws an InputError that says why it cannot be.
std::ifstream open_input(const std::filesystem::path& file);

std::string read_bytes(const std::filesystem::path& file);

/// The bytes of `file` as UTF-8 with "\n" line ends and no byte-order mark. They may be UTF-8, UTF-16, UTF-32 with its
/// mark or, failing those, Windows-1252. Throws an InputError if they are not text.
std::string decode_text(std::string bytes, const std::filesystem::path& file);

/// decode_text() of the whole file.
std::string read_text(const std::filesystem::path& file);

}  // namespace ecumene
