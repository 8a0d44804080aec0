#include "draft.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

namespace ecumene {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int code, const std::string& action) {
  throw std::system_error(code, std::generic_category(), action);
}

int open_for_writing(const fs::path& file, int flags) {
  const int descriptor = open(file.c_str(), O_RDWR | O_CLOEXEC | flags, 0666);
  if (descriptor < 0) fail(errno, "opening a file in its folder");
  return descriptor;
}

/// Makes a rename outlast a power cut. Some file systems cannot, and the file is complete either way.
void sync_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

}  // namespace

Draft::Draft(fs::path final_name, const Communicator& ranks) : final_name_(std::move(final_name)), ranks_(ranks) {
  try {
    ranks.agree([&] {
      if (ranks.rank() != 0) return;
      final_name_ = fs::absolute(final_name_);
      std::error_code error;
      fs::create_directories(final_name_.parent_path(), error);
      if (error) fail(error.value(), "making its folder");
      if (fs::is_directory(final_name_)) fail(EISDIR, "claiming the name");
      std::random_device random;
      const fs::path name = fmt::format("{}.{:08x}{:08x}.tmp", final_name_.string(), random(), random());
      descriptor_ = open_for_writing(name, O_CREAT | O_EXCL);
      path_ = name;
    });
    path_ = ranks.gather(path_.string()).front();
    ranks.agree([&] {
      if (ranks.rank() != 0) descriptor_ = open_for_writing(path_, 0);
    });
  } catch (...) {
    discard();
    throw;
  }
}

Draft::~Draft() { discard(); }

void Draft::discard() noexcept {
  if (descriptor_ >= 0) close(descriptor_);
  if (!path_.empty()) unlink(path_.c_str());
}

void Draft::reserve(std::size_t bytes) const {
  // Not posix_fallocate: where the file system has no such call, that one writes to every block.
  while (fallocate(descriptor_, 0, 0, static_cast<off_t>(bytes)) != 0) {
    const int code = errno;
    if (code == EOPNOTSUPP || code == ENOSYS) return;
    if (code != EINTR) fail(code, fmt::format("reserving {:.1f} MB", static_cast<double>(bytes) / 1e6));
  }
}

void Draft::start_saving() const {
#ifdef SYNC_FILE_RANGE_WRITE
  // Only a hint: a failure shows in publish().
  sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

void Draft::publish() {
  ranks_.agree([&] {
    if (fsync(descriptor_) != 0) fail(errno, "syncing the file");
  });
  ranks_.agree([&] {
    if (ranks_.rank() != 0) return;
    if (rename(path_.c_str(), final_name_.c_str()) != 0) fail(errno, "renaming the file");
    sync_folder(final_name_.parent_path());
  });
  path_.clear();
}

}  // namespace ecumene
