#include <algorithm>
#include <cstring>
#include <sstream>

#include "ecumene/io/har.hpp"
#include "ecumene/io/har_csv.hpp"
#include "input.hpp"

namespace ecumene::fuzz {
namespace {

std::string framed(const std::vector<std::string_view>& records) {
  std::string bytes;
  for (const auto record : records) {
    const auto size = static_cast<std::int32_t>(record.size());
    const std::string_view length(reinterpret_cast<const char*>(&size), sizeof size);
    bytes.append(length).append(record).append(length);
  }
  return bytes;
}

/// Ranks read slabs, which must agree with the whole, and must leave no cell as it was.
void read_array(const ArraySource& array) {
  constexpr std::size_t most_read_whole = 5'000;
  const std::size_t slices = all_slices(array.axes).count;
  if (cell_count(array.axes) == 0) return;
  if (cell_count(array.axes) > most_read_whole) {
    expect(array.read({slices - 1, 1}).size() == cells_per_slice(array.axes), "a slice has its size");
    return;
  }
  const auto whole = array.read_all().values;
  const std::size_t width = cells_per_slice(array.axes);
  for (std::size_t slice = 0; slice < slices; ++slice) {
    std::vector<double> slab(width, 0.1);  // no file can hold 0.1 in double precision
    array.read_into({slice, 1}, slab);
    expect(std::memcmp(slab.data(), &whole[slice * width], width * sizeof(double)) == 0, "slabs make up the whole");
  }
  std::ostringstream csv;
  write_array_csv(csv, array);
}

void read_headers(const HarFile& file) {
  for (const auto& header : file.headers()) {
    try {
      std::ostringstream csv;
      header.type == "1C" ? write_labels_csv(csv, file.strings(header.name)) : read_array(file.array(header.name));
    } catch (const InputError&) {
      continue;
    }
  }
}

}  // namespace
}  // namespace ecumene::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ecumene::fuzz;
  const auto input = text_of(data, size);
  const auto records = parts_of(input);
  try {
    read_headers(ecumene::HarFile(saved("input.har", records.empty() ? std::string(input) : framed(records))));
  } catch (const ecumene::InputError&) {
    // The one way in which a reader may fail.
  }
  return 0;
}
