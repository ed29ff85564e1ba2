// The limits that Linux control groups, of version 1 or 2, put on this process. A group above its own counts
// too. Tests pass another `root`.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace tcim {

struct GroupMemory {
  std::uint64_t limit;
  std::uint64_t free;  // What all its processes have left of that. The page cache counts as free.
};

// Of the group that has the least free.
std::optional<GroupMemory> control_group_memory(const std::filesystem::path& root = "/");

// The tightest quota of processor time, in cores.
std::optional<double> control_group_cores(const std::filesystem::path& root = "/");

}  // namespace tcim
