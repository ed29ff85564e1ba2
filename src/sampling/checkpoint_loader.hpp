#pragma once

#include <set>

#include "sampling/sample_sinks.hpp"
#include "sampling/search/sampler.hpp"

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
  std::vector<IndexRange> load(const SampleSink& sink, std::span<const NodeId> sentinels, IndexRange wanted,
                               std::string_view phase) {
    if (checkpoint_ == nullptr) return {wanted};
    const std::vector<Part> parts = parts_for(sink.kind, sentinels, wanted);
    for (const Part& part : parts) {
      // With fewer sentinels than ours, a piece is larger than what is kept of it.
      if (!part.stored.kind().is_tally() && part.stored.tag == tag_of(sentinels))
        forecast_.observe(static_cast<double>(part.stored.range.size()),
                          static_cast<double>(part.stored.words() * sizeof(std::uint32_t)));
    }
    std::vector<std::uint64_t> versions_from_1;
    if (!parts.empty()) versions_from_1 = load_own_share(sink, parts, own_share(sink, parts, wanted));
    std::vector<IndexRange> held;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (versions_from_1[i] > 0) {
        held.push_back(parts[i].range);
        account_for(versions_from_1[i] - 1);
      } else if (damaged_files_.insert(parts[i].stored.file()).second) {
        call_.warn(damage_note(parts[i].stored.file()));
      }
    }
    resumed_.samples += total_size(held);
    std::vector<IndexRange> missing = gaps_in(wanted, held);
    // After the first gap, a round of which nothing is stored needs no note.
    if (!missing.empty() && !checkpoint_->pieces().empty() &&
        (!std::exchange(noted_gap_, true) || !held.empty())) {
      call_.note(fmt::format("resuming from the checkpoint; for {}, {} missing and drawn now", phase,
                             counted(total_size(missing), "more sample")));
    }
    return missing;
  }

  Resumed so_far() const { return resumed_; }

 private:
  struct Part {
    StoredPiece stored;
    IndexRange range;  // what is wanted of the piece
  };

  // Pieces overlap where two jobs have shared a folder. A tally is of use only whole.
  std::vector<Part> parts_for(const PieceKind& kind, std::span<const NodeId> sentinels, IndexRange wanted) {
    std::vector<Part> parts;
    for (const StoredPiece& stored : checkpoint_->pieces()) {
      const IndexRange range = wanted.overlap(stored.range);
      if (stored.kind().stream != kind.stream || range.empty() || (kind.is_tally() && range != stored.range))
        continue;
      if (!stored.kind().serves(kind, sentinels)) {
        if (!kind.is_tally() && !std::exchange(noted_other_sentinels_, true))
          call_.note(
              "some of the checkpoint's samples end at sentinels that this run does not have, and are not "
              "used");
        continue;
      }
      parts.push_back({stored, range});
      wanted.begin = range.end;
    }
    return parts;
  }

  // Each part goes to the rank whose share holds its middle. Returns, on all ranks, each part's sampler
  // version plus 1, or 0 for one that is lost.
  std::vector<std::uint64_t> load_own_share(const SampleSink& sink, std::span<const Part> parts,
                                            IndexRange share) {
    std::vector<std::uint64_t> versions_from_1(parts.size());
    for (std::uint64_t i = 0, before = 0; i < parts.size(); before += parts[i++].range.size()) {
      const std::uint64_t middle = before + parts[i].range.size() / 2;
      if (middle < share.begin || middle >= share.end) continue;
      call_.stop_if_asked();
      call_.progress("loading the checkpoint", std::max(before, share.begin) - share.begin, share.size());
      std::optional<Piece> piece = checkpoint_->load(parts[i].stored);
      if (!piece) continue;
      versions_from_1[i] = piece->sampler_version + 1;
      sink.take_stored(std::move(*piece), parts[i].range);
    }
    call_.cluster.sum(versions_from_1);
    return versions_from_1;
  }

  // Of the stored samples laid end to end: an equal share, if this rank has the room. Fails early if the
  // ranks lack it for all that is wanted.
  IndexRange own_share(const SampleSink& sink, std::span<const Part> parts, IndexRange wanted) {
    Cluster& cluster = call_.cluster;
    std::vector<RankStatus> ranks(cluster.ranks());
    ranks[cluster.rank()].room = forecast_.room_in(sink);
    cluster.sum(as_words(std::span(ranks)));
    if (!have_room(ranks, wanted.size())) forecast_.require(sink, cluster.share(wanted).size(), wanted.end);
    std::uint64_t stored = 0;
    for (const Part& part : parts) stored += part.range.size();
    const std::vector<std::uint64_t> amounts = fair_amounts(stored, ranks);
    const std::uint64_t before =
        std::accumulate(amounts.begin(), amounts.begin() + cluster.rank(), std::uint64_t{0});
    return {before, before + amounts[cluster.rank()]};
  }

  void account_for(std::uint64_t sampler_version) {
    resumed_.ignore_the_question |= sampler_version < kFirstSamplerKeyedByQuestion;
    if (sampler_version == kSamplerVersion || std::exchange(noted_other_sampler_, true)) return;
    call_.note(
        "the checkpoint has samples from another version of the sampler, so the seeds may differ from those "
        "of a fresh run");
  }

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
