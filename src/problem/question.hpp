// A question says what is asked, apart from how it is answered: who is seeded, who gets a tie, what counts
// and until when, and which nodes may be picked at what price.
//
// Every bound assumes that the samples are independent of the question. But the rival's seeds often come from
// an earlier run with the same random seed. So the question is hashed into the key of every random stream,
// and a checkpoint belongs to one question. The question leaves out k, the budget, epsilon and the algorithm,
// so that one checkpoint serves all of their values.
#pragma once

#include <array>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>

#include "base/random.hpp"
#include "problem/diffusion_model.hpp"
#include "problem/node_numbers.hpp"
#include "problem/objective.hpp"
#include "problem/rival.hpp"
#include "problem/root_draw.hpp"
#include "problem/timing.hpp"
#include "tcim/question.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// What a question may have beyond the paper's.
struct Extensions {
  Objective objective = Objective::Spread;
  std::vector<NodeId> own = {};  // none of them the rival's
  std::optional<std::vector<NodeId>> candidates = {};
  std::vector<NodeId> excluded = {};
  std::optional<NodeNumbers> values = {};  // all above 0, and at least one
  std::optional<NodeNumbers> costs = {};   // all above 0
  Timing timing = {};
  Diffusion diffusion = Diffusion::Cascade;
};

// A question in a few numbers, as a checkpoint stores it.
struct QuestionIdentity {
  // These are the names of the options. `candidates` stands for the excluded nodes too.
  static constexpr std::array<const char*, 9> kTermNames{"objective",  "own",        "values",
                                                         "costs",      "candidates", "deadline",
                                                         "head_start", "diffusion",  "rival_chances"};
  static constexpr std::size_t kCandidates = 4;
  static constexpr std::size_t kRivalChances = 8;

  std::uint64_t rival_checksum = 0;
  std::uint64_t rival_seeds = 0;
  std::string model;
  std::array<std::uint64_t, kTermNames.size()> terms{};  // a checksum of each; 0 for one that is not there

  bool operator==(const QuestionIdentity&) const = default;

  bool is_the_papers() const { return terms == decltype(terms){}; }

  // With no rival there are no ties, so all models share a fingerprint. With no extensions either, it is
  // 0.
  std::uint64_t fingerprint() const;
};

class Question {
 public:
  // `tie_rule` must outlive it.
  Question(Rival rival_seeds, const TieRule& tie_rule, Extensions extensions = {});

  // The same question, but for these values.
  Question with_values(const NodeNumbers& other) const;
  // The question for scoring given seeds under this objective. It bars no node, so its samples keep them all.
  Question for_scoring(Objective goal) const;

  const Rival rival;
  const TieRule& rule;
  const TieDetail tie_detail;  // The rule's, for threads that may not call the rule.
  const ObjectiveRule& objective;
  const Timing timing;
  const DiffusionModel& diffusion;
  const std::vector<NodeId> own;  // in rising order
  const std::optional<NodeNumbers> values;
  const std::optional<NodeNumbers> costs;
  const std::optional<RankedBits> pickable;  // Absent if all but the rival's seeds may be.
  const QuestionIdentity identity;

  // What all nodes are worth together: a mean score of 1 stands for this much.
  double total_value() const { return total_value_; }
  double value_of(std::span<const NodeId> nodes) const;

  // What the rival's seeds are worth, on average.
  double rival_value() const;
  // The own seeds that the rival cannot take before they start.
  std::span<const NodeId> safe_own() const {
    return std::span(own).first(timing.start == 0 || rival.empty() ? own.size() : 0);
  }

  // The value of all nodes but the own seeds and the certain ones of the rival.
  double open_value() const { return open_value_; }

  // No new seeds can gain more.
  double most_to_win() const { return most_to_win_; }

  bool may_pick(NodeId node) const { return pickable ? pickable->contains(node) : !rival.contains(node); }
  NodeId candidates() const { return pickable ? pickable->size() : rival.graph_nodes() - rival.size(); }
  double cost_of(NodeId node) const { return costs ? costs->of(node) : 1; }

  // All threads share it. Simulations need none, so it is made when first asked for.
  const RootDraw& root_draw() const;

  std::uint64_t key_of(Stream stream, std::uint64_t seed) const {
    return stream_key(seed, identity.fingerprint(), stream);
  }

 private:
  // All but what may be picked, and the values.
  Extensions extensions_of_diffusion() const;

  struct LazyRootDraw {
    std::mutex mutex;
    std::optional<RootDraw> draw;
  };

  std::unique_ptr<LazyRootDraw> roots_ = std::make_unique<LazyRootDraw>();
  double total_value_;
  double open_value_;
  double most_to_win_;
};

}  // namespace tcim
