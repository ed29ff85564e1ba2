#include "library/entry.hpp"

#include "base/simd.hpp"
#include "base/text.hpp"
#include "cluster/memory_budget.hpp"
#include "cluster/mpi_version.hpp"
#include "storage/hdf5_types.hpp"
#include "tcim/launch.hpp"

namespace tcim {

Context with_cluster(Context context) {
  if (!context.cluster) context.cluster = std::make_shared<Cluster>();
  return context;
}

void run_call(const Context& context, const std::function<void(const Call&)>& work, bool can_save) {
  const std::shared_ptr<Cluster> cluster = with_cluster(context).cluster;
  cluster->together([&] {
    simd_level();  // Refuses a bad TCIM_SIMD before any work.
    const Call call(*cluster, context.callbacks, can_save);
    // A call that can save first makes its checkpoint, so that Stopped is true.
    if (!can_save) call.stop_if_asked();
    work(call);
  });
}

void complete_effort(Cluster& cluster, double seconds, Effort& effort) {
  effort.total_seconds = seconds;
  effort.collectives = cluster.traffic().collectives;
  effort.collective_bytes = cluster.traffic().bytes;
  effort.peak_bytes = cluster.max_of(peak_bytes());
}

void on_all_ranks(const Context& context, const std::function<void()>& work) {
  with_cluster(context).cluster->together(work);
}

std::string on_rank_zero(const Context& context, const std::function<std::string()>& work) {
  const std::shared_ptr<Cluster> cluster = with_cluster(context).cluster;
  std::string text;
  cluster->on_root([&] { text = work(); });
  cluster->together([&] { cluster->broadcast(text); });
  return text;
}

std::string build_description() {
  return fmt::format("tcim {}, built with {} and parallel {}", TCIM_VERSION, mpi_version(), hdf5_version());
}

}  // namespace tcim
