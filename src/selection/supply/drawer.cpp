#include "selection/supply/drawer.hpp"

#include <array>

#include "base/range_lists.hpp"

namespace tcim {
namespace {

constexpr double kSecondsBetweenMeetings = 0.2;
// The first meeting comes early, so that a job that cannot fit finds out at once.
constexpr double kSecondsToFirstMeeting = 0.01;

}  // namespace

Drawer::Drawer(const Problem& problem, std::uint64_t seed, Checkpoint* checkpoint,
               double seconds_between_saves, PoolForecast& forecast)
    : problem_(problem),
      seed_(seed),
      checkpoint_(checkpoint),
      seconds_between_saves_(seconds_between_saves),
      forecast_(forecast) {
  end_searches_at({});
}

void Drawer::end_searches_at(std::span<const NodeId> sentinels) {
  sampler_ = std::make_unique<Sampler>(problem_.graph, problem_.question, sentinels);
}

void Drawer::draw(SampleSink& sink, std::span<const IndexRange> missing, IndexRange wanted,
                  std::string_view phase) {
  const Call& call = problem_.call;
  std::uint64_t left = total_size(missing);
  own_share_ = ranges_at(missing, call.cluster.share({0, left}));
  std::reverse(own_share_.begin(), own_share_.end());
  while (left > 0) {
    forecast_.require(sink, total_size(own_share_), wanted.end);
    const Drawn own =
        draw_for(forecast_.has_observed() ? kSecondsBetweenMeetings : kSecondsToFirstMeeting, sink);

    const bool save_is_due = checkpoint_ != nullptr && since_save_.seconds() >= seconds_between_saves_;
    std::array<std::uint64_t, 3> news{own.samples, own.bytes, call.callbacks.should_stop() ? 1U : 0U};
    call.cluster.sum(news);
    const auto [samples, bytes, wishes_to_stop] = news;
    left -= samples;
    forecast_.observe(static_cast<double>(samples), static_cast<double>(bytes));
    const bool ends = wishes_to_stop > 0 || left == 0;
    if (save_is_due || ends) {
      hand_over(sink);
      sink.save();
      since_save_.lap();
    }
    if (checkpoint_ != nullptr && ends) checkpoint_->wait_for_disk();
    call.has_new_work = true;
    if (wishes_to_stop > 0) {
      call.cluster.wait_for_all();  // A rank that could not save must be heard before any says that it has.
      throw call.stopped();
    }
    call.progress(phase, wanted.size() - left, wanted.size());
  }
  block_ = {};
}

// At least one batch, if this rank has any left.
Drawer::Drawn Drawer::draw_for(double seconds, SampleSink& sink) {
  const std::uint64_t key = problem_.question.key_of(sink.kind().stream, seed_);
  Drawn drawn;
  for (const Stopwatch clock; !own_share_.empty() && (drawn.samples == 0 || clock.seconds() < seconds);) {
    IndexRange& next = own_share_.back();
    if (block_.range.empty()) block_.range = {next.begin, next.begin};
    const std::uint64_t bytes_before = block_.bytes();
    sampler_->draw_batch(key, next.end, block_);
    drawn.bytes += block_.bytes() - bytes_before;
    drawn.samples += block_.range.end - std::exchange(next.begin, block_.range.end);
    if (next.empty() || block_.bytes() >= sink.block_bytes()) hand_over(sink);
    if (next.empty()) own_share_.pop_back();
  }
  return drawn;
}

void Drawer::hand_over(SampleSink& sink) {
  if (!block_.range.empty()) sink.take_drawn(block_);
  block_.range = {};
}

}  // namespace tcim
