#include "ecumene/models/gtap_data.hpp"

#include "ecumene/core/timing.hpp"

namespace ecumene {

GtapDatabase load_gtap(const Settings& settings, const Communicator& ranks, DataReport& report) {
  const Timed timed(Phase::reading);
  GtapDatabase database;
  ranks.agree([&] { database = open_gtap(settings.required_file("gtap")); });
  report.imbalances = check_gtap(database, ranks);
  report.files.insert(report.files.end(), database.files.begin(), database.files.end());
  return database;
}

}  // namespace ecumene
