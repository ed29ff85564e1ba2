// A MemoryBudget compares forecasts with the limit, so that a job that cannot fit is refused early. A
// MemoryCeiling enforces the limit: each large Buffer checks it before growing, and long work whenever it
// reports progress. While much room is left, those checks seldom ask the kernel.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/memory_ceiling.hpp"
#include "cluster/call.hpp"

namespace tcim {

// The memory that the ranks of one machine may use between them. All ranks make each call together. If a
// MemoryCeiling is in force, each call also divides the spare memory among the ranks' ceilings.
class MemoryBudget {
 public:
  // The call's limit, or else what the machine, its control group or Slurm allows now.
  explicit MemoryBudget(const Call& call);

  // Fails unless this machine has room for its ranks' `more_bytes` beside what they hold.
  void require(double more_bytes, std::string_view purpose) const;

  // Holds this rank to the limit while it lives. The next call gives each rank its part.
  MemoryCeiling ceiling() const;

  // The bytes that each rank could still allocate: on this machine, and on the fullest machine.
  std::uint64_t own_spare() const;
  std::uint64_t spare_per_rank() const;

  // How many of this rank's threads can have `bytes_each` beside `other_bytes`; at least 1.
  unsigned threads_that_fit(double bytes_each, double other_bytes = 0) const;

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

// What the job has asked of Slurm for each machine. A site need not enforce that with a control group.
std::optional<std::uint64_t> slurm_memory_limit();

}  // namespace tcim
