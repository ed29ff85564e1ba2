#include "selection/tie_index.hpp"

#include "base/simd.hpp"

namespace tcim {

void TieIndex::add(const SampleBlock& block, Standings& standings) {
  with_simd([&] {
    const NodeSet& candidates = standings.candidates;
    block.for_each_tie([&](std::span<const NodeId> nodes, const Tie& tie) {
      const auto first = static_cast<std::uint32_t>(members_.size());
      members_.resize(first + nodes.size());
      Member* members = &members_[first];
      std::uint32_t count = 0;
      for (std::uint32_t number = 0; number < nodes.size(); ++number) {
        members[count] = {candidates.place_of(nodes[number]), number, 0};
        count += candidates.contains(nodes[number]) ? 1 : 0;
      }
      Contest contest{tie, first, count};
      if (count > 0) rescore(contest, standings);
      // A lone candidate's gain changes only when it is seeded, and then no longer matters.
      const bool may_change = contest.members > 1;
      if (may_change) contests_.push_back(contest);
      members_.resize(may_change ? first + count : first);
    });
  });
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

void TieIndex::seed(std::uint32_t candidate, Standings& standings) {
  for (const std::uint32_t contest : contests_of_[candidate]) {
    if (contests_[contest].members > 0) rescore(contests_[contest], standings);
  }
}

void TieIndex::rescore(Contest& contest, Standings& standings) {
  const Tie& tie = contest.tie;
  const std::span<Member> members(&members_[contest.first_member], contest.members);
  seeded_.assign(tie.tied, 0);
  bool won = false;
  bool shared = false;
  for (const Member& member : members) {
    if (standings.is_seed[member.candidate] == 0) continue;
    (member.number < tie.nearer ? won : shared) = true;
    if (member.number >= tie.nearer) seeded_[member.number - tie.nearer] = 1;
  }
  const Score score = won ? kWholeScore : shared ? tie_score(rule_, tie, seeded_) : 0;
  for (Member& member : members) {
    Score with_member = kWholeScore;
    if (!won && member.number >= tie.nearer) {
      std::uint8_t& flag = seeded_[member.number - tie.nearer];
      const std::uint8_t before = std::exchange(flag, 1);
      with_member = before != 0 ? score : tie_score(rule_, tie, seeded_);
      flag = before;
    }
    const auto gain = static_cast<std::int32_t>(with_member - score);
    standings.gains[member.candidate] += gain - std::exchange(member.gain, gain);
  }
  if (won) contest.members = 0;
}

}  // namespace tcim
