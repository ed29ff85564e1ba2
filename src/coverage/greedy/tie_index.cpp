#include "coverage/greedy/tie_index.hpp"

#include "base/simd.hpp"

namespace tcim {

void TieIndex::add(const SampleBlock& block, CandidateGains& totals, Buffer<std::uint32_t>& without_tie) {
  without_tie.resize(block.ties.size());
  std::uint32_t* next = without_tie.data();
  with_simd([&] {
    const NodeSet& candidates = totals.candidates;
    block.for_each_tie([&](std::span<const NodeId> nodes, const Tie& tie) {
      std::uint64_t has_candidate = 0;
      for (const NodeId node : nodes.subspan(tie.nearer)) has_candidate |= candidates.bit(node);
      if (has_candidate != 0) return add_tie(nodes, tie, totals);
      std::copy_n(nodes.data(), tie.nearer, next);
      *next = word::as_first(*next);
      next += tie.nearer;
    });
  });
  without_tie.resize(next - without_tie.data());
}

inline void TieIndex::add_tie(std::span<const NodeId> nodes, const Tie& tie, CandidateGains& totals) {
  const auto first = static_cast<std::uint32_t>(members_.size());
  members_.resize(first + nodes.size());
  Member* members = &members_[first];
  std::uint32_t count = 0;
  for (std::uint32_t number = 0; number < nodes.size(); ++number) {
    members[count] = {nodes[number], number, 0};
    count += totals.candidates.bit(nodes[number]);
  }
  for (Member& member : std::span(members, count))
    member.candidate = totals.candidates.place_of(member.candidate);
  if (seeded_.size() < tie.tied) {
    seeded_.resize(tie.tied);
    added_.resize(tie.tied);
  }
  IndexedTie indexed{tie, first, count};
  rescore(indexed, totals, false);
  // A lone candidate's gain changes only when it is seeded, and then no longer matters.
  const bool may_change = indexed.members > 1;
  if (may_change) ties_.push_back(indexed);
  members_.resize(may_change ? first + count : first);
}

void TieIndex::finish(std::uint32_t candidates) {
  ties_of_.build(candidates, [&](const auto& add) {
    for (std::uint32_t i = 0; i < ties_.size(); ++i) {
      for (const Member& member : std::span(&members_[ties_[i].first_member], ties_[i].members)) {
        add(member.candidate, i);
      }
    }
  });
}

void TieIndex::seed(std::uint32_t candidate, CandidateGains& totals) {
  constexpr std::size_t kLookAhead = 8;
  const std::span<const std::uint32_t> list = ties_of_[candidate];
  const auto tie_at = [&](std::size_t i) -> IndexedTie& { return ties_[list[std::min(i, list.size() - 1)]]; };
  for (std::size_t i = 0; i < list.size(); ++i) {
    __builtin_prefetch(&tie_at(i + 2 * kLookAhead));
    __builtin_prefetch(&members_[tie_at(i + kLookAhead).first_member]);
    __builtin_prefetch(tie_at(i + kLookAhead).tie.edges.data());
    if (tie_at(i).members > 0) rescore(tie_at(i), totals, true);
  }
}

void TieIndex::rescore(IndexedTie& indexed, CandidateGains& totals, bool may_rise) {
  const Tie& tie = indexed.tie;
  const std::span<Member> members(&members_[indexed.first_member], indexed.members);
  Score* const gains = totals.gains.data();
  const std::uint8_t* const is_seed = totals.is_seed.data();
  const auto set_gain = [&](Member& member, Score gain) {
    const Score rise = gain - std::exchange(member.gain, static_cast<std::int32_t>(gain));
    gains[member.candidate] += rise;
    if (rise > 0 && may_rise) [[unlikely]]
      totals.risen.push_back(member.candidate);
  };
  // The sure members come first.
  std::size_t sure = 0;
  std::uint8_t won = 0;
  for (; members[sure].number < tie.nearer; ++sure) won |= is_seed[members[sure].candidate];
  if (won != 0) {
    for (Member& member : members) set_gain(member, 0);
    indexed.members = 0;
    return;
  }

  // Seeds go to the front of the tied members, whose order does not matter.
  const std::span<std::uint8_t> seeded(seeded_.data(), tie.tied);
  std::size_t open = sure;
  for (std::size_t i = sure; i < members.size(); ++i) {
    if (is_seed[members[i].candidate] == 0) continue;
    seeded[members[i].number - tie.nearer] = 1;
    set_gain(members[i], 0);
    std::swap(members[i], members[open++]);
  }
  const Score score = open > sure ? totals.scorer.score(tie, seeded) : 0;
  for (Member& member : members.first(sure)) set_gain(member, kWholeScore - score);
  const std::span<std::uint32_t> added(added_.data(), members.size() - open);
  for (std::size_t i = 0; i < added.size(); ++i) added[i] = members[open + i].number - tie.nearer;
  totals.scorer.score_additions(
      tie, seeded, added, [&](std::size_t i, Score with) { set_gain(members[open + i], with - score); });
  for (const Member& member : members.subspan(sure, open - sure)) seeded[member.number - tie.nearer] = 0;
}

}  // namespace tcim
