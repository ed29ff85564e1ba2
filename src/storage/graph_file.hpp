// tcim's own graph file: in-edges ready to sample from, in partitions that ranks read at once.
#pragma once

#include <filesystem>

#include "cluster/call.hpp"
#include "storage/graph_header.hpp"

namespace tcim {

inline constexpr std::string_view kGraphRemedy = "copy it again, or make it anew with 'tcim convert'";

inline bool has_hdf5_name(const std::filesystem::path& file) {
  return file.extension() == ".h5" || file.extension() == ".hdf5";
}

// About a million edges each, within what a few hundred ranks could use.
std::uint64_t default_partitions(const GraphShape& shape);

// From this process alone; whole or not at all.
void write_graph_file(const GraphStreams& graph, const std::filesystem::path& file, std::uint64_t partitions);

// On all ranks, given rank 0's header. The ranks share the partitions between them, and check every byte
// against its checksum and every id and offset against its range. Of a replicated graph, each byte is read
// once in the job.
GraphData read_graph_file(const Call& call, const std::filesystem::path& file, GraphHeader header,
                          Placement placement);

// For this process alone. It trusts the arrays, so it is for a file that has been read or checked.
GraphStreams stream_graph_file(const std::filesystem::path& file, const GraphHeader& header);

// Checks all as reading would, and holds nothing.
void check_graph_file(const Call& call, const std::filesystem::path& file, const GraphHeader& header);

}  // namespace tcim
