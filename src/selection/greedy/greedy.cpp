#include "selection/greedy/greedy.hpp"

#include <algorithm>
#include <cmath>

#include "selection/greedy/candidate_list.hpp"

namespace tcim {
namespace {

// The bound needs k gains beyond the k seeds. Without it, a short list is best at first: the first seeds win
// the largest samples, which a wider index can then leave out. A budget may buy far fewer than k.
std::uint64_t first_leaders(const Problem& problem, const GreedyOptions& options) {
  constexpr NodeId kFew = 50;
  const std::uint64_t few = std::min(problem.k, kFew);
  return options.bound_optimum ? 2 * (problem.weighs_costs ? few : problem.k) : few;
}

class Greedy {
 public:
  Greedy(const Problem& problem, const SamplePool& pool, const GreedyOptions& options)
      : problem_(problem),
        pool_(pool),
        options_(options),
        most_score_(static_cast<Score>(pool.count) * kWholeScore),
        capacity_(problem.weighs_costs ? problem.purse.left() : problem.k),
        rest_(problem),
        listed_for_(problem.purse),
        candidates_(std::make_unique<CandidateList>(problem, pool, first_leaders(problem, options),
                                                    options.first_seeds, result_.seeds, options.counting)),
        most_alone_(candidates_->bounds().most_at_any_price()) {}

  GreedyResult run() {
    result_.optimum_bound = most_score_;
    for (const NodeId seed : options_.first_seeds) add_seed(seed);
    const double even_stride = capacity_ / GreedyOptions::kMostBoundedPrefixes;
    const double stride = problem_.weighs_costs ? even_stride : std::ceil(even_stride);
    for (double bound_at = 0; result_.seeds.size() < problem_.k;) {
      problem_.call.stop_if_asked();
      problem_.call.progress("picking seeds", static_cast<std::uint64_t>(used_ / capacity_ * problem_.k),
                             problem_.k);
      if (used_ >= bound_at) {
        tighten_bound();
        bound_at = used_ + stride;
      }
      const std::optional<NodeId> seed = best_node();
      if (!seed) break;
      add_seed(*seed);
    }
    tighten_bound();
    return result_;
  }

  // With a budget: no single node adds more than this to the first seeds.
  Score most_alone() const { return most_alone_; }

 private:
  NodeId node_of(const RankedGain& one) const { return candidates_->candidates().members()[one.place]; }
  double room_for(NodeId node) const { return problem_.weighs_costs ? problem_.question.cost_of(node) : 1; }

  // Of the leading `count` candidates, if any fits.
  std::optional<RankedGain> best_that_fits(std::size_t count) {
    std::optional<RankedGain> best;
    for (const RankedGain& one : candidates_->queue().best(count)) {
      if (rest_.may_pick(node_of(one)) && (!best || one.beats(*best))) best = one;
    }
    return best;
  }

  std::optional<NodeId> best_node() {
    constexpr std::size_t kLeadersToTry = 256;
    if (!first_free_node()) return std::nullopt;
    for (;;) {
      std::optional<RankedGain> best = best_that_fits(1);
      const bool leader_is_too_dear = !best && !candidates_->queue().best(1).empty();
      if (leader_is_too_dear) best = best_that_fits(kLeadersToTry);
      // Strictly, since on a draw a node outside might come first in label order.
      if (best && best->rate > static_cast<double>(candidates_->others())) return node_of(*best);
      if (leader_is_too_dear) {
        list_only_what_fits();
      } else if (candidates_->others() == 0) {
        return first_free_node();
      } else {
        widen(best ? best->rate : 0);
      }
    }
  }

  // Where all gains are zero, label order decides.
  std::optional<NodeId> first_free_node() {
    for (; next_free_ < problem_.graph.nodes(); ++next_free_) {
      if (rest_.may_pick(next_free_) && !candidates_->has_seed(next_free_)) return next_free_;
    }
    return std::nullopt;
  }

  void add_seed(NodeId seed) {
    const NodeSet& candidates = candidates_->candidates();
    result_.seeds.push_back(seed);
    result_.gains.push_back(candidates.contains(seed) ? candidates_->queue().seed(candidates.place_of(seed))
                                                      : 0);
    score_ += result_.gains.back();
    used_ += room_for(seed);
    if (problem_.weighs_costs) rest_.purse.pay(room_for(seed));
    if (seed == next_free_) ++next_free_;
  }

  // A list that leaves out nodes which the whole budget would buy bounds nothing.
  void tighten_bound() {
    while (options_.bound_optimum && listed_for_.left() == problem_.purse.left()) {
      const std::span<const RankedGain> leaders =
          candidates_->queue().best(problem_.k + (problem_.weighs_costs ? 1 : 0));
      std::vector<RankedGain> best(leaders.begin(), leaders.end());
      if (problem_.weighs_costs) std::ranges::sort(best, &RankedGain::beats);
      Score bound = score_;
      double room = capacity_;
      double least = 0;
      for (auto one = best.begin(); one != best.end() && room > 0; ++one) {
        const double needed = room_for(node_of(*one));
        const Score gain =
            needed <= room ? one->gain
                           : static_cast<Score>(std::ceil(room / needed * static_cast<double>(one->gain)));
        bound += std::clamp<Score>(gain, 0, most_score_ - bound);
        room -= needed;
        if (room <= 0) least = std::max(0.0, one->rate);
      }
      // More candidates could only raise this prefix's bound.
      if (bound >= result_.optimum_bound) return;
      if (least >= static_cast<double>(candidates_->others())) {
        result_.optimum_bound = bound;
        return;
      }
      widen(least);
    }
  }

  void widen(double rate) {
    const double one_more = capacity_ / problem_.k;
    candidates_->widen(static_cast<Score>(rate), result_.seeds, (used_ + one_more) / (capacity_ + one_more));
    ++result_.widenings;
  }

  void list_only_what_fits() {
    tighten_bound();
    listed_for_ = rest_.purse;
    candidates_.reset();
    candidates_ = std::make_unique<CandidateList>(
        rest_, pool_, first_leaders(rest_, {}), std::span<const NodeId>(), result_.seeds, options_.counting);
  }

  const Problem& problem_;
  const SamplePool& pool_;
  const GreedyOptions options_;
  const Score most_score_;  // all samples won; it also keeps sums of gains from overflowing
  const double capacity_;   // k, or the budget
  double used_ = 0;
  Problem rest_;  // with what is left in the purse
  Purse listed_for_;
  GreedyResult result_;
  std::unique_ptr<CandidateList> candidates_;
  const Score most_alone_;
  Score score_ = 0;
  NodeId next_free_ = 0;
};

}  // namespace

GreedyResult pick_greedily(const Problem& problem, const SamplePool& pool, const GreedyOptions& options) {
  auto greedy = std::make_unique<Greedy>(problem, pool, options);
  GreedyResult result = greedy->run();
  const std::size_t first = options.first_seeds.size();
  if (!problem.weighs_costs || greedy->most_alone() <= sum_of(std::span(result.gains).subspan(first)))
    return result;
  greedy.reset();

  // Samples that end at the first seeds show a node only beside them, so there its price is not asked for.
  const Problem single{problem.call,   problem.graph, problem.question, static_cast<NodeId>(first + 1),
                       problem.memory, problem.purse};
  const GreedyResult alone =
      Greedy(single, pool, {.first_seeds = options.first_seeds, .counting = options.counting}).run();
  if (sum_of(alone.gains) <= sum_of(result.gains)) return result;
  result.one_may_be_better = first > 0;
  if (first > 0) return result;
  result.seeds = alone.seeds;
  result.gains = alone.gains;
  return result;
}

std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool,
                               std::span<const NodeId> seeds) {
  std::vector<Score> gains = SeedScorer(problem, seeds).gains(pool.blocks);
  problem.call.cluster.sum(gains);
  return gains;
}

}  // namespace tcim
