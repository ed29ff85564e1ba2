#pragma once

#include <atomic>

#include "cluster/cluster.hpp"

namespace tcim {

// Collectives for the threads of one parallel_for, where every rank has as many and all make the same calls.
// Each thread exchanges with the threads of the same number. The calling thread waits until all have arrived,
// and makes the MPI calls for them.
class Lockstep {
 public:
  // All ranks make it together. It starts the threads, and takes as many as every rank can have.
  Lockstep(Cluster& ranks, unsigned most_threads);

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

  std::uint64_t meet(const Post& own);

  std::vector<Post> posts_;
  std::uint64_t sum_ = 0;
  std::atomic<unsigned> waiting_ = 0;
  std::atomic<std::uint64_t> meetings_ = 0;
};

}  // namespace tcim
