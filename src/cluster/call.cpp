#include "cluster/call.hpp"

#include "base/memory_ceiling.hpp"
#include "base/stopped_too_soon.hpp"

namespace tcim {
namespace {

void throw_if_interrupted(Cluster& cluster, const std::function<bool()>& should_cancel) {
  cluster.throw_if_another_failed();
  MemoryCeiling::check_periodically();
  if (should_cancel()) throw Cancelled("the call was cancelled");
}

}  // namespace

Call::Call(Cluster& ranks, const Callbacks& callers, bool can_save) : cluster(ranks) {
  const auto hooks = std::make_shared<const Callbacks>(callers);
  if (can_save) {
    callbacks.should_stop = [hooks] { return hooks->should_stop() || hooks->should_cancel(); };
  } else {
    callbacks.should_cancel = [hooks] { return hooks->should_cancel(); };
  }
  callbacks.spelling = callers.spelling;
  callbacks.note = [hooks, &ranks](const std::string& text) {
    if (ranks.is_root()) hooks->note(Error(text).spelled(hooks->spelling));
  };
  callbacks.warning = [hooks, &ranks](const std::string& text) {
    if (ranks.is_root()) hooks->warn(Error(text).spelled(hooks->spelling));
  };
  callbacks.progress = [hooks, &ranks, should_cancel = callbacks.should_cancel](const Progress& progress) {
    if (!check_in()) return;
    throw_if_interrupted(ranks, should_cancel);
    if (ranks.is_root()) hooks->progress(progress);
  };
}

void Call::stop_if_asked() const {
  if (!check_in()) return;
  throw_if_interrupted(cluster, callbacks.should_cancel);
  if (callbacks.should_stop()) throw_stopped();
}

void Call::for_each(std::size_t tasks, unsigned threads, const Task& work) const {
  const auto poll = [this] { stop_if_asked(); };
  const auto run = [&](std::size_t task, unsigned thread) {
    poll();
    work(task, thread);
  };
  parallel_for(tasks, threads, run, poll);
}

void Call::throw_stopped() const {
  if (has_new_work) throw Stopped("the checkpoint is saved; run the same command to resume");
  throw StoppedTooSoon("the checkpoint holds, but this run added nothing to it; resume with more time");
}

}  // namespace tcim
