#include "tcim/evaluate.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "library/graph_state.hpp"
#include "models/built_in.hpp"
#include "simulation/shares.hpp"
#include "simulation/spread.hpp"

namespace tcim {
namespace {

void check_model(const std::shared_ptr<const TieRule>& model) {
  if (!model) refuse("no model is given; use built_in_model with coicm, distance or wave");
  if (!is_built_in(*model)) {
    refuse("the model {} cannot be simulated forwards; use built_in_model with coicm, distance or wave",
           model->name());
  }
}

void check_apart(std::span<const NodeId> seeds, std::span<const NodeId> rival, const Labels& labels) {
  std::vector<NodeId> both;
  std::set_intersection(seeds.begin(), seeds.end(), rival.begin(), rival.end(), std::back_inserter(both));
  if (both.empty()) return;
  const std::string others =
      both.size() > 1 ? fmt::format(" (and {})", counted(both.size() - 1, "other")) : "";
  refuse("node '{}'{} is in both --seeds and --rival; a node can seed one side only, so remove it from one",
         labels[both.front()], others);
}

}  // namespace

Evaluation evaluate(const Graph& graph, const EvaluateOptions& options) {
  const GraphState& state = GraphState::of(graph);
  Evaluation evaluation;
  state.cluster->together([&] {
    check_model(options.model);
    check_runs(options.runs);
    const std::vector<NodeId> seeds = state.nodes_named(options.seeds, "seeds");
    const std::vector<NodeId> rival = state.nodes_named(options.rival, "rival");
    check_apart(seeds, rival, state.data.labels);
    evaluation = simulate_spread(state.call(), state.data, seeds, rival, options);
  });
  return evaluation;
}

}  // namespace tcim
