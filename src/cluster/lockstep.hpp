#pragma once

#include "base/thread_pool.hpp"
#include "cluster/cluster.hpp"

namespace tcim {

template <class Test>
void wait_until(const Test& holds) {
  constexpr double kSecondsAwake = 0.002;
  for (const Stopwatch clock; !holds(); check_in()) {
    clock.seconds() < kSecondsAwake ? std::this_thread::yield()
                                    : std::this_thread::sleep_for(std::chrono::microseconds(50));
  }
}

// Collectives for the threads of one parallel_for, where every rank has as many and all make the same calls.
// Each thread exchanges with the threads of the same number. The calling thread waits until all have arrived,
// and makes the MPI calls for them.
class Lockstep {
 public:
  // All ranks make it together. It starts the threads, and takes as many as every rank can have.
  Lockstep(Cluster& ranks, unsigned most_threads)
      : cluster(ranks), posts_(ranks.min_of(ThreadPool::start(most_threads))) {}

  Cluster& cluster;
  unsigned threads() const { return static_cast<unsigned>(posts_.size()); }

  // As Cluster::exchange, with the sum over all threads.
  std::uint64_t exchange(const AlltoallBuffer& outgoing, AlltoallBuffer& incoming,
                         std::uint64_t also_summed = 1) {
    return meet({&outgoing, &incoming, also_summed});
  }

  bool any(bool condition) { return meet({nullptr, nullptr, condition ? 1U : 0U}) > 0; }

 private:
  struct Post {
    const AlltoallBuffer* outgoing;
    AlltoallBuffer* incoming;
    std::uint64_t also_summed;
  };

  std::uint64_t meet(const Post& own) {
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

  std::vector<Post> posts_;
  std::uint64_t sum_ = 0;
  std::atomic<unsigned> waiting_ = 0;
  std::atomic<std::uint64_t> meetings_ = 0;
};

}  // namespace tcim
