// In a build without MPI, every process runs alone, and refuses to pass for one of several ranks.
#include "base/environment.hpp"
#include "base/text.hpp"
#include "cluster/cluster.hpp"
#include "tcim/launch.hpp"

namespace tcim {
namespace {

constexpr std::string_view kHowToGetMpi =
    "for ranks, build it from source where MPI and parallel HDF5 are installed, as with 'pip install "
    "./src/python' in a checkout";

}  // namespace

Launch::Launch() : cluster_(std::make_shared<Cluster>()) {
  const std::optional<Launcher> launcher = Launcher::of_this_process();
  if (!launcher || launcher->copies == 1) return;
  speaks_ = launcher->rank == 0;
  refusal_ = fmt::format(
      "this tcim was built without MPI, so each copy that the launcher started ({}) would do the whole job "
      "alone; run it with no launcher, and it uses every core; set {}=1 if separate copies are meant; or, {}",
      launcher->variable, kAloneVariable, kHowToGetMpi);
  launcher->let_first_copy_speak();
}

Launch::~Launch() = default;

std::string mpi_version() { return {}; }

bool mpi_is_running() { return false; }

Context context_on_handle(int /*communicator*/) {
  refuse(
      "this tcim was built without MPI, so it takes no communicator; leave that out, and it uses every core; "
      "or, {}",
      kHowToGetMpi);
}

}  // namespace tcim
