#include "base/random.hpp"

#include <gtest/gtest.h>

namespace tcim {
namespace {

TEST(Random, IsSplitMix64) {
  EXPECT_EQ(random_at(0, 0), 0xE220A8397B1DCDAF);
  EXPECT_EQ(random_at(0, 1), 0x6E789E6AA1B965F4);
  EXPECT_EQ(random_at(1234567, 0), 6457827717110365317U);
}

TEST(Random, RangesHoldAtTheExtremes) {
  EXPECT_EQ(random_below(0, 10), 0U);
  EXPECT_EQ(random_below(~std::uint64_t{0}, 10), 9U);
  EXPECT_EQ(random_fraction(0), 1);
  EXPECT_EQ(random_fraction(~std::uint64_t{0}), 0x1p-52);
}

}  // namespace
}  // namespace tcim
