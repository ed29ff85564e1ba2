#include "selection/greedy/candidate_list.hpp"

#include <algorithm>
#include <cmath>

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

// An indexed entry takes a word in its sample and a word in its candidate's list; in a tie, twice that.
double full_index_bytes(double pool_bytes, double tie_bytes) { return 2 * pool_bytes + 2 * tie_bytes; }

// Its gain, its lists' heads, and its entries in the LazyGreedyQueue.
constexpr double kBytesPerCandidate = 72;
constexpr double kBytesPerThreadAndCandidate = 16;

// The ties of one block are copied at a time.
double scratch_bytes(double pool_bytes) { return std::min<double>(pool_bytes, SamplePool::kBlockBytes); }

// The share of a pool that gets indexed grows with k. This is on the high side for the benchmark's graphs.
double likely_share(NodeId k) { return std::min(1.0, 0.025 * std::sqrt(k + 50.0)); }

}  // namespace

CandidateList::CandidateList(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
                             std::uint64_t leaders, std::span<const NodeId> first_seeds,
                             std::span<const NodeId> seeds, const CountingOptions& counting)
    : problem_(problem),
      constraint_(constraint),
      counting_(counting),
      leaders_(leaders),
      pool_(&pool),
      first_seeds_(first_seeds) {
  list_leaders(seeds);
}

void CandidateList::list_leaders(std::span<const NodeId> seeds) {
  const GainBounds& bounds = bounds_.emplace(problem_, constraint_, *pool_, counting_);
  const Score bound = bounds.largest(leaders_);
  const Score floor = bound / (problem_.question.rival.empty() ? kFirstDrop : kFirstDropWithRival);
  list_nodes_above(overlap_much(bounds.above(floor)) ? std::max<Score>(bound - 1, 0) : floor, bound, seeds);
}

bool CandidateList::overlap_much(const GainBounds::Highest& list) const {
  const auto words = static_cast<double>(problem_.call.cluster.sum_of(pool_->bytes())) / sizeof(NodeId);
  return list.share * words > kManyCandidatesInASample * static_cast<double>(pool_->count);
}

// Returns false if the seeds have won too little of the pool, or there is no room for a copy of the rest.
bool CandidateList::drop_won_samples(std::span<const NodeId> seeds) {
  const NodeSet winners = NodeSet(problem_.graph.nodes(), seeds).with(problem_.question.own);
  const auto is_open = [&](const SampleView& sample) {
    return !sample.has_sure_node([&](NodeId node) { return winners.contains(node); });
  };
  const std::vector<SampleBlock>& blocks = pool_->blocks;
  std::atomic<std::uint64_t> bytes = 0;
  problem_.call.for_each(blocks.size(), thread_count(), [&](std::size_t block, unsigned) {
    std::uint64_t words = 0;
    blocks[block].for_each_sample(
        [&](const SampleView& sample) { words += is_open(sample) ? sample.words() : 0; });
    bytes += words * sizeof(NodeId);
  });
  Cluster& cluster = problem_.call.cluster;
  const bool pays = 2 * cluster.sum_of(bytes) < cluster.sum_of(pool_->bytes());
  if (!pays || cluster.any(bytes > problem_.memory.own_spare() / 2)) return false;
  SamplePool unwon{pool_->count, std::vector<SampleBlock>(blocks.size())};
  problem_.call.for_each(blocks.size(), thread_count(), [&](std::size_t block, unsigned) {
    unwon.blocks[block] = blocks[block].filtered(is_open);
  });
  pool_ = &(unwon_ = std::move(unwon));
  return true;
}

double CandidateList::bytes_needed(const Problem& problem, double pool_bytes) {
  const double bitmap_bytes = problem.graph.nodes() / 4.0;
  return NodeCounts::bytes_needed(problem, pool_bytes) + bitmap_bytes +
         likely_share(problem.k()) * full_index_bytes(pool_bytes, 0) + scratch_bytes(pool_bytes);
}

double CandidateList::pool_bytes_that_fit(const Problem& problem, double spare) {
  const bool has_ties = !problem.question.rival.empty() && problem.question.tie_detail != TieDetail::None;
  const double each = 1 + full_index_bytes(1, has_ties ? 1 : 0);
  spare -= bytes_needed(problem, 0) + scratch_bytes(spare / 4);
  // There are no more candidates than nodes, nor than words in the pools of all ranks.
  const double candidates_per_byte = problem.call.cluster.ranks() / static_cast<double>(sizeof(NodeId));
  return std::max({0.0, (spare - kBytesPerCandidate * problem.graph.nodes()) / each,
                   spare / (each + kBytesPerCandidate * candidates_per_byte)});
}

void CandidateList::widen(Score gain, std::span<const NodeId> seeds, double done) {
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

// If memory is short it lists fewer nodes, but always those that reach `needed`.
void CandidateList::list_nodes_above(Score floor, Score needed, std::span<const NodeId> seeds) {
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
  // Each further thread has gains, list heads and scratch space of its own.
  const double thread_bytes =
      kBytesPerThreadAndCandidate * candidates_->size() + 2 * scratch_bytes(pool_bytes);
  const auto threads = static_cast<unsigned>(
      std::clamp<double>(1 + (spare - bytes_for(list)) / (thread_bytes + 1), 1, problem_.scoring_threads()));
  index_ = std::make_unique<GainIndex>(problem_, pool_->blocks, *candidates_, all_seeds, threads);
  std::vector<double> weights(constraint_.has_costs() ? candidates_->size() : 0);
  for (std::uint32_t place = 0; place < weights.size(); ++place) {
    if (!index_->is_seed(place)) weights[place] = constraint_.weight_of(candidates_->members()[place]);
  }
  queue_ = std::make_unique<LazyGreedyQueue>(problem_.call.cluster, *index_, std::move(weights));
}

}  // namespace tcim
