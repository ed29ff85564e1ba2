#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <sstream>

#include "base/environment.hpp"
#include "base/processors.hpp"
#include "base/text.hpp"
#include "cluster/call.hpp"

namespace tcim {
namespace {

// Of a list such as OpenMP's "4,2", it reads the first number.
std::optional<double> count_in_environment(const char* variable) {
  const char* const text = std::getenv(variable);
  const auto count = text != nullptr ? std::strtoll(text, nullptr, 10) : 0;
  return count > 0 ? std::optional(static_cast<double>(count)) : std::nullopt;
}

// Slurm lists the tasks of each node, as in "3(x2),1".
double tasks_of_slurm_here() {
  const char* const text = std::getenv("SLURM_STEP_TASKS_PER_NODE");
  std::istringstream list(text != nullptr ? text : "");
  std::uint64_t node = number_in_environment("SLURM_NODEID").value_or(0);
  for (std::string entry; std::getline(list, entry, ',');) {
    unsigned tasks = 1;
    unsigned nodes = 1;
    std::sscanf(entry.c_str(), "%u(x%u)", &tasks, &nodes);
    if (node < nodes) return std::max(tasks, 1U);
    node -= nodes;
  }
  return 1;
}

// The processes that a launcher has started on this machine, whether or not they are ranks of one call.
double launched_here() {
  return count_in_environment("OMPI_COMM_WORLD_LOCAL_SIZE")
      .value_or(count_in_environment("MPI_LOCALNRANKS").value_or(tasks_of_slurm_here()));
}

}  // namespace

CoreShare share_of_cores(Cluster& cluster) {
  std::vector<std::uint32_t> own = cores_of_openmp();
  if (own.empty()) own = affinity_of(0);
  std::vector<std::uint64_t> users(cluster.max_of(own.empty() ? 0 : own.back()) + 1);  // of each core
  for (const std::uint32_t core : own) users[core] = 1;
  cluster.sum_on_machine(users);
  double share = 0;
  for (const std::uint32_t core : own) share += 1 / static_cast<double>(users[core]);

  // A launcher binds its children and not itself, so its own cores are those that the job may use here. A
  // wrapper script may stand in between, but Slurm says what it has given the tasks.
  const std::optional<double> per_task = count_in_environment("SLURM_CPUS_PER_TASK");
  const double in_use = static_cast<double>(users.size()) - static_cast<double>(std::ranges::count(users, 0));
  const double of_launcher = std::max({static_cast<double>(affinity_of(getppid()).size()), in_use,
                                       per_task.value_or(0) * tasks_of_slurm_here()});
  const double on_machine = std::min({of_launcher, control_group_cores().value_or(kMostThreads),
                                      count_in_environment("SLURM_CPUS_ON_NODE").value_or(kMostThreads)});
  const double processes = std::max<double>(cluster.machine_ranks(), launched_here());
  double allowed = std::min(per_task.value_or(kMostThreads),
                            count_in_environment("OMP_NUM_THREADS").value_or(kMostThreads));
  // Grid Engine and LSF give the slots of the whole job, and seldom bind it to them.
  for (const char* variable : {"NSLOTS", "LSB_DJOB_NUMPROC"}) {
    if (const std::optional<double> slots = count_in_environment(variable))
      allowed = std::min(allowed, *slots / std::max<double>(cluster.ranks(), processes));
  }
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
  if (per_task > allowed && share > allowed && allowed == count_in_environment("OMP_NUM_THREADS")) {
    result.idle_note = fmt::format(
        "OMP_NUM_THREADS holds each task to {} of its {} CPUs; to use all, unset it or pass <<threads>>",
        allowed, *per_task);
  }
  return result;
}

}  // namespace tcim
