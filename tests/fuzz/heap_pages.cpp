// Stands in for base/buffer.cpp. The address sanitizer guards the heap and not mapped pages, so here a
// Buffer is a heap block of exactly its capacity.
#include <cstdlib>
#include <cstring>
#include <new>

#include "base/buffer.hpp"

namespace tcim {

Pages::~Pages() { std::free(start_); }

void Pages::grow(std::size_t bytes) { resize(std::max(bytes, 2 * bytes_)); }

void Pages::resize(std::size_t bytes) {
  void* const start = bytes > 0 ? std::calloc(bytes, 1) : nullptr;
  if (start == nullptr && bytes > 0) throw std::bad_alloc();
  if (start != nullptr && start_ != nullptr) std::memcpy(start, start_, std::min(bytes, bytes_));
  std::free(std::exchange(start_, start));
  bytes_ = bytes;
}

}  // namespace tcim
