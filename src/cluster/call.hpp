#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cluster/cluster.hpp"
#include "tcim/context.hpp"

namespace tcim {

// One call into the library, as every room sees it: the ranks, and the caller's hooks made safe for any rank
// to use. Only rank 0 is heard, notes have their options spelled, and progress is a moment to give up.
struct Call {
  // If the call `can_save`, a wish to cancel it counts as a wish to stop, so that no work is lost.
  Call(Cluster& ranks, const Callbacks& callers = {}, bool can_save = false);

  Cluster& cluster;
  Callbacks callbacks;
  std::optional<std::uint64_t> memory_limit;  // for each machine, if the caller set one
  // Ends a refusal for want of memory, and must need no other rank. Work that knows better lends a
  // MemoryAdvice.
  mutable std::function<std::string()> memory_advice = [] { return "allow each machine more memory"; };

  void note(const std::string& text) const { callbacks.note(text); }
  void warn(const std::string& text) const { callbacks.warn(text); }

  // Throws if the call is cancelled or has passed its MemoryCeiling, or if another rank has failed.
  void progress(std::string_view phase, std::uint64_t done, std::uint64_t total) const {
    callbacks.progress({phase, done, total});
  }

  // Likewise, and also at a wish to stop: so it is for work that has nothing unsaved to lose.
  void stop_if_asked() const;

  // Ends a call whose work is all saved.
  [[noreturn]] void throw_stopped() const;
  mutable bool has_new_work = false;  // beyond what its checkpoint held
};

// While it lives, a call's refusals for want of memory end in this advice.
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
