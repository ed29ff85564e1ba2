#include "selection/supply/resumer.hpp"

#include "base/range_lists.hpp"
#include "sampling/sampler.hpp"

namespace tcim {

std::vector<IndexRange> Resumer::load(SampleSink& sink, std::span<const NodeId> sentinels, IndexRange wanted,
                                      std::string_view phase) {
  if (checkpoint_ == nullptr) return {wanted};
  const std::vector<Part> parts = parts_for(sink.kind(), sentinels, wanted);
  for (const Part& part : parts) {
    // With fewer sentinels than ours, a piece is larger than what is kept of it.
    if (!part.name.kind.scored_seeds && part.name.kind.sentinels_tag == tag_of(sentinels))
      forecast_.observe(static_cast<double>(part.name.range.size()), part.name.sample_bytes());
  }
  forecast_.require(sink, call_.cluster.share(wanted).size(), wanted.end);

  const std::vector<std::optional<std::uint64_t>> versions = load_own_share(sink, parts);
  std::vector<IndexRange> held;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (const std::optional<std::uint64_t> version = versions[i]) {
      held.push_back(parts[i].range);
      account_for(*version);
    } else {
      call_.note(fmt::format("the checkpoint's piece {} is damaged; its samples are drawn again",
                             parts[i].name.file()));
    }
  }
  resumed_.samples += total_size(held);
  std::vector<IndexRange> missing = gaps_in(wanted, held);
  // After the first gap, a round of which nothing is stored is no news.
  if (!missing.empty() && !checkpoint_->pieces().empty() &&
      (!std::exchange(noted_gap_, true) || !held.empty())) {
    call_.note(fmt::format("resuming from the checkpoint; for {}, {} missing and drawn now", phase,
                           counted(total_size(missing), "more sample")));
  }
  return missing;
}

// Pieces overlap where two jobs have shared a folder. A tally is of use only whole.
std::vector<Resumer::Part> Resumer::parts_for(const PieceKind& kind, std::span<const NodeId> sentinels,
                                              IndexRange wanted) {
  std::vector<Part> parts;
  for (const PieceName& name : checkpoint_->pieces()) {
    const IndexRange range = wanted.overlap(name.range);
    if (name.kind.stream != kind.stream || range.empty() || (kind.scored_seeds && range != name.range))
      continue;
    if (!name.kind.serves(kind, sentinels)) {
      if (!kind.scored_seeds && !std::exchange(noted_other_sentinels_, true))
        call_.note(
            "some of the checkpoint's samples end at sentinels that this run does not have, and are not "
            "used");
      continue;
    }
    parts.push_back({name, range});
    wanted.begin = range.end;
  }
  return parts;
}

// Each part goes to the rank whose share holds its middle. Returns, on all ranks, each part's sampler
// version, or nothing for one that is lost.
std::vector<std::optional<std::uint64_t>> Resumer::load_own_share(SampleSink& sink,
                                                                  std::span<const Part> parts) {
  std::uint64_t stored = 0;
  for (const Part& part : parts) stored += part.range.size();
  const IndexRange share = call_.cluster.share({0, stored});
  std::vector<std::uint64_t> versions_from_1(parts.size());
  for (std::uint64_t i = 0, before = 0; i < parts.size(); before += parts[i++].range.size()) {
    const std::uint64_t middle = before + parts[i].range.size() / 2;
    if (middle < share.begin || middle >= share.end) continue;
    call_.stop_if_asked();
    call_.progress("loading the checkpoint", std::min(stored, before * call_.cluster.ranks()), stored);
    std::optional<Piece> piece = checkpoint_->load(parts[i].name);
    if (!piece) continue;
    versions_from_1[i] = piece->sampler_version + 1;
    sink.take_stored(std::move(*piece), parts[i].range);
  }
  call_.cluster.sum(versions_from_1);
  std::vector<std::optional<std::uint64_t>> versions(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (versions_from_1[i] > 0) versions[i] = versions_from_1[i] - 1;
  }
  return versions;
}

void Resumer::account_for(std::uint64_t sampler_version) {
  resumed_.ignore_the_question |= sampler_version < kFirstSamplerKeyedByQuestion;
  if (sampler_version == kSamplerVersion || std::exchange(noted_other_sampler_, true)) return;
  call_.note(
      "the checkpoint has samples from another version of the sampler, so the seeds may differ from those of "
      "a "
      "fresh run");
}

}  // namespace tcim
