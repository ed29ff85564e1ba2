#include "sampling/threshold_draw.hpp"

#include "base/alias_method.hpp"
#include "cluster/machine_memory.hpp"

namespace tcim {
namespace {

// The alias method, in which a place that no heavy edge fills up leaves the rest of its chance to no edge.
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

}  // namespace

GraphData ready_to_draw(const Call& call, GraphData graph, const Question& question) {
  if (question.diffusion != Diffusion::Threshold || graph.kind != ProbabilityKind::PerEdge) return graph;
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

std::unique_ptr<InEdgeDraw> make_threshold_draw(const GraphData& graph) {
  return std::make_unique<ThresholdDraw>(graph);
}

}  // namespace tcim
