#pragma once

#include <functional>
#include <stdexcept>

#include "ecumene/core/communicator.hpp"

namespace ecumene {

/// A signal asked the job to stop. Exit status 75.
class Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("stopped by a signal; --resume goes on from the last finished year") {}
};

/// From now on SIGTERM and SIGUSR1 only ask this process to stop.
void catch_stop_signals();
/// Lets them end the process again, at once if one has come.
void release_stop_signals();
[[nodiscard]] bool stop_signal_came();

/// One more reason to stop, which stop_if_asked() polls; none if empty.
void listen_for_stop(std::function<bool()> asked);

/// Collective. Throws Stopped on all ranks if any has been asked to stop.
void stop_if_asked(const Communicator& ranks);

}  // namespace ecumene
