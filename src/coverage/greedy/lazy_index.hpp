#pragma once

#include "coverage/greedy/gain_index.hpp"

namespace tcim {

// This rank's samples of one pool, by the nodes that they hold. A GainIndex keeps the gains of a few nodes up
// to date for one greedy. This one finds any node's gain on demand, so it is cheap to begin again with no
// seeds.
class LazyIndex {
 public:
  // It lists the own seeds, and the nodes that the problem's constraint allows. Both must outlive it.
  LazyIndex(const Problem& problem, const SamplePool& pool)
      : problem_(problem), nodes_(nodes_in(problem, pool)) {
    lists_.build(nodes_.size(), [&](const auto& add) {
      lone_.assign(nodes_.size(), 0);
      plain_samples_ = 0;
      ties_.clear();
      tie_of_.clear();
      for (const SampleBlock& block : pool.blocks()) {
        problem.call.stop_if_asked();
        with_simd([&] { list(block, add); });
      }
      for (const SampleBlock& block : pool.blocks()) list_ties(block, add);
    });
    if (!pool.lone().empty())
      nodes_.for_each([&](NodeId node) { lone_[nodes_.place_of(node)] += pool.lone()[node]; });
  }

  // Calls visit(node, samples) for each node that some samples hold. No gain is above their number.
  template <class Visit>
  void for_each_count(const Visit& visit) const {
    std::uint32_t place = 0;
    nodes_.for_each([&](NodeId node) {
      visit(node, lone_[place] + lists_[place].size());
      ++place;
    });
  }

  // Leaves only the own seeds.
  void begin_again() {
    is_won_.assign(plain_samples_ / 64 + 1, 0);
    seeded_.assign(tie_of_.size(), 0);
    for (TiedSample& sample : ties_) sample.unwon = kWholeScore;
    for (const NodeId node : problem_.question.own) add_seed(node);
  }

  // Of a node that is no seed. Several threads may ask at once.
  Score gain(NodeId node) const {
    if (!nodes_.contains(node)) return 0;
    const std::span<const std::uint32_t> entries = lists_[nodes_.place_of(node)];
    std::uint64_t whole = lone_[nodes_.place_of(node)];
    const auto first_tied =
        entries.empty() || entries.back() < kTied ? entries.end() : std::ranges::lower_bound(entries, kTied);
    for (const std::uint32_t sample : std::span(entries.begin(), first_tied))
      whole += ~is_won_[sample / 64] >> sample % 64 & 1;
    Score sum = static_cast<Score>(whole) * kWholeScore;
    if (first_tied == entries.end()) return sum;
    TieScorer scorer(problem_);
    for (const std::uint32_t entry : std::span(first_tied, entries.end()))
      sum += gain_in_tie(entry - kTied, scorer);
    return sum;
  }

  // Returns what it gained.
  Score add_seed(NodeId node) {
    if (!nodes_.contains(node)) return 0;
    const Score gained = gain(node);
    TieScorer scorer(problem_);
    for (const std::uint32_t entry : lists_[nodes_.place_of(node)]) {
      if (entry < kTied) {
        is_won_[entry / 64] |= std::uint64_t{1} << entry % 64;
      } else {
        ties_[tie_of_[entry - kTied]].unwon -= gain_in_tie(entry - kTied, scorer);
        seeded_[entry - kTied] = 1;
      }
    }
    return gained;
  }

 private:
  // A node's list has the numbers of its samples without a tie. Then it has this plus its place among the
  // nodes of all samples with one.
  static constexpr std::uint32_t kTied = std::uint32_t{1} << 31;

  struct TiedSample {
    Tie tie;
    std::uint32_t first_tied;  // The place of its first tied node. Its sure ones come before that.
    Score unwon = kWholeScore;
  };

  static RankedBits nodes_in(const Problem& problem, const SamplePool& pool) {
    if (pool.bytes() / sizeof(NodeId) >= kTied)
      throw OutOfMemory("a group or a scenario has too many samples for one rank; use more ranks");
    const RankedBits held(problem.graph.nodes(), [&](const auto& add) {
      for (const SampleBlock& block : pool.blocks()) {
        block.for_each_plain_node([&](NodeId node, bool) { add(node); });
        block.for_each_tie(
            [&](std::span<const NodeId> nodes, const Tie&) { std::ranges::for_each(nodes, add); });
      }
      for (NodeId node = 0; node < pool.lone().size(); ++node) {
        if (pool.lone()[node] > 0) add(node);
      }
    });
    return {problem.graph.nodes(), [&](const auto& add) {
              std::ranges::for_each(problem.question.own, add);
              held.for_each([&](NodeId node) {
                if (problem.constraint.allows(node)) add(node);
              });
            }};
  }

  template <class Add>
  void list(const SampleBlock& block, const Add& add) {
    const std::span<const std::uint32_t> words = block.nodes;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const bool is_last = i + 1 == words.size() || word::is_first(words[i + 1]);
      const bool is_lone = is_last && word::is_first(words[i]);
      if (const NodeId node = word::node_or_none(words[i], problem_.graph.nodes()); nodes_.contains(node))
        is_lone ? void(++lone_[nodes_.place_of(node)]) : add(nodes_.place_of(node), plain_samples_);
      plain_samples_ += is_last && !is_lone ? 1 : 0;
    }
  }

  template <class Add>
  void list_ties(const SampleBlock& block, const Add& add) {
    block.for_each_tie([&](std::span<const NodeId> nodes, const Tie& tie) {
      ties_.push_back({tie, static_cast<std::uint32_t>(tie_of_.size() + tie.nearer)});
      for (const NodeId node : nodes) {
        if (nodes_.contains(node))
          add(nodes_.place_of(node), kTied + static_cast<std::uint32_t>(tie_of_.size()));
        tie_of_.push_back(static_cast<std::uint32_t>(ties_.size() - 1));
      }
    });
  }

  Score gain_in_tie(std::uint32_t place, TieScorer& scorer) const {
    const TiedSample& sample = ties_[tie_of_[place]];
    Score gain = sample.unwon;
    if (gain == 0 || place < sample.first_tied) return gain;
    scorer.score_additions(
        sample.tie, {&seeded_[sample.first_tied], sample.tie.tied}, std::array{place - sample.first_tied},
        [&](std::size_t, Score with) { gain = std::max<Score>(0, gain - kWholeScore + with); });
    return gain;
  }

  const Problem& problem_;
  RankedBits nodes_;
  InvertedLists lists_;
  Buffer<std::uint64_t> lone_;       // For each node, the samples that hold it alone, and so are in no list.
  std::uint32_t plain_samples_ = 0;  // Those with several nodes and no tie.
  Buffer<std::uint64_t> is_won_;     // For each plain sample. As bits, they stay in cache.
  Buffer<TiedSample> ties_;
  Buffer<std::uint32_t> tie_of_;  // These two are for each node of each tied sample.
  Buffer<std::uint8_t> seeded_;
};

}  // namespace tcim
