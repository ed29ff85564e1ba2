#include "selection/greedy/tie_index.hpp"

#include "base/simd.hpp"

namespace tcim {

void TieIndex::add(const SampleBlock& block, CandidateGains& totals, Buffer<std::uint32_t>& uncontested) {
  uncontested.resize(block.ties.size());
  std::uint32_t* next = uncontested.data();
  with_simd([&] {
    const NodeSet& candidates = totals.candidates;
    block.for_each_tie([&](std::span<const NodeId> nodes, const Tie& tie) {
      std::uint64_t contested = 0;
      for (const NodeId node : nodes.subspan(tie.nearer)) contested |= candidates.bit(node);
      if (contested != 0) return add_contest(nodes, tie, totals);
      std::copy_n(nodes.data(), tie.nearer, next);
      *next = word::as_first(*next);
      next += tie.nearer;
    });
  });
  uncontested.resize(next - uncontested.data());
}

inline void TieIndex::add_contest(std::span<const NodeId> nodes, const Tie& tie, CandidateGains& totals) {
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
  if (seeded_.size() < tie.tied) seeded_.resize(tie.tied);
  Contest contest{tie, first, count};
  rescore(contest, totals);
  // A lone candidate's gain changes only when it is seeded, and then no longer matters.
  const bool may_change = contest.members > 1;
  if (may_change) contests_.push_back(contest);
  members_.resize(may_change ? first + count : first);
}

void TieIndex::finish(std::uint32_t candidates) {
  contests_of_.build(candidates, [&](const auto& add) {
    for (std::uint32_t i = 0; i < contests_.size(); ++i) {
      for (const Member& member : std::span(&members_[contests_[i].first_member], contests_[i].members)) {
        add(member.candidate, i);
      }
    }
  });
}

void TieIndex::seed(std::uint32_t candidate, CandidateGains& totals) {
  constexpr std::size_t kLookAhead = 8;
  const std::span<const std::uint32_t> list = contests_of_[candidate];
  const auto contest_at = [&](std::size_t i) -> Contest& {
    return contests_[list[std::min(i, list.size() - 1)]];
  };
  for (std::size_t i = 0; i < list.size(); ++i) {
    __builtin_prefetch(&contest_at(i + 2 * kLookAhead));
    __builtin_prefetch(&members_[contest_at(i + kLookAhead).first_member]);
    __builtin_prefetch(contest_at(i + kLookAhead).tie.edges.data());
    if (contest_at(i).members > 0) rescore(contest_at(i), totals);
  }
}

void TieIndex::rescore(Contest& contest, CandidateGains& totals) {
  const Tie& tie = contest.tie;
  const std::span<Member> members(&members_[contest.first_member], contest.members);
  const auto set_gain = [&](Member& member, Score gain) {
    totals.gains[member.candidate] += gain - std::exchange(member.gain, static_cast<std::int32_t>(gain));
  };
  // The sure members come first.
  std::size_t sure = 0;
  std::uint8_t won = 0;
  for (; members[sure].number < tie.nearer; ++sure) won |= totals.is_seed[members[sure].candidate];
  if (won != 0) {
    for (Member& member : members) set_gain(member, 0);
    contest.members = 0;
    return;
  }

  const std::span<std::uint8_t> seeded(seeded_.data(), tie.tied);
  const auto flag_of = [&](const Member& member) -> std::uint8_t& {
    return seeded[member.number - tie.nearer];
  };
  std::uint8_t shared = 0;
  for (const Member& member : members.subspan(sure))
    shared |= flag_of(member) = totals.is_seed[member.candidate];
  const Score score = shared != 0 ? tie_score(rule_, tie, seeded) : 0;
  for (Member& member : members.first(sure)) set_gain(member, kWholeScore - score);
  for (Member& member : members.subspan(sure)) {
    const std::uint8_t is_seed = std::exchange(flag_of(member), 1);
    set_gain(member, is_seed != 0 ? 0 : tie_score(rule_, tie, seeded) - score);
    flag_of(member) = is_seed;
  }
  if (shared != 0) std::fill(seeded.begin(), seeded.end(), 0);
}

}  // namespace tcim
