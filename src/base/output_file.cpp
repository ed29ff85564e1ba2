#include "base/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <random>

#include "base/checksum.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view kTemporaryPrefix = ".tcim-partial-";

// The same for every temporary of one destination.
std::string temporary_stem(const fs::path& file) {
  return fmt::format("{}{:08x}", kTemporaryPrefix,
                     Checksum().add_array(file.filename().native()).value() >> 32);
}

std::atomic<const char*> newest_temporary = nullptr;

// Returns standard output or error if it goes to `file`, or else -1. A rename would detach such a log.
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

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

// The number of "/dev/fd/3", or -1.
int descriptor_named(const fs::path& file) {
  std::error_code ignored;
  if (!fs::equivalent(folder_of(file), "/proc/self/fd", ignored)) return -1;
  return static_cast<int>(parse_whole(file.filename().string()).value_or(-1));
}

// Writing through a symbolic link must replace its target, which need not exist, and not the link.
fs::path through_links(const fs::path& start) {
  constexpr int kMostLinks = 40;
  fs::path file = start;
  std::error_code ignored;
  for (int links = 0; descriptor_named(file) < 0 && fs::is_symlink(file, ignored); ++links) {
    if (links == kMostLinks)
      refuse("cannot write {}: its links form a loop; choose another file", start.string());
    file = folder_of(file) / fs::read_symlink(file, ignored);
  }
  return file;
}

// A stream that was already open may be a log, so output is appended to it.
int continue_stream(int stream) {
  if ((fcntl(stream, F_GETFL) & O_ACCMODE) == O_RDONLY) {
    errno = EBADF;
    return -1;
  }
  lseek(stream, 0, SEEK_END);
  return fcntl(stream, F_DUPFD_CLOEXEC, 0);
}

// In a sticky folder such as /tmp, only an owner may rename over a file. O_NOATIME asks for the same right.
bool may_replace(const fs::path& file) {
  struct stat folder {};
  if (stat(folder_of(file).c_str(), &folder) != 0 || (folder.st_mode & S_ISVTX) == 0 ||
      folder.st_uid == geteuid())
    return true;
  const int trial = open(file.c_str(), O_WRONLY | O_NOATIME | O_CLOEXEC);
  if (trial >= 0) close(trial);
  return trial >= 0 || errno == ENOENT;
}

// The writer of a temporary file holds this lock. HDF5's own locks are of another kind, and do not meet it.
bool is_locked_by_another(int descriptor) {
  struct flock lock {};
  lock.l_type = F_WRLCK;
  return fcntl(descriptor, F_OFD_SETLK, &lock) != 0 && (errno == EAGAIN || errno == EACCES);
}

// The temporary file gets the permissions of the file that it will replace, and never wider ones.
int create_in_place_of(const fs::path& file, const fs::path& temporary, const Readers& readers) {
  struct stat old {};
  const bool replaces = stat(file.c_str(), &old) == 0;
  const mode_t allowed = 0700 | (readers.includes_group ? 0070 : 0) | (readers.includes_others ? 0007 : 0);
  const int descriptor =
      open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666 & allowed);
  if (descriptor < 0) return descriptor;
  is_locked_by_another(descriptor);
  if (!replaces && readers.includes_others) return descriptor;
  if (!replaces) fstat(descriptor, &old);
  const gid_t group = replaces ? old.st_gid : readers.group;
  const bool keeps_group = fchown(descriptor, static_cast<uid_t>(-1), group) == 0 &&
                           (readers.includes_others || group == readers.group);
  // HDF5 opens the temporary file again, to read and write.
  fchmod(descriptor, (old.st_mode & allowed & (keeps_group ? 0777 : 0707)) | 0600);
  return descriptor;
}

fs::path as_input(const fs::path& file) { return file == "-" ? "/dev/stdin" : file; }

}  // namespace

Readers Readers::of(const fs::path& input) {
  struct stat found {};
  if (stat(as_input(input).c_str(), &found) != 0 || !(S_ISREG(found.st_mode) || S_ISDIR(found.st_mode)))
    return {};
  Readers readers{(found.st_mode & S_IRGRP) != 0, (found.st_mode & S_IROTH) != 0, found.st_gid};
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(input, ignored)) {
    const Readers part = entry.is_regular_file(ignored) ? of(entry) : Readers();
    readers.includes_group &= part.includes_group && (part.includes_others || part.group == readers.group);
    readers.includes_others &= part.includes_others;
  }
  return readers;
}

OutputFile::OutputFile(const fs::path& destination, const Readers& readers) : destination_(destination) {
  std::error_code ignored;
  if (!destination.has_filename() || fs::is_directory(destination, ignored)) {
    refuse("cannot write '{}': it names a folder; give a file name", destination.string());
  }
  const fs::path target = through_links(destination);
  if (const int stream = standard_stream_at(destination); stream >= 0) {
    descriptor_ = dup(stream);
  } else if (is_device_or_pipe(destination)) {
    descriptor_ = open(destination.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (descriptor_named(target) >= 0) {
    descriptor_ = continue_stream(descriptor_named(target));
  } else if (!may_replace(target)) {
    refuse(
        "cannot write {}: it is another user's, in a folder where only its owner may replace it; choose "
        "another file",
        destination.string());
  } else {
    destination_ = target;
    std::random_device device;
    temporary_ =
        target.parent_path() / fmt::format("{}{:08x}{:08x}", temporary_stem(target), device(), device());
    descriptor_ = create_in_place_of(target, temporary_, readers);
  }
  if (descriptor_ >= 0) {
    newest_temporary = temporary_.c_str();
    return;
  }
  if (errno == ENOSPC || errno == EDQUOT) report_failure();
  refuse("cannot write {}: {}; choose a folder that exists and that you may write to", destination.string(),
         system_reason());
}

OutputFile::OutputFile(fs::path destination, const fs::path& temporary)
    : destination_(std::move(destination)), descriptor_(open(temporary.c_str(), O_WRONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) report_failure();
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
  // The disk writes each part while the next is copied, which leaves commit() little to wait for.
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

void OutputFile::remove_leftovers_of(const fs::path& destination) {
  const fs::path target = through_links(destination);
  const std::string stem = temporary_stem(target);
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_of(target), ignored)) {
    if (entry.path().filename().string().starts_with(stem)) remove_if_abandoned(entry);
  }
}

void OutputFile::remove_if_abandoned(const fs::path& temporary) {
  const int descriptor = open(temporary.c_str(), O_WRONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0) return;
  if (!is_locked_by_another(descriptor)) unlink(temporary.c_str());
  close(descriptor);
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
  const int descriptor = open(folder_of(destination_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

bool would_change(const fs::path& output, const fs::path& other) {
  if (is_device_or_pipe(output)) return false;
  std::error_code ignored;
  // Either may not exist yet.
  const auto real = [&](const fs::path& file) {
    return fs::weakly_canonical(fs::absolute(through_links(file)), ignored) / "";
  };
  const fs::path kept = real(as_input(other)).parent_path();
  for (fs::path place = real(output).parent_path(); place.has_relative_path(); place = place.parent_path()) {
    if (place == kept || fs::equivalent(place, as_input(other), ignored)) return true;
  }
  return false;
}

void check_writable(const fs::path& destination) {
  // Opening a pipe and closing it again would end its reader.
  if (!is_device_or_pipe(destination)) const OutputFile trial(destination);
  if (access(destination.c_str(), W_OK) != 0 && errno != ENOENT) {
    refuse("cannot write {}: {}; choose another file", destination.string(), system_reason());
  }
}

}  // namespace tcim
