#include "base/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <random>

#include "base/text.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view kTemporaryPrefix = ".tcim-partial-";

std::atomic<const char*> newest_temporary = nullptr;

// Standard output or error, if `file` is where that goes: a rename would take a log away under it.
int standard_stream_at(const fs::path& file) {
  struct stat named {};
  struct stat stream {};
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (stat(file.c_str(), &named) == 0 && fstat(descriptor, &stream) == 0 && named.st_dev == stream.st_dev &&
        named.st_ino == stream.st_ino) {
      return descriptor;
    }
  }
  return -1;
}

bool is_device_or_pipe(const fs::path& file) {
  std::error_code ignored;
  return fs::is_other(fs::status(file, ignored));
}

// Writing through a symbolic link must replace its target, not the link.
fs::path through_links(const fs::path& file) {
  std::error_code error;
  if (!fs::is_symlink(file, error)) return file;
  fs::path target = fs::weakly_canonical(file, error);
  return error ? file : target;
}

}  // namespace

OutputFile::OutputFile(const fs::path& destination) : destination_(destination) {
  std::error_code ignored;
  if (!destination.has_filename() || fs::is_directory(destination, ignored)) {
    refuse("cannot write '{}': it names a folder; give a file name", destination.string());
  }
  if (const int stream = standard_stream_at(destination); stream >= 0) {
    descriptor_ = dup(stream);
  } else if (is_device_or_pipe(destination)) {
    descriptor_ = open(destination.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    destination_ = through_links(destination);
    std::random_device device;
    temporary_ =
        destination_.parent_path() / fmt::format("{}{:08x}{:08x}", kTemporaryPrefix, device(), device());
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  }
  if (descriptor_ >= 0) {
    newest_temporary = temporary_.c_str();
    return;
  }
  if (errno == ENOSPC || errno == EDQUOT) report_failure();
  refuse("cannot write {}: {}; choose a folder that exists and that you may write to", destination.string(),
         system_reason());
}

OutputFile::~OutputFile() {
  const char* own = temporary_.c_str();
  newest_temporary.compare_exchange_strong(own, nullptr);
  close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) report_failure();
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputFile::write_at(std::uint64_t place, std::span<const std::byte> bytes) {
  if (lseek(descriptor_, static_cast<off_t>(place), SEEK_SET) < 0) report_failure();
  // The disk starts on each part while the next is copied, which leaves commit() little to wait for.
  constexpr std::size_t kPart = std::size_t{8} << 20;
  for (std::size_t done = 0; done < bytes.size(); done += kPart) {
    const std::size_t size = std::min(kPart, bytes.size() - done);
    write({reinterpret_cast<const char*>(bytes.data()) + done, size});
    sync_file_range(descriptor_, static_cast<off_t>(place + done), static_cast<off_t>(size),
                    SYNC_FILE_RANGE_WRITE);
  }
}

void OutputFile::claim_room(std::uint64_t place, std::uint64_t bytes) {
  if (fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, static_cast<off_t>(place), static_cast<off_t>(bytes)) == 0)
    return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) report_failure();
}

void OutputFile::commit() {
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 || rename(temporary_.c_str(), destination_.c_str()) != 0) report_failure();
  sync_folder();
}

void OutputFile::commit_if_absent() {
  if (fsync(descriptor_) != 0) report_failure();
  if (link(temporary_.c_str(), destination_.c_str()) == 0) {
    sync_folder();
  } else if (errno != EEXIST && !fs::exists(destination_)) {
    commit();  // This file system has no hard links.
  }
}

void OutputFile::remove_newest_temporary() {
  if (const char* file = newest_temporary) unlink(file);
}

bool OutputFile::is_temporary(const fs::path& file) {
  return file.filename().string().starts_with(kTemporaryPrefix);
}

void OutputFile::report_failure() const {
  fail("cannot write {}: {}; free some space or choose another place", destination_.string(),
       system_reason());
}

// Best effort: some file systems cannot sync a folder.
void OutputFile::sync_folder() const {
  const fs::path folder = destination_.has_parent_path() ? destination_.parent_path() : ".";
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

void check_writable(const fs::path& destination) {
  // Opening a pipe and closing it again would end its reader.
  if (!is_device_or_pipe(destination)) const OutputFile trial(destination);
  if (access(destination.c_str(), W_OK) != 0 && errno != ENOENT) {
    refuse("cannot write {}: {}; choose another file", destination.string(), system_reason());
  }
}

}  // namespace tcim
