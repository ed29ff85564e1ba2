#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/thread_pool.hpp"
#include "cluster/cluster.hpp"
#include "tcim/context.hpp"

namespace tcim {

// One call into the library: the ranks, and the caller's callbacks wrapped so that any rank may use them.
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

}  // namespace tcim
