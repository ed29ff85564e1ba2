// tcim's own graph file: in-edges ready to sample from, in partitions that ranks read at once.
#pragma once

#include "graph/graph_builder.hpp"
#include "graph/shared_graph.hpp"
#include "io/hdf5/hdf5_file.hpp"

namespace tcim {

inline constexpr std::string_view kGraphFormat = "graph";
// Version 2 adds lengths. A graph that has none is written as version 1.
inline constexpr std::uint64_t kGraphVersion = 2;
inline constexpr std::uint64_t kMostPartitions = std::uint64_t{1} << 20;

// The small part of a graph file: what it holds and where its partitions lie. See docs/formats.md.
struct GraphHeader {
  GraphShape shape;
  std::uint64_t fingerprint = 0;
  ReadReport report;
  // Each partition's first node, edge and label byte, and then the totals.
  std::vector<std::uint64_t> first_nodes;
  std::vector<std::uint64_t> first_edges;
  std::vector<std::uint64_t> first_label_bytes;
  std::vector<std::uint64_t> checksums;

  std::uint64_t partitions() const { return checksums.size(); }
  Extents extents(IndexRange partitions) const;

  // Checks all that it reads, and the sizes of the large datasets against it.
  static GraphHeader read(const Hdf5Reader& file);
  void write(Hdf5Writer& file) const;

  // Broadcasts everything but the report from rank 0.
  void broadcast(Cluster& cluster);
};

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

// Reads, in this process alone, an HDF5 file with the datasets `source`, `target` and perhaps `probability`.
void read_plain_edge_list(const Hdf5Reader& file, const std::string& name, const ReadOptions& options,
                          const Callbacks& callbacks, GraphBuilder& builder);

// An open file in tcim's own format, with the changes that the read options ask for.
class StoredGraph {
 public:
  // Returns nothing for another format. Refuses options that need more than the file holds.
  static std::optional<StoredGraph> open(const std::filesystem::path& file, const ReadOptions& options);

  // The same, but it also returns nothing if the options change the edges or their order, so that the graph
  // needs rebuilding.
  static std::optional<StoredGraph> open_if_ready(const std::filesystem::path& file,
                                                  const ReadOptions& options);

  // Checks the file and streams it to this process, with the options applied. It must not need rebuilding.
  GraphStreams checked_streams(const Call& call) const;

  // For one that needs rebuilding. It checks the file, and holds only the labels.
  void give_edges(const Call& call, GraphBuilder& builder) const;

  // All ranks call it together, if it needs no rebuilding. Only rank 0 has opened the file; the others call
  // it on an empty object.
  GraphData load(const Call& call, const std::filesystem::path& file, Placement placement);

 private:
  bool is_unchanged() const;
  GraphStreams streams(const std::shared_ptr<const Hdf5Reader>& reader) const;
  void note_how_it_was_read(const Call& call) const;

  std::filesystem::path file_;  // absolute
  bool needs_rebuilding_ = false;
  std::string name_;
  std::shared_ptr<const Hdf5Reader> reader_;
  GraphHeader header_;
  GraphShape shape_;  // with the options applied
  std::string rule_;  // likewise
};

bool is_hdf5(const std::filesystem::path& file, const ReadOptions& options);

}  // namespace tcim
