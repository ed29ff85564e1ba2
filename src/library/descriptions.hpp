// What a person would check of a graph or a checkpoint. Both work in this process alone.
#pragma once

#include <filesystem>

#include "library/report_builder.hpp"

namespace tcim {

void describe_graph(const GraphStreams& graph, ReportBuilder& builder);

// Reads every piece, to say whether it is whole. Changes nothing.
ReportBuilder describe_checkpoint(const std::filesystem::path& folder, const Callbacks& callbacks);

}  // namespace tcim
