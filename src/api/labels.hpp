// Options name nodes by their labels. Here those become ids.
#pragma once

#include "io/graph_state.hpp"
#include "io/nodes/node_file.hpp"
#include "problem/answer.hpp"

namespace tcim {

// Gives every rank the nodes in rank 0's list or table.
NumberedNodes share_nodes(const GraphState& graph, const std::filesystem::path& file, NodeUse use,
                          const std::string& column = {});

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

// Notes how many nodes a table leaves out, and what follows for them.
void note_unlisted(const Call& call, const GraphState& graph, const NodeTable& table,
                   std::string_view consequence);

}  // namespace tcim
