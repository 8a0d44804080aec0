#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "ecumene/data/gtap.hpp"

namespace ecumene::cli {

Status synth(const Context& context, const SynthArguments& arguments) {
  context.ranks.agree([&] {
    if (context.ranks.rank() != 0) return;
    synthesise(arguments.source, arguments.options, arguments.folder);
    const GtapDatabase written = open_gtap(arguments.folder);
    const Imbalance worst = std::ranges::max(check_gtap(written, Communicator()), {}, &Imbalance::gap);
    context.print(fmt::format("{}: {} regions, {} sectors and {} zones; the accounts balance within {:.1e}\n",
                              arguments.folder, written.regions.size(), written.activities.size(),
                              arguments.options.zones, worst.gap));
  });
  return done;
}

}  // namespace ecumene::cli
