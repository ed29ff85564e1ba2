#include "algorithms/stopping.hpp"

#include <gtest/gtest.h>

namespace tcim {
namespace {

TEST(Stopping, ARatioIsOutOfReachOnlyOnceItsLimitHasSettled) {
  EXPECT_TRUE(is_out_of_reach(0.9, 0.8, 0.785));
  EXPECT_FALSE(is_out_of_reach(0.9, 0.8, 0.775));
  EXPECT_FALSE(is_out_of_reach(0.81, 0.8, 0.785));
}

// Its absolute gap is 9.
Round round_with(double limit, double ratio, double relative_gap = 1, std::uint64_t samples = 1000,
                 double score = 500) {
  return {samples, false, score, limit, ratio, 9, relative_gap};
}

Round as_last(Round round) {
  round.is_last = true;
  return round;
}

TEST(Stopping, AtARatio) {
  EXPECT_EQ(stop_at_ratio(round_with(0.8, 0.6), {0.6, 1, false, false}), Verdict::Reached);
  EXPECT_EQ(stop_at_ratio(round_with(0.8, 0.59), {0.6, 1, false, false}), Verdict::GoOn);
  EXPECT_EQ(stop_at_ratio(round_with(0.8, 0.59), {0.6, 9, false, false}), Verdict::Settled);
  EXPECT_EQ(stop_at_ratio(as_last(round_with(0.8, 0.59)), {0.6, 1, false, false}), Verdict::OutOfSamples);
  EXPECT_EQ(stop_at_ratio(round_with(0.8, 0.79), {0.9, 1, true, false}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_ratio(round_with(0.8, 0.79), {0.9, 1, false, false}), Verdict::GoOn);
  EXPECT_EQ(stop_at_ratio(round_with(1, 0, 1, 1 << 25, 0), {0.6, 1, true, true}), Verdict::NoGain);
  EXPECT_EQ(stop_at_ratio(round_with(1, 0, 1, 1 << 24, 0), {0.6, 1, true, true}), Verdict::GoOn);
}

TEST(Stopping, ARatioThatNeedsTooManySamplesIsGivenUp) {
  EXPECT_EQ(stop_at_ratio(round_with(1, 0.7), {1, 1, true, true}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_ratio(round_with(1, 0.7), {0.99, 1, true, true}), Verdict::GoOn);
  EXPECT_EQ(stop_at_ratio(round_with(0.8, 0.79), {0.8, 1, true, true}), Verdict::OutOfReach);
}

TEST(Stopping, AtAGap) {
  EXPECT_EQ(stop_at_gap(round_with(1, 0.9, 0.01), {0.01, 1}), Verdict::Reached);
  EXPECT_EQ(stop_at_gap(round_with(1, 0.9, 0.011), {0.01, 1}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(1, 0, 0.9), {0.01, 9}), Verdict::Reached);
  EXPECT_EQ(stop_at_gap(as_last(round_with(1, 0.9, 0.011)), {0.01, 1}), Verdict::OutOfSamples);
  EXPECT_EQ(stop_at_gap(round_with(1, 0, 0.9, 1 << 26, 99), {0.01, 1}), Verdict::NoGain);
  EXPECT_EQ(stop_at_gap(round_with(1, 0, 0.9, 1 << 26, 100), {0.01, 1}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(1, 0, 0.9, 1 << 25, 99), {0.01, 1}), Verdict::GoOn);
}

TEST(Stopping, AGapIsGivenUpNearAHighFloor) {
  EXPECT_EQ(stop_at_gap(round_with(0.996, 0.9, 0.011), {0.01, 1}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(0.9921, 0.9, 0.011), {0.01, 1}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(0.9919, 0.9, 0.012), {0.01, 1}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_gap(round_with(0.9919, 0.9, 0.013), {0.01, 1}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(0.8, 0.7, 0.229), {0.01, 1}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_gap(round_with(0.8, 0.7, 0.231), {0.01, 1}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(0.96, 0.9, 0.059), {0.01, 1}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_gap(round_with(0.96, 0.9, 0.061), {0.01, 1}), Verdict::GoOn);
}

TEST(Stopping, TheDefaultKeepsItsRatio) {
  EXPECT_EQ(stop_at_gap(round_with(0.56, 0.52, 0.45), {0.03, 1, 0.53}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(0.56, 0.53, 0.45), {0.03, 1, 0.53}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_gap(round_with(0.5, 0.49, 0.51), {0.03, 1, 0.53}), Verdict::OutOfReach);
  EXPECT_EQ(stop_at_gap(round_with(1, 0.53, 0.3, 1 << 24), {0.03, 1, 0.53}), Verdict::Settled);
  EXPECT_EQ(stop_at_gap(round_with(1, 0.52, 0.3, 1 << 24), {0.03, 1, 0.53}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(1, 0.53, 0.3, 1 << 23), {0.03, 1, 0.53}), Verdict::GoOn);
  EXPECT_EQ(stop_at_gap(round_with(1, 0.53, 0.3, 1 << 24), {0.03, 1}), Verdict::GoOn);
}

}  // namespace
}  // namespace tcim
