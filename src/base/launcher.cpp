#include "base/launcher.hpp"

#include <array>
#include <cstdlib>

#include "base/numbers.hpp"

namespace tcim {
namespace {

struct LauncherSign {
  Launcher::Interface interface;
  const char* variable;
  const char* rank;
  const char* copies;
};

// Those that run inside others come first.
constexpr std::array kLauncherSigns{
    LauncherSign{Launcher::OpenMpi, "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
    LauncherSign{Launcher::Hydra, "PMI_PORT", "PMI_ID", ""},
    LauncherSign{Launcher::Hydra, "MPI_LOCALNRANKS", "PMI_RANK", "PMI_SIZE"},
    LauncherSign{Launcher::Pmix, "SLURM_PMIX_MAPPING_SERV", "PMIX_RANK", "SLURM_STEP_NUM_TASKS"},
    LauncherSign{Launcher::Pmix, "PMIX_RANK", "PMIX_RANK", ""},
    LauncherSign{Launcher::Pmi, "PMI_SIZE", "PMI_RANK", "PMI_SIZE"},
    LauncherSign{Launcher::Cray, "PALS_RANKID", "PALS_RANKID", ""},
    LauncherSign{Launcher::Cray, "ALPS_APP_PE", "ALPS_APP_PE", ""},
    LauncherSign{Launcher::Pmi, "PMI_RANK", "PMI_RANK", ""},
    LauncherSign{Launcher::SlurmAlone, "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};

}  // namespace

std::optional<std::uint64_t> number_in_environment(const char* variable) {
  const char* const text = std::getenv(variable);
  return text != nullptr ? parse_whole(text) : std::nullopt;
}

std::optional<Launcher> Launcher::of_this_process() {
  const char* const alone = std::getenv(kAloneVariable);
  if (alone != nullptr && *alone != '\0' && std::string_view(alone) != "0") return std::nullopt;
  for (const LauncherSign& sign : kLauncherSigns) {
    if (std::getenv(sign.variable) == nullptr) continue;
    const Launcher found{sign.interface, sign.variable, number_in_environment(sign.rank).value_or(0),
                         number_in_environment(sign.copies)};
    // One copy needs no MPI, and a step lets it start only once.
    if (found.copies == 1 && found.interface != OpenMpi) return std::nullopt;
    return found;
  }
  return std::nullopt;
}

}  // namespace tcim
