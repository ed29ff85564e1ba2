#include "base/touch_ahead.hpp"

#include <sys/mman.h>

#include <memory>

namespace tcim {
namespace {

constexpr std::size_t kStep = std::size_t{2} << 20;
constexpr int kAdvisePopulateWrite = 23;  // MADV_POPULATE_WRITE, which older headers lack

}  // namespace

TouchAhead::TouchAhead(void* first, std::size_t bytes) {
  if (std::align(kStep, kStep, first, bytes) == nullptr) return;
  // Where no thread can be had, the work is deferred, and so never done.
  touching_ = std::async(std::launch::async | std::launch::deferred, [=, this] {
    for (std::size_t done = 0; done + kStep <= bytes && !called_off_; done += kStep) {
      if (madvise(static_cast<std::byte*>(first) + done, kStep, kAdvisePopulateWrite) != 0) return;
    }
  });
}

}  // namespace tcim
