#include "sbatch.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <memory>
#include <sstream>
#include <system_error>

namespace ecumene::cli {
namespace {

/// Jobs inherit sbatch's environment. Ours has by now been set up for MPI on one rank, which would break theirs.
Words environment_at_start() {
  std::ifstream file("/proc/self/environ", std::ios::binary);
  if (!file) throw std::runtime_error("/proc/self/environ cannot be read");
  Words entries;
  for (std::string entry; std::getline(file, entry, '\0');) entries.push_back(entry);
  return entries;
}

std::vector<char*> pointers_to(Words& words) {
  std::vector<char*> pointers;
  for (auto& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::string output_of(Words command) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(std::tmpfile(), std::fclose);
  if (!output) throw std::system_error(errno, std::generic_category(), "no temporary file can be made");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const std::unique_ptr<posix_spawn_file_actions_t, int (*)(posix_spawn_file_actions_t*)> owner(
      &actions, posix_spawn_file_actions_destroy);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);

  Words environment = environment_at_start();
  pid_t child = 0;
  if (const int error = posix_spawnp(&child, command[0].c_str(), &actions, nullptr, pointers_to(command).data(),
                                     pointers_to(environment).data())) {
    throw std::system_error(error, std::generic_category(), "sbatch cannot be started (--dry-run does without it)");
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "waiting for sbatch");
  }
  if (status != 0) throw std::runtime_error("sbatch did not take " + command.back());

  std::rewind(output.get());
  std::string text;
  for (int byte = 0; (byte = std::fgetc(output.get())) != EOF;) text += static_cast<char>(byte);
  return text;
}

}  // namespace

std::string queue_job(Words command) {
  const std::string answer = output_of(std::move(command));
  // The answer is NUMBER or NUMBER;CLUSTER, after whatever a site's wrapper prints.
  std::istringstream lines(answer);
  std::string number;
  for (std::string line; std::getline(lines, line);) {
    line = line.substr(0, line.find(';'));
    if (!line.empty() && line.find_first_not_of("0123456789") == std::string::npos) number = line;
  }
  if (number.empty()) throw std::runtime_error("sbatch's answer has no job number; see squeue. It was: " + answer);
  return number;
}

}  // namespace ecumene::cli
