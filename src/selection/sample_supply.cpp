#include "selection/sample_supply.hpp"

#include <array>

#include "base/checksum.hpp"
#include "base/range_lists.hpp"
#include "base/text.hpp"
#include "selection/sample_sinks.hpp"

namespace tcim {
namespace {

constexpr double kSecondsBetweenMeetings = 0.2;
// The first meeting comes early, so that a job that cannot fit finds out at once.
constexpr double kSecondsToFirstMeeting = 0.01;

// HDF5's own records in a piece, at most.
constexpr double kPieceOverhead = 16 << 10;

struct StoredPart {
  PieceName name;
  IndexRange part;
};

// Pieces overlap where two jobs have shared a folder. A tally is of use only whole.
std::vector<StoredPart> parts_to_load(std::span<const PieceName> pieces, const PieceKind& kind,
                                      IndexRange wanted) {
  std::vector<StoredPart> parts;
  for (const PieceName& name : pieces) {
    const IndexRange part = wanted.overlap(name.range);
    if (name.kind != kind || part.empty() || (kind.scored_seeds && part != name.range)) continue;
    parts.push_back({name, part});
    wanted.begin = part.end;
  }
  return parts;
}

}  // namespace

SampleSupply::SampleSupply(const Problem& problem, const SelectOptions& options)
    : problem_(problem),
      seed_(options.seed),
      save_interval_(options.checkpoint_every),
      sampler_(problem.graph, problem.rival, problem.rule.detail()) {
  if (options.checkpoint.empty()) return;
  std::uint64_t fingerprint = problem.call.cluster.is_root() ? problem.graph.fingerprint() : 0;
  problem.call.cluster.broadcast_value(fingerprint);
  checkpoint_.emplace(problem.call, options.checkpoint,
                      CheckpointIdentity{fingerprint, problem.graph.nodes(), problem.graph.edges(),
                                         Checksum().add_array(problem.rival.members()).value(),
                                         problem.rival.size(), problem.rule.name(), options.seed});
}

void SampleSupply::grow(SamplePool& pool, Stream stream, std::uint64_t count, std::string_view phase,
                        int twins) {
  PoolSink sink(problem_, pool, stream, twins, checkpoint_ ? &*checkpoint_ : nullptr);
  supply(sink, {pool.count, count}, phase);
  pool.count = count;
}

Score SampleSupply::score(std::span<const NodeId> seeds, Stream stream, std::uint64_t count,
                          std::string_view phase) {
  TallySink sink(problem_, seeds, stream, checkpoint_ ? &*checkpoint_ : nullptr);
  supply(sink, {0, count}, phase);
  Score total = sink.total();
  problem_.call.cluster.sum(std::span(&total, 1));
  return total;
}

std::uint64_t SampleSupply::finish() {
  if (resumed_ > 0)
    problem_.call.note(fmt::format("kept {} from the checkpoint", counted(resumed_, "sample")));
  return resumed_;
}

Stopped SampleSupply::stopped() const {
  return Stopped(has_drawn_
                     ? "the checkpoint is saved; run the same command to resume"
                     : "the checkpoint holds, but this run added nothing to it; resume with more time");
}

void SampleSupply::supply(SampleSink& sink, IndexRange wanted, std::string_view phase) {
  const std::vector<IndexRange> missing = checkpoint_ ? resume(sink, wanted, phase) : std::vector{wanted};
  const std::uint64_t to_draw = total_size(missing);
  try {
    draw(sink, ranges_at(missing, problem_.call.cluster.share({0, to_draw})), wanted, to_draw, phase);
  } catch (...) {
    if (checkpoint_) checkpoint_->let_go();  // The pool may not be freed under a save.
    throw;
  }
}

// Loads what the checkpoint has of `wanted`, and returns the rest.
std::vector<IndexRange> SampleSupply::resume(SampleSink& sink, IndexRange wanted, std::string_view phase) {
  const Call& call = problem_.call;
  const std::vector<StoredPart> parts = parts_to_load(checkpoint_->pieces(), sink.kind(), wanted);
  std::uint64_t stored = 0;
  for (const auto& [name, part] : parts) {
    stored += part.size();
    if (name.kind.scored_seeds) continue;
    const auto samples = static_cast<double>(name.range.size());
    seen_samples_ += samples;
    seen_bytes_ += std::max(static_cast<double>(name.bytes) - kPieceOverhead, sizeof(NodeId) * samples);
  }
  forecast(sink, call.cluster.share(wanted).size(), wanted.end);

  enum Outcome : std::uint32_t { Lost, Loaded, FromOtherSampler };
  std::vector<std::uint32_t> outcomes(parts.size(), Lost);
  const IndexRange share = call.cluster.share({0, stored});
  for (std::uint64_t i = 0, before = 0; i < parts.size(); before += parts[i++].part.size()) {
    const std::uint64_t middle = before + parts[i].part.size() / 2;
    if (middle < share.begin || middle >= share.end) continue;
    problem_.stop_if_asked();
    call.progress("loading the checkpoint", std::min(stored, before * call.cluster.ranks()), stored);
    std::optional<Piece> piece = checkpoint_->load(parts[i].name);
    if (!piece) continue;
    outcomes[i] = piece->sampler_version == kSamplerVersion ? Loaded : FromOtherSampler;
    sink.take_stored(std::move(*piece), parts[i].part);
  }
  call.cluster.sum(outcomes);

  std::vector<IndexRange> held;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (outcomes[i] == Lost) {
      call.note(fmt::format("the checkpoint's piece {} is damaged; its samples are drawn again",
                            parts[i].name.file()));
      continue;
    }
    held.push_back(parts[i].part);
    if (outcomes[i] == FromOtherSampler && !std::exchange(noted_other_sampler_, true)) {
      call.note(
          "the checkpoint has samples from another version of the sampler; they are valid, but the seeds may "
          "differ from those of a fresh run");
    }
  }
  resumed_ += total_size(held);
  std::vector<IndexRange> missing = gaps_in(wanted, held);
  // After the first gap, a round of which nothing is stored is no news.
  if (!missing.empty() && !checkpoint_->pieces().empty() &&
      (!std::exchange(noted_gap_, true) || !held.empty())) {
    call.note(fmt::format("resuming from the checkpoint; for {}, {} missing and drawn now", phase,
                          counted(total_size(missing), "more sample")));
  }
  return missing;
}

void SampleSupply::draw(SampleSink& sink, std::vector<IndexRange> share, IndexRange wanted,
                        std::uint64_t to_draw, std::string_view phase) {
  const Call& call = problem_.call;
  const std::uint64_t key = stream_key(seed_, sink.kind().stream);
  std::reverse(share.begin(), share.end());
  SampleBlock block;
  const auto hand_over = [&] {
    if (!block.range.empty()) sink.take_drawn(block);
    block.range = {};
  };
  for (double seconds = seen_samples_ > 0 ? kSecondsBetweenMeetings : kSecondsToFirstMeeting; to_draw > 0;
       seconds = kSecondsBetweenMeetings) {
    forecast(sink, total_size(share), wanted.end);
    std::uint64_t samples = 0;
    std::uint64_t bytes = 0;
    for (const Stopwatch slice; !share.empty() && (samples == 0 || slice.seconds() < seconds);) {
      IndexRange& next = share.back();
      if (block.range.empty()) block.range = {next.begin, next.begin};
      bytes -= block.bytes();
      sampler_.draw_batch(key, next.end, block);
      bytes += block.bytes();
      samples += block.range.end - std::exchange(next.begin, block.range.end);
      if (next.empty() || block.bytes() >= sink.block_bytes()) hand_over();
      if (next.empty()) share.pop_back();
    }

    const bool save_is_due = checkpoint_ && since_save_.seconds() >= save_interval_;
    std::array<std::uint64_t, 3> news{samples, bytes, call.callbacks.should_stop() ? 1U : 0U};
    call.cluster.sum(news);
    to_draw -= news[0];
    has_drawn_ = true;
    seen_samples_ += static_cast<double>(news[0]);
    seen_bytes_ += static_cast<double>(news[1]);
    const bool stopping = news[2] > 0;
    if (save_is_due || stopping || to_draw == 0) {
      hand_over();
      sink.save();
      since_save_.lap();
    }
    if (checkpoint_ && (stopping || to_draw == 0)) checkpoint_->wait_for_disk();
    if (stopping) {
      call.cluster.wait_for_all();  // A rank that could not save must be heard before any says that it has.
      throw stopped();
    }
    call.progress(phase, wanted.size() - to_draw, wanted.size());
  }
}

void SampleSupply::forecast(const SampleSink& sink, std::uint64_t own_samples_left,
                            std::uint64_t count) const {
  const double bytes_each = seen_samples_ > 0 ? seen_bytes_ / seen_samples_ : sizeof(NodeId);
  problem_.memory.require(sink.bytes_needed(bytes_each * static_cast<double>(own_samples_left)),
                          fmt::format("a pool of {}", counted(count, "sample")));
}

}  // namespace tcim
