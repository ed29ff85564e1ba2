#include "cluster/memory_budget.hpp"

#include <gtest/gtest.h>

#include <fstream>

#include "support/scratch_folder.hpp"
#include "support/test_cluster.hpp"
#include "tcim/error.hpp"

namespace tcim {
namespace {

void write(const std::filesystem::path& file, const std::string& text) {
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file) << text;
}

TEST(ControlGroup, TakesTheTightestLimitAbove) {
  const ScratchFolder root(call_alone().cluster);
  EXPECT_EQ(control_group_limit(root.path()), std::nullopt);
  write(root / "proc/self/cgroup", "0::/slurm/job/step\n");
  write(root / "sys/fs/cgroup/slurm/job/step/memory.max", "max\n");
  write(root / "sys/fs/cgroup/slurm/job/memory.max", "5000\n");
  write(root / "sys/fs/cgroup/slurm/memory.max", "9000\n");
  EXPECT_EQ(control_group_limit(root.path()), 5000U);
}

TEST(ControlGroup, ReadsTheOlderLayout) {
  const ScratchFolder root(call_alone().cluster);
  write(root / "proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n");
  write(root / "sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(control_group_limit(root.path()), std::nullopt);
  write(root / "sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(control_group_limit(root.path()), 7000U);
}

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
