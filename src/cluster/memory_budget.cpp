#include "cluster/memory_budget.hpp"

#include <fstream>
#include <string>

#include "base/text.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

constexpr std::uint64_t kNoLimit = std::uint64_t{1} << 62;

// From a line such as "VmHWM:  1234 kB".
std::optional<std::uint64_t> listed_bytes(const char* file, std::string_view key) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(key)) return std::stoull(line.substr(key.size())) * 1024;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::uint64_t> control_group_limit(const fs::path& root) {
  std::uint64_t tightest = kNoLimit;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    const bool unified = controllers.empty();
    if (!unified && controllers.find("memory") == std::string::npos) continue;
    const fs::path top = root / (unified ? "sys/fs/cgroup" : "sys/fs/cgroup/memory");
    for (fs::path folder = fs::path(group).relative_path();; folder = folder.parent_path()) {
      std::ifstream file(top / folder / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::uint64_t limit = 0; file >> limit) tightest = std::min(tightest, limit);
      if (folder.empty()) break;
    }
  }
  return tightest < kNoLimit ? std::optional(tightest) : std::nullopt;
}

std::uint64_t peak_bytes() { return listed_bytes("/proc/self/status", "VmHWM:").value_or(0); }

MemoryBudget::MemoryBudget(Cluster& cluster, std::optional<std::uint64_t> limit)
    : cluster_(cluster), limit_(limit.value_or(0)), limited_by_("<<memory>> allows") {
  if (limit) return;
  limit_ = machine_use(0) + listed_bytes("/proc/meminfo", "MemAvailable:").value_or(kNoLimit);
  limited_by_ = "the machine has free";
  if (const auto group = control_group_limit(); group && *group < limit_) {
    limit_ = *group;
    limited_by_ = "its control group allows";
  }
}

std::uint64_t MemoryBudget::machine_use(double more_bytes) const {
  std::uint64_t bytes = listed_bytes("/proc/self/status", "RssAnon:").value_or(0) +
                        static_cast<std::uint64_t>(std::min(more_bytes, 0x1p52));
  cluster_.sum_on_machine(std::span(&bytes, 1));
  return bytes + cluster_.window_bytes;
}

void MemoryBudget::require(double more_bytes, std::string_view purpose, std::string_view remedy) const {
  const std::uint64_t needed = machine_use(more_bytes);
  if (needed <= limit_) return;
  fail("not enough memory: with {}, the job needs about {} on a machine, but {} {}; {}", purpose,
       in_bytes(static_cast<double>(needed)), limited_by_, in_bytes(static_cast<double>(limit_)), remedy);
}

std::uint64_t MemoryBudget::spare_per_rank() const {
  const std::uint64_t spare = (limit_ - std::min(limit_, machine_use(0))) / cluster_.machine_ranks();
  return cluster_.min_of(spare);
}

}  // namespace tcim
