#pragma once

#include <filesystem>

#include "base/buffer.hpp"
#include "base/index_range.hpp"

namespace tcim {

// An array that is read piece by piece, so that it may lie in memory or in a file. Copies share one buffer.
template <class T>
class ArrayStream {
 public:
  static constexpr std::uint64_t kPiece = (std::uint64_t{1} << 20) / sizeof(T);

  ArrayStream() = default;

  // `owner` keeps the array alive.
  explicit ArrayStream(std::span<const T> array, std::shared_ptr<void> owner = {})
      : size_(array.size()), get_([array, owner = std::move(owner)](IndexRange range) {
          return array.subspan(range.begin, range.size());
        }) {}

  // read(first, entries) must fill `entries` with the array's entries from `first` on.
  ArrayStream(std::uint64_t size, std::function<void(std::uint64_t, std::span<T>)> read)
      : size_(size), get_([read = std::move(read), room = std::make_shared<Buffer<T>>()](IndexRange range) {
          room->resize(range.size());
          read(range.begin, *room);
          return std::span<const T>(*room);
        }) {}

  std::uint64_t size() const { return size_; }

  // The result is valid until the next read.
  std::span<const T> get(IndexRange range) const {
    return range.empty() ? std::span<const T>() : get_(range);
  }
  T operator[](std::uint64_t place) const { return get({place, place + 1})[0]; }

  // Calls visit(piece) for each piece of the part of `range` that lies within the array.
  template <class Visit>
  void for_each_piece(const Visit& visit, IndexRange range = {0, ~std::uint64_t{0}}) const {
    range = range.overlap({0, size_});
    for (; range.begin < range.end; range.begin += kPiece)
      visit(get({range.begin, std::min(range.end, range.begin + kPiece)}));
  }

  // For a sorted array, returns the first index whose entry is at least `value`, or else the size.
  std::uint64_t lower_bound(T value) const {
    IndexRange open{0, size_};
    while (!open.empty()) {
      const std::uint64_t middle = open.begin + open.size() / 2;
      open = (*this)[middle] < value ? IndexRange{middle + 1, open.end} : IndexRange{open.begin, middle};
    }
    return open.begin;
  }

  // A function that gives one entry after another, from `first` on.
  auto reader(std::uint64_t first = 0) const {
    return [this, first, rest = std::span<const T>()]() mutable {
      if (rest.empty()) rest = get({first, std::min(size_, first + kPiece)});
      ++first;
      return std::exchange(rest, rest.subspan(1))[0];
    };
  }

 private:
  std::uint64_t size_ = 0;
  std::function<std::span<const T>(IndexRange)> get_;
};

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
