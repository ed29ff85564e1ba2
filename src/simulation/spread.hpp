// Both sides' spread, with standard errors.
#pragma once

#include <span>

#include "question/grouping.hpp"
#include "question/question.hpp"
#include "simulation/out_edges.hpp"
#include "tcim/evaluate.hpp"

namespace tcim {

// `seeds`, which are distinct and neither the rival's nor own ones, and the question stand in for their part
// of `options`, as does the `grouping`, if there is one.
Evaluation simulate_spread(const Call& call, const GraphData& graph, const Question& question,
                           std::span<const NodeId> seeds, const EvaluateOptions& options,
                           const Grouping* grouping = nullptr);

// Whether the model has a forward rule, and each machine has the out-edges and the memory for it.
bool can_simulate(const Call& call, const GraphData& graph, const Question& question);

// Replaces the selection's gains and spreads by simulated ones, from as many runs as are quickly done.
void simulate_gains(const Call& call, const GraphData& graph, const Question& question,
                    std::span<const NodeId> seeds, std::uint64_t seed, Selection& selection);

}  // namespace tcim
