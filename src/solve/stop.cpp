#include "ecumene/solve/stop.hpp"

#include <atomic>
#include <csignal>

namespace ecumene {
namespace {

/// Atomic, since any of MPI's threads may take the signal.
std::atomic<int> signal_number = 0;
std::function<bool()> listener;

void handle_with(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGUSR1}) sigaction(number, &action, nullptr);
}

}  // namespace

void catch_stop_signals() {
  handle_with([](int number) { signal_number = number; });
}

void release_stop_signals() {
  handle_with(SIG_DFL);
  if (stop_signal_came()) std::raise(signal_number);
}

bool stop_signal_came() { return signal_number != 0; }

void listen_for_stop(std::function<bool()> asked) { listener = std::move(asked); }

void stop_if_asked(const Communicator& ranks) {
  if (ranks.any(stop_signal_came() || (listener && listener()))) throw Stopped();
}

}  // namespace ecumene
