#include "ecumene/study/check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "ecumene/study/memory.hpp"

namespace ecumene::cli {

Status check(const Context& context, const std::string& study) {
  StudyFile file = read_study(study, context.ranks);
  check_memory(file, context.models, context.ranks, context.ranks.size(), Method::krylov);
  const auto findings = check_study(Study(std::move(file), context.ranks, context.models), context.ranks);
  std::size_t width = 0;
  for (const auto& finding : findings) width = std::max(width, finding.check.size());
  std::string table =
      fmt::format("{:<{}}  {:>8}  {:>8}  {:<6}  {}\n", "check", width, "gap", "limit", "", "largest at");
  for (const auto& finding : findings) {
    table += fmt::format("{:<{}}  {:>8.1e}  {:>8.1e}  {:<6}  {}\n", finding.check, width, finding.gap, finding.limit,
                         finding.passed() ? "ok" : "FAILED", finding.worst);
  }
  context.print(table);
  return std::ranges::all_of(findings, &Finding::passed) ? done : failed;
}

}  // namespace ecumene::cli
