#pragma once

#include "graph/graph_builder.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "tcim/graph.hpp"

namespace tcim {

// Reads, in this process alone, an HDF5 file with the datasets `source`, `target` and perhaps `probability`.
void read_plain_edge_list(const Hdf5Reader& file, const std::string& name, const ReadOptions& options,
                          const Callbacks& callbacks, GraphBuilder& builder);

}  // namespace tcim
