// Live edges under linear threshold: a node keeps at most one in-edge, each with its weight as the chance. So
// a search is a walk, and a step takes constant time.
#pragma once

#include "cluster/call.hpp"
#include "question/question.hpp"
#include "sampling/in_edge_draw.hpp"

namespace tcim {

// With GraphData::choices, where the question needs them. All ranks make and destroy it together.
GraphData ready_to_draw(const Call& call, GraphData graph, const Question& question);

std::unique_ptr<InEdgeDraw> make_threshold_draw(const GraphData& graph);

}  // namespace tcim
