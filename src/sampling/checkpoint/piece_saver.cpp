#include "sampling/checkpoint/checkpoint.hpp"

#include "sampling/sample_pool.hpp"
#include "sampling/search/sampler.hpp"

namespace tcim {

void PieceSaver::Waiting::copy_samples() {
  for (auto array = samples.rbegin(); array != samples.rend(); ++array)
    own_words.insert(own_words.begin(), array->begin(), array->end());
  samples = {};
}

void PieceSaver::add(const PieceKind& kind, const SampleBlock& samples, std::span<const NodeId> sentinels,
                     std::int64_t score, Holding holding) {
  const PieceRecord record{
      static_cast<std::uint64_t>(kind.stream),
      samples.range,
      kind.tag,
      score,
      {samples.nodes.size(), samples.ties.size(), sentinels.size()},
      Checksum().add_array(samples.nodes).add_array(samples.ties).add_array(sentinels).value()};
  Waiting piece{record, {samples.nodes, samples.ties}, {sentinels.begin(), sentinels.end()}};
  if (holding == Copy) piece.copy_samples();
  const std::lock_guard lock(adding_);
  waiting_.push_back(std::move(piece));
}

bool PieceSaver::is_worth_a_file(Occasion occasion, std::uint64_t bytes, bool is_old) const {
  constexpr std::uint64_t kLeastAtEndOfRound = std::uint64_t{1} << 20;
  const std::uint64_t per_machine = bytes / cluster_.machines();
  if (occasion == Occasion::StatusExchange) return per_machine >= SamplePool::kBlockBytes;
  return occasion != Occasion::EndOfRound || per_machine >= kLeastAtEndOfRound || is_old;
}

void PieceSaver::save(Occasion occasion) {
  constexpr double kSecondsWorthSaving = 5;
  const bool is_busy =
      writing_.valid() && writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
  std::array<std::uint64_t, 4> totals{waiting_.size(), 0, is_busy,
                                      is_due() || since_save_.seconds() >= kSecondsWorthSaving};
  for (const Waiting& piece : waiting_) totals[1] += piece.record.words() * sizeof(std::uint32_t);
  cluster_.sum(totals);
  const auto [pieces, bytes, busy_ranks, old_ranks] = totals;
  const bool writes = pieces > 0 && is_worth_a_file(occasion, bytes, old_ranks > 0);
  if (writes || busy_ranks == 0) finish_writing();
  if (writes) start_writing();
  if (occasion != Occasion::StatusExchange && (writes || pieces == 0)) since_save_.lap();
  if (occasion == Occasion::StatusExchange || occasion == Occasion::Due) return;

  finish_writing();
  for (Waiting& piece : waiting_) piece.copy_samples();
  if (occasion == Occasion::EndOfRound) return;
  if (committing_.valid()) committing_.get();
  cluster_.wait_for_all();  // A failed save must reach all ranks before any reports success.
}

void PieceSaver::start_writing() {
  std::vector<PieceRecord> own;
  own.reserve(waiting_.size());
  for (const Waiting& piece : waiting_) own.push_back(piece.record);
  const auto [index, first_own] = cluster_.concatenate_on_machine(own);

  struct Layout {
    std::uint64_t words_at = 0;
    std::array<char, 64> temporary{};
  } layout;
  if (cluster_.machine_rank() == 0 && !index.empty()) {
    const BlankPieceFile blank = start_piece_file(folder_, index, identity_, readers_);
    file_ = blank.writer;
    layout.words_at = blank.words_at;
    file_->write_arrays().temporary_path().filename().string().copy(layout.temporary.data(),
                                                                    layout.temporary.size() - 1);
  }
  cluster_.sum_on_machine(as_words(std::span(&layout, 1)));
  is_writing_ = true;
  if (waiting_.empty()) return;

  std::uint64_t place = layout.words_at;
  for (const PieceRecord& before : std::span(index).first(first_own))
    place += before.words() * sizeof(std::uint32_t);
  const auto file = std::make_shared<OutputFile>(
      folder_ / piece_file_name(piece_file_id(index, kSamplerVersion)), folder_ / layout.temporary.data());
  writing_ = std::async(std::launch::async, [file, place, pieces = std::exchange(waiting_, {})]() mutable {
    for (const Waiting& piece : pieces) {
      for (const std::span<const std::uint32_t> words :
           {piece.samples[0], piece.samples[1], std::span(piece.own_words)}) {
        file->write_at(std::exchange(place, place + words.size_bytes()), std::as_bytes(words));
      }
    }
  });
}

void PieceSaver::finish_writing() {
  if (!std::exchange(is_writing_, false)) return;
  if (writing_.valid()) writing_.get();
  if (committing_.valid()) committing_.get();
  cluster_.wait_for_all();
  if (file_)
    committing_ = std::async(std::launch::async, [file = std::move(file_)] { file->file().commit(); });
}

void PieceSaver::abandon() {
  writing_ = {};
  waiting_.clear();
  file_.reset();
  is_writing_ = false;
}

}  // namespace tcim
