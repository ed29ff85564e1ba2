#pragma once

#include "cluster/call.hpp"

namespace tcim {

// All the ranks of this test run. CTest runs suites named Distributed* on several.
const std::shared_ptr<Cluster>& all_ranks();

inline const Call& call_on_all_ranks() {
  static const Call call(*all_ranks());
  return call;
}

inline const Call& call_alone() {
  static Cluster alone;
  static const Call call(alone);
  return call;
}

// While it lives, transfers are cut into pieces of an awkward, tiny size.
class SmallPieces {
 public:
  explicit SmallPieces(Cluster& cluster) : cluster_(cluster), usual_(cluster.piece_bytes()) {
    cluster.set_piece_bytes(28);
  }
  ~SmallPieces() { cluster_.set_piece_bytes(usual_); }

 private:
  Cluster& cluster_;
  std::size_t usual_;
};

}  // namespace tcim
