#pragma once

#include "sampling/batch_packer.hpp"
#include "sampling/batch_search.hpp"

namespace tcim {

// Checkpoints record this. Raise it whenever any sample comes out differently.
inline constexpr std::uint64_t kSamplerVersion = 1;

// Draws RAPGs. A sample is a pure function of its stream's key and its index.
class Sampler {
 public:
  Sampler(const GraphData& graph, const NodeSet& rival, TieDetail detail);

  // Appends one batch of the samples that follow `block`: at least one, and none from `end` on.
  void draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block);

 private:
  BatchSearch search_;
  BatchPacker packer_;
  double lanes_ = 1;
};

}  // namespace tcim
