#include "job_script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ecumene::cli {
namespace {

std::string shell_word(const std::string& word) {
  if (is_plain(word)) return word;
  std::string quoted = "'";
  for (const unsigned char byte : word) {
    if (byte == '\'') {
      quoted += R"('\'')";
    } else if (byte < ' ' || byte == 0x7f) {
      quoted += fmt::format(R"('$'\x{:02x}'')", byte);
    } else {
      quoted += static_cast<char>(byte);
    }
  }
  return quoted + "'";
}

constexpr const char* supervision = R"sh(
# Slurm signals this shell. Both mpirun and srun pass SIGUSR1 on to the ranks, but would kill them after SIGTERM.
child='' warned=''
trap 'warned=yes interrupted=yes; echo "Asking the run to stop." >&2; kill -USR1 "$child" 2>/dev/null' USR1 TERM
"${command[@]}" &
child=$!
interrupted=yes
while [[ $interrupted ]]; do
  interrupted=''
  wait "$child"
  status=$?
done

# A signal in the first moments ends the program before it can answer.
if [[ $warned ]] && ((status == 128 + $(kill -l USR1))); then status=75; fi
((status == 75)) || exit "$status"

# A cancelled job stops in the same way, and must stay cancelled.
state=$(squeue --noheader --states=all --format=%T --jobs="$job" 2>/dev/null)
if [[ ${state:-RUNNING} != RUNNING ]]; then
  echo "Stopped by Slurm ($state)." >&2
elif ((${SLURM_RESTART_COUNT:-0} >= most_requeues)); then
  echo "Stopped after $most_requeues requeues. Submit the study again to go on; a longer --time may be needed." >&2
else
  echo "Requeueing job $job." >&2
  scontrol requeue "$job" || echo "Slurm would not requeue the job. Submit the study again to go on." >&2
fi
exit 75
)sh";

}  // namespace

bool is_plain(const std::string& word) {
  constexpr const char* harmless = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_./:=,+@-";
  return !word.empty() && word.find_first_not_of(harmless) == std::string::npos;
}

std::string shell_words(const Words& words) {
  Words quoted;
  for (const auto& word : words) quoted.push_back(shell_word(word));
  return fmt::format("{}", fmt::join(quoted, " "));
}

std::string JobScript::text() const {
  std::string script = "#!/bin/bash\n";
  for (const auto& directive : directives) script += fmt::format("#SBATCH {}\n", directive);
  const std::string share = tasks > 0 ? fmt::format(R"( --task "$SLURM_ARRAY_TASK_ID/{}")", tasks) : "";
  // One task of an array has the array's own number, which would stand for all of them.
  const char* job = tasks > 0 ? "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" : "$SLURM_JOB_ID";
  return script + fmt::format("\ncommand=({}{})\njob={}\nmost_requeues={}\n{}", shell_words(command), share, job,
                              requeues, supervision);
}

}  // namespace ecumene::cli
