#include "ecumene/study/study_file.hpp"
#include "input.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ecumene::fuzz;
  try {
    const auto study = ecumene::read_study(saved("input.toml", text_of(data, size)));
    for (const auto& scenario : study.scenarios) {
      expect(scenario.name.find('/') == std::string::npos, "a scenario's name stays within the output folder");
      for (const auto& shock : scenario.shocks) {
        expect(study.first_year <= shock.from && shock.from <= shock.to && shock.to <= study.last_year,
               "a shock lies within the study's years");
      }
    }
  } catch (const ecumene::InputError&) {
    // The one way in which a reader may fail.
  }
  return 0;
}
