// Arrays that may hold gigabytes. Unlike std::vector, large ones grow without copying, use no memory for
// untouched pages, and lie on huge pages where the kernel offers them.
#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "base/progress.hpp"

namespace tcim {

// A run that has an answer already may catch this, and end with that.
struct OutOfMemory : RunError {
  using RunError::RunError;
};

// A hard limit on this process's memory. Forecasts refuse most jobs that cannot fit, early and with advice;
// this limit catches whatever they miss.
//
// Each large Buffer checks it before growing, and long work checks it when reporting progress. It counts
// committed memory, touched or not, so an allocation that was allowed cannot pass the limit later.
class MemoryCeiling {
 public:
  // The limit holds until the object is destroyed. `refusal` returns the text of the error.
  MemoryCeiling(std::uint64_t bytes, std::function<std::string()> refusal);
  MemoryCeiling(const MemoryCeiling&) = delete;
  MemoryCeiling& operator=(const MemoryCeiling&) = delete;
  ~MemoryCeiling();

  // The ceiling of this thread, or null. A helper thread shares that of the thread that it helps.
  static MemoryCeiling* in_force();
  static void share(MemoryCeiling* ceiling);

  // These do nothing where none is in force.
  static bool is_in_force() { return in_force() != nullptr; }
  static void move_to(std::uint64_t bytes);

  // Whether that much spare capacity is small beside the room that is left, so that it does no harm.
  static bool can_spare(std::uint64_t bytes) { return !is_in_force() || bytes < in_force()->room_ / 64; }

  // Throws OutOfMemory unless that many more bytes fit. Other threads wait for room while the lock is held.
  static std::unique_lock<std::mutex> make_room(std::uint64_t bytes);

  // What `commit` commits does not count. It is for memory that stays untouched, such as a thread's stack.
  static void exempt(const std::function<void()>& commit);

  // Throws if the limit has been passed. Asking the kernel is slow, so it asks at most once a millisecond,
  // and far less often while there is much room.
  static void check_periodically();

 private:
  // Asks the kernel, and returns whether that many more bytes fit.
  bool measure(std::uint64_t more_bytes);

  std::uint64_t bytes_;
  std::function<std::string()> refusal_;
  std::uint64_t idle_bytes_;  // committed but untouched at the start, such as the stacks of MPI's threads
  std::atomic<std::uint64_t> room_ = 0;  // when it was last measured
  std::uint64_t granted_ = 0;            // since then
  MemoryCeiling* outer_;
  Stopwatch since_check_;
  std::mutex mutex_;
};

// This process's resident anonymous memory, and the peak of all its resident memory.
std::uint64_t private_bytes();
std::uint64_t peak_bytes();

// What the machine could give without swapping; 0 if unknown.
std::uint64_t available_bytes();

// What `ulimit -v` leaves of this process's address space, if it sets a limit.
std::optional<std::uint64_t> address_space_left();

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

// Smaller blocks come from the heap, which reuses pages that are already mapped.
constexpr bool deserves_huge_pages(std::size_t bytes) { return bytes > kHugePage / 2; }

// Anonymous memory, zero until written.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept
      : start_(std::exchange(other.start_, nullptr)), bytes_(std::exchange(other.bytes_, 0)) {}
  Pages& operator=(Pages&& other) noexcept {
    std::swap(start_, other.start_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Pages();

  void* start() const { return start_; }
  std::size_t bytes() const { return bytes_; }

  // Grows or shrinks to at least `bytes`, keeping the content. May move. Throws std::bad_alloc, or what
  // a MemoryCeiling does.
  void resize(std::size_t bytes);

  // Like resize(), but with spare capacity.
  void grow(std::size_t bytes);

 private:
  void* start_ = nullptr;
  std::size_t bytes_ = 0;
};

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) { resize(size); }
  Buffer(Buffer&& other) noexcept : pages_(std::move(other.pages_)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    pages_ = std::move(other.pages_);
    std::swap(size_, other.size_);
    return *this;
  }

  T* data() { return static_cast<T*>(pages_.start()); }
  const T* data() const { return static_cast<const T*>(pages_.start()); }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](std::size_t i) { return data()[i]; }
  const T& operator[](std::size_t i) const { return data()[i]; }

  void reserve(std::size_t capacity) {
    if (capacity * sizeof(T) > pages_.bytes()) pages_.grow(capacity * sizeof(T));
  }

  // Reserves capacity that may never be used, unless memory is short.
  void expect(std::size_t capacity) {
    if (MemoryCeiling::can_spare(capacity * sizeof(T))) reserve(capacity);
  }

  // New elements are zero only where the buffer has never been written.
  void resize(std::size_t size) {
    reserve(size);
    size_ = size;
  }

  void assign(std::size_t size, const T& value) {
    resize(size);
    std::fill(begin(), end(), value);
  }

  void push_back(const T& value) {
    reserve(size_ + 1);
    data()[size_++] = value;
  }

  void append(std::span<const T> values) {
    resize(size_ + values.size());
    std::copy(values.begin(), values.end(), end() - values.size());
  }

  void clear() { size_ = 0; }
  void shrink_to_fit() { pages_.resize(size_ * sizeof(T)); }

 private:
  Pages pages_;
  std::size_t size_ = 0;
};

// Views records that consist of 64-bit integers as arrays of those, for storing or summing them.
template <class Record>
inline constexpr std::size_t kWordsIn = sizeof(Record) / sizeof(std::uint64_t);

template <class Record, std::size_t Extent>
auto as_words(std::span<Record, Extent> records) {
  static_assert(std::has_unique_object_representations_v<Record> &&
                alignof(Record) == alignof(std::uint64_t));
  using Word = std::conditional_t<std::is_const_v<Record>, const std::uint64_t, std::uint64_t>;
  return std::span(reinterpret_cast<Word*>(records.data()), records.size() * kWordsIn<Record>);
}

}  // namespace tcim
