// Files that appear whole or not at all.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string_view>

namespace tcim {

// Who may read an input. What is made from it must be no more readable.
struct Readers {
  bool includes_group = true;
  bool includes_others = true;
  gid_t group = 0;

  // Of a folder, those who may read every file in it. A pipe limits nothing.
  static Readers of(const std::filesystem::path& input);
};

// A temporary file beside `destination`, which commit() renames to it. It is deleted if never committed. A
// destination that is a device, a pipe or an open stream, such as /dev/fd/3, is written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& destination, const Readers& readers = {});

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

  // Leaves a temporary file that another process is still writing.
  static void remove_if_abandoned(const std::filesystem::path& temporary);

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

// Whether writing `output` would replace that file, under any of its names, or put a file inside that folder.
// The name "-" stands for standard input.
bool would_change(const std::filesystem::path& output, const std::filesystem::path& other);

// Refuses, ahead of long work, a destination that cannot be written.
void check_writable(const std::filesystem::path& destination);

}  // namespace tcim
