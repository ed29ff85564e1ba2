#include "coverage/greedy/cover_index.hpp"

#include "coverage/greedy/filter.hpp"

namespace tcim {

void CoverIndex::add(std::span<const std::uint32_t> samples, CandidateGains& totals,
                     Buffer<std::uint32_t>& scratch) {
  if (deserves_huge_pages(samples.size_bytes())) members_.expect(members_.size() + samples.size());
  const NodeSet& candidates = totals.candidates;
  for_each_filtered_part(samples, candidates, scratch, [&](std::span<const std::uint32_t> found) {
    members_.reserve(members_.size() + found.size());
    Score* gains = totals.gains.data();
    const std::uint8_t* is_seed = totals.is_seed.data();
    std::uint32_t* first = members_.end();
    for (const std::uint32_t *next = found.data(), *end = next + found.size(); next != end;) {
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
    if (*member == kNothingLeft) continue;  // It marks a sample that is won.
    gains[word::node(std::exchange(*member, kNothingLeft))] -= kWholeScore;
    while (!word::is_first(*++member)) gains[*member] -= kWholeScore;
  }
}

}  // namespace tcim
