#include "base/buffer.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

namespace tcim {

Pages::~Pages() {
  if (deserves_huge_pages(bytes_)) {
    munmap(start_, bytes_);
  } else {
    std::free(start_);
  }
}

void Pages::grow(std::size_t bytes) {
  // Growing on the heap copies, so it takes large steps. Under a MemoryCeiling spare capacity counts as used.
  const std::size_t spare =
      !deserves_huge_pages(bytes_) ? 3 * bytes_ : bytes_ / (MemoryCeiling::can_spare(bytes_ / 2) ? 2 : 16);
  resize(std::max(bytes, bytes_ + spare));
}

void Pages::resize(std::size_t bytes) {
  constexpr std::size_t kSmallPage = std::size_t{64} << 10;
  // Recent kernels align a mapping to huge pages when its size is a multiple of one. What shrinks stays put.
  const std::size_t unit = bytes < bytes_ ? kSmallPage : kHugePage;
  if (deserves_huge_pages(bytes)) bytes = (bytes + unit - 1) / unit * unit;
  std::unique_lock<std::mutex> room;
  if (deserves_huge_pages(bytes) && bytes > bytes_) room = MemoryCeiling::make_room(bytes - bytes_);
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
