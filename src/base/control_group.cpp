#include "base/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <string>

namespace tcim {
namespace fs = std::filesystem;
namespace {

// Calls visit(folder, is_version_2) for this process's group under the controller, and for each above it.
template <class Visit>
void for_each_group(const fs::path& root, const std::string& controller, const Visit& visit) {
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 && (',' + controllers + ',').find(',' + controller + ',') == std::string::npos)
      continue;
    const fs::path top = root / "sys/fs/cgroup" / (is_version_2 ? "" : controller);
    for (fs::path folder = fs::path(group).relative_path();; folder = folder.parent_path()) {
      visit(top / folder, is_version_2);
      if (folder.empty()) break;
    }
  }
}

}  // namespace

std::optional<GroupMemory> control_group_memory(const fs::path& root) {
  std::optional<GroupMemory> tightest;
  for_each_group(root, "memory", [&](const fs::path& folder, bool is_version_2) {
    constexpr std::uint64_t kUnlimited = std::uint64_t{1} << 62;
    std::uint64_t limit = 0;
    if (!(std::ifstream(folder / (is_version_2 ? "memory.max" : "memory.limit_in_bytes")) >> limit) ||
        limit >= kUnlimited)
      return;
    std::uint64_t free = limit;
    std::ifstream amounts(folder / "memory.stat");
    std::string name;
    for (std::uint64_t bytes = 0; amounts >> name >> bytes;) {
      if (name == (is_version_2 ? "anon" : "total_rss") || name == (is_version_2 ? "shmem" : "total_shmem"))
        free -= std::min(free, bytes);
    }
    if (!tightest || free < tightest->free) tightest = {limit, free};
  });
  return tightest;
}

std::optional<double> control_group_cores(const fs::path& root) {
  std::optional<double> tightest;
  for_each_group(root, "cpu", [&](const fs::path& folder, bool is_version_2) {
    double quota = 0;
    double period = 0;
    if (is_version_2) {
      std::ifstream(folder / "cpu.max") >> quota >> period;
    } else if (std::ifstream(folder / "cpu.cfs_quota_us") >> quota) {
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) tightest = std::min(quota / period, tightest.value_or(quota / period));
  });
  return tightest;
}

}  // namespace tcim
