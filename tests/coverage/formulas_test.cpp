// Each expected value was worked out from the papers' formulas in 40-digit decimals, apart from the code.
#include "coverage/formulas.hpp"

#include <gtest/gtest.h>

#include "tcim/error.hpp"

namespace tcim {
namespace {

constexpr Guarantee kUsual{75879, 50, 0.1, 1};
constexpr Guarantee kOdd{1000, 3, 0.25, 2.5};

TEST(Formulas, EstimateLB) {
  const TcimFormulas usual(kUsual);
  const TcimFormulas odd(kOdd);
  EXPECT_EQ(usual.estimate_rounds(), 15);
  EXPECT_EQ(odd.estimate_rounds(), 8);
  EXPECT_EQ(usual.estimate_samples(1), 182U);
  EXPECT_EQ(usual.estimate_samples(5), 2904U);
  EXPECT_EQ(odd.estimate_samples(5), 3969U);
  EXPECT_EQ(odd.estimated_bound(3, 0.125), std::nullopt);
  EXPECT_EQ(odd.estimated_bound(3, 0.1875), 93.75);
}

TEST(Formulas, RefineLB) {
  EXPECT_EQ(TcimFormulas(kUsual).refine_samples(7), 3428684U);
  EXPECT_EQ(TcimFormulas(kOdd).refine_samples(7), 3907U);
  EXPECT_NEAR(TcimFormulas(kUsual).refined_bound(7, 500), 384.77505709923764, 1e-9);
  EXPECT_NEAR(TcimFormulas(kOdd).refined_bound(7, 500), 196.64798287918296, 1e-9);
  EXPECT_EQ(TcimFormulas(kOdd).refined_bound(200, 500), 200);
}

TEST(Formulas, NodeSelection) {
  EXPECT_EQ(TcimFormulas(kUsual).final_samples(7), 3789952174U);
  EXPECT_EQ(TcimFormulas(kOdd).final_samples(7), 738085U);
  EXPECT_NEAR(TcimFormulas(kOdd).least_spread(100), 55.3105488974988, 1e-9);
  EXPECT_THROW(TcimFormulas(kUsual).final_samples(0.01), RunError);
}

TEST(Formulas, PoolsDoubleFromTheFirstSizeToTheWorstCase) {
  using Sizes = std::vector<std::uint64_t>;
  const Sizes usual = OpimFormulas(kUsual, std::nullopt).pool_sizes();
  EXPECT_EQ((Sizes{usual.size(), usual[0], usual[1], usual.back()}), (Sizes{19, 700, 1400, 106123080}));
  const Sizes odd = OpimFormulas(kOdd, std::nullopt).pool_sizes();
  EXPECT_EQ((Sizes{odd.size(), odd[0], odd.back()}), (Sizes{14, 118, 625905}));
  EXPECT_EQ(OpimFormulas(kOdd, 300).pool_sizes(), (Sizes{118, 236, 300}));
  EXPECT_EQ(OpimFormulas(kOdd, 100).pool_sizes(), Sizes{100});
}

TEST(Formulas, CertifiedBounds) {
  const OpimFormulas usual(kUsual, std::nullopt);
  const OpimFormulas odd(kOdd, std::nullopt);
  EXPECT_NEAR(usual.lower(400), 299.15634387146736, 1e-9);
  EXPECT_NEAR(odd.lower(400), 283.6138388868739, 1e-9);
  EXPECT_EQ(odd.lower(1), 0);
  EXPECT_NEAR(usual.upper(400), 526.8928220065496, 1e-9);
  EXPECT_NEAR(odd.upper(400), 552.3346738401864, 1e-9);
  EXPECT_NEAR(odd.upper(0), 42.014115631477424, 1e-9);
  EXPECT_EQ(OpimFormulas(kOdd, 300).upper(400), odd.upper(400));  // So a limit can repeat a run.
}

}  // namespace
}  // namespace tcim
