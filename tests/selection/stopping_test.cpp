#include "selection/stopping.hpp"

#include <gtest/gtest.h>

namespace tcim {
namespace {

TEST(Stopping, ARatioIsOutOfReachOnlyOnceItsLimitHasSettled) {
  EXPECT_TRUE(is_out_of_reach(0.9, 0.8, 0.785));
  EXPECT_FALSE(is_out_of_reach(0.9, 0.8, 0.775));
  EXPECT_FALSE(is_out_of_reach(0.81, 0.8, 0.785));
}

TEST(Stopping, AtARatio) {
  EXPECT_EQ(stop_at_ratio({1000, false, 50, 0.8, 0.6}, {0.6, false, false}), Verdict::Reached);
  EXPECT_EQ(stop_at_ratio({1000, false, 50, 0.8, 0.59}, {0.6, false, false}), Verdict::GoOn);
  EXPECT_EQ(stop_at_ratio({1000, true, 50, 0.8, 0.59}, {0.6, false, false}), Verdict::OutOfSamples);
  EXPECT_EQ(stop_at_ratio({1000, false, 50, 0.8, 0.79}, {0.9, true, false}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_ratio({1000, false, 50, 0.8, 0.79}, {0.9, false, false}), Verdict::GoOn);
  EXPECT_EQ(stop_at_ratio({1 << 25, false, 0, 1, 0}, {0.6, true, true}), Verdict::NoGain);
  EXPECT_EQ(stop_at_ratio({1 << 24, false, 0, 1, 0}, {0.6, true, true}), Verdict::GoOn);
}

TEST(Stopping, NearTheLimit) {
  EXPECT_EQ(stop_near_limit({1000, false, 50, 0.8, 0.7}, {0.6, true, true}, 0.05), Verdict::GoOn);
  EXPECT_EQ(stop_near_limit({1000, false, 50, 0.8, 0.76}, {0.6, true, true}, 0.05), Verdict::Reached);
  EXPECT_EQ(stop_near_limit({1000, true, 50, 0.8, 0.7}, {0.6, true, true}, 0.05), Verdict::Reached);
}

}  // namespace
}  // namespace tcim
