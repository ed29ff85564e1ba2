#include "base/buffer.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

#include "base/touch_ahead.hpp"

namespace tcim {

Pages::~Pages() {
  touching_.reset();
  if (deserves_huge_pages(bytes_)) {
    munmap(start_, bytes_);
  } else {
    std::free(start_);
  }
}

void Pages::grow(std::size_t bytes) {
  // On the heap, each step is a copy onto fresh pages, so there it takes few. A ceiling counts spare room
  // too.
  const std::size_t spare =
      !deserves_huge_pages(bytes_) ? 3 * bytes_ : bytes_ / (MemoryCeiling::is_in_force() ? 16 : 2);
  resize(std::max(bytes, bytes_ + spare));
}

void Pages::touch_ahead(std::size_t first, std::size_t bytes) {
  touching_.reset();
  if (deserves_huge_pages(bytes))
    touching_ = std::make_shared<TouchAhead>(static_cast<std::byte*>(start_) + first, bytes);
}

void Pages::resize(std::size_t bytes) {
  touching_.reset();
  // Recent kernels align a mapping to huge pages when its size is a multiple of one.
  if (deserves_huge_pages(bytes)) bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  if (deserves_huge_pages(bytes) && bytes > bytes_) MemoryCeiling::make_room(bytes - bytes_);
  if (deserves_huge_pages(bytes) && deserves_huge_pages(bytes_)) {
    void* const moved = mremap(start_, bytes_, bytes, MREMAP_MAYMOVE);
    if (moved == MAP_FAILED) throw std::bad_alloc();
    start_ = moved;
    bytes_ = bytes;
    return;
  }
  Pages other;
  if (bytes > 0) {
    void* const start = deserves_huge_pages(bytes)
                            ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                            : std::calloc(bytes, 1);
    if (start == MAP_FAILED || start == nullptr) throw std::bad_alloc();
    if (deserves_huge_pages(bytes)) madvise(start, bytes, MADV_HUGEPAGE);
    if (bytes_ > 0) std::memcpy(start, start_, std::min(bytes, bytes_));
    other.start_ = start;
    other.bytes_ = bytes;
  }
  *this = std::move(other);
}

}  // namespace tcim
