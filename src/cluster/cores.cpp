#include <sched.h>
#include <unistd.h>

#include <cmath>

#include "base/environment.hpp"
#include "base/text.hpp"
#include "cluster/call.hpp"

namespace tcim {
namespace {

// The cores on which the process may run, in rising order. Process 0 is the calling thread.
std::vector<std::uint32_t> affinity_of(pid_t process) {
  std::array<cpu_set_t, 8> sets{};
  std::vector<std::uint32_t> cores;
  if (sched_getaffinity(process, sizeof sets, sets.data()) != 0) return cores;
  const std::size_t count = CPU_COUNT_S(sizeof sets, sets.data());
  for (std::uint32_t core = 0; cores.size() < count; ++core) {
    if (CPU_ISSET_S(core, sizeof sets, sets.data())) cores.push_back(core);
  }
  return cores;
}

// Reads the first number of a list such as "4,2" or "4(x2)".
std::optional<double> count_in_environment(const char* variable) {
  const char* const text = std::getenv(variable);
  const auto count = text != nullptr ? std::strtoll(text, nullptr, 10) : 0;
  return count > 0 ? std::optional(static_cast<double>(count)) : std::nullopt;
}

// The processes that a launcher has started on this machine, whether or not they are ranks of one call.
double launched_here() {
  for (const char* variable :
       {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_TASKS_PER_NODE"}) {
    if (const std::optional<double> count = count_in_environment(variable)) return *count;
  }
  return 1;
}

}  // namespace

CoreShare share_of_cores(Cluster& cluster) {
  const std::vector<std::uint32_t> own = affinity_of(0);
  std::vector<std::uint64_t> users(cluster.max_of(own.empty() ? 0 : own.back()) + 1);  // of each core
  for (const std::uint32_t core : own) users[core] = 1;
  cluster.sum_on_machine(users);
  double share = 0;
  for (const std::uint32_t core : own) share += 1 / static_cast<double>(users[core]);

  // A launcher binds its children and not itself, so its own cores are those that the job may use here.
  double on_machine = static_cast<double>(std::max(affinity_of(getppid()).size(), own.size()));
  const double in_use = static_cast<double>(users.size()) - static_cast<double>(std::ranges::count(users, 0));
  on_machine = std::min({std::max(on_machine, in_use), control_group_cores().value_or(kMostThreads),
                         count_in_environment("SLURM_CPUS_ON_NODE").value_or(kMostThreads)});
  const double processes = std::max<double>(cluster.machine_ranks(), launched_here());
  const double allowed = std::min(count_in_environment("SLURM_CPUS_PER_TASK").value_or(kMostThreads),
                                  count_in_environment("OMP_NUM_THREADS").value_or(kMostThreads));
  // Ranks that are bound to unequal shares keep them, unless something else limits the machine.
  const bool is_crowded = on_machine < in_use || processes > cluster.machine_ranks();
  const double threads = std::min({share, allowed, is_crowded ? on_machine / processes : share});

  CoreShare result{static_cast<unsigned>(std::max(1.0, threads + 1e-6)), {}};
  if (Launcher::of_this_process() && processes == cluster.machine_ranks() && 2 * in_use <= on_machine &&
      allowed > share) {
    result.idle_note = fmt::format(
        "the launcher has bound the job to {} of the {} that it could use on this machine; to use all, pass "
        "--bind-to none to mpirun, or --cpus-per-task to srun",
        in_use, counted(static_cast<std::uint64_t>(on_machine), "core"));
  }
  return result;
}

}  // namespace tcim
