// How a result states what it was made from: the graph, and the options.
#pragma once

#include "api/options/table.hpp"
#include "report/document.hpp"

namespace tcim {

// It has the graph's size, and how it was read.
Document document_about(const GraphState& graph);

// These are complete but for Document::finish().
Document document_of(const Selection& selection, const GraphState& graph, const SelectOptions& options);
Document document_of(const Evaluation& evaluation, const GraphState& graph, const EvaluateOptions& options);
Document document_of(const Comparison& comparison, const GraphState& graph, const CompareOptions& options);
Document document_of(const Learning& learning, const GraphState& graph, const LearnOptions& options);

// Fails unless there is room for the lists that the `parameters` hold in full. A report that failed would
// waste the work.
void require_room_for_parameters(const Call& call, const OptionTable& options);

}  // namespace tcim
