// The wave model: a tied node follows one of the neighbours that the wave reached one step before it.
#include <algorithm>
#include <utility>

#include "problem/models/built_in.hpp"

namespace tcim {
namespace {

// A node's chance of being ours is sum / count. The wave never reaches one whose count stays 0.
struct Mean {
  double sum;
  double count;

  double chance() const { return sum / std::max(count, 1.0); }
};

// Sets the means of the root and of the other nearer nodes that lie on a path. A tie may be large and its
// paths few, so no others are touched.
void run_wave(const Tie& tie, std::span<const std::uint8_t> seeded, std::vector<Mean>& scratch) {
  scratch.resize(std::max<std::size_t>(scratch.size(), tie.nearer + tie.tied + tie.rivals));
  Mean* const means = scratch.data();
  for (const TieEdge& edge : tie.edges) means[edge.to] = {0, 0};
  for (const TieEdge& edge : tie.edges) {
    Mean sender = means[edge.from];
    if (edge.from >= tie.nearer + tie.tied) {
      sender = {0, 1};
    } else if (edge.from >= tie.nearer) {
      sender.sum = sender.count = seeded[edge.from - tie.nearer];
    }
    means[edge.to].sum += sender.chance();
    means[edge.to].count += std::min(sender.count, 1.0);
  }
}

// Computes the score with one more seed, without running the wave again. The seed may reach nodes that the
// wave had missed, which changes their neighbours' counts, so it is followed level by level. Once a level has
// no such node, the rest is linear: each node's change reaches the root with a precomputed weight. With
// lengths an edge may skip levels, and its change is carried along until its target's level comes.
class WaveAdditions {
 public:
  void prepare(const Tie& tie, std::span<const std::uint8_t> seeded) {
    run_wave(tie, seeded, means_);
    nodes_.assign(tie.nearer + tie.tied + tie.rivals, {});
    next_edge_.resize(tie.edges.size());
    edges_ = tie.edges;
    nodes_[0].weight = 1;
    // From the root outwards.
    for (auto i = static_cast<std::uint32_t>(edges_.size()); i-- > 0;) {
      const TieEdge edge = edges_[i];
      next_edge_[i] = std::exchange(nodes_[edge.from].first_edge, i);
      nodes_[edge.from].level = std::max(nodes_[edge.from].level, nodes_[edge.to].level + 1);
      if (edge.from < tie.nearer && means_[edge.from].count > 0)
        nodes_[edge.from].weight += nodes_[edge.to].weight / means_[edge.to].count;
    }
  }

  double score_with(std::uint32_t seed) {
    const std::uint32_t first = nodes_[seed].first_edge;
    if (first == kNoEdge || next_edge_[first] != kNoEdge) return follow(seed);
    // All seeds that lead to one and the same node have the same effect.
    double& known = nodes_[edges_[first].to].score_by_one_edge;
    return known >= 0 ? known : known = follow(seed);
  }

 private:
  static constexpr std::uint32_t kNoEdge = ~std::uint32_t{0};

  struct Node {
    std::uint32_t first_edge = kNoEdge;  // of those that leave it; the rest are chained by next_edge_
    std::uint32_t place = 0;             // its index in next_level_; valid only if that entry names it
    std::uint32_t level = 0;             // the most edges from it to the root
    double weight = 0;                   // how much of a rise in its chance reaches the root
    double score_by_one_edge = -1;       // once known
  };

  // What a node gets from its senders, and then what it passes on: its rise, and a count of 1 if it is new.
  struct Change {
    std::uint32_t node;
    Mean added;
  };

  double follow(std::uint32_t seed) {
    level_.assign(1, {seed, {1, 1}});
    bool any_new = true;
    for (std::uint32_t level = nodes_[seed].level; any_new; std::swap(level_, next_level_), --level) {
      next_level_.clear();
      for (const Change& sender : level_) {
        if (nodes_[sender.node].level < level) {
          send(sender.added, sender.node);
          continue;
        }
        for (std::uint32_t i = nodes_[sender.node].first_edge; i != kNoEdge; i = next_edge_[i])
          send(sender.added, edges_[i].to);
      }
      any_new = false;
      for (Change& change : next_level_) {
        if (nodes_[change.node].level + 1 < level) {
          any_new = true;
          continue;
        }
        const Mean before = means_[change.node];
        const Mean after{before.sum + change.added.sum, before.count + change.added.count};
        change.added = {after.chance() - before.chance(), before.count == 0 ? 1.0 : 0.0};
        any_new |= before.count == 0;
      }
    }
    double score = means_[0].chance();
    for (const Change& change : level_) score += nodes_[change.node].weight * change.added.sum;
    return std::clamp(score, 0.0, 1.0);
  }

  void send(const Mean& added, std::uint32_t node) {
    std::uint32_t& place = nodes_[node].place;
    if (place < next_level_.size() && next_level_[place].node == node) {
      next_level_[place].added.sum += added.sum;
      next_level_[place].added.count += added.count;
    } else {
      place = static_cast<std::uint32_t>(next_level_.size());
      next_level_.push_back({node, added});
    }
  }

  std::span<const TieEdge> edges_;
  std::vector<Mean> means_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> next_edge_;
  std::vector<Change> level_;
  std::vector<Change> next_level_;
};

class WaveRule : public TieRule {
  std::string name() const override { return "wave"; }
  TieDetail detail() const override { return TieDetail::Paths; }
  bool is_thread_safe() const override { return true; }

  double score(const Tie& tie, std::span<const std::uint8_t> seeded) const override {
    thread_local std::vector<Mean> means;
    run_wave(tie, seeded, means);
    return means[0].chance();
  }

  void score_additions(const Tie& tie, std::span<const std::uint8_t> seeded,
                       std::span<const std::uint32_t> added, std::span<double> scores) const override {
    thread_local WaveAdditions scratch;
    WaveAdditions& wave = scratch;
    wave.prepare(tie, seeded);
    for (std::size_t i = 0; i < added.size(); ++i) scores[i] = wave.score_with(tie.nearer + added[i]);
  }
};

}  // namespace

std::shared_ptr<const TieRule> make_wave_rule() { return std::make_shared<WaveRule>(); }

}  // namespace tcim
