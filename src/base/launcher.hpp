// What started this process, going by the variables that launchers set.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace tcim {

// Set to anything but 0, it has a process run by itself, whatever started it.
inline constexpr const char* kAloneVariable = "TCIM_ALONE";

struct Launcher {
  // Through which MPI finds its peers.
  enum Interface { OpenMpi, Hydra, Pmi, Pmix, Cray, SlurmAlone };

  Interface interface;
  std::string_view variable;  // that shows it
  std::uint64_t rank;
  std::optional<std::uint64_t> copies;

  // The innermost, as mpirun may itself run in a step of Slurm. Nothing if this process is to run alone.
  static std::optional<Launcher> of_this_process();
};

std::optional<std::uint64_t> number_in_environment(const char* variable);

}  // namespace tcim
