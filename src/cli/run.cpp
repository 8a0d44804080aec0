#include "ecumene/study/run.hpp"

#include <fmt/format.h>
#include <spdlog/spdlog.h>
#include <sys/resource.h>

#include "commands.hpp"
#include "ecumene/core/timing.hpp"

namespace ecumene::cli {
namespace {

std::string timing_table(const Ranks& ranks) {
  const auto totals = phase_totals();
  std::vector<double> seconds;
  double whole = 0.0;
  for (const auto& total : totals) whole += seconds.emplace_back(total.seconds);
  ranks.sum(seconds);
  whole = ranks.sum_of(whole);

  std::string table = fmt::format("\ntime, mean of {} rank(s)\n  {:<22}{:>10}{:>8}{:>10}\n", ranks.size(), "phase",
                                  "seconds", "%", "calls");
  for (std::size_t k = 0; k < phase_count; ++k) {
    table += fmt::format("  {:<22}{:>10.4f}{:>8.1f}{:>10}\n", phase_name(static_cast<Phase>(k)),
                         seconds[k] / ranks.size(), 100.0 * seconds[k] / whole, totals[k].calls);
  }
  table += fmt::format("  {:<22}{:>10.4f}\n", "total", whole / ranks.size());
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double megabytes = static_cast<double>(usage.ru_maxrss) / 1024.0;
  const double largest = ranks.maximum_of(megabytes);
  table +=
      fmt::format("peak memory: {:.0f} MiB on the largest rank, {:.0f} MiB on all\n", largest, ranks.sum_of(megabytes));
  return table;
}

}  // namespace

Status run(const Context& context, const RunArguments& arguments) {
  const Ranks& ranks = context.ranks;
  const Study study(read_study(arguments.study, ranks), ranks, context.models);
  spdlog::info("{}: model {} on {} rank{}", arguments.study, study.file().model.value, ranks.size(),
               ranks.size() == 1 ? "" : "s");
  const Method method = arguments.solver == "direct" ? Method::direct : Method::krylov;
  context.print(run_study(study, ranks, {arguments.folder, arguments.scenarios, method}));
  if (arguments.timing) context.print(timing_table(ranks));
  return done;
}

}  // namespace ecumene::cli
