// Samples unpacked into plain vectors and scored from nothing, to check the flat arrays and the index
// against.
#pragma once

#include <string>
#include <vector>

#include "problem/problem.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

struct PlainSample {
  std::vector<NodeId> sure;
  std::vector<NodeId> tied;
  std::uint32_t rivals = 0;
  std::vector<TieEdge> edges;

  Score score(const TieRule& rule, const std::vector<NodeId>& seeds) const;
};

std::vector<PlainSample> unpack(const SampleBlock& block);

Score total_score(const std::vector<PlainSample>& samples, const TieRule& rule,
                  const std::vector<NodeId>& seeds);

// Samples of Stream::Select under the seed 1.
SampleBlock draw_samples(const GraphData& graph, const std::vector<NodeId>& rival, const TieRule& rule,
                         IndexRange range, const std::vector<NodeId>& sentinels = {});

Problem make_problem(const Call& call, const GraphData& graph, const std::vector<NodeId>& rival,
                     const std::string& model, NodeId k, const SelectOptions& options = {});

}  // namespace tcim
