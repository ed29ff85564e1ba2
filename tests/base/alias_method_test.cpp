#include "base/variates.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <random>
#include <vector>

namespace tcim {
namespace {

TEST(AliasMethod, GivesEachPlaceItsWeight) {
  std::mt19937_64 random(1);
  AliasMethod method;
  for (std::size_t size = 1; size < 200; ++size) {
    std::vector<double> weights(size, 1);
    for (double& weight : std::span(weights).subspan(1))
      weight = random() % 4 == 0 ? 0 : 1e3 / static_cast<double>(1 + random() % 1000);
    const double mean = std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(size);
    for (double& weight : weights) weight /= mean;

    std::vector<double> used_up = weights;
    std::vector<double> drawn(size, 1);
    method.pair_up(used_up, [&](std::uint32_t place, double chance, std::uint32_t alias) {
      EXPECT_TRUE(chance >= 0 && chance < 1);
      drawn[place] -= 1 - chance;
      drawn[alias] += 1 - chance;
    });
    for (std::size_t place = 0; place < size; ++place) ASSERT_NEAR(drawn[place], weights[place], 1e-9);
  }
}

}  // namespace
}  // namespace tcim
