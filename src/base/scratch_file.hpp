#pragma once

#include <filesystem>

#include "base/array_stream.hpp"

namespace tcim {

// A file with no name, so that nothing is left of it however the process ends. It is made when first needed.
class ScratchFile {
 public:
  explicit ScratchFile(std::filesystem::path folder) : folder_(std::move(folder)) {}
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  std::uint64_t size() const { return size_; }
  void append(std::span<const std::byte> bytes);
  void read(std::uint64_t place, std::span<std::byte> bytes) const;

 private:
  [[noreturn]] void report_failure() const;

  std::filesystem::path folder_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
};

// Where to put data that does not fit in memory.
struct Scratch {
  std::filesystem::path folder;
  std::uint64_t most_bytes;  // that may stay in memory
};

// An array that is only appended to, and moves to a file when it grows large.
template <class T>
class Spool {
 public:
  explicit Spool(const Scratch& scratch)
      : most_(scratch.most_bytes / sizeof(T)), file_(std::make_shared<ScratchFile>(scratch.folder)) {}

  std::uint64_t size() const { return held_->size() + file_->size() / sizeof(T); }

  void append(std::span<const T> values) {
    if (size() + values.size() <= most_) return held_->append(values);
    file_->append(std::as_bytes(std::span(*held_)));
    *held_ = {};
    file_->append(std::as_bytes(values));
  }

  // Call it after the last append. The stream may outlive the spool.
  ArrayStream<T> stream() const {
    if (file_->size() == 0) return ArrayStream<T>(*held_, held_);
    return {size(), [file = file_](std::uint64_t first, std::span<T> room) {
              file->read(first * sizeof(T), std::as_writable_bytes(room));
            }};
  }

 private:
  std::uint64_t most_;
  std::shared_ptr<Buffer<T>> held_ = std::make_shared<Buffer<T>>();
  std::shared_ptr<ScratchFile> file_;
};

}  // namespace tcim
