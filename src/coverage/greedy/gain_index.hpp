// The index that keeps the exact marginal gains of the candidates up to date.
#pragma once

#include "base/shared_sums.hpp"
#include "coverage/tie_scorer.hpp"
#include "sampling/sample_pool.hpp"

namespace tcim {

// The candidates, each known by its place among them, and one thread's way to their marginal gains on this
// rank's samples.
struct CandidateGains {
  const NodeSet& candidates;
  std::span<const std::uint8_t> is_seed;
  TieScorer scorer;
  SharedSums<Score>::Adder add = {};
  std::vector<std::uint32_t> risen = {};  // candidates of whom some tie has raised the gain, perhaps repeated
};

// For each candidate, the samples that hold it, in one flat array.
class InvertedLists {
 public:
  // `for_each_pair(add)` calls add(candidate, sample) for every pair. It is called twice.
  template <class ForEachPair>
  void build(std::uint32_t candidates, const ForEachPair& for_each_pair) {
    // Counted two places up and filled one place up, which leaves each list's start in its own place.
    starts_.assign(candidates + 2, 0);
    std::uint32_t* counts = starts_.data() + 2;
    for_each_pair([counts](std::uint32_t candidate, std::uint32_t) { ++counts[candidate]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    samples_.resize(starts_.back());
    std::uint32_t* next = starts_.data() + 1;
    std::uint32_t* samples = samples_.data();
    for_each_pair(
        [=](std::uint32_t candidate, std::uint32_t sample) { samples[next[candidate]++] = sample; });
  }

  std::span<const std::uint32_t> operator[](std::uint32_t candidate) const {
    return {samples_.data() + starts_[candidate], samples_.data() + starts_[candidate + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  Buffer<std::uint32_t> samples_;
};

// The samples without a tie: plain set cover. A sample that a seed has won is left out, and one with a
// single candidate is no more than a part of its gain, so only a small part of the pool is indexed.
class CoverIndex {
 public:
  // Between them, these two add to the gains. `scratch` is reused from block to block.
  void add(std::span<const std::uint32_t> samples, CandidateGains& totals, Buffer<std::uint32_t>& scratch) {
    if (deserves_huge_pages(samples.size_bytes())) members_.expect(members_.size() + samples.size());
    const NodeSet& candidates = totals.candidates;
    for_each_filtered_part(samples, candidates, scratch, [&](std::span<const std::uint32_t> found) {
      members_.reserve(members_.size() + found.size());
      const auto add_gain = totals.add;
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
        add_gain(*first, alone && won == 0 ? kWholeScore : 0);
        *first = word::as_first(*first);
        first = alone || won != 0 ? first : last;
      }
      members_.resize(first - members_.data());
    });
  }

  void finish(CandidateGains& totals) {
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
      if (samples_of(candidate) > 0) totals.add(candidate, kWholeScore * std::ssize(samples_of_[candidate]));
    }
  }

  std::size_t size() const { return members_.size(); }

  std::size_t samples_of(std::uint32_t candidate) const { return samples_of_[candidate].size(); }

  // Takes from the gains what this new seed has won.
  void seed(std::uint32_t candidate, CandidateGains& totals) {
    constexpr std::size_t kLookAhead = 16;
    const auto add_gain = totals.add;
    const std::span<const std::uint32_t> starts = samples_of_[candidate];
    for (std::size_t i = 0; i < starts.size(); ++i) {
      __builtin_prefetch(&members_[starts[std::min(i + kLookAhead, starts.size() - 1)]]);
      std::uint32_t* member = &members_[starts[i]];
      if (*member == kNothingLeft) continue;  // It marks a sample that is won.
      add_gain(word::node(std::exchange(*member, kNothingLeft)), -kWholeScore);
      while (!word::is_first(*++member)) add_gain(*member, -kWholeScore);
    }
  }

 private:
  Buffer<std::uint32_t> members_;  // each sample's candidates by their places, as lists of words
  InvertedLists samples_of_;
};

// The samples with a tie, whose gains the model's rule decides. It points into the blocks that it was given.
class TieIndex {
 public:
  // Adds to the gains. Where no tied node is a candidate, only the sure nodes matter: such samples are left
  // in `without_tie`, as SampleBlock::nodes would hold them.
  void add(const SampleBlock& block, CandidateGains& totals, Buffer<std::uint32_t>& without_tie) {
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

  void finish(std::uint32_t candidates) {
    ties_of_.build(candidates, [&](const auto& add) {
      for (std::uint32_t i = 0; i < ties_.size(); ++i) {
        for (const Member& member : std::span(&members_[ties_[i].first_member], ties_[i].members)) {
          add(member.candidate, i);
        }
      }
    });
  }

  std::size_t size() const { return members_.size(); }

  std::size_t ties_of(std::uint32_t candidate) const { return ties_of_[candidate].size(); }

  // Brings the gains up to date with this new seed, which the totals show already.
  void seed(std::uint32_t candidate, CandidateGains& totals) {
    constexpr std::size_t kLookAhead = 8;
    const std::span<const std::uint32_t> list = ties_of_[candidate];
    const auto tie_at = [&](std::size_t i) -> IndexedTie& {
      return ties_[list[std::min(i, list.size() - 1)]];
    };
    for (std::size_t i = 0; i < list.size(); ++i) {
      __builtin_prefetch(&tie_at(i + 2 * kLookAhead));
      __builtin_prefetch(&members_[tie_at(i + kLookAhead).first_member]);
      __builtin_prefetch(tie_at(i + kLookAhead).tie.edges.data());
      if (tie_at(i).members > 0) rescore(tie_at(i), totals, true);
    }
  }

 private:
  struct Member {
    std::uint32_t candidate;
    std::uint32_t number;  // within the tie
    std::int32_t gain;     // as the totals have it
  };

  struct IndexedTie {
    Tie tie;
    std::uint32_t first_member;
    std::uint32_t members;  // 0 once a sure node is seeded
  };

  void add_tie(std::span<const NodeId> nodes, const Tie& tie, CandidateGains& totals) {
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

  // A first score is no rise.
  void rescore(IndexedTie& indexed, CandidateGains& totals, bool may_rise) {
    const Tie& tie = indexed.tie;
    const std::span<Member> members(&members_[indexed.first_member], indexed.members);
    const auto add_gain = totals.add;
    const std::uint8_t* const is_seed = totals.is_seed.data();
    const auto set_gain = [&](Member& member, Score gain) {
      const Score rise = gain - std::exchange(member.gain, static_cast<std::int32_t>(gain));
      add_gain(member.candidate, rise);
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

  Buffer<IndexedTie> ties_;
  Buffer<Member> members_;
  InvertedLists ties_of_;
  std::vector<std::uint8_t> seeded_;  // all 0 between calls
  std::vector<std::uint32_t> added_;  // the open members of one tie, by their places among its tied nodes
};

// Keeps the exact marginal gains of some candidates on this rank's samples, as seeds are added.
class GainIndex {
 public:
  // All that it is given but `seeds` must outlive it. `seeds` are those picked so far, all candidates. `lone`
  // is as in SamplePool.
  GainIndex(const Problem& problem, std::span<const SampleBlock> blocks, const NodeSet& candidates,
            std::span<const NodeId> seeds, unsigned threads, std::span<const std::uint64_t> lone = {});

  // These take a place among the candidates. A seed's gain is 0.
  Score gain(std::uint32_t place) const { return is_seed(place) ? 0 : gains_[place]; }
  bool is_seed(std::uint32_t place) const { return is_seed_[place] != 0; }
  void add_seed(std::uint32_t place);

  // In the order of the candidates.
  Buffer<Score> gains() const;

  // Among these are all candidates whose gains have risen since the last call.
  std::vector<std::uint32_t> take_risen();

 private:
  // A few blocks' worth: small enough for 32-bit places and for the cache. One thread works on it at a time.
  struct Shard {
    CoverIndex covers;
    TieIndex ties;
  };

  // Calls work(totals) with this thread's.
  template <class Work>
  void change_gains(unsigned thread, const Work& work);

  const Call& call_;
  Buffer<std::uint8_t> is_seed_;
  Buffer<Score> gains_;
  SharedSums<Score> sums_;
  PerThread<CandidateGains> parts_;
  std::vector<Shard> shards_;
};

}  // namespace tcim
