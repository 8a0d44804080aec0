#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace ecumene {

/// Throws an InputError for a folder, a device, a pipe or a socket. They could block or never end, and every rank
/// must be able to read a file, more than once.
void require_regular_file(const std::filesystem::path& file);

/// A user's file, open for reading bytes. Throws an InputError that says why it cannot be.
std::ifstream open_input(const std::filesystem::path& file);

/// At most limits::table_bytes.
std::string read_bytes(const std::filesystem::path& file);

/// The bytes of `file` as UTF-8 with "\n" line ends and no byte-order mark. They may be UTF-8, UTF-16, UTF-32 with its
/// mark or, failing those, Windows-1252. Throws an InputError if they are not text.
std::string decode_text(std::string bytes, const std::filesystem::path& file);

/// decode_text() of the whole file, which may have limits::text_bytes.
std::string read_text(const std::filesystem::path& file);

/// Puts `plain` for each `part` of `text` from `start` on, in linear time.
void replace_all(std::string& text, std::string_view part, char plain, std::size_t start = 0);

}  // namespace ecumene
