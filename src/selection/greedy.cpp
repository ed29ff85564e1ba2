#include "selection/greedy.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>

#include "selection/gain_ceilings.hpp"
#include "selection/gain_index.hpp"
#include "selection/largest_gains.hpp"

namespace tcim {
namespace {

// An indexed entry takes a word in its sample and a word in its candidate's list; in a tie, twice that.
double full_index_bytes(double pool_bytes, double tie_bytes) { return 2 * pool_bytes + 2 * tie_bytes; }

// At most: the ties of one block are copied at a time.
double scratch_bytes(double pool_bytes) { return std::min(pool_bytes, 0x1p25); }

class Greedy {
 public:
  Greedy(const Problem& problem, const SamplePool& pool, const GreedyOptions& options)
      : problem_(problem), pool_(pool), options_(options), ceilings_(problem, pool, options.counting) {}

  GreedyResult run() {
    result_.optimum_bound = std::numeric_limits<Score>::max();
    // Few candidates at first: the first seeds win the largest samples, which a wider index can then leave
    // out.
    const std::uint64_t leaders = options_.bound_optimum ? 2 * problem_.k : std::min<NodeId>(problem_.k, 50);
    // Leaders overlap less where a rival cuts the large samples short.
    const Score ceiling = ceilings_.largest(leaders);
    index_candidates(ceiling / (problem_.rival.empty() ? 3 : 2), ceiling);
    for (NodeId picked = 0; picked < problem_.k; ++picked) {
      problem_.stop_if_asked();
      problem_.call.progress("picking seeds", picked, problem_.k);
      if (options_.bound_optimum) tighten_bound();
      while (!beats_all_others(leading_gain())) widen(leading_gain());
      add_seed();
    }
    if (options_.bound_optimum) tighten_bound();
    return result_;
  }

 private:
  Score leading_gain() const { return gains_.empty() ? 0 : *std::max_element(gains_.begin(), gains_.end()); }

  // Strictly, since on a draw a node outside might come first in label order.
  bool beats_all_others(Score gain) const { return gain > others_ || others_ == 0; }

  void add_seed() {
    const auto leader = std::max_element(gains_.begin(), gains_.end());
    const bool gains_something = leader != gains_.end() && *leader > 0;
    const NodeId seed = gains_something ? candidates_->members()[leader - gains_.begin()] : first_free_node();
    const bool is_indexed = candidates_->contains(seed);
    result_.seeds.push_back(seed);
    result_.gains.push_back(is_indexed ? gains_[candidates_->place_of(seed)] : 0);
    score_ += result_.gains.back();
    if (!is_indexed) return;
    index_->add_seed(seed);
    reduce_gains();
  }

  // Where all gains are zero, label order decides.
  NodeId first_free_node() {
    while (problem_.rival.contains(next_free_) ||
           (candidates_->contains(next_free_) && index_->is_seed(next_free_))) {
      ++next_free_;
    }
    return next_free_++;
  }

  void tighten_bound() {
    for (;;) {
      const std::span<const Score> best = largest_.among(gains_);
      // No score exceeds the number of samples, which also keeps this sum from overflowing.
      const Score most = static_cast<Score>(pool_.count) * kWholeScore;
      const Score bound = std::accumulate(best.begin(), best.end(), score_, [most](Score sum, Score gain) {
        return std::min(sum, most - gain) + gain;
      });
      // More candidates could only raise this prefix's bound.
      if (bound >= result_.optimum_bound) return;
      if (best.back() >= others_) {
        result_.optimum_bound = bound;
        return;
      }
      widen(best.back());
    }
  }

  // Gains tend to fall as 1 / (seeds so far), so this aims at the last one; but early on, not wildly.
  void widen(Score gain) {
    gain = std::max(gain, others_ / 8);
    const double done = static_cast<double>(result_.seeds.size() + 1) / (problem_.k + 1.0);
    const auto last_gain = static_cast<Score>(0.9 * done * static_cast<double>(gain));
    index_candidates(std::max(last_gain, std::min(gain / 2, ceilings_.largest(problem_.k) / 16)), gain);
    ++result_.widenings;
  }

  // Indexes the nodes above `floor`. Where memory is short it settles for fewer, but all that reach `needed`.
  void index_candidates(Score floor, Score needed) {
    index_.reset();
    double tie_bytes = 0;
    for (const SampleBlock& block : pool_.blocks)
      tie_bytes += static_cast<double>(sizeof(NodeId) * block.ties.size());
    const auto pool_bytes = static_cast<double>(pool_.bytes());
    const auto bytes_for = [&](const GainCeilings::Shortlist& list) {
      return list.share * full_index_bytes(pool_bytes, tie_bytes) + scratch_bytes(pool_bytes);
    };
    const auto spare = static_cast<double>(problem_.memory.spare_per_rank());
    GainCeilings::Shortlist list = ceilings_.above(floor);
    for (int step = 0; step < 6 && problem_.call.cluster.max_of(bytes_for(list) > spare ? 1 : 0) > 0;
         ++step) {
      floor += (needed - floor) / 2;
      list = ceilings_.above(floor);
    }
    problem_.memory.require(bytes_for(list), "the index for picking the seeds");
    others_ = list.others;
    candidates_.emplace(problem_.graph.nodes(), std::move(list.nodes));
    index_.emplace(problem_.rule, pool_.blocks, *candidates_, result_.seeds,
                   [&] { problem_.stop_if_asked(); });
    reduce_gains();
  }

  void reduce_gains() {
    gains_.assign(index_->gains().begin(), index_->gains().end());
    problem_.call.cluster.sum(gains_);
  }

  const Problem& problem_;
  const SamplePool& pool_;
  const GreedyOptions options_;
  const GainCeilings ceilings_;
  std::optional<NodeSet> candidates_;
  std::optional<GainIndex> index_;
  std::vector<Score> gains_;  // of the candidates, over all ranks
  Score others_ = 0;          // no other node gains more
  Score score_ = 0;
  NodeId next_free_ = 0;
  LargestGains largest_{problem_.k};
  GreedyResult result_;
};

}  // namespace

GreedyResult pick_greedily(const Problem& problem, const SamplePool& pool, const GreedyOptions& options) {
  return Greedy(problem, pool, options).run();
}

std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool,
                               std::span<const NodeId> seeds) {
  std::vector<Score> gains = SeedScorer(problem, seeds).gains(pool.blocks, [&] { problem.stop_if_asked(); });
  problem.call.cluster.sum(gains);
  return gains;
}

double greedy_bytes(const Problem& problem, double pool_bytes) {
  // The share of the pool that gets indexed grows with k; this is on the high side for the graphs measured.
  const double share = std::min(1.0, 0.025 * std::sqrt(problem.k + 50.0));
  const double candidates_bitmap = 0.25 * problem.graph.nodes();
  return NodeCounts::bytes_needed(problem, pool_bytes) + candidates_bitmap +
         share * full_index_bytes(pool_bytes, 0) + scratch_bytes(pool_bytes);
}

}  // namespace tcim
