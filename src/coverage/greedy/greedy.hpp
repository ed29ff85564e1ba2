// The greedy over samples that are spread across ranks, for every model.
//
// After one count over all nodes (GainBounds), only the leading candidates are indexed (CandidateList), and
// each iteration reduces the exact gains of the best of those with MPI_Allreduce (LazyGreedyQueue). Whenever
// a node outside could reach the leader, the list is widened. So the seeds are the same as if every node's
// gain were reduced in every iteration, but an iteration reduces only a few gains, whatever n and k are.
//
// With a budget, nodes rank by gain per cost, and the list is made again when its leaders no longer fit. The
// optimum is then at most the score of a prefix of the seeds, plus a fractional knapsack of the remaining
// gains that fills the whole budget.
#pragma once

#include "sampling/resumable_sampler.hpp"

namespace tcim {

struct RankedGain {
  Score gain;
  std::uint32_t place;  // among the candidates, and so in label order
  double rate;          // its gain times its weight, by which it ranks

  bool beats(const RankedGain& other) const {
    if (rate != other.rate) return rate > other.rate;
    return gain != other.gain ? gain > other.gain : place < other.place;
  }
};

// The marginal gains of a monotone submodular function, over all ranks. They are all that the greedy knows of
// the samples, so one pool or several may stand behind them. Only the gains of the listed nodes are exact.
class MarginalGains {
 public:
  virtual ~MarginalGains() = default;

  // The best `count` listed nodes that are not seeds, or all of them; the least comes last.
  virtual std::span<const RankedGain> best(std::size_t count) = 0;
  virtual NodeId node_of(const RankedGain& listed) const = 0;
  // No node that is not listed has a higher rate.
  virtual Score others() const = 0;
  // Lists every node that could reach `gain`, or as a first step many of them. `seeds` are those so far, and
  // about the share `done` of all.
  virtual void widen(Score gain, std::span<const NodeId> seeds, double done) = 0;

  // Returns what the node gained.
  virtual Score add_seed(NodeId node) = 0;
  // Whether the node is listed, and has become a seed.
  virtual bool has_seed(NodeId node) const = 0;
};

// What the greedy maximizes.
struct SetFunction {
  Score most;  // No set scores more. It also keeps sums of gains from overflowing.
  // The gains beside the `seeds` so far, of the nodes that the constraint allows. The list most likely holds
  // the `leaders` largest, and always the `first_seeds`, which are yet to be picked.
  std::function<std::unique_ptr<MarginalGains>(const Constraint& constraint, std::uint64_t leaders,
                                               std::span<const NodeId> first_seeds,
                                               std::span<const NodeId> seeds)>
      gains;
};

// The score on a pool, net of the own seeds.
SetFunction coverage_of(const Problem& problem, const SamplePool& pool, const CountingOptions& counting = {});

struct GreedyResult {
  std::vector<NodeId> seeds;
  std::vector<Score> gains;
  // With GreedyOptions::bound_optimum, no k seeds score more on this pool: the least, over prefixes that hold
  // all the first seeds, of a prefix's score plus the k largest gains after it. With a budget, those are a
  // fractional knapsack of the gains.
  Score optimum_bound = 0;
  int widenings = 0;
  // With a budget: whether a node that does not fit beside the first seeds might win more without them. The
  // caller should then try again with fewer first seeds.
  bool one_may_be_better = false;

  // The share of the best possible score on this pool that the seeds are known to have.
  double proved_share() const {
    return optimum_bound > 0 ? in_samples(sum_of(gains)) / in_samples(optimum_bound) : 1;
  }
};

struct GreedyOptions {
  // Bounding the optimum from one prefix of the seeds needs the k largest gains. So if k is above this
  // number, only about this many evenly spaced prefixes are tried.
  static constexpr NodeId kMostBoundedPrefixes = 50;

  std::span<const NodeId> first_seeds = {};  // taken whatever they gain; at most k
  bool bound_optimum = false;
};

// With a budget it takes the most gain per cost that still fits, until nothing fits. If that leaves out the
// best single node, it runs again from that node, and returns the better of the two.
GreedyResult pick_greedily(const Problem& problem, const SetFunction& function,
                           const GreedyOptions& options = {});

// What each of these distinct seeds adds to those before it on the whole pool, net of the seeds `before`.
std::vector<Score> score_seeds(const Problem& problem, const SamplePool& pool, std::span<const NodeId> seeds,
                               std::span<const NodeId> before);

// The seeds' total score on the first `count` samples of a stream, which are not kept.
Score score_on_stream(const Problem& problem, ResumableSampler& sampler, std::span<const NodeId> seeds,
                      Stream stream, std::uint64_t count, std::string_view phase);

// An upper bound on each node's rate: the number of samples that hold the node, times its weight under the
// constraint. That counts every tie as won, so no marginal gain can exceed it under any model. The bound is 0
// for a node that the constraint does not allow. All ranks make every call together.
class GainBounds {
 public:
  GainBounds(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
             const CountingOptions& options = {});

  // The `place`-th largest bound, from 1; 0 if there are fewer nodes.
  Score largest(std::uint64_t place) const;

  struct Highest {
    std::vector<NodeId> nodes;  // sorted
    Score others;               // no other node gains more
    double share;               // of the pool's entries that these nodes account for
  };

  // The nodes whose bounds exceed `floor`.
  Highest above(Score floor) const;

 private:
  IndexRange places_in(IndexRange runs) const;
  void apply_constraint(IndexRange places);
  std::vector<NodeId> places_above(std::uint32_t floor) const;

  Cluster& cluster_;
  const Constraint constraint_;
  NodeCounts counts_;
  Score step_;
  std::vector<std::uint32_t> run_maxima_;  // of each 64 counts
  std::uint64_t total_ = 0;
};

}  // namespace tcim
