#include "base/buffer.hpp"

#include <sys/mman.h>

#include <new>

namespace tcim {
namespace {

constexpr std::size_t kSmallStep = std::size_t{64} << 10;
constexpr std::size_t kHugePage = std::size_t{2} << 20;

}  // namespace

Pages::~Pages() {
  if (start_ != nullptr) munmap(start_, bytes_);
}

void Pages::resize(std::size_t bytes) {
  if (bytes == 0) {
    *this = Pages();
    return;
  }
  // Recent kernels align a mapping to huge pages when its size is a multiple of one.
  const std::size_t step = bytes > kHugePage / 2 ? kHugePage : kSmallStep;
  bytes = (bytes + step - 1) / step * step;
  void* start = start_ != nullptr
                    ? mremap(start_, bytes_, bytes, MREMAP_MAYMOVE)
                    : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  start_ = start;
  bytes_ = bytes;
  if (step == kHugePage) madvise(start_, bytes_, MADV_HUGEPAGE);
}

}  // namespace tcim
