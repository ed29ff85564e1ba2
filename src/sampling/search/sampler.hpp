#pragma once

#include "cluster/lockstep.hpp"
#include "sampling/search/batch_packer.hpp"

namespace tcim {

// Checkpoints record this. Raise it whenever any sample comes out differently.
inline constexpr std::uint64_t kSamplerVersion = 2;
inline constexpr std::uint64_t kFirstSamplerKeyedByQuestion = 2;

// Draws RAPGs. A sample is a pure function of its stream's key and its index.
class Sampler {
 public:
  // A sample that a fixed seed wins is only counted, and its search ends early where it can. Only a
  // partitioned graph needs the `lockstep`.
  Sampler(const GraphData& graph, const Question& question, std::shared_ptr<const KnownSeeds> seeds,
          Lockstep* lockstep);
  Sampler(const GraphData& graph, const Question& question, std::span<const NodeId> fixed_seeds = {})
      : Sampler(graph, question, std::make_shared<KnownSeeds>(question, fixed_seeds), nullptr) {}

  // Appends one batch of the samples that follow `block`: at least one, and none from `end` on.
  // Returns how many nodes their searches visited, which does not depend on the batches either.
  std::uint64_t draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block);

  // How many samples the next batch would take.
  std::uint64_t batch_size() const { return static_cast<std::uint64_t>(lanes_); }

  // On a partitioned graph, it must follow each batch, or stand in for one.
  void serve_other_ranks() { search_->serve_other_ranks(); }

 private:
  std::shared_ptr<const KnownSeeds> seeds_;
  Lockstep* lockstep_;       // if the graph is partitioned
  double visits_in_flight_;  // likewise
  std::unique_ptr<BatchSearch> search_;
  Batch batch_;
  BatchPacker packer_;
  double lanes_ = 1;
};

}  // namespace tcim
