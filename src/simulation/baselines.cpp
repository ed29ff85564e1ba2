#include "simulation/baselines.hpp"

#include <algorithm>
#include <numeric>

#include "base/stopwatch.hpp"
#include "simulation/monte_carlo_greedy.hpp"
#include "simulation/single_discount.hpp"

namespace tcim {
namespace {

constexpr std::string_view kMemoryRemedy = "use fewer ranks on each machine, or allow more with --memory";
// A candidate's entry in CELF's lists, and its gain on the way between the ranks.
constexpr double kBytesPerCandidate = 160;

std::vector<NodeId> all_but(std::span<const NodeId> rival, NodeId nodes) {
  std::vector<NodeId> others;
  others.reserve(nodes - rival.size());
  for (NodeId node = 0; node < nodes; ++node) {
    if (!std::binary_search(rival.begin(), rival.end(), node)) others.push_back(node);
  }
  return others;
}

Picks pick_seeds(const Call& call, const GraphData& graph, const OutEdges& edges,
                 std::span<const NodeId> rival, NodeId k, const SelectOptions& options,
                 const MemoryBudget& budget) {
  std::vector<NodeId> candidates = all_but(rival, graph.nodes());
  if (options.algorithm == Algorithm::SingleDiscount) {
    return {pick_by_single_discount(graph, rival, candidates, k), 0};
  }
  // Kept worlds only save time, so they take no more than half of what is spare.
  const double candidate_bytes = kBytesPerCandidate * static_cast<double>(candidates.size());
  const double spare = std::max(0.0, static_cast<double>(budget.spare_per_rank()) - candidate_bytes);
  Worlds worlds(call, edges, rival, options, Stream::MonteCarlo, static_cast<std::uint64_t>(spare / 2));
  budget.require(candidate_bytes + static_cast<double>(worlds.working_bytes()), "the simulations",
                 kMemoryRemedy);
  if (options.algorithm == Algorithm::GreedyMc) return pick_by_greedy(call, worlds, std::move(candidates), k);
  return pick_by_celf(call, worlds, candidates, k, options.algorithm == Algorithm::CelfPlusPlus);
}

}  // namespace

Selection select_by_baseline(const Call& call, const GraphData& graph, std::span<const NodeId> rival,
                             NodeId k, const SelectOptions& options) {
  check_runs(options.runs);
  Stopwatch clock;
  const MemoryBudget budget(call.cluster, options.memory);
  const OutEdges edges(call, graph, budget);
  const Picks picks = pick_seeds(call, graph, edges, rival, k, options, budget);
  Selection selection;
  selection.effort.select_seconds = clock.lap();

  // The worlds that picked the seeds would flatter them.
  Worlds fresh(call, edges, rival, options, Stream::Simulate, 0);
  budget.require(static_cast<double>(fresh.working_bytes()), "the simulations", kMemoryRemedy);
  TimeForecast forecast(call, "scoring the seeds", fresh.work_of(k), kRunsRemedy);
  const std::vector<Total> gains = fresh.gains_in_turn(picks.seeds, forecast);

  for (const NodeId seed : picks.seeds) selection.seeds.push_back(graph.labels[seed]);
  for (const Total gain : gains) selection.gains.push_back(mean_nodes(gain, options.runs));
  selection.spread = mean_nodes(std::accumulate(gains.begin(), gains.end(), Total{0}), options.runs);
  selection.samples = options.runs;
  selection.evaluations = picks.evaluations;
  selection.effort.sample_seconds = clock.lap();
  return selection;
}

}  // namespace tcim
