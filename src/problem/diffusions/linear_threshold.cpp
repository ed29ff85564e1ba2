// The linear threshold model: a node adopts once the weights of its active in-neighbours pass its random
// threshold. In reverse, a node keeps at most one in-edge, each with its weight as the chance. So a sample is
// a walk, and each step takes constant time.
#include "graph/shared_graph.hpp"
#include "sampling/search/batch.hpp"
#include "sampling/search/in_edge_draw.hpp"
#include "simulation/simulator.hpp"

namespace tcim {
namespace {

double weight_into(const GraphData& graph, NodeId node) {
  if (graph.kind == ProbabilityKind::Constant)
    return static_cast<double>(graph.constant_probability) * graph.in_degree(node);
  const auto weights = graph.probabilities.subspan(graph.offsets[node], graph.in_degree(node));
  return std::accumulate(weights.begin(), weights.end(), 0.0);
}

// Files often give weights with six decimals, and each of those may have been rounded up.
double most_weight(std::uint32_t degree) { return 1 + std::min(1e-6 * degree, 0.01); }

// Builds one node's alias table. A slot that no heavy edge fills up gives the rest of its chance to no edge.
void lay_out_choices(std::span<const float> weights, std::span<InEdgeChoice> choices, AliasMethod& method,
                     Buffer<double>& chances) {
  const auto degree = static_cast<std::uint32_t>(weights.size());
  chances.resize(degree);
  for (std::uint32_t place = 0; place < degree; ++place) {
    chances[place] = static_cast<double>(weights[place]) * degree;
    choices[place].otherwise = degree;
  }
  method.pair_up(chances,
                 [&](std::uint32_t place, double, std::uint32_t alias) { choices[place].otherwise = alias; });
  for (std::uint32_t place = 0; place < degree; ++place) {
    const bool is_full = chances[place] >= 1;
    choices[place] = {is_full ? 0 : static_cast<std::uint32_t>(std::max(chances[place], 0.0) * 0x1p32),
                      is_full ? place : choices[place].otherwise};
  }
}

class ThresholdDraw : public InEdgeDraw {
 public:
  explicit ThresholdDraw(const GraphData& graph) : graph_(graph) {}

 private:
  EdgeRule rule() const override { return EdgeRule::OneEdge; }

  void draw(Frontier& frontier, LiveInEdges& live) override {
    live.resize(frontier.size());
    with_choice_of_in_edge(graph_, [&](const auto& choose) {
      std::uint32_t* target = live.target.data();
      std::uint64_t* edge = live.edge.data();
      std::size_t kept = 0;
      for (std::uint32_t i = 0; i < frontier.size(); ++i) {
        const std::uint64_t place = choose(frontier.first_edge[i], frontier.degree[i], frontier.key[i]);
        target[kept] = i;
        edge[kept] = frontier.first_edge[i] + place;
        kept += place < frontier.degree[i] ? 1 : 0;
      }
      live.resize(kept);
    });
  }

  const GraphData& graph_;
};

class LinearThreshold : public DiffusionModel {
 public:
  LinearThreshold()
      : DiffusionModel({Diffusion::Threshold, "threshold", ", linear threshold", true, false}) {}

  void check_weights(const Call& call, const GraphData& graph) const override {
    if (graph.kind == ProbabilityKind::WeightedCascade) return;
    const IndexRange share = share_of_held(call.cluster, graph, graph.held_nodes());
    auto held = static_cast<NodeId>(share.begin);
    while (held < share.end && weight_into(graph, held) <= most_weight(graph.in_degree(held))) ++held;
    const NodeId node = held < share.end ? graph.first_held + held : graph.nodes();
    // The rank with the first such node reports it, so the error is the same on any number of ranks.
    if (call.cluster.min_of(node) < node || node == graph.nodes()) return call.cluster.wait_for_all();
    refuse(
        "the weights into '{}' sum to {:.6g}, and <<diffusion=threshold>> allows at most 1; pass "
        "<<probability=normalized>> to scale a file's values, or <<probability=weighted-cascade>>",
        graph.labels[node], weight_into(graph, held));
  }

  GraphData prepare_for_sampling(const Call& call, GraphData graph) const override {
    if (graph.kind != ProbabilityKind::PerEdge || call.cluster.any(!graph.choices.empty())) return graph;
    const auto memory = std::make_shared<MachineMemory>(call, graph.sources.size() * sizeof(InEdgeChoice),
                                                        "the choices of in-edges");
    const std::span choices(reinterpret_cast<InEdgeChoice*>(memory->bytes().data()), graph.sources.size());
    const IndexRange nodes = memory->parts_to_fill(graph.held_nodes());
    AliasMethod method;
    Buffer<double> chances;
    for (auto node = static_cast<NodeId>(nodes.begin); node < nodes.end; ++node) {
      if (node % 4096 == 0) call.progress("laying out the weights", node - nodes.begin, nodes.size());
      lay_out_choices(graph.probabilities.subspan(graph.offsets[node], graph.in_degree(node)),
                      choices.subspan(graph.offsets[node]), method, chances);
    }
    memory->publish(
        std::as_writable_bytes(choices.first(graph.offsets[nodes.end]).subspan(graph.offsets[nodes.begin])));
    graph.choices = choices;
    graph.own(memory);
    return graph;
  }

  std::unique_ptr<InEdgeDraw> make_in_edge_draw(const GraphData& graph) const override {
    return std::make_unique<ThresholdDraw>(graph);
  }

  std::unique_ptr<BatchSearch> make_untimed_search(const GraphData& graph, const Question& question,
                                                   const KnownSeeds& seeds) const override {
    return make_walk_search(graph, question, seeds);
  }

  SimulatorPlan plan_simulator(const GraphData& graph, const Question& question) const override {
    return plan_threshold_simulator(graph, question);
  }
};

}  // namespace

const DiffusionModel& linear_threshold() {
  static const LinearThreshold model;
  return model;
}

}  // namespace tcim
