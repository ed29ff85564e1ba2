// Files that appear whole or not at all.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace tcim {

// A temporary file beside `destination`, which commit() renames to it. It is deleted if never committed. A
// destination that is a device, a pipe or an open stream, such as /dev/fd/3, is written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& destination);

  // Lets another process of the machine write its part of the `temporary` file. Only its maker commits it.
  OutputFile(std::filesystem::path destination, const std::filesystem::path& temporary);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // For a library that writes the file itself.
  const std::filesystem::path& temporary_path() const { return temporary_; }

  void write(std::string_view bytes);
  void write_at(std::uint64_t place, std::span<const std::byte> bytes);
  void claim_room(std::uint64_t place, std::uint64_t bytes);
  void commit();

  // Commits unless the destination exists; of several processes that race, one wins.
  void commit_if_absent();

  // Removes the temporary files left by a process that was killed while writing `destination`.
  static void remove_leftovers_of(const std::filesystem::path& destination);

  static bool is_temporary(const std::filesystem::path& file);

  // For a signal handler that is about to end a process with one writing thread.
  static void remove_newest_temporary();

  // Throws what errno says.
  [[noreturn]] void report_failure() const;

 private:
  void sync_folder() const;

  std::filesystem::path destination_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

// Refuses, ahead of long work, a destination that cannot be written.
void check_writable(const std::filesystem::path& destination);

}  // namespace tcim
