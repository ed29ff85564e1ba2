#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "cluster/cluster.hpp"

namespace tcim {

// The memory that the ranks of one machine may use between them. All ranks make each call together.
class MemoryBudget {
 public:
  // Without a `limit`: what the machine, or its control group, allows now.
  MemoryBudget(Cluster& cluster, std::optional<std::uint64_t> limit);

  // Fails unless this machine has room for its ranks' `more_bytes` beside what they hold.
  void require(double more_bytes, std::string_view purpose,
               std::string_view remedy = "use more machines, or a larger <<epsilon>>") const;

  // The bytes that each rank of the fullest machine could still take.
  std::uint64_t spare_per_rank() const;

 private:
  std::uint64_t machine_use(double more_bytes) const;

  Cluster& cluster_;
  std::uint64_t limit_;
  std::string_view limited_by_;
};

// The tightest memory limit on this process's control group or one above it. Tests pass another `root`.
std::optional<std::uint64_t> control_group_limit(const std::filesystem::path& root = "/");

// The most that this process has held at once.
std::uint64_t peak_bytes();

}  // namespace tcim
