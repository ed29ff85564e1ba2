// Turns options, which have labels, into a Question, which has nodes.
#pragma once

#include "library/graph_state.hpp"
#include "question/grouping.hpp"
#include "question/question.hpp"
#include "tcim/compare.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/sample.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Refuses bad terms, and notes the nodes that a table leaves out.
Question question_of(const Call& call, const GraphState& graph, const SelectOptions& options);
Question question_of(const Call& call, const GraphState& graph, const EvaluateOptions& options);
Question question_of(const Call& call, const GraphState& graph, const CompareOptions& options);
Question question_of(const Call& call, const GraphState& graph, const SampleOptions& options);

// The nodes of a list, once each and in label order. `role` names the list in an error.
std::vector<NodeId> nodes_in(const GraphState& graph, std::span<const std::string> labels,
                             std::string_view role);

// The table of the option `name`. It leaves out nodes that are worth 0, so that equal tables are equal
// questions.
NodeNumbers numbers_in(const GraphState& graph, const NodeTable& table, std::string_view name);

// A chance of 1 makes a certain seed.
Rival rival_in(const GraphState& graph, std::span<const std::string> certain,
               const std::optional<NodeTable>& chances);

Grouping grouping_in(const GraphState& graph, const NodeGroups& groups);

// Refuses a node that is in both. `option` is the mark of the one that gave `seeds`.
void check_apart(std::span<const NodeId> seeds, std::string_view option, const NodeSet& rival,
                 const Labels& labels);

}  // namespace tcim
