#include "base/environment.hpp"

#include <gtest/gtest.h>

#include <fstream>

#include "support/scratch_folder.hpp"
#include "support/test_cluster.hpp"

namespace tcim {
namespace {

class ControlGroup : public testing::Test {
 protected:
  void write(const std::string& file, const std::string& text) const {
    std::filesystem::create_directories((root_ / file).parent_path());
    std::ofstream(root_ / file) << text;
  }

  using Amounts = std::pair<std::uint64_t, std::uint64_t>;
  std::optional<Amounts> memory() const {
    const std::optional<GroupMemory> group = control_group_memory(root_.path());
    return group ? std::optional(Amounts(group->limit, group->free)) : std::nullopt;
  }

  std::optional<double> cores() const { return control_group_cores(root_.path()); }

 private:
  const ScratchFolder root_{call_alone().cluster};
};

TEST_F(ControlGroup, TakesTheTightestLimitAbove) {
  EXPECT_EQ(memory(), std::nullopt);
  write("proc/self/cgroup", "0::/slurm/job/step\n");
  write("sys/fs/cgroup/slurm/job/step/memory.max", "max\n");
  write("sys/fs/cgroup/slurm/job/memory.max", "5000\n");
  write("sys/fs/cgroup/slurm/memory.max", "9000\n");
  EXPECT_EQ(memory(), Amounts(5000, 5000));
  write("sys/fs/cgroup/slurm/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(cores(), std::nullopt);
  write("sys/fs/cgroup/slurm/job/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/slurm/cpu.max", "200000 50000\n");
  EXPECT_EQ(cores(), 2.5);
}

TEST_F(ControlGroup, LeavesOutWhatItsProcessesHoldButNotTheirPageCache) {
  write("proc/self/cgroup", "0::/user/job\n");
  write("sys/fs/cgroup/user/job/memory.max", "5000\n");
  write("sys/fs/cgroup/user/job/memory.stat", "anon 1000\nfile 3500\nshmem 500\nanon_thp 800\n");
  EXPECT_EQ(memory(), Amounts(5000, 3500));
  write("sys/fs/cgroup/user/memory.max", "9000\n");
  write("sys/fs/cgroup/user/memory.stat", "anon 7000\nfile 2000\nshmem 500\n");
  EXPECT_EQ(memory(), Amounts(9000, 1500));
}

TEST_F(ControlGroup, ReadsTheOlderLayout) {
  write("proc/self/cgroup", "6:cpuset:/job\n5:cpu,cpuacct:/other\n4:memory:/job\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(memory(), std::nullopt);
  write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "7000\n");
  write("sys/fs/cgroup/memory/job/memory.stat", "rss 10\ntotal_cache 4000\ntotal_rss 2000\n");
  EXPECT_EQ(memory(), Amounts(7000, 5000));
  for (const std::string group : {"", "other/", "job/"})
    write("sys/fs/cgroup/cpu/" + group + "cpu.cfs_period_us", "1000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "1000\n");
  EXPECT_EQ(cores(), std::nullopt);
  write("sys/fs/cgroup/cpu/other/cpu.cfs_quota_us", "3000\n");
  EXPECT_EQ(cores(), 3);
}

}  // namespace
}  // namespace tcim
