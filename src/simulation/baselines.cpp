#include "simulation/baselines.hpp"

#include <algorithm>
#include <numeric>

#include "base/stopwatch.hpp"
#include "simulation/monte_carlo_greedy.hpp"
#include "simulation/single_discount.hpp"

namespace tcim {
namespace {

// A candidate's entry in CELF's lists, and its gain on the way between the ranks.
constexpr double kBytesPerCandidate = 160;
constexpr double kBytesPerDiscounted = 16;

std::vector<NodeId> candidates_of(const Question& question) {
  std::vector<NodeId> candidates;
  candidates.reserve(question.candidates());
  for (NodeId node = 0; candidates.size() < question.candidates(); ++node) {
    if (question.may_pick(node)) candidates.push_back(node);
  }
  return candidates;
}

Picks pick_seeds(const Call& call, const GraphData& graph, const OutEdges& edges, const Question& question,
                 NodeId k, const SelectOptions& options, const MemoryBudget& budget) {
  const bool simulates = options.algorithm != Algorithm::SingleDiscount;
  const double candidate_bytes =
      (simulates ? kBytesPerCandidate : kBytesPerDiscounted) * question.candidates();
  budget.require(candidate_bytes, "the candidates");
  std::vector<NodeId> candidates = candidates_of(question);
  if (!simulates) {
    return {pick_by_single_discount(graph, question.rival.members(), candidates, k), 0};
  }
  // Kept worlds only save time, so they take no more than half of what is spare.
  const double spare = std::max(0.0, static_cast<double>(budget.spare_per_rank()) - candidate_bytes);
  Worlds worlds(call, edges, question, question.key_of(Stream::MonteCarlo, options.seed), options.runs,
                static_cast<std::uint64_t>(spare / 2));
  budget.require(candidate_bytes + static_cast<double>(worlds.working_bytes()), "the simulations");
  if (options.algorithm == Algorithm::GreedyMc) return pick_by_greedy(call, worlds, std::move(candidates), k);
  return pick_by_celf(call, worlds, candidates, k, options.algorithm == Algorithm::CelfPlusPlus);
}

}  // namespace

Selection select_by_baseline(const Call& call, const GraphData& graph, const Question& question, NodeId k,
                             const SelectOptions& options) {
  check_runs(options.runs);
  Stopwatch clock;
  const MemoryBudget budget(call);
  const MemoryAdvice advice(
      call, limit_for_simulating(call, budget, static_cast<double>(OutEdges::bytes_for(graph)),
                                 kBytesPerCandidate * graph.nodes() +
                                     Cascade::kMostBytesPerCell * Worlds::cells_of_block(graph.nodes())));
  const OutEdges edges(call, graph);
  const Picks picks = pick_seeds(call, graph, edges, question, k, options, budget);
  Selection selection;
  selection.effort.select_seconds = clock.lap();

  // The worlds that picked the seeds would flatter them.
  Worlds fresh(call, edges, question, question.key_of(Stream::Simulate, options.seed), options.runs, 0);
  budget.require(static_cast<double>(fresh.working_bytes()), "the simulations");
  TimeForecast forecast(call, "scoring the seeds", fresh.work_of(k), kRunsRemedy);
  const std::vector<Total> gains = fresh.gains_in_turn(picks.seeds, forecast);

  selection.seeds = graph.labels.of(picks.seeds);
  for (const Total gain : gains) selection.gains.push_back(mean_nodes(gain, options.runs));
  selection.gain = selection.spread =
      mean_nodes(std::accumulate(gains.begin(), gains.end(), Total{0}), options.runs);
  selection.samples = options.runs;
  selection.evaluations = picks.evaluations;
  selection.effort.sample_seconds = clock.lap();
  return selection;
}

}  // namespace tcim
