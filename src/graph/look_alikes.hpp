#pragma once

#include <optional>
#include <utility>

#include "base/progress_ticker.hpp"
#include "graph/labels.hpp"

namespace tcim {

// The text without case, spaces, accents, full-width forms and a final period.
std::string folded(std::string_view label);

// Two nodes whose labels a person would take for one, such as "Ann Lee" and "ann  lee.". Labels are never
// merged, so this is for a warning. Graphs too large to have been typed are not searched.
std::optional<std::pair<NodeId, NodeId>> find_look_alikes(const Labels& labels, ProgressTicker& ticker);

// The first node whose label a person would take for this one.
std::optional<NodeId> find_look_alike(const Labels& labels, std::string_view label);

}  // namespace tcim
