#include "ecumene/solve/groups.hpp"

#include <fmt/format.h>

#include <thread>

#include "arrival.hpp"
#include "ecumene/core/timing.hpp"
#include "ecumene/solve/stop.hpp"

namespace ecumene {

Groups::Groups(const Ranks& all, int count) : all_(all), count_(count) {
  if (count < 1 || count > all.size()) {
    throw InputError(fmt::format("--groups {}: each group needs a rank, and the job has {}", count, all.size()));
  }
  if (count == 1) return;
  index_ = static_cast<int>(1LL * all.rank() * count / all.size());
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(all.comm(), index_, all.rank(), &comm);
  own_.emplace(comm);
  MPI_Comm_dup(comm, &failures_);
  MPI_Comm_dup(all.comm(), &alarms_);
}

Groups::~Groups() {
  if (!own_) return;
  for (MPI_Comm comm : {own_->comm(), failures_, alarms_}) MPI_Comm_free(&comm);
}

void Groups::side_by_side(const std::function<void()>& work) const {
  if (count_ == 1) return work();
  listen_for_stop([this] {
    int alarmed = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, alarms_, &alarmed, MPI_STATUS_IGNORE);
    return alarmed != 0;
  });
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  listen_for_stop({});
  // The rest of the group waits somewhere for a rank that fails alone, and only an abort ends that.
  if (failure && !all_arrive(failures_)) std::rethrow_exception(failure);
  wait_for_all(failure != nullptr);

  bool stopped = false;
  all_.agree([&] {
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const Stopped&) {
      stopped = true;
    }
  });
  if (all_.any(stopped)) throw Stopped();
}

void Groups::wait_for_all(bool failed) const {
  const Timed timed(Phase::communication);
  const bool leads = own_->rank() == 0;
  std::vector<MPI_Request> alarms;
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(alarms_, &barrier);
  for (int done = 0; done == 0; MPI_Test(&barrier, &done, MPI_STATUS_IGNORE)) {
    if (alarms.empty() && ((failed && leads) || stop_signal_came())) {
      for (long long group = 0; group < count_; ++group) {
        const auto leader = static_cast<int>((group * all_.size() + count_ - 1) / count_);
        MPI_Isend(nullptr, 0, MPI_BYTE, leader, 0, alarms_, &alarms.emplace_back());
      }
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  const auto senders = static_cast<int>(all_.sum_of(alarms.empty() ? 0.0 : 1.0));
  for (int k = 0; leads && k < senders; ++k)
    MPI_Recv(nullptr, 0, MPI_BYTE, MPI_ANY_SOURCE, 0, alarms_, MPI_STATUS_IGNORE);
  MPI_Waitall(static_cast<int>(alarms.size()), alarms.data(), MPI_STATUSES_IGNORE);
}

std::vector<std::string> Groups::collect(std::vector<std::string> texts) const {
  if (count_ == 1) return texts;
  std::vector<double> sizes(texts.size());
  std::string own;
  for (std::size_t k = 0; k < texts.size(); ++k) {
    if (own_->rank() != 0 || !takes(k)) continue;
    sizes[k] = static_cast<double>(texts[k].size());
    own += texts[k];
  }
  all_.sum(sizes);
  std::string joined;
  for (const auto& part : all_.gather(own)) joined += part;
  std::size_t start = 0;
  for (int group = 0; group < count_; ++group) {
    for (std::size_t k = group; k < texts.size(); k += count_) {
      texts[k] = joined.substr(start, static_cast<std::size_t>(sizes[k]));
      start += texts[k].size();
    }
  }
  return texts;
}

}  // namespace ecumene
