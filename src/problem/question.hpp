// A question says what is asked, apart from how it is answered: who is seeded, who gets a tie, what counts
// and until when, and which nodes may be picked at what price.
//
// Every bound assumes that the samples are independent of the question. But the rival's seeds often come from
// an earlier run with the same random seed. So the question is hashed into the key of every random stream,
// and a checkpoint belongs to one question. The question leaves out k, the budget, epsilon and the algorithm,
// so that one checkpoint serves all of their values.
#pragma once

#include "base/text.hpp"
#include "problem/diffusion_model.hpp"
#include "problem/objective.hpp"
#include "problem/root_draw.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// The nodes that are listed for the rival, none of which we may seed. Some may be only suspected. Such a node
// is a seed in one sample or simulated world, and an ordinary node in another, by a coin of its own.
class Rival : public NodeSet {
 public:
  // The `chances` are below 1, and of listed nodes. All others are certain.
  Rival(NodeSet listed, std::optional<NodeNumbers> chances = {})
      : NodeSet(std::move(listed)), chances_(std::move(chances)) {}

  Rival copy() const { return {with({}), chances_ ? std::optional(chances_->copy()) : std::nullopt}; }

  const std::optional<NodeNumbers>& chances() const { return chances_; }
  double chance_of(NodeId node) const {
    return chances_ && chances_->has(node) ? chances_->of(node) : static_cast<double>(bit(node));
  }
  bool is_certain(NodeId node) const { return contains(node) && (!chances_ || !chances_->has(node)); }

  // The certain seeds, and these.
  NodeSet certain_with(std::span<const NodeId> more) const {
    std::vector<NodeId> all(more.begin(), more.end());
    std::ranges::copy_if(members(), std::back_inserter(all), [&](NodeId node) { return is_certain(node); });
    return {graph_nodes(), all};
  }

  // `key` is that of the sample or the world.
  bool is_seed(NodeId node, std::uint64_t key) const {
    if (!contains(node)) [[likely]]
      return false;
    return !chances_ || is_seed_by_chance(key, node, chance_of(node));
  }

  // The result may lie in `scratch`. The `removed` nodes, which come in rising order, are left out.
  std::span<const NodeId> seeds_in(std::uint64_t key, std::span<const NodeId> removed,
                                   std::vector<NodeId>& scratch) const {
    if (!chances_ && removed.empty()) return members();
    scratch.clear();
    std::ranges::copy_if(members(), std::back_inserter(scratch), [&](NodeId node) {
      return is_seed(node, key) && !std::ranges::binary_search(removed, node);
    });
    return scratch;
  }

 private:
  std::optional<NodeNumbers> chances_;
};

// When each side starts, and when counting ends, in whole numbers.
//
// An edge takes a whole number of steps. Time is counted in ticks, two to a step: an odd tick is a whole
// number of steps plus the fraction of a step that the head start has. So a seed at distance d from a node
// arrives at the tick 2d if it is the rival's and start + 2d if it is ours, and comparing ticks is exact.
struct Timing {
  static constexpr std::uint64_t kNever = std::uint64_t{1} << 63;

  std::uint64_t start = 0;      // The tick at which our seeds start.
  std::uint64_t last = kNever;  // The last tick that counts.
  bool has_lengths = false;     // Whether lengths differ. If not, every edge takes one step.
  double step = 1;              // One step, in the user's unit of time.
  double head_start = 0;        // Both are as the user gave them.
  std::optional<double> deadline = {};

  // Both times are 0 or more.
  static Timing of(const LengthScale& lengths, std::optional<double> deadline, double head_start) {
    const DecimalUnit unit = lengths.unit();
    Timing timing{.head_start = head_start, .deadline = deadline};
    timing.has_lengths = lengths.shortest != lengths.longest;
    const std::uint32_t units = lengths.exists() && !timing.has_lengths ? lengths.shortest : 1;
    timing.step = unit.times(units);

    const __int128_t step = DecimalUnit::kParts * units;
    const __int128_t start = unit.parts_in(head_start);
    if (start == DecimalUnit::kMostParts)
      refuse("<<head_start={}>> is out of all proportion to the edges' lengths; give a shorter one",
             head_start);
    const bool has_fraction = start % step > 0;
    timing.start = static_cast<std::uint64_t>(2 * (start / step)) + (has_fraction ? 1 : 0);
    if (!deadline) return timing;
    const __int128_t end = unit.parts_in(*deadline);
    timing.last =
        static_cast<std::uint64_t>(2 * (end / step)) + (has_fraction && start % step <= end % step ? 1 : 0);
    return timing;
  }

  bool has_deadline() const { return last != kNever; }
  bool starts_too_late() const { return start > last; }
  bool counts_only_steps() const { return start == 0 && !has_deadline() && !has_lengths; }
};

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
  // Those that every variant of this question has: all but what may be picked, and the values.
  Extensions common_extensions() const;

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
