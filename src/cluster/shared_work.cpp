#include "cluster/shared_work.hpp"

namespace tcim {

static_assert(std::atomic_ref<std::uint64_t>::is_always_lock_free, "a lock would not reach other processes");

namespace {

// Falling back to private copies of the counters is not worth a note to the user.
Call without_notes(Call call) {
  call.callbacks.warning = Callbacks().note;
  return call;
}

}  // namespace

SharedWork::SharedWork(const Call& call, IndexRange all)
    : memory_(without_notes(call), call.cluster.machine_ranks() * sizeof(Share), "dividing the work"),
      shares_(reinterpret_cast<Share*>(memory_.bytes().data()), call.cluster.machine_ranks()),
      own_(call.cluster.machine_rank()) {
  const IndexRange share = call.cluster.share(all);
  shares_[own_] = {share.begin, share.end, {}};
  memory_.publish({});
}

IndexRange SharedWork::take(std::uint64_t most) {
  for (std::size_t step = exhausted_; step < shares_.size(); exhausted_ = ++step) {
    Share& share = shares_[(own_ + step) % shares_.size()];
    const std::uint64_t index = std::atomic_ref(share.next).fetch_add(most, std::memory_order_relaxed);
    if (index < share.end) return {index, std::min(index + most, share.end)};
  }
  return {};
}

}  // namespace tcim
