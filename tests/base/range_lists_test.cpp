#include "base/index_range.hpp"

#include <gtest/gtest.h>

namespace tcim {
namespace {

using Ranges = std::vector<IndexRange>;

TEST(RangeLists, FindsGapsAmongOverlappingRanges) {
  const Ranges held{{0, 12}, {5, 8}, {20, 30}, {25, 40}, {90, 200}};
  EXPECT_EQ(gaps_in({10, 100}, held), (Ranges{{12, 20}, {40, 90}}));
  EXPECT_EQ(gaps_in({50, 60}, held), (Ranges{{50, 60}}));
  EXPECT_EQ(gaps_in({21, 39}, held), Ranges{});
}

TEST(RangeLists, SharesOutGapsBeyondThirtyTwoBits) {
  constexpr std::uint64_t kFar = std::uint64_t{1} << 37;
  const Ranges gaps{{0, 10}, {kFar, 2 * kFar}};
  EXPECT_EQ(total_size(gaps), kFar + 10);
  EXPECT_EQ((IndexRange{0, kFar << 20}.part(1023, 1024)), (IndexRange{(kFar << 10) * 1023, kFar << 20}));
}

}  // namespace
}  // namespace tcim
