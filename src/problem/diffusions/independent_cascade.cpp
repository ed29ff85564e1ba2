// The independent cascade: each edge is live with its own probability, whatever the other edges do.
#include "sampling/search/batch.hpp"
#include "sampling/search/in_edge_draw.hpp"
#include "simulation/simulator.hpp"

namespace tcim {
namespace {

class IndependentCascade : public DiffusionModel {
 public:
  IndependentCascade() : DiffusionModel({Diffusion::Cascade, "cascade", "", false, true}) {}

  std::unique_ptr<InEdgeDraw> make_in_edge_draw(const GraphData& graph) const override {
    // Below this range most Poisson points would hit the padding, and above it an edge that is live already.
    const bool is_middling = graph.constant_probability >= 0.02F && graph.constant_probability <= 0.65F;
    const bool suits_poisson = graph.kind == ProbabilityKind::WeightedCascade ||
                               (graph.kind == ProbabilityKind::Constant && is_middling);
    return suits_poisson ? make_poisson_draw(graph) : make_skip_draw(graph);
  }

  std::unique_ptr<BatchSearch> make_untimed_search(const GraphData& graph, const Question& question,
                                                   const KnownSeeds& seeds) const override {
    return make_level_search(graph, question, seeds);
  }

  SimulatorPlan plan_simulator(const GraphData& graph, const Question& question) const override {
    return (question.timing.counts_only_steps() ? plan_step_simulator : plan_timed_simulator)(graph,
                                                                                              question);
  }
};

}  // namespace

const DiffusionModel& independent_cascade() {
  static const IndependentCascade model;
  return model;
}

}  // namespace tcim
