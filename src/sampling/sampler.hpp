#pragma once

#include "question/question.hpp"
#include "sampling/batch_packer.hpp"

namespace tcim {

// Checkpoints record this. Raise it whenever any sample comes out differently.
inline constexpr std::uint64_t kSamplerVersion = 2;
inline constexpr std::uint64_t kFirstSamplerKeyedByQuestion = 2;

// Draws RAPGs. A sample is a pure function of its stream's key and its index.
class Sampler {
 public:
  // A search ends where it meets one of the `sentinels` as a sure node, and its sample is only counted. When
  // blocking or with own seeds it goes on, to learn whether the rival or those would have had the root.
  Sampler(const GraphData& graph, const Question& question, std::span<const NodeId> sentinels = {});

  // Appends one batch of the samples that follow `block`: at least one, and none from `end` on.
  // Returns how many nodes their searches visited, which does not depend on the batches either.
  std::uint64_t draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block);

 private:
  std::unique_ptr<BatchSearch> search_;
  Batch batch_;
  BatchPacker packer_;
  double lanes_ = 1;
};

}  // namespace tcim
