// What a person would check of a graph or a checkpoint. Both work in this process alone.
#pragma once

#include <filesystem>

#include "library/draft.hpp"

namespace tcim {

void describe_graph(const GraphStreams& graph, Draft& draft);

// Reads every piece, to say whether it is whole. Changes nothing.
Draft describe_checkpoint(const std::filesystem::path& folder, const Callbacks& callbacks);

}  // namespace tcim
