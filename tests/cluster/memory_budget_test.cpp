#include "cluster/call.hpp"

#include <gtest/gtest.h>

#include "support/test_cluster.hpp"
#include "tcim/error.hpp"

namespace tcim {
namespace {

TEST(DistributedMemoryBudget, AddsUpTheRanksOfAMachine) {
  Cluster& cluster = *all_ranks();
  Call call(cluster);
  call.memory_limit = std::uint64_t{1000} << 30;
  const MemoryBudget budget(call);
  const double each = 1000 * 0x1p30 / cluster.machine_ranks();
  EXPECT_NO_THROW(cluster.together([&] { budget.require(0.9 * each, "a test"); }));
  EXPECT_THROW(cluster.together([&] { budget.require(1.1 * each, "a test"); }), RunError);
}

}  // namespace
}  // namespace tcim
