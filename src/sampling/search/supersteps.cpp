#include "sampling/search/supersteps.hpp"

#include "problem/root_draw.hpp"

namespace tcim {

Supersteps::Supersteps(Lockstep& lockstep, const GraphData& graph, InEdgeDraw& draw, bool gives_lengths)
    : lockstep_(lockstep),
      cluster_(lockstep.cluster),
      graph_(graph),
      draw_(draw),
      gives_lengths_(gives_lengths) {}

void Supersteps::expand(std::span<const Visit> level, std::span<const Batch::Lane> lanes,
                        std::span<const std::uint64_t> sample_keys, LiveInEdges& arrivals,
                        Buffer<std::uint32_t>& lengths) {
  const Partitioning& cuts = *graph_.partitioning;
  open_.resize(level.size());
  ranks_.resize(level.size());
  std::size_t count = 0;
  for (std::uint32_t place = 0; place < level.size(); ++place) {
    open_[count] = place;
    ranks_[count] = cluster_.contact_on(cuts.machine_of(node_of(level[place])));
    count += lanes.empty() || lanes[lane_of(level[place])].rivals == 0 ? 1 : 0;
  }
  request_places_.resize(count);
  requests_out_.pack(
      cluster_.ranks(), count, kRequestWords, [ranks = ranks_.data()](std::size_t i) { return ranks[i]; },
      [&](std::size_t i, std::uint32_t* words) {
        const Visit visit = level[open_[i]];
        const std::uint64_t key = key_of_in_edges(sample_keys[lane_of(visit)], node_of(visit));
        request_places_[(words - requests_out_.room.data()) / kRequestWords] = open_[i];
        words[0] = node_of(visit);
        words[1] = static_cast<std::uint32_t>(key);
        words[2] = static_cast<std::uint32_t>(key >> 32);
      });
  step(true);
  put_in_order(level.size());
  arrivals.resize(order_.size());
  lengths.resize(gives_lengths_ ? order_.size() : 0);
  for (std::size_t i = 0; i < order_.size(); ++i) {
    const std::uint32_t* const words = order_[i];
    arrivals.target[i] = words[0];
    arrivals.edge[i] = visit_of(lane_of(level[words[0]]), words[1]);
    if (gives_lengths_) lengths[i] = words[2];
  }
}

void Supersteps::answer_until_all_are_done() {
  requests_out_.starts.assign(cluster_.ranks() + 1, 0);
  while (step(false)) continue;
}

bool Supersteps::step(bool is_at_work) {
  if (lockstep_.exchange(requests_out_, requests_in_, is_at_work ? 1 : 0) == 0) return false;
  answer();
  lockstep_.exchange(answers_out_, answers_in_);
  return true;
}

void Supersteps::answer() {
  constexpr std::size_t kLookAhead = 16;
  const std::uint32_t* const requests = requests_in_.all().data();
  const std::size_t count = requests_in_.all().size() / kRequestWords;
  const auto offsets_for = [&](std::size_t i) {
    return graph_.offsets.data() + (requests[kRequestWords * i] - graph_.first_held);
  };
  frontier_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    __builtin_prefetch(offsets_for(std::min(i + kLookAhead, count - 1)));
    const std::uint64_t* const offsets = offsets_for(i);
    frontier_.first_edge[i] = offsets[0];
    frontier_.degree[i] = static_cast<std::uint32_t>(offsets[1] - offsets[0]);
    frontier_.key[i] = requests[kRequestWords * i + 1] | std::uint64_t{requests[kRequestWords * i + 2]} << 32;
  }
  ranks_.resize(count);
  std::vector<std::uint32_t> firsts;
  firsts.reserve(requests_in_.starts.size());
  for (const std::uint64_t start : requests_in_.starts)
    firsts.push_back(static_cast<std::uint32_t>(start / kRequestWords));
  for (int rank = 0; rank < cluster_.ranks(); ++rank)
    std::fill(ranks_.begin() + firsts[rank], ranks_.begin() + firsts[rank + 1], rank);
  draw_.draw(frontier_, live_);

  std::uint32_t round = 0;
  const bool has_rounds = draw_.has_rounds();
  const auto rank_of = [ranks = ranks_.data(), targets = live_.target.data()](std::size_t i) {
    return ranks[targets[i]];
  };
  answers_out_.pack(
      cluster_.ranks(), live_.size(), answer_words(), rank_of, [&](std::size_t i, std::uint32_t* words) {
        __builtin_prefetch(graph_.sources.data() + live_.edge[std::min(i + kLookAhead, live_.size() - 1)]);
        *words++ = live_.target[i] - firsts[rank_of(i)];
        *words++ = graph_.sources[live_.edge[i]];
        if (gives_lengths_) *words++ = graph_.lengths[live_.edge[i]];
        if (!has_rounds) return;
        while (i >= live_.round_ends[round]) ++round;
        *words = round;
      });
}

// By round, and then by place in the level, which also replaces each answer's first word.
void Supersteps::put_in_order(std::size_t level_size) {
  const std::size_t width = answer_words();
  order_.resize(answers_in_.all().size() / width);
  std::size_t rounds = 1;
  for (std::size_t rank = 0, i = 0; rank + 1 < answers_in_.starts.size(); ++rank) {
    const std::uint32_t* const places = request_places_.data() + requests_out_.starts[rank] / kRequestWords;
    for (; i * width < answers_in_.starts[rank + 1]; ++i) {
      std::uint32_t* const words = order_[i] = &answers_in_.room[i * width];
      words[0] = places[words[0]];
    }
  }
  const auto sort_by = [&](std::size_t word, std::size_t values) {
    counts_.assign(values + 1, 0);
    for (const std::uint32_t* words : order_) ++counts_[words[word] + 1];
    std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
    sorted_.resize(order_.size());
    for (std::uint32_t* words : order_) sorted_[counts_[words[word]]++] = words;
    std::swap(order_, sorted_);
  };
  sort_by(0, level_size);
  if (!draw_.has_rounds()) return;
  for (const std::uint32_t* words : order_) rounds = std::max<std::size_t>(rounds, words[width - 1] + 1);
  sort_by(width - 1, rounds);
}

}  // namespace tcim
