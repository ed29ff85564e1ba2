#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "sampling/checkpoint/checkpoint.hpp"
#include "sampling/pool_forecast.hpp"

namespace tcim {

// What a checkpoint has given a run.
struct Resumed {
  std::uint64_t samples = 0;
  bool ignore_the_question = false;  // some are from a sampler whose streams the question did not key
};

// Shares the pieces of a checkpoint among the ranks, and tells the user what was kept and what was not.
class CheckpointLoader {
 public:
  // `checkpoint` may be null.
  CheckpointLoader(const Call& call, Checkpoint* checkpoint, PoolForecast& forecast)
      : call_(call), checkpoint_(checkpoint), forecast_(forecast) {}

  // Gives `sink` what the checkpoint has of `wanted`, and returns the rest.
  std::vector<IndexRange> load(SampleSink& sink, std::span<const NodeId> sentinels, IndexRange wanted,
                               std::string_view phase);

  Resumed so_far() const { return resumed_; }

 private:
  struct Part {
    StoredPiece stored;
    IndexRange range;  // what is wanted of the piece
  };

  std::vector<Part> parts_for(const PieceKind& kind, std::span<const NodeId> sentinels, IndexRange wanted);
  std::vector<std::optional<std::uint64_t>> load_own_share(SampleSink& sink, std::span<const Part> parts,
                                                           IndexRange share);
  IndexRange own_share(const SampleSink& sink, std::span<const Part> parts, IndexRange wanted);
  void account_for(std::uint64_t sampler_version);

  const Call& call_;
  Checkpoint* checkpoint_;
  PoolForecast& forecast_;
  Resumed resumed_;
  std::set<std::string> damaged_files_;
  bool noted_other_sentinels_ = false;
  bool noted_gap_ = false;
  bool noted_other_sampler_ = false;
};

}  // namespace tcim
