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

// Fills in the selection's seeds, gains and spreads from the `asked_runs`, or from as many as are quickly
// done. It runs as many again if that makes the gain precise.
void simulate_gains(const Call& call, const GraphData& graph, const Question& question,
                    std::span<const NodeId> seeds, std::uint64_t seed,
                    std::optional<std::uint64_t> asked_runs, Selection& selection);

}  // namespace tcim
