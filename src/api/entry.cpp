#include "api/entry.hpp"
#include "sampling/device/card.hpp"

#include <malloc.h>

#include "base/simd.hpp"
#include "io/hdf5/hdf5_file.hpp"
#include "tcim/launch.hpp"

namespace tcim {
namespace {

std::uint64_t stack_bytes() {
  pthread_attr_t usual;
  std::size_t bytes = 1;
  pthread_attr_init(&usual);
  pthread_attr_getstacksize(&usual, &bytes);
  pthread_attr_destroy(&usual);
  return bytes;
}

// The threads' scratch space may take a quarter of the spare memory, so that they never keep a job from
// fitting. Work that needs more for each thread uses fewer of them.
unsigned threads_for(const Call& call, const CallTerms::Threads& asked) {
  constexpr std::uint64_t kSpareBytesPerThread = std::uint64_t{16} << 20;
  if (asked.count == 0U || asked.count > kMostThreads)
    refuse("<<threads={}>> is out of range; give 1 to {}", asked.count.value_or(0), kMostThreads);
  const CoreShare cores = share_of_cores(call.cluster);
  if (asked.notes_idle_cores && asked.count != 1U && !cores.idle_note.empty()) call.note(cores.idle_note);
  std::uint64_t fitting = MemoryBudget(call).own_spare() / kSpareBytesPerThread;
  if (const std::optional<std::uint64_t> left = address_space_left()) {
    // The C library would reserve 64 MiB of addresses for each thread's heap. Their stacks get a tenth of
    // all.
#if defined(__GLIBC__)
    mallopt(M_ARENA_MAX, 1);
#endif
    fitting = std::min(fitting, 1 + *left / 10 / stack_bytes());
  }
  return static_cast<unsigned>(std::clamp<std::uint64_t>(fitting, 1, asked.count.value_or(cores.threads)));
}

}  // namespace

Context with_cluster(Context context) {
  if (!context.cluster) context.cluster = std::make_shared<Cluster>();
  return context;
}

void run_call(const Context& context, const std::function<void(const Call&)>& work, const CallTerms& terms) {
  const std::shared_ptr<Cluster> cluster = with_cluster(context).cluster;
  cluster->together([&] {
    simd_level();  // Refuses a bad TCIM_SIMD before any work.
    Call call(*cluster, context.callbacks, terms.can_save);
    if (terms.memory == 0U) refuse("<<memory=0>> allows nothing; give a size such as 8G");
    call.memory_limit = terms.memory;
    if (const std::optional<double> limit = terms.time_limit) {
      call.callbacks.should_stop = [&, limit, clock = Stopwatch(), is_asked = call.callbacks.should_stop] {
        return is_asked() || ((terms.can_save || call.has_answer) && clock.seconds() >= *limit);
      };
    }
    const auto work_on_threads = [&] {
      std::optional<ThreadPool> threads;
      if (terms.threads) threads.emplace(threads_for(call, *terms.threads));
      // A call that can save first makes its checkpoint, so that Stopped is true.
      if (!terms.can_save) call.stop_if_asked();
      work(call);
    };
    // A call within a call stays under its ceiling.
    if (!terms.memory && MemoryCeiling::is_in_force()) return work_on_threads();
    const MemoryBudget budget(call);
    const MemoryCeiling ceiling = budget.ceiling();
    budget.require(0, "what it holds already");
    work_on_threads();
  });
}

void complete_effort(Cluster& cluster, double seconds, Effort& effort) {
  effort.total_seconds = seconds;
  effort.collectives = cluster.traffic().collectives;
  effort.collective_bytes = cluster.traffic().bytes;
  effort.threads = cluster.max_of(thread_count());
  effort.least_threads = cluster.min_of(thread_count());
  effort.parallel_seconds = ThreadPool::seconds_in_loops();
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
  return fmt::format("tcim {}, built with {}, {} and {}", TCIM_VERSION,
                     mpi_version().empty() ? "no MPI" : mpi_version(), hdf5_version(), gpu_build());
}

}  // namespace tcim
