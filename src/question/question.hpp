// What is asked, apart from how it is answered: who is seeded, and who gets a tie.
//
// Every bound assumes samples that are independent of the question. But a rival is often the answer of an
// earlier run with the same random seed. So the question keys every stream, and binds every checkpoint.
// k, epsilon and the algorithm are no part of it, which lets one checkpoint serve them all.
#pragma once

#include <cstdint>
#include <string>

#include "base/random.hpp"
#include "graph/node_set.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// A question in a few numbers, as a checkpoint stores it.
struct QuestionIdentity {
  std::uint64_t rival_checksum = 0;
  std::uint64_t rival_seeds = 0;
  std::string model;

  bool operator==(const QuestionIdentity&) const = default;

  // 0 where there is no rival: then no tie arises, so all models ask the same.
  std::uint64_t fingerprint() const;
};

class Question {
 public:
  // `tie_rule` must outlive it.
  Question(NodeSet rival_seeds, const TieRule& tie_rule);

  const NodeSet rival;
  const TieRule& rule;
  const QuestionIdentity identity;

  // What all nodes are worth together: a mean score of 1 stands for this much.
  double total_value() const { return rival.graph_nodes(); }

  // No seeds can win more.
  double most_to_win() const { return total_value() - rival.size(); }

  // The nodes that may be picked.
  bool may_pick(NodeId node) const { return !rival.contains(node); }
  NodeId candidates() const { return rival.graph_nodes() - rival.size(); }

  std::uint64_t key_of(Stream stream, std::uint64_t seed) const {
    return stream_key(seed, identity.fingerprint(), stream);
  }
};

}  // namespace tcim
