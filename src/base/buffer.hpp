// Arrays that may hold gigabytes. Unlike std::vector, large ones grow without copying, use no memory for
// untouched pages, and lie on huge pages where the kernel offers them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include "base/memory_ceiling.hpp"

namespace tcim {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

// Smaller blocks come from the heap, which reuses pages that are already mapped.
constexpr bool deserves_huge_pages(std::size_t bytes) { return bytes > kHugePage / 2; }

class Prefaulter;

// Anonymous memory, zero until written.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept
      : start_(std::exchange(other.start_, nullptr)),
        bytes_(std::exchange(other.bytes_, 0)),
        prefaulter_(std::move(other.prefaulter_)) {}
  Pages& operator=(Pages&& other) noexcept {
    std::swap(start_, other.start_);
    std::swap(bytes_, other.bytes_);
    std::swap(prefaulter_, other.prefaulter_);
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

  // Has another thread take the page faults of these bytes, which are about to be filled.
  void prefault(std::size_t first, std::size_t bytes);

 private:
  void* start_ = nullptr;
  std::size_t bytes_ = 0;
  std::shared_ptr<Prefaulter> prefaulter_;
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

  // Reserves capacity for `more` elements, and has another thread fault its pages in.
  void make_ready(std::size_t more) {
    reserve(size_ + more);
    pages_.prefault(size_ * sizeof(T), more * sizeof(T));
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

}  // namespace tcim
