#pragma once

#include <string>
#include <vector>

namespace ecumene::cli {

using Words = std::vector<std::string>;

/// Whether bash, and sbatch in a directive, take `word` as it is.
bool is_plain(const std::string& word);

/// The words as bash will read them back, on one line whatever they hold.
std::string shell_words(const Words& words);

/// A Slurm job that stops before its time limit and queues itself again.
struct JobScript {
  Words directives;  ///< options of sbatch; any text of the user's in them must be plain
  Words command;     ///< stops with status 75 after SIGUSR1
  int tasks = 0;     ///< of an array, whose command then ends with `--task I/N`
  int requeues = 0;  ///< at most

  [[nodiscard]] std::string text() const;
};

}  // namespace ecumene::cli
