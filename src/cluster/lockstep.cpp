#include "cluster/lockstep.hpp"

#include "base/thread_pool.hpp"

namespace tcim {
namespace {

template <class Test>
void wait_until(const Test& holds) {
  constexpr double kSecondsAwake = 0.002;
  for (const Stopwatch clock; !holds(); check_in()) {
    clock.seconds() < kSecondsAwake ? std::this_thread::yield()
                                    : std::this_thread::sleep_for(std::chrono::microseconds(50));
  }
}

}  // namespace

Lockstep::Lockstep(Cluster& ranks, unsigned most_threads)
    : cluster(ranks), posts_(ranks.min_of(ThreadPool::start(most_threads))) {}

std::uint64_t Lockstep::meet(const Post& own) {
  posts_[thread_number()] = own;
  if (thread_number() > 0) {
    const std::uint64_t meeting = meetings_;
    ++waiting_;
    wait_until([&] { return meetings_ != meeting; });
    return sum_;
  }
  wait_until([&] { return waiting_ + 1 == threads(); });
  sum_ = 0;
  for (const Post& post : posts_) sum_ += post.also_summed;
  sum_ =
      own.outgoing != nullptr ? cluster.exchange(*own.outgoing, *own.incoming, sum_) : cluster.sum_of(sum_);
  for (const Post& post : std::span(posts_).subspan(1)) {
    if (post.outgoing != nullptr && sum_ > 0) cluster.exchange(*post.outgoing, *post.incoming);
  }
  waiting_ = 0;
  ++meetings_;
  return sum_;
}

}  // namespace tcim
