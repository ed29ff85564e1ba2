// The small part of a graph file: what it holds and where its partitions lie. See docs/formats.md.
#pragma once

#include <vector>

#include "graph/shared_graph.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/hdf5/hdf5_writer.hpp"

namespace tcim {

inline constexpr std::string_view kGraphFormat = "graph";
// Version 2 adds lengths. A graph that has none is written as version 1.
inline constexpr std::uint64_t kGraphVersion = 2;
inline constexpr std::uint64_t kMostPartitions = std::uint64_t{1} << 20;

// Where consecutive partitions lie in each array.
struct Extents {
  IndexRange offsets;  // in `offsets` and `label_offsets`; the last partition has the closing entry too
  IndexRange edges;
  IndexRange label_bytes;
};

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

}  // namespace tcim
