// What the system says of this process: what started it, and what limits it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

namespace tcim {

// If this variable is set to anything but 0, the process runs alone, whatever started it.
inline constexpr const char* kAloneVariable = "TCIM_ALONE";

// What started this process, going by the variables that launchers set.
struct Launcher {
  // The process manager interface through which MPI finds its peers.
  enum Interface { OpenMpi, Hydra, Pmi, Pmix, Cray, SlurmAlone };

  Interface interface;
  std::string_view variable;  // the environment variable that identified the launcher
  std::uint64_t rank;
  std::optional<std::uint64_t> copies;

  // Returns the innermost launcher, as mpirun may run in a Slurm step, or nothing if the process runs alone.
  static std::optional<Launcher> of_this_process();

  // For copies that must fail without MPI to join them. Only the first says why, and a launcher may end it as
  // soon as another fails, so the others wait a few seconds.
  void let_first_copy_speak() const;
};

std::optional<std::uint64_t> number_in_environment(const char* variable);

// The limits that Linux control groups, of version 1 or 2, put on this process. A group above its own counts
// too. Tests pass another `root`.
struct GroupMemory {
  std::uint64_t limit;
  std::uint64_t free;  // What all its processes have left of that. The page cache counts as free.
};

// Of the group that has the least free.
std::optional<GroupMemory> control_group_memory(const std::filesystem::path& root = "/");

// The tightest quota of processor time, in cores.
std::optional<double> control_group_cores(const std::filesystem::path& root = "/");

}  // namespace tcim
