// A sample (RAPG) is a reverse reachable set whose search ends at the rival's nearest seeds. Its sure nodes
// reach the root before the rival does, and its tied nodes reach it at the same time.
//
// Samples lie in two flat arrays of words, in memory as in a checkpoint. `nodes` lists each sample's sure
// nodes, root first, with the top bit set on a sample's first word. A sample with a tie, or whose root is a
// rival's seed, has only the word kSeeTies there, and a record in `ties`: a TieHead, the sure nodes, the tied
// nodes, and two words for each edge. For speed, the greedy's counting and indexing read `nodes` directly.
#pragma once

#include "base/index_range.hpp"
#include "graph/labels.hpp"
#include "tcim/tie_rule.hpp"

namespace tcim {

// One entry of lists of nodes that are laid end to end, such as SampleBlock::nodes.
namespace word {

inline constexpr std::uint32_t kFirst = std::uint32_t{1} << 31;
inline constexpr std::uint32_t kSeeTies = ~std::uint32_t{0};  // No node has this id.

constexpr bool is_first(std::uint32_t word) { return (word & kFirst) != 0; }
constexpr std::uint32_t as_first(NodeId node, bool first = true) { return node | (first ? kFirst : 0); }
constexpr NodeId node(std::uint32_t word) { return word & ~kFirst; }

// The node of a word of SampleBlock::nodes, or `graph_nodes` for one that stands for a tie.
constexpr NodeId node_or_none(std::uint32_t word, NodeId graph_nodes) {
  return std::min(node(word), graph_nodes);
}

}  // namespace word

// How a sample ended. Only a whole one keeps its nodes.
enum class Outcome : std::uint8_t {
  Whole,
  Stopped,     // Its search ended early, at a seed that is sure to win the root.
  Covered,     // A fixed seed wins it, but the search had to learn whether others reach the root too.
  Lost,        // The rival takes the root before our seeds start.
  Unwinnable,  // None of its nodes may be picked.
  Blank,       // It adds to the number of samples, but to no score.
};

// A sample that is only counted is stored as if it held one node, chosen so that every allowed seed set gets
// its true score: a seed that wins it, or else a node that cannot be picked. A run of blanks is one record.
struct StandIns {
  NodeId stop_node;
  NodeId fixed_seed;
  NodeId rival_seed;

  constexpr NodeId of(Outcome outcome, NodeId root) const {
    return outcome == Outcome::Stopped   ? stop_node
           : outcome == Outcome::Covered ? fixed_seed
           : outcome == Outcome::Lost    ? rival_seed
                                         : root;
  }
};

// The counts that open a record of SampleBlock::ties. A run of c blank samples has 0, 0, c, 0.
struct TieHead {
  static constexpr std::size_t kWords = 4;

  std::uint32_t sure;
  std::uint32_t tied;
  std::uint32_t rivals;
  std::uint32_t edges;

  static TieHead at(const std::uint32_t* record) { return {record[0], record[1], record[2], record[3]}; }
  static Tie tie_at(const std::uint32_t* record) {
    const TieHead head = at(record);
    return {head.sure,
            head.tied,
            head.rivals,
            {reinterpret_cast<const TieEdge*>(record + kWords + head.nodes()), head.edges}};
  }
  constexpr std::uint64_t nodes() const { return std::uint64_t{sure} + tied; }
  std::uint32_t blanks() const { return nodes() == 0 ? rivals : 0; }
  constexpr bool needs_record() const { return tied > 0 || sure == 0; }
  constexpr std::uint64_t record_words() const { return kWords + nodes() + 2 * std::uint64_t{edges}; }
};

// One sample in a block, or a run of blank ones.
struct SampleView {
  std::span<const std::uint32_t> in_nodes;
  std::span<const std::uint32_t> in_ties;  // its record, if it has one

  std::uint64_t words() const { return in_nodes.size() + in_ties.size(); }

  std::uint32_t blanks() const { return in_ties.empty() ? 0 : TieHead::at(in_ties.data()).blanks(); }

  std::span<const NodeId> tied_nodes() const {
    if (in_ties.empty()) return {};
    const TieHead head = TieHead::at(in_ties.data());
    return in_ties.subspan(TieHead::kWords + head.sure, head.tied);
  }

  // If it has tied nodes.
  Tie tie() const { return TieHead::tie_at(in_ties.data()); }

  template <class Test>
  bool has_tied_node(const Test& test) const {
    return std::ranges::any_of(tied_nodes(), test);
  }

  // word::node() gives their nodes.
  std::span<const std::uint32_t> sure_words() const {
    return in_ties.empty() ? in_nodes : in_ties.subspan(TieHead::kWords, TieHead::at(in_ties.data()).sure);
  }
  template <class Test>
  bool has_sure_node(const Test& test) const {
    return std::ranges::any_of(sure_words(), [&](std::uint32_t entry) { return test(word::node(entry)); });
  }
};

// Consecutive samples of one stream.
struct SampleBlock {
  IndexRange range;
  Buffer<std::uint32_t> nodes;
  Buffer<std::uint32_t> ties;

  std::uint64_t bytes() const { return (nodes.size() + ties.size()) * sizeof(std::uint32_t); }

  // Calls visit(SampleView) for each. It is slower than the two ways below.
  template <class Visit>
  void for_each_sample(const Visit& visit) const {
    const std::uint32_t* record = ties.begin();
    for (const std::uint32_t *first = nodes.begin(), *last = nullptr; first != nodes.end(); first = last) {
      last = std::find_if(first + 1, nodes.end(), word::is_first);
      const std::size_t record_words = *first == word::kSeeTies ? TieHead::at(record).record_words() : 0;
      visit(SampleView{{first, last}, {std::exchange(record, record + record_words), record_words}});
    }
  }

  // Calls visit(node, is_root) for the nodes of the samples without a tie.
  template <class Visit>
  void for_each_plain_node(const Visit& visit) const {
    for (const std::uint32_t entry : nodes) {
      if (entry != word::kSeeTies) visit(word::node(entry), word::is_first(entry));
    }
  }

  // Calls visit(nodes, tie) for each sample with a tie; `nodes` are the sure ones, then the tied ones.
  template <class Visit>
  void for_each_tie(const Visit& visit) const {
    for (const std::uint32_t* record = ties.begin(); record != ties.end();) {
      const TieHead head = TieHead::at(record);
      const std::span<const NodeId> members(record + TieHead::kWords, head.nodes());
      if (head.tied > 0) visit(members, TieHead::tie_at(record));
      record += head.record_words();
    }
  }

  // Copies the samples that pass the test, for counting and indexing. The copy has the same `range`.
  template <class Test>
  SampleBlock filtered(const Test& passes) const {
    SampleBlock copy{range, {}, {}};
    for_each_sample([&](const SampleView& sample) {
      if (sample.blanks() == 0 && passes(sample)) copy.append(sample);
    });
    copy.nodes.shrink_to_fit();
    copy.ties.shrink_to_fit();
    return copy;
  }

  // Calls count(node) for each sample that has one node and no tie, and copies the others. The copy has the
  // same `range`.
  template <class Count>
  SampleBlock without_lone(const Count& count) const {
    SampleBlock rest{range, Buffer<std::uint32_t>(nodes.size()), {}};
    rest.ties.append(ties);
    std::uint32_t* kept = rest.nodes.data();
    for (const std::uint32_t *next = nodes.begin(), *end = nodes.end(); next != end; ++next) {
      const bool is_lone =
          word::is_first(*next) && *next != word::kSeeTies && (next + 1 == end || word::is_first(next[1]));
      is_lone ? count(word::node(*next)) : void(*kept++ = *next);
    }
    rest.nodes.resize(kept - rest.nodes.data());
    rest.nodes.shrink_to_fit();
    rest.ties.shrink_to_fit();
    return rest;
  }

  // Leaves `range` as it is.
  void append(const SampleView& sample) {
    nodes.append(sample.in_nodes);
    ties.append(sample.in_ties);
  }

  // Copies the samples in `part` of `range`, as a Sampler with these fixed seeds would have drawn them. The
  // `own` seeds are in rising order.
  SampleBlock slice(IndexRange part, std::span<const NodeId> fixed_seeds = {},
                    std::span<const NodeId> own = {}) const;

  std::uint64_t blanks() const;

  // Whether the arrays can be walked safely, as samples of `range` on a graph of this size.
  bool is_well_formed(NodeId graph_nodes) const;
};

// Appends samples to a block in two steps: first room for each, then the caller fills them in any order.
class SampleAppender {
 public:
  // At most this much will come. `firsts` is scratch space.
  SampleAppender(SampleBlock& block, std::size_t samples, std::size_t nodes, std::size_t edges, bool any_tie,
                 Buffer<std::uint32_t*>& firsts)
      : block_(block), firsts_(firsts) {
    block.nodes.reserve(block.nodes.size() + nodes);
    if (any_tie) block.ties.reserve(block.ties.size() + TieHead::kWords * samples + nodes + 2 * edges);
    firsts.resize(samples);
    next_first_ = firsts.data();
    next_node_ = block.nodes.end();
    next_tie_ = block.ties.end();
  }

  // Returns where the sample's sure nodes go, then its tied nodes, then each edge's `from` and `to`.
  std::uint32_t* make_room(const TieHead& counts) {
    *next_first_++ = next_node_;
    if (!counts.needs_record()) [[likely]] {
      return std::exchange(next_node_, next_node_ + counts.sure);
    }
    *next_node_++ = word::kSeeTies;
    std::uint32_t* const record = std::exchange(next_tie_, next_tie_ + counts.record_words());
    record[0] = counts.sure;
    record[1] = counts.tied;
    record[2] = counts.rivals;
    record[3] = counts.edges;
    return record + TieHead::kWords;
  }

  // Adds a sample that is not whole, in place of make_room().
  void add_counted(Outcome outcome, NodeId root, const StandIns& stand_ins) {
    if (outcome != Outcome::Blank) {
      *make_room({1, 0, 0, 0}) = stand_ins.of(outcome, root);
    } else if (next_first_ == after_blank_) {
      ++next_tie_[-2];
    } else {
      make_room({0, 0, 1, 0});
      after_blank_ = next_first_;
    }
  }

  // Call this once all are filled.
  void finish() {
    for (std::uint32_t* const first : std::span(firsts_.data(), next_first_)) *first = word::as_first(*first);
    block_.nodes.resize(next_node_ - block_.nodes.begin());
    block_.ties.resize(next_tie_ - block_.ties.begin());
    block_.range.end += firsts_.size();
  }

 private:
  SampleBlock& block_;
  Buffer<std::uint32_t*>& firsts_;  // each new sample's first word in `nodes`
  std::uint32_t** next_first_;
  std::uint32_t** after_blank_ = nullptr;
  std::uint32_t* next_node_;
  std::uint32_t* next_tie_;
};

}  // namespace tcim
