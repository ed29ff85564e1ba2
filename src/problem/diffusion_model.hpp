// How influence passes along edges. Each model is one file of diffusions/, and is chosen once for a run.
#pragma once

#include "cluster/call.hpp"
#include "graph/graph_data.hpp"
#include "tcim/question.hpp"

namespace tcim {

class BatchSearch;
class InEdgeDraw;
class Question;
struct KnownSeeds;
struct SimulatorPlan;

class DiffusionModel {
 public:
  struct Traits {
    Diffusion id;
    std::string_view name;       // The value of the option.
    std::string_view in_report;  // What a report adds to the name of the competition model.
    bool samples_are_paths;      // Whether a node has at most one live in-edge.
    // Whether a seed loses us no node in any one simulation. If so, a run's gain has a meaning of its own.
    bool gains_in_every_run;
  };

  explicit DiffusionModel(Traits own) : traits(own) {}
  virtual ~DiffusionModel() = default;

  // Refuses edge weights that the model cannot take. All ranks call it together.
  virtual void check_weights(const Call& /*call*/, const GraphData& /*graph*/) const {}

  // Adds any tables that sampling needs, and that the graph lacks. All ranks make and destroy the result
  // together.
  virtual GraphData prepare_for_sampling(const Call& /*call*/, GraphData graph) const { return graph; }

  virtual std::unique_ptr<InEdgeDraw> make_in_edge_draw(const GraphData& graph) const = 0;

  // The search for a replicated graph on which time does not matter.
  virtual std::unique_ptr<BatchSearch> make_untimed_search(const GraphData& graph, const Question& question,
                                                           const KnownSeeds& seeds) const = 0;

  virtual SimulatorPlan plan_simulator(const GraphData& graph, const Question& question) const = 0;

  const Traits traits;
};

// Returns null for a number that is no value of the enumeration.
const DiffusionModel* find_diffusion(Diffusion diffusion);

}  // namespace tcim
