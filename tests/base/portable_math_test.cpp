#include "base/portable_math.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace tcim {
namespace {

TEST(PortableMath, AgreesWithTheCLibrary) {
  for (int step = -3000; step <= 3000; ++step) {
    const double x = std::pow(1.0137, step);
    EXPECT_NEAR(portable::log(x), std::log(x), 1e-15 * (1 + std::abs(std::log(x))));
    EXPECT_NEAR(portable::exp(step * 0.1) / std::exp(step * 0.1), 1, 1e-13);
    EXPECT_NEAR(portable::pow(x, 1.0 / 3) / std::cbrt(x), 1, 1e-13);
    if (x >= 1) continue;
    EXPECT_NEAR(portable::log_one_minus(x) / std::log1p(-x), 1, 1e-14);
  }
}

TEST(PortableMath, LogChoose) {
  EXPECT_NEAR(portable::log_choose(5, 2), std::log(10), 1e-14);
  EXPECT_EQ(portable::log_choose(7, 7), 0);
  EXPECT_NEAR(portable::log_choose(75879, 50), std::lgamma(75880) - std::lgamma(51) - std::lgamma(75830),
              1e-7);
}

}  // namespace
}  // namespace tcim
