#pragma once

#include <spdlog/spdlog.h>

#include <algorithm>

namespace ecumene {

/// Logs only errors while it lives: for building a model again, whose notes and warnings have been given.
class Silence {
 public:
  Silence() { spdlog::set_level(std::max(level_, spdlog::level::err)); }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { spdlog::set_level(level_); }

 private:
  spdlog::level::level_enum level_ = spdlog::get_level();
};

}  // namespace ecumene
