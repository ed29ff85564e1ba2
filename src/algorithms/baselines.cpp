// The baselines: the greedy on forward simulations, plain or lazy. On the same worlds all three pick the same
// seeds: the largest gain in each round, and the lowest node on a tie.
#include <queue>

#include "algorithms/algorithms.hpp"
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
constexpr double kBytesPerEstimate = 160;

Picks pick_on_worlds(const Problem& problem, const OutEdges& edges) {
  const Call& call = problem.call;
  const Question& question = problem.question;
  const double candidate_bytes = kBytesPerEstimate * question.candidates();
  problem.memory.require(candidate_bytes, "the candidates");
  std::vector<NodeId> candidates;
  candidates.reserve(question.candidates());
  for (NodeId node = 0; candidates.size() < question.candidates(); ++node) {
    if (question.may_pick(node)) candidates.push_back(node);
  }
  // Kept worlds only save time, so they take no more than half of what is spare.
  const double spare = std::max(0.0, static_cast<double>(problem.memory.spare_per_rank()) - candidate_bytes);
  Worlds worlds(call, edges, question, problem.key_of(Stream::MonteCarlo), problem.method.runs,
                static_cast<std::uint64_t>(spare / 2));
  problem.memory.require(candidate_bytes + static_cast<double>(worlds.working_bytes()), "the simulations");
  if (problem.method.algorithm == Algorithm::GreedyMc)
    return pick_by_greedy(call, worlds, std::move(candidates), problem.k());
  return LazyGreedy(call, worlds)
      .pick(candidates, problem.k(), problem.method.algorithm == Algorithm::CelfPlusPlus);
}

}  // namespace

Answer select_by_baseline(const Problem& problem, std::span<const NodeId> picked) {
  const Call& call = problem.call;
  const GraphData& graph = problem.graph;
  Stopwatch clock;
  const MemoryAdvice advice(
      call, limit_for_simulating(call, problem.memory, static_cast<double>(OutEdges::bytes_for(graph)),
                                 kBytesPerEstimate * graph.nodes() +
                                     Cascade::kMostBytesPerCell * Worlds::cells_of_block(graph.nodes())));
  const Picks picks =
      picked.empty() ? pick_on_worlds(problem, OutEdges(call, graph)) : Picks{{picked.begin(), picked.end()}};
  Answer answer;
  answer.effort.select_seconds = clock.lap();

  // Scoring on the worlds that picked the seeds would overestimate their gain.
  answer.picked = picks.seeds;
  simulate_gains(problem, problem.method.runs, answer);
  answer.samples = answer.gain_samples;
  answer.evaluations = picks.evaluations;
  answer.effort.sample_seconds = clock.lap();
  return answer;
}

}  // namespace tcim
