// From the options, which have labels, to a Question, which has nodes.
#pragma once

#include "library/report_builder.hpp"
#include "question/question.hpp"
#include "tcim/evaluate.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Refuses bad terms, and notes the nodes that a table leaves out.
Question question_of(const Call& call, const GraphState& graph, const SelectOptions& options);
Question question_of(const Call& call, const GraphState& graph, const EvaluateOptions& options);

// Needs no graph.
void check_times(std::optional<double> deadline, double head_start, const TieRule& model);

// Such as ", by time 3", from what describe_terms() added.
std::string timing_in_words(const Json& parameters);

// The option that takes the job beyond the paper's question, as a mark; empty if there is none.
std::string_view first_further_term(const SelectOptions& options);

// Refuses a node that is in both. `option` is the mark of the one that gave `seeds`.
void check_apart(std::span<const NodeId> seeds, std::string_view option, const NodeSet& rival,
                 const Labels& labels);

// Adds those that were given to a JSON's `parameters`.
void describe_terms(const GraphState& graph, const SelectOptions& options, Json& parameters);
void describe_terms(const GraphState& graph, const EvaluateOptions& options, Json& parameters);

}  // namespace tcim
