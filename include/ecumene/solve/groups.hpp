#pragma once

#include <optional>

#include "ecumene/solve/ranks.hpp"

namespace ecumene {

/// A job's ranks, split into groups of neighbours that work side by side.
class Groups {
 public:
  /// Collective. Throws an InputError if there are fewer ranks than groups.
  Groups(const Ranks& all, int count);
  Groups(const Groups&) = delete;
  Groups& operator=(const Groups&) = delete;
  ~Groups();

  [[nodiscard]] const Ranks& all() const { return all_; }
  /// The ranks of this rank's group.
  [[nodiscard]] const Ranks& own() const { return own_ ? *own_ : all_; }
  [[nodiscard]] int count() const { return count_; }
  /// Whether a piece of work falls to this group, when they are dealt out in turn.
  [[nodiscard]] bool takes(std::size_t piece) const { return static_cast<int>(piece % count_) == index_; }

  /// Collective over all. `work` may be collective over own(). If it throws in one group, or a rank is signalled,
  /// stop_if_asked() stops the others, and all ranks throw the same.
  void side_by_side(const std::function<void()>& work) const;

  /// Collective over all. Each text as the group has it that takes() its position.
  [[nodiscard]] std::vector<std::string> collect(std::vector<std::string> texts) const;

 private:
  void wait_for_all(bool failed) const;

  const Ranks& all_;
  int count_;
  int index_ = 0;
  std::optional<Ranks> own_;
  MPI_Comm failures_ = MPI_COMM_NULL;  ///< of this group
  MPI_Comm alarms_ = MPI_COMM_NULL;    ///< of all
};

}  // namespace ecumene
