#include "cluster/machine_memory.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <cstdint>

#include "base/buffer.hpp"

namespace tcim {
namespace {

std::uintptr_t place_in_huge_page(const std::byte* byte) {
  return reinterpret_cast<std::uintptr_t>(byte) % kHugePage;
}

// Whether huge pages then come is up to the kernel and its free memory, so only their condition is tested.
TEST(HugeView, ShowsTheSameBytesWhereHugePagesCanLie) {
  constexpr std::size_t kBytes = 3 * kHugePage;
  constexpr std::size_t kRoom = kBytes + 2 * kHugePage;
  constexpr std::size_t kSkipped = 100;
  auto* room = static_cast<std::byte*>(mmap(nullptr, kRoom, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_NE(room, MAP_FAILED);
  std::byte* const askew = room + (kHugePage - place_in_huge_page(room)) + kHugePage / 2;
  ASSERT_EQ(mmap(askew, kBytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | MAP_FIXED, -1, 0),
            askew);
  const std::span<std::byte> shared(askew + kSkipped, kBytes - kSkipped);
  shared.front() = std::byte{7};
  {
    const HugeView view(shared);
    view.collapse(0, 1);
    EXPECT_EQ(place_in_huge_page(view.bytes().data()), kSkipped);
    EXPECT_EQ(view.bytes().front(), std::byte{7});
    view.bytes().back() = std::byte{9};
  }
  EXPECT_EQ(shared.back(), std::byte{9});
  munmap(room, kRoom);
}

}  // namespace
}  // namespace tcim
