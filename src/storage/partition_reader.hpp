#pragma once

#include "storage/graph_header.hpp"

namespace tcim {

// Checks whole partitions of a graph file, and keeps what falls into the windows.
void read_partitions(const Call& call, const Hdf5Reader& file, const GraphHeader& header,
                     IndexRange partitions, const ArrayWindows& windows);

// Each of these nodes' probabilities must fall. The offsets have been checked.
void check_probabilities(const Hdf5Reader& file, const ArrayStream<std::uint64_t>& offsets,
                         const ArrayStream<float>& probabilities, IndexRange nodes);

}  // namespace tcim
