// Finding the nodes that a file names.
#pragma once

#include "formats/bytes/text_input.hpp"
#include "graph/labels.hpp"

namespace tcim {

// In the CSV files that tcim writes, such a label has a ' before it. It reads back without.
bool looks_like_formula(std::string_view text);

// Where all labels are whole numbers, "7.0" is 7 too.
std::optional<NodeId> find_label(const Labels& labels, std::string_view label);

// Refuses a label that is no node. `line` may be 0.
NodeId node_labelled(const Labels& labels, std::string_view label, const TextInput& input,
                     std::uint64_t line);

}  // namespace tcim
