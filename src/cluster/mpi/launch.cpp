#include "tcim/launch.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "base/environment.hpp"
#include "base/text.hpp"
#include "cluster/cluster.hpp"
#include "tcim/mpi.hpp"

namespace tcim {
namespace {

#ifdef OPEN_MPI
constexpr std::string_view kSlurmInterface = "PMIx: 'srun --mpi=pmix'";

bool has_component(std::string_view name) {
  int ignored = 0;
  if (MPI_T_init_thread(MPI_THREAD_FUNNELED, &ignored) != MPI_SUCCESS) return false;
  const bool found =
      MPI_T_cvar_get_index(fmt::format("pmix_{}_major_version", name).c_str(), &ignored) == MPI_SUCCESS;
  // Some releases cannot start MPI after the tool interface is closed, so it stays open if MPI will start.
  if (!found) MPI_T_finalize();
  return found;
}

// Open MPI aborts under a launcher that it was not built for, so it is asked first.
bool may_join(const Launcher& launcher) {
  if (launcher.interface == Launcher::OpenMpi || launcher.interface == Launcher::Pmix) return true;
  if (launcher.interface == Launcher::Hydra) return false;
  // The component for Flux is usually built, and works only under Flux.
  if (std::getenv("FLUX_JOB_ID") != nullptr && has_component("flux")) return true;
  return has_component("cray") || has_component("s2") || has_component("s1");
}
#else
constexpr std::string_view kSlurmInterface = "PMI-2: 'srun --mpi=pmi2'";

// Other MPI libraries run alone if they find no peers, which is detected afterwards.
bool may_join(const Launcher&) { return true; }
#endif

// MPI can start only once in a step of Slurm, or under Hydra; a second start aborts.
bool has_started_before(const Launcher& launcher) {
  if (const char* const step_folder = std::getenv("PMIX_SERVER_TMPDIR");
      step_folder != nullptr && launcher.variable.starts_with("SLURM_PMIX")) {
    const int mark = open(fmt::format("{}/tcim-rank-{}", step_folder, launcher.rank).c_str(),
                          O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    return mark < 0 ? errno == EEXIST : close(mark) != 0;
  }
  const std::optional<std::uint64_t> socket = number_in_environment("PMI_FD");
  if (!socket || (launcher.interface != Launcher::Pmi && launcher.interface != Launcher::Hydra)) return false;
  pollfd state{static_cast<int>(*socket), POLLRDHUP, 0};
  return poll(&state, 1, 0) > 0 && (state.revents & (POLLHUP | POLLRDHUP)) != 0;
}

}  // namespace

Launch::Launch() : cluster_(std::make_shared<Cluster>()) {
  const std::optional<Launcher> launcher = Launcher::of_this_process();
  if (!launcher) return;
  const bool joins = may_join(*launcher);
  if (joins && has_started_before(*launcher)) {
    refusal_ = fmt::format(
        "MPI has run once already in this job step, and cannot start again; set {}=1 to run one copy alone, "
        "or start each call in a step of its own",
        kAloneVariable);
  } else if (joins) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    cluster_ = context_on(MPI_COMM_WORLD).cluster;
  }
  speaks_ = cluster_->ranks() > 1 ? cluster_->is_root() : launcher->rank == 0;
  const bool has_peers = launcher->copies
                             ? launcher->copies > 1
                             : !joins || launcher->rank > 0 || number_in_environment("MPI_LOCALNRANKS") > 1;
  if (cluster_->ranks() == 1 && has_peers && refusal_.empty()) {
    refusal_ = fmt::format(
        "the launcher started {} copies ({}), but MPI cannot join them, so each would do the whole job "
        "alone; set {}=1 if that is meant, or start it with the mpirun of {}, or with Slurm's {}",
        launcher->copies ? std::to_string(launcher->copies.value_or(0)) : "several", launcher->variable,
        kAloneVariable, mpi_version(), kSlurmInterface);
  }
  if (!refusal_.empty()) launcher->let_first_copy_speak();
}

Launch::~Launch() {
  const bool started_mpi = cluster_->communicators() != nullptr;
  cluster_.reset();
  if (started_mpi) MPI_Finalize();
}

}  // namespace tcim
