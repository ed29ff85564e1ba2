#include "selection/greedy/cover_index.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

// Stands in place of the first member of a sample that is won, and after the last sample.
constexpr std::uint32_t kNothingLeft = word::as_first(kMostNodes);

// Leaves in `found` the candidates among `words`, as lists of words again.
void filter(std::span<const std::uint32_t> words, const NodeSet& candidates, Buffer<std::uint32_t>& found) {
  found.resize(words.size() + 1);
  std::uint32_t* next = found.data();
  const NodeId no_node = candidates.graph_nodes();
  bool new_sample = false;
  // Most words are passed over, so 64 at a time are first boiled down to bits.
  for (std::size_t first = 0; first < words.size(); first += 64) {
    const std::span<const std::uint32_t> run =
        words.subspan(first, std::min<std::size_t>(64, words.size() - first));
    std::uint64_t hits = 0;
    std::uint64_t starts = 0;
    for (std::uint64_t i = 0; i < run.size(); ++i) {
      hits |= candidates.bit(word::node_or_none(run[i], no_node)) << i;
      starts |= std::uint64_t{word::is_first(run[i])} << i;
    }
    for (; hits != 0; hits &= hits - 1) {
      const std::uint64_t up_to_hit = hits ^ (hits - 1);
      new_sample |= (starts & up_to_hit) != 0;
      *next++ = word::as_first(run[std::countr_zero(hits)], std::exchange(new_sample, false));
      starts &= ~up_to_hit;
    }
    new_sample |= starts != 0;
  }
  *next = kNothingLeft;
  found.resize(next - found.data());
}

}  // namespace

void CoverIndex::add(std::span<const std::uint32_t> samples, CandidateGains& totals,
                     Buffer<std::uint32_t>& scratch) {
  if (deserves_huge_pages(samples.size_bytes())) members_.expect(members_.size() + samples.size());
  // A few whole samples at a time, so that the scratch space stays in cache.
  constexpr std::size_t kPartWords = 16384;
  while (!samples.empty()) {
    std::size_t size = std::min(kPartWords, samples.size());
    while (size < samples.size() && !word::is_first(samples[size])) ++size;
    add_part(samples.first(size), totals, scratch);
    samples = samples.subspan(size);
  }
}

void CoverIndex::add_part(std::span<const std::uint32_t> samples, CandidateGains& totals,
                          Buffer<std::uint32_t>& scratch) {
  with_simd([&] {
    const NodeSet& candidates = totals.candidates;
    filter(samples, candidates, scratch);
    members_.reserve(members_.size() + scratch.size());
    Score* gains = totals.gains.data();
    const std::uint8_t* is_seed = totals.is_seed.data();
    std::uint32_t* first = members_.end();
    for (const std::uint32_t *next = scratch.begin(), *end = scratch.end(); next != end;) {
      std::uint32_t* last = first;
      std::uint8_t won = 0;
      do {
        *last = candidates.place_of(word::node(*next));
        won |= is_seed[*last++];
      } while (!word::is_first(*++next));
      const bool alone = last == first + 1;
      gains[*first] += alone && won == 0 ? kWholeScore : 0;
      *first = word::as_first(*first);
      first = alone || won != 0 ? first : last;
    }
    members_.resize(first - members_.data());
  });
}

void CoverIndex::finish(CandidateGains& totals) {
  samples_of_.build(totals.candidates.size(), [&](const auto& add) {
    const std::uint32_t* members = members_.data();
    const auto size = static_cast<std::uint32_t>(members_.size());
    for (std::uint32_t i = 0, start = 0; i < size; ++i) {
      start = word::is_first(members[i]) ? i : start;
      add(word::node(members[i]), start);
    }
  });
  members_.push_back(kNothingLeft);
  for (std::uint32_t candidate = 0; candidate < totals.candidates.size(); ++candidate) {
    totals.gains[candidate] += kWholeScore * std::ssize(samples_of_[candidate]);
  }
}

void CoverIndex::seed(std::uint32_t candidate, CandidateGains& totals) {
  constexpr std::size_t kLookAhead = 16;
  Score* gains = totals.gains.data();
  const std::span<const std::uint32_t> starts = samples_of_[candidate];
  for (std::size_t i = 0; i < starts.size(); ++i) {
    __builtin_prefetch(&members_[starts[std::min(i + kLookAhead, starts.size() - 1)]]);
    std::uint32_t* member = &members_[starts[i]];
    if (*member == kNothingLeft) continue;
    gains[word::node(std::exchange(*member, kNothingLeft))] -= kWholeScore;
    while (!word::is_first(*++member)) gains[*member] -= kWholeScore;
  }
}

}  // namespace tcim
