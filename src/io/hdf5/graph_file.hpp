// tcim's own graph file: in-edges ready to sample from, in partitions that ranks read at once.
#pragma once

#include <filesystem>

#include "cluster/call.hpp"
#include "io/hdf5/graph_header.hpp"

namespace tcim {

inline constexpr std::string_view kGraphRemedy = "copy it again, or make it anew with 'tcim convert'";

inline bool has_hdf5_name(const std::filesystem::path& file) {
  return file.extension() == ".h5" || file.extension() == ".hdf5";
}

// About a million edges each, within what a few hundred ranks could use.
std::uint64_t default_partitions(const GraphShape& shape);

// Writes the file from this process alone. It appears whole or not at all.
void write_graph_file(const GraphStreams& graph, const std::filesystem::path& file, std::uint64_t partitions,
                      const Readers& readers = {});

// All ranks call it together. Only rank 0 passes the open `roots_reader` and the header. The ranks divide the
// partitions among them, and check every byte against its checksum and every id and offset against its range.
// Each byte of a replicated graph is read once in the whole job.
GraphData read_graph_file(const Call& call, const std::filesystem::path& file,
                          const std::shared_ptr<const Hdf5Reader>& roots_reader, GraphHeader header,
                          Placement placement);

// Gives this process the arrays without loading them. It trusts them, so the file must have been checked.
GraphStreams stream_graph_file(const std::shared_ptr<const Hdf5Reader>& reader, const GraphHeader& header);

// Makes every check that read_graph_file makes, without holding the graph in memory.
void check_graph_file(const Call& call, const std::shared_ptr<const Hdf5Reader>& reader,
                      const GraphHeader& header);

}  // namespace tcim
