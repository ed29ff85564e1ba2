// The candidates are the nodes whose exact gains the greedy keeps. Indexing a node costs time and memory, so
// the list holds only those with the highest upper bounds, and is widened when it must be. Its width changes
// how long a selection takes, but never which seeds it picks.
//
// Where influence is high, most nodes owe their bounds to the same large samples, which the first seeds win.
// The list then goes on with a copy of the other samples, and with the far lower bounds that those give.
#include "coverage/greedy/lazy_greedy_queue.hpp"

namespace tcim {
namespace {

// A node is listed if its bound is above a floor. The first floor is this far below the last leader's bound,
// as leaders take gains from one another. They overlap less where a rival cuts the large samples short.
constexpr Score kFirstDrop = 3;
constexpr Score kFirstDropWithRival = 2;

// The candidates' gains may have collapsed while those outside have not. So a step down is at most this
// steep.
constexpr Score kSteepestDrop = 8;

// Gains tend to fall as 1 / (seeds so far), which foretells the last one. The floor is this share of that...
constexpr double kShareOfLastGain = 0.9;
// ...but early on, when that says little, no farther below the k-th bound than this.
constexpr Score kDeepestEarlyDrop = 16;

// If the candidates overlap this much, the first seed will take most of their gains. Only the leaders are
// then listed.
constexpr double kManyCandidatesInASample = 8;

// The won samples are dropped only where candidates overlap that much, and would index more than this share
// of the pool.
constexpr double kShareWorthACopy = 0.5;

// Where memory is short, the floor goes half the way up to the gain that is needed, this often at most.
constexpr int kMostRetreats = 6;

class CandidateList : public MarginalGains {
 public:
  CandidateList(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
                std::uint64_t leaders, std::span<const NodeId> first_seeds, std::span<const NodeId> seeds,
                const CountingOptions& counting)
      : problem_(problem),
        constraint_(constraint),
        counting_(counting),
        leaders_(leaders),
        pool_(&pool),
        first_seeds_(first_seeds) {
    list_leaders(seeds);
  }

  std::span<const RankedGain> best(std::size_t count) override { return queue_->best(count); }
  NodeId node_of(const RankedGain& listed) const override { return candidates_->members()[listed.place]; }
  Score others() const override { return others_; }
  Score add_seed(NodeId node) override {
    return candidates_->contains(node) ? queue_->seed(candidates_->place_of(node)) : 0;
  }
  bool has_seed(NodeId node) const override {
    return candidates_->contains(node) && index_->is_seed(candidates_->place_of(node));
  }

  void widen(Score gain, std::span<const NodeId> seeds, double done) override {
    gain = std::max(gain, others_ / kSteepestDrop);
    const auto last_gain = static_cast<Score>(kShareOfLastGain * done * static_cast<double>(gain));
    const Score deepest = std::min(gain / 2, bounds_->largest(problem_.k()) / kDeepestEarlyDrop);
    const Score floor = std::max(last_gain, deepest);
    queue_.reset();
    index_.reset();
    if (const GainBounds::Highest list = bounds_->above(floor);
        list.share > kShareWorthACopy && overlap_much(list) && drop_won_samples(seeds))
      return list_leaders(seeds);
    list_nodes_above(floor, gain, seeds);
  }

 private:
  void list_leaders(std::span<const NodeId> seeds) {
    const GainBounds& bounds = bounds_.emplace(problem_, constraint_, *pool_, counting_);
    const Score bound = bounds.largest(leaders_);
    // Every node is the root of about so many samples. Where influence is low, that is most of each bound,
    // and other seeds take little of it.
    const Score as_root = static_cast<Score>(pool_->size() / problem_.graph.nodes()) * kWholeScore;
    const Score kept = as_root < bound && as_root > bound / 8 ? as_root : 0;
    const Score floor =
        kept + (bound - kept) / (problem_.question.rival.empty() ? kFirstDrop : kFirstDropWithRival);
    list_nodes_above(overlap_much(bounds.above(floor)) ? std::max<Score>(bound - 1, 0) : floor, bound, seeds);
  }

  bool overlap_much(const GainBounds::Highest& list) const {
    const auto words = static_cast<double>(problem_.call.cluster.sum_of(pool_->bytes())) / sizeof(NodeId);
    return list.share * words > kManyCandidatesInASample * static_cast<double>(pool_->size());
  }

  // Returns false if the seeds have won too little of the pool, or there is no room for a copy of the rest.
  bool drop_won_samples(std::span<const NodeId> seeds) {
    const NodeSet winners = NodeSet(problem_.graph.nodes(), seeds).with(problem_.question.own);
    const auto is_open = [&](const SampleView& sample) {
      return !sample.has_sure_node([&](NodeId node) { return winners.contains(node); });
    };
    Cluster& cluster = problem_.call.cluster;
    const SamplePool::Words open = pool_->words_where(problem_.call, is_open);
    const bool pays = 2 * open.all * sizeof(NodeId) < cluster.sum_of(pool_->bytes());
    if (!pays || cluster.any(open.own * sizeof(NodeId) > problem_.memory.own_spare() / 2)) return false;
    pool_ = &(unwon_ = pool_->filtered(problem_.call, is_open));
    return true;
  }

  // If memory is short it lists fewer nodes, but always those that reach `needed`.
  void list_nodes_above(Score floor, Score needed, std::span<const NodeId> seeds) {
    const auto pool_bytes = static_cast<double>(pool_->bytes());
    const double full_bytes = full_index_bytes(pool_bytes, static_cast<double>(pool_->tie_bytes()));
    const auto bytes_for = [&](const GainBounds::Highest& list) {
      return list.share * full_bytes + scratch_bytes(pool_bytes) +
             kBytesPerCandidate * static_cast<double>(list.nodes.size());
    };
    const auto spare = static_cast<double>(problem_.memory.spare_per_rank());
    GainBounds::Highest list = bounds_->above(floor);
    for (int retreat = 0;
         retreat < kMostRetreats && problem_.call.cluster.max_of(bytes_for(list) > spare ? 1 : 0) > 0;
         ++retreat) {
      floor += (needed - floor) / 2;
      list = bounds_->above(floor);
    }
    problem_.memory.require(bytes_for(list), "the index for picking the seeds");
    others_ = list.others;
    list.nodes.insert(list.nodes.end(), first_seeds_.begin(), first_seeds_.end());
    std::vector<NodeId> all_seeds = problem_.question.own;
    all_seeds.insert(all_seeds.end(), seeds.begin(), seeds.end());
    list.nodes.insert(list.nodes.end(), all_seeds.begin(), all_seeds.end());
    candidates_ = std::make_unique<NodeSet>(problem_.graph.nodes(), list.nodes);
    // Each further thread has list heads and scratch space of its own, and needs enough samples to pay for
    // them.
    const double worthwhile = pool_bytes / sizeof(NodeId) / (candidates_->size() + 1.0);
    const double thread_bytes =
        kBytesPerThreadAndCandidate * candidates_->size() + 2 * scratch_bytes(pool_bytes);
    const auto threads = static_cast<unsigned>(
        std::clamp<double>(1 + std::min(worthwhile, (spare - bytes_for(list)) / (thread_bytes + 1)), 1,
                           problem_.scoring_threads()));
    index_ = std::make_unique<GainIndex>(problem_, pool_->blocks(), *candidates_, all_seeds, threads,
                                         pool_->lone());
    std::vector<double> weights(constraint_.has_costs() ? candidates_->size() : 0);
    for (std::uint32_t place = 0; place < weights.size(); ++place) {
      if (!index_->is_seed(place)) weights[place] = constraint_.weight_of(candidates_->members()[place]);
    }
    queue_ = std::make_unique<LazyGreedyQueue>(problem_.call.cluster, *index_, std::move(weights));
  }

  const Problem& problem_;
  const Constraint constraint_;
  const CountingOptions counting_;
  const std::uint64_t leaders_;
  const SamplePool* pool_;  // The whole one, or unwon_.
  SamplePool unwon_;
  std::optional<GainBounds> bounds_;
  std::span<const NodeId> first_seeds_;
  std::unique_ptr<NodeSet> candidates_;
  std::unique_ptr<GainIndex> index_;
  std::unique_ptr<LazyGreedyQueue> queue_;
  Score others_ = 0;
};

}  // namespace

SetFunction coverage_of(const Problem& problem, const SamplePool& pool, const CountingOptions& counting) {
  return {static_cast<Score>(pool.size()) * kWholeScore,
          [&problem, &pool, counting](const Constraint& constraint, auto... listing) {
            return std::make_unique<CandidateList>(problem, constraint, pool, listing..., counting);
          }};
}

}  // namespace tcim
