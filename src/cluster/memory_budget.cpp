#include "cluster/memory_budget.hpp"

#include <fstream>
#include <string>

#include "base/memory_ceiling.hpp"
#include "base/text.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

constexpr std::uint64_t kNoLimit = std::uint64_t{1} << 62;

std::uint64_t own_bytes_with(double more_bytes) {
  return private_bytes() + static_cast<std::uint64_t>(std::min(more_bytes, 0x1p52));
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

MemoryBudget::MemoryBudget(const Call& call)
    : call_(call), limit_(call.memory_limit.value_or(0)), limited_by_("<<memory>> allows") {
  if (call.memory_limit) return;
  const std::uint64_t available = available_bytes();
  limit_ = machine_use(private_bytes()) + (available > 0 ? available : kNoLimit);
  limited_by_ = "the machine has free";
  if (const auto group = control_group_limit(); group && *group < limit_) {
    limit_ = *group;
    limited_by_ = "its control group allows";
  }
}

std::uint64_t MemoryBudget::machine_use(std::uint64_t own_bytes) const {
  std::uint64_t bytes = own_bytes;
  call_.cluster.sum_on_machine(std::span(&bytes, 1));
  bytes += call_.cluster.window_bytes;
  if (bytes <= limit_) MemoryCeiling::move_to(own_bytes + (limit_ - bytes) / call_.cluster.machine_ranks());
  return bytes;
}

void MemoryBudget::require(double more_bytes, std::string_view purpose) const {
  const std::uint64_t needed = machine_use(own_bytes_with(more_bytes));
  if (needed <= limit_) return;
  fail("not enough memory: with {}, the job needs about {} on a machine, but {} {}; {}", purpose,
       in_bytes(static_cast<double>(needed)), limited_by_, in_bytes(static_cast<double>(limit_)),
       call_.memory_advice());
}

std::uint64_t MemoryBudget::own_spare() const {
  return (limit_ - std::min(limit_, machine_use(private_bytes()))) / call_.cluster.machine_ranks();
}

std::uint64_t MemoryBudget::spare_per_rank() const { return call_.cluster.min_of(own_spare()); }

std::uint64_t MemoryBudget::room_alone() const {
  const std::uint64_t own = private_bytes();
  return limit_ - std::min(limit_, machine_use(own) - own);
}

std::string MemoryBudget::limit_for(double more_bytes) const {
  // Forecasts leave out small things, and a ceiling counts spare room too.
  constexpr std::uint64_t kMegabytesToSpare = 16;
  const std::uint64_t megabytes = call_.cluster.max_of(machine_use(own_bytes_with(1.125 * more_bytes))) >> 20;
  return fmt::format("{} <<memory={}M>>", call_.memory_limit ? "pass" : "use machines that allow",
                     megabytes + kMegabytesToSpare);
}

void work_on_root(const Call& call, const std::function<void()>& work) {
  if (!call.memory_limit) return call.cluster.on_root(work);
  const MemoryBudget budget(call);
  MemoryCeiling::move_to(budget.room_alone());
  call.cluster.on_root(work);
  budget.require(0, "the graph");
}

}  // namespace tcim
