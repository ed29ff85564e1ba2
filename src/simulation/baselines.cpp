// The baselines: the greedy on forward simulations, plain or lazy. On the same worlds
// the three greedy algorithms pick the same seeds: the largest gain in each round, and the lowest node on a
// tie.
#include "simulation/baselines.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "base/stopwatch.hpp"
#include "simulation/spread.hpp"
#include "simulation/worlds.hpp"

namespace tcim {
namespace {

struct Picks {
  std::vector<NodeId> seeds;
  std::uint64_t evaluations = 0;  // gains estimated, each in all the worlds
};

constexpr const char* kRemedy =
    "fewer <<runs>> or more ranks are quicker, and <<algorithm=tcim>> far more so";

struct Candidate {
  Total bound;  // its gain in the round of its estimate; in a later round, at least its gain
  NodeId node;
  // CELF++: its gain one round after the estimate, should `after` be picked in between.
  NodeId after = kNobody;
  Total next_gain = 0;

  // Whether `other` would be picked ahead of it.
  bool operator<(const Candidate& other) const {
    return bound != other.bound ? bound < other.bound : node > other.node;
  }
};

// CELF (Leskovec et al., KDD 2007), or with `look_ahead` CELF++ (Goyal, Lu and Lakshmanan, WWW 2011). Between
// rounds, all candidates wait in a heap under stale bounds. A round re-estimates each one whose bound beats
// the best fresh gain, in batches that double, since a batch costs a pass over the worlds and a reduction.
class LazyGreedy {
 public:
  LazyGreedy(const Call& call, Worlds& worlds) : call_(call), worlds_(worlds) {}

  Picks pick(std::span<const NodeId> candidates, NodeId k, bool look_ahead) {
    TimeForecast first_round(call_, "the first round",
                             worlds_.work_of(static_cast<double>(candidates.size())), kRemedy);
    estimate(candidates, kNobody, first_round);
    take_best();
    // How many gains the later rounds need is not known beforehand.
    TimeForecast later_rounds(call_, "the later rounds", 0, kRemedy);
    while (picks_.seeds.size() < k) {
      refresh(look_ahead && picks_.seeds.size() + 1 < k, later_rounds);
      take_best();
    }
    return picks_;
  }

 private:
  void refresh(bool look_ahead, TimeForecast& forecast) {
    for (std::size_t batch_size = 1; may_be_beaten(); batch_size *= 2) {
      std::vector<NodeId> batch;
      for (; batch.size() < batch_size && may_be_beaten(); stale_.pop()) {
        const Candidate& top = stale_.top();
        if (top.after == picks_.seeds.back()) {
          admit({top.next_gain, top.node});
        } else {
          batch.push_back(top.node);
        }
      }
      if (!batch.empty())
        estimate(batch, look_ahead && !fresh_.empty() ? fresh_.front().node : kNobody, forecast);
    }
  }

  bool may_be_beaten() const { return !stale_.empty() && (fresh_.empty() || fresh_.front() < stale_.top()); }

  void estimate(std::span<const NodeId> nodes, NodeId after, TimeForecast& forecast) {
    const std::vector<Total> gains = worlds_.gains(nodes, after, forecast);
    picks_.evaluations += gains.size();
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      admit({gains[i], nodes[i], after, after == kNobody ? 0 : gains[nodes.size() + i]});
    }
  }

  void admit(const Candidate& candidate) {
    fresh_.push_back(candidate);
    if (fresh_.front() < fresh_.back()) std::swap(fresh_.front(), fresh_.back());
  }

  void take_best() {
    const NodeId best = fresh_.front().node;
    picks_.seeds.push_back(best);
    worlds_.add_seed(best);
    for (Candidate& candidate : std::span(fresh_).subspan(1)) {
      candidate.bound += worlds_.slack();
      if (candidate.after != best) candidate.after = kNobody;
      stale_.push(candidate);
    }
    fresh_.clear();
  }

  const Call& call_;
  Worlds& worlds_;
  Picks picks_;
  std::vector<Candidate> fresh_;  // estimated in this round, the best first
  std::priority_queue<Candidate> stale_;
};

// `candidates` are in rising order, and at least k.
Picks pick_by_greedy(const Call& call, Worlds& worlds, std::vector<NodeId> candidates, NodeId k) {
  const double evaluations = k * (static_cast<double>(candidates.size()) - (k - 1) / 2.0);
  TimeForecast forecast(call, "picking seeds", worlds.work_of(evaluations), kRemedy);
  Picks picks;
  while (picks.seeds.size() < k) {
    const std::vector<Total> gains = worlds.gains(candidates, kNobody, forecast);
    const auto best = candidates.begin() + (std::max_element(gains.begin(), gains.end()) - gains.begin());
    picks.evaluations += gains.size();
    picks.seeds.push_back(*best);
    worlds.add_seed(*best);
    candidates.erase(best);
  }
  return picks;
}

// A candidate's entry in CELF's lists, and its gain on the way between the ranks.
constexpr double kBytesPerCandidate = 160;

Picks pick_seeds(const Call& call, const OutEdges& edges, const Question& question, NodeId k,
                 const SelectOptions& options, const MemoryBudget& budget) {
  const double candidate_bytes = kBytesPerCandidate * question.candidates();
  budget.require(candidate_bytes, "the candidates");
  std::vector<NodeId> candidates;
  candidates.reserve(question.candidates());
  for (NodeId node = 0; candidates.size() < question.candidates(); ++node) {
    if (question.may_pick(node)) candidates.push_back(node);
  }
  // Kept worlds only save time, so they take no more than half of what is spare.
  const double spare = std::max(0.0, static_cast<double>(budget.spare_per_rank()) - candidate_bytes);
  Worlds worlds(call, edges, question, question.key_of(Stream::MonteCarlo, options.seed), options.runs,
                static_cast<std::uint64_t>(spare / 2));
  budget.require(candidate_bytes + static_cast<double>(worlds.working_bytes()), "the simulations");
  if (options.algorithm == Algorithm::GreedyMc) return pick_by_greedy(call, worlds, std::move(candidates), k);
  return LazyGreedy(call, worlds).pick(candidates, k, options.algorithm == Algorithm::CelfPlusPlus);
}

}  // namespace

Selection select_by_baseline(const Call& call, const GraphData& graph, const Question& question, NodeId k,
                             const SelectOptions& options, std::span<const NodeId> picked) {
  Stopwatch clock;
  const MemoryBudget budget(call);
  const MemoryAdvice advice(
      call, limit_for_simulating(call, budget, static_cast<double>(OutEdges::bytes_for(graph)),
                                 kBytesPerCandidate * graph.nodes() +
                                     Cascade::kMostBytesPerCell * Worlds::cells_of_block(graph.nodes())));
  const Picks picks = picked.empty() ? pick_seeds(call, OutEdges(call, graph), question, k, options, budget)
                                     : Picks{{picked.begin(), picked.end()}};
  Selection selection;
  selection.effort.select_seconds = clock.lap();

  // Scoring on the worlds that picked the seeds would overestimate their gain.
  simulate_gains(call, graph, question, picks.seeds, options.seed, options.runs, selection);
  selection.samples = selection.gain_samples;
  selection.evaluations = picks.evaluations;
  selection.effort.sample_seconds = clock.lap();
  return selection;
}

}  // namespace tcim
