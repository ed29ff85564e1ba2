#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "cluster/call.hpp"

namespace tcim {

// The memory that the ranks of one machine may use between them. All ranks make each call together. If a
// MemoryCeiling is in force, each call also divides the spare memory among the ranks' ceilings.
class MemoryBudget {
 public:
  // The call's limit, or else what the machine or its control group allows now.
  explicit MemoryBudget(const Call& call);

  // Fails unless this machine has room for its ranks' `more_bytes` beside what they hold.
  void require(double more_bytes, std::string_view purpose) const;

  // The bytes that each rank could still allocate: on this machine, and on the fullest machine.
  std::uint64_t own_spare() const;
  std::uint64_t spare_per_rank() const;

  // The most that this rank could hold if the others took no more.
  std::uint64_t room_alone() const;

  // Advice on a limit under which each rank's `more_bytes` would fit too.
  std::string limit_for(double more_bytes) const;

 private:
  std::uint64_t machine_use(std::uint64_t own_bytes) const;

  const Call& call_;
  std::uint64_t limit_;
  std::string_view limited_by_;
};

// Like Cluster::on_root, but rank 0 may use all the spare memory of its machine meanwhile.
void work_on_root(const Call& call, const std::function<void()>& work);

// The tightest memory limit on this process's control group or one above it. Tests pass another `root`.
std::optional<std::uint64_t> control_group_limit(const std::filesystem::path& root = "/");

}  // namespace tcim
