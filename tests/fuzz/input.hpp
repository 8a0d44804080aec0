#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <vector>

namespace ecumene::fuzz {

/// Nearly every change to a file with lengths or checksums would be refused at the door. So an input that begins with
/// this mark is a list of parts, each after a mark, which the target frames or zips. Any other is the file itself.
inline constexpr std::string_view part_mark = "@PART@";

inline std::string_view text_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline std::vector<std::string_view> parts_of(std::string_view input) {
  std::vector<std::string_view> parts;
  while (input.starts_with(part_mark)) {
    input.remove_prefix(part_mark.size());
    input.remove_prefix(parts.emplace_back(input.substr(0, input.find(part_mark))).size());
  }
  return parts;
}

inline void expect(bool condition, const char* what) {
  if (condition) return;
  std::fprintf(stderr, "expected: %s\n", what);
  std::abort();
}

/// In the working folder, where the readers can open it by name.
inline std::filesystem::path saved(const char* name, std::string_view bytes) {
  std::remove(name);  // some file systems write a truncated file to disk at once
  std::ofstream file(name, std::ios::binary);
  expect(!file.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush().fail(), "the input is saved");
  return name;
}

}  // namespace ecumene::fuzz
