#include "tcim/launch.hpp"

#include <array>
#include <cstdlib>

#include "base/text.hpp"
#include "cluster/cluster.hpp"
#include "cluster/mpi_version.hpp"
#include "tcim/mpi.hpp"

namespace tcim {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

long number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text != nullptr ? std::strtol(text, nullptr, 10) : 0;
}

// Whether a launcher offers an interface through which this MPI can find its peers.
bool launcher_is_present() {
  if (is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK")) return true;
#ifdef OPEN_MPI
  // Outside Slurm these come from another MPI's launcher, under which Open MPI could only run alone.
  if (!is_set("SLURM_STEP_ID")) return false;
#endif
  return is_set("PMI_RANK") || is_set("PMI_SIZE");
}

void refuse_lone_copies(const Cluster& cluster) {
  // mpirun may itself run inside a larger Slurm step; its own count is then the one that matters.
  const char* const slurm = is_set("OMPI_COMM_WORLD_SIZE") ? "OMPI_COMM_WORLD_SIZE" : "SLURM_STEP_NUM_TASKS";
  for (const char* variable : {slurm, "PMI_SIZE"}) {
    if (number_in(variable) <= cluster.ranks()) continue;
    refuse(
        "the launcher started {} copies ({}), but MPI joins only {}, so each would do the whole job alone; "
        "start it with the mpirun of {}, or with Slurm's PMIx",
        number_in(variable), variable, cluster.ranks(), mpi_version());
  }
}

}  // namespace

Launch::Launch() {
  if (!launcher_is_present()) {
    cluster_ = std::make_shared<Cluster>();
    return;
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  cluster_ = context_on(MPI_COMM_WORLD).cluster;
}

Launch::~Launch() {
  const bool started_mpi = cluster_->communicators() != nullptr;
  cluster_.reset();
  if (started_mpi) MPI_Finalize();
}

Context Launch::context() const {
  cluster_->together([&] { refuse_lone_copies(*cluster_); });
  return {{}, cluster_};
}

bool Launch::speaks() const {
  if (cluster_->ranks() > 1 || is_set("OMPI_COMM_WORLD_SIZE")) return cluster_->is_root();
  return number_in("SLURM_PROCID") == 0 && number_in("PMI_RANK") == 0;
}

std::string mpi_version() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string version(text.data());
  return version.substr(0, version.find_first_of(",\n"));
}

}  // namespace tcim
