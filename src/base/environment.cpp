#include "base/environment.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>

#include "base/numbers.hpp"

namespace tcim {
namespace {

struct LauncherVariables {
  Launcher::Interface interface;
  const char* variable;
  const char* rank;
  const char* copies;
};

// A launcher that may run inside another comes before it.
constexpr std::array kKnownLaunchers{
    LauncherVariables{Launcher::OpenMpi, "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK",
                      "OMPI_COMM_WORLD_SIZE"},
    LauncherVariables{Launcher::Hydra, "PMI_PORT", "PMI_ID", ""},
    LauncherVariables{Launcher::Hydra, "MPI_LOCALNRANKS", "PMI_RANK", "PMI_SIZE"},
    LauncherVariables{Launcher::Pmix, "SLURM_PMIX_MAPPING_SERV", "PMIX_RANK", "SLURM_STEP_NUM_TASKS"},
    LauncherVariables{Launcher::Pmix, "PMIX_RANK", "PMIX_RANK", ""},
    LauncherVariables{Launcher::Pmi, "PMI_SIZE", "PMI_RANK", "PMI_SIZE"},
    LauncherVariables{Launcher::Cray, "PALS_RANKID", "PALS_RANKID", ""},
    LauncherVariables{Launcher::Cray, "ALPS_APP_PE", "ALPS_APP_PE", ""},
    LauncherVariables{Launcher::Pmi, "PMI_RANK", "PMI_RANK", ""},
    LauncherVariables{Launcher::SlurmAlone, "SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};

}  // namespace

std::optional<std::uint64_t> number_in_environment(const char* variable) {
  const char* const text = std::getenv(variable);
  return text != nullptr ? parse_whole(text) : std::nullopt;
}

std::optional<Launcher> Launcher::of_this_process() {
  const char* const alone = std::getenv(kAloneVariable);
  if (alone != nullptr && *alone != '\0' && std::string_view(alone) != "0") return std::nullopt;
  for (const LauncherVariables& known : kKnownLaunchers) {
    if (std::getenv(known.variable) == nullptr) continue;
    const Launcher found{known.interface, known.variable, number_in_environment(known.rank).value_or(0),
                         number_in_environment(known.copies)};
    // One copy needs no MPI, and a Slurm step lets MPI start only once.
    if (found.copies == 1 && found.interface != OpenMpi) return std::nullopt;
    return found;
  }
  return std::nullopt;
}

void Launcher::let_first_copy_speak() const {
  if (rank == 0) return;
  // SIGTERM only ends the wait. If this copy died of it, srun would report that and not the refusal's status.
  sigset_t terminate;
  sigset_t before;
  sigemptyset(&terminate);
  sigaddset(&terminate, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &terminate, &before);
  const timespec patience{.tv_sec = 5, .tv_nsec = 0};
  sigtimedwait(&terminate, nullptr, &patience);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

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
