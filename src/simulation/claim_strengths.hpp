#pragma once

#include "question/question.hpp"

namespace tcim {

// A node goes whole to the strongest of the claims that reach it first. The competition models differ only in
// what makes a claim strong: its side; a random priority for each seed, under Distance; or one for each edge,
// under Wave.
class ClaimStrengths {
 public:
  using Strength = std::uint32_t;  // Its lowest bit is 1 for our side.

  explicit ClaimStrengths(const Question& question)
      : seeds_have_priorities_(question.identity.model == "distance"),
        edges_have_priorities_(question.identity.model == "wave"),
        favours_us_(question.identity.model != "rival-wins") {}

  void enter(std::uint64_t stream_key, std::uint64_t world) {
    key_ = random_at(random_at(stream_key, world), kMostNodes + 1);  // The positions below key the nodes.
  }

  Strength of_seed(NodeId node, bool is_ours) const {
    const Strength side = is_ours ? 1 : 0;
    return seeds_have_priorities_ ? random(node, side) : (is_ours == favours_us_ ? 2 : 0) | side;
  }

  // The strength with which a `sender`'s claim arrives along an edge. Any number that is the edge's own will
  // do.
  Strength along(std::uint64_t edge, Strength sender) const {
    return edges_have_priorities_ ? random(edge, sender % 2) : sender;
  }

 private:
  Strength random(std::uint64_t what, Strength side) const {
    return static_cast<Strength>(random_at(key_, what)) << 1 | side;
  }

  bool seeds_have_priorities_;
  bool edges_have_priorities_;
  bool favours_us_;
  std::uint64_t key_ = 0;
};

}  // namespace tcim
