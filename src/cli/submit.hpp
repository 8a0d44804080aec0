#pragma once

#include "commands.hpp"

namespace ecumene::cli {

struct SubmitArguments {
  std::string study;
  std::string folder = "out";
  bool dry_run = false;
  int ranks = 1;
  int groups = 1;
  std::optional<int> tasks;
  std::optional<int> at_once;
  std::string time = "1:00:00";
  std::optional<int> warning;  ///< seconds
  int requeues = 20;
  std::optional<int> memory;  ///< MiB a rank
  std::optional<std::string> partition;
  std::optional<std::string> account;
  std::string launcher = "mpirun";
  std::string solver = "krylov";
  std::vector<std::string> sbatch_options;
};

Status submit(const Context& context, const SubmitArguments& arguments);

}  // namespace ecumene::cli
