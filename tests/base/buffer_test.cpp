#include "base/buffer.hpp"

#include <gtest/gtest.h>

namespace tcim {
namespace {

TEST(Buffer, KeepsItsContentFromTheHeapToMappedPagesAndBack) {
  Buffer<std::uint32_t> numbers;
  for (std::uint32_t i = 0; i < 3'000'000; ++i) numbers.push_back(i);
  for (const std::size_t size : {3'000'000, 700'000, 100}) {
    numbers.resize(size);
    numbers.shrink_to_fit();
    for (std::uint32_t i = 0; i < size; ++i) ASSERT_EQ(numbers[i], i);
  }
  numbers.resize(5'000'000);
  EXPECT_EQ(std::count(numbers.begin() + 100, numbers.end(), 0U), 4'999'900);
}

}  // namespace
}  // namespace tcim
