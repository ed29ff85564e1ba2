// One call into the library, and the cores and the memory that it may use.
#pragma once

#include <optional>

#include "base/thread_pool.hpp"
#include "cluster/cluster.hpp"

namespace tcim {

// The ranks, and the caller's callbacks wrapped so that any rank may use them.
// Only rank 0's messages are passed on, with their options spelled. Reporting progress may throw to end the
// call. Any thread may report progress or ask whether to stop, but only the calling thread passes that on.
struct Call {
  // If the call `can_save`, a request to cancel counts as a request to stop, so that no work is lost.
  Call(Cluster& ranks, const Callbacks& callers = {}, bool can_save = false);

  Cluster& cluster;
  Callbacks callbacks;
  std::optional<std::uint64_t> memory_limit;  // for each machine, if the caller set one
  // The advice that ends an out-of-memory error. It must not make a collective. MemoryAdvice replaces it.
  mutable std::function<std::string()> memory_advice = [] { return "allow each machine more memory"; };

  void note(const std::string& text) const { callbacks.note(text); }
  void warn(const std::string& text) const { callbacks.warn(text); }

  // Throws if the call is cancelled or has passed its MemoryCeiling, or if another rank has failed.
  void progress(std::string_view phase, std::uint64_t done, std::uint64_t total) const {
    callbacks.progress({phase, done, total});
  }

  // Throws as progress() does, and also on a request to stop. Use it only where no unsaved work would be
  // lost.
  void stop_if_asked() const;

  // A parallel_for that may stop before each task.
  void for_each(std::size_t tasks, unsigned threads, const Task& work) const;

  // Ends a call whose work is all saved.
  [[noreturn]] void throw_stopped() const;
  mutable bool has_new_work = false;  // beyond what its checkpoint held
  mutable bool has_answer = false;    // Whether it could end now, and still return a result.
};

// While this object lives, the call's out-of-memory errors end with the given advice.
class MemoryAdvice {
 public:
  MemoryAdvice(const Call& call, std::function<std::string()> advice)
      : call_(call), earlier_(std::exchange(call.memory_advice, std::move(advice))) {}
  MemoryAdvice(const Call& call, const std::string& advice)
      : MemoryAdvice(call, [advice] { return advice; }) {}
  MemoryAdvice(const MemoryAdvice&) = delete;
  MemoryAdvice& operator=(const MemoryAdvice&) = delete;
  ~MemoryAdvice() { call_.memory_advice = std::move(earlier_); }

 private:
  const Call& call_;
  std::function<std::string()> earlier_;
};

inline constexpr unsigned kMostThreads = 4096;

// How many threads a rank starts by default: its share of the cores that it may really use.
struct CoreShare {
  unsigned threads;
  // Empty, unless a binding or a variable leaves idle many cores that the job was given.
  std::string idle_note;
};

// All ranks call it together.
CoreShare share_of_cores(Cluster& cluster);

// The memory that the ranks of one machine may use between them. It compares forecasts with the limit, so
// that a job that cannot fit is refused early. All ranks make each call together. If a MemoryCeiling is in
// force, each call also divides the spare memory among the ranks' ceilings.
class MemoryBudget {
 public:
  // The call's limit, or else what the machine, its control group or Slurm allows now.
  explicit MemoryBudget(const Call& call);

  // Fails unless this machine has room for its ranks' `more_bytes` beside what they hold.
  void require(double more_bytes, std::string_view purpose) const;

  // Holds this rank to the limit while it lives. The next call gives each rank its part.
  MemoryCeiling ceiling() const;

  // The bytes that each rank could still allocate: on this machine, and on the fullest machine.
  std::uint64_t own_spare() const;
  std::uint64_t spare_per_rank() const;

  // How many of this rank's threads can have `bytes_each` beside `other_bytes`; at least 1.
  unsigned threads_that_fit(double bytes_each, double other_bytes = 0) const;

  // The most that this rank could hold if the others took no more.
  std::uint64_t room_alone() const;

  // Advice on a limit under which each rank's `more_bytes` would fit too.
  std::string limit_for(double more_bytes) const;

 private:
  std::uint64_t machine_use(std::uint64_t own_bytes) const;

  const Call& call_;
  std::uint64_t limit_;
  std::string_view limited_by_;
};

// Like Cluster::on_root, but rank 0 may use all the spare memory of its machine meanwhile.
void work_on_root(const Call& call, const std::function<void()>& work);

// What the job has asked of Slurm for each machine. A site need not enforce that with a control group.
std::optional<std::uint64_t> slurm_memory_limit();

}  // namespace tcim
