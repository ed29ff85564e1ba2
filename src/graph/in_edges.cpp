#include <cmath>

#include "base/checksum.hpp"
#include "base/random.hpp"
#include "graph/edge_sorter.hpp"

namespace tcim {
namespace {

// Whether reversing every edge gives the same edges, by comparing sums of 64-bit hashes.
bool is_symmetric(const RawEdges& edges, ProgressTicker& ticker) {
  std::uint64_t balance = 0;
  bool any = false;
  ticker.repeat(edges.ends.size(), [&](std::uint64_t i) {
    const RawEdge edge = edges.ends[i];
    balance += imbalance_of(edge, edges.values.empty() ? 0 : edges.values[i]);
    any = any || edge.source != edge.target;
  });
  return any && balance == 0;
}

// Takes sorted arcs, and writes the arrays, in which there must be room for a source per arc.
template <class Arc>
class InEdgeWriter {
 public:
  InEdgeWriter(const EdgeSorter<Arc>& sorter, const Labels& labels, const InEdgeRules& rules,
               GraphArrays& arrays, ProgressTicker& ticker)
      : sorter_(sorter), labels_(labels), rules_(rules), arrays_(arrays), ticker_(ticker) {
    if (rules.probability.name != ProbabilityRule::Trivalency) return;
    ticker.repeat(labels.count,
                  [&](NodeId node) { label_hashes_.push_back(Checksum().add_array(labels[node]).value()); });
  }

  // Leaves in offsets[v + 1] the end of the in-edges of each v that has arcs.
  void write(std::span<Arc> arcs) {
    if (rules_.kind() != ProbabilityKind::PerEdge) return write_sources(arcs);
    const auto is_loop = [&](const Arc& arc) { return sorter_.source(arc) == sorter_.target(arc); };
    const std::size_t kept = std::remove_if(arcs.begin(), arcs.end(), is_loop) - arcs.begin();
    self_loops_ += arcs.size() - kept;
    for_each_run(
        arcs.first(kept), [&](const Arc& arc) { return sorter_.target(arc); },
        [&](std::span<Arc> in_arcs) { write_with_probabilities(in_arcs); });
  }

  std::uint64_t self_loops() const { return self_loops_; }

 private:
  static constexpr bool kValued = std::is_same_v<Arc, ValuedArc>;

  // The largest graphs take this path, so its loop has no branch.
  void write_sources(std::span<const Arc> arcs) {
    std::uint64_t size = arrays_.sources.size();
    NodeId* const sources = arrays_.sources.data();
    std::uint64_t* const ends = arrays_.offsets.data() + 1;
    const std::uint64_t first = rules_.targets.begin;
    std::uint64_t previous = ~std::uint64_t{0};
    std::uint64_t loops = 0;
    for (const Arc arc : arcs) {
      const NodeId source = sorter_.source(arc);
      const NodeId target = sorter_.target(arc);
      sources[size] = source;
      size += static_cast<unsigned>(source != target) & static_cast<unsigned>(arc.ends != previous);
      loops += source == target;
      ends[target - first] = size;
      previous = arc.ends;
    }
    arrays_.sources.resize(size);
    self_loops_ += loops;
  }

  void write_with_probabilities(std::span<Arc> in_arcs) {
    double in_weight = 0;
    if constexpr (kValued) {
      // Sums and products run in one order, whatever the order of the input.
      for_each_run(in_arcs, ends_of, [](std::span<Arc> repeats) {
        std::sort(repeats.begin(), repeats.end(), [](Arc a, Arc b) { return a.value < b.value; });
      });
      for (const Arc& arc : in_arcs) in_weight += arc.value;
      if (std::isinf(in_weight)) {
        refuse("{}: the weights into '{}' add up to more than a number can hold; scale them down",
               rules_.input_name, labels_[sorter_.target(in_arcs[0])]);
      }
    } else {
      in_weight = static_cast<double>(in_arcs.size());
    }

    // The bits of a probability rise with it, so their complement sorts the largest first.
    ranked_.clear();
    for_each_run(in_arcs, ends_of, [&](std::span<Arc> repeats) {
      const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(probability(repeats, in_weight)));
      ranked_.push_back(std::uint64_t{~bits} << 32 | sorter_.source(repeats[0]));
      ticker_.work();
    });
    std::sort(ranked_.begin(), ranked_.end());
    for (const std::uint64_t entry : ranked_) {
      arrays_.sources.push_back(static_cast<NodeId>(entry));
      arrays_.probabilities.push_back(std::bit_cast<float>(~static_cast<std::uint32_t>(entry >> 32)));
    }
    arrays_.offsets[sorter_.target(in_arcs[0]) - rules_.targets.begin + 1] = arrays_.sources.size();
  }

  static std::uint64_t ends_of(const Arc& arc) { return arc.ends; }

  // The probability of one line of the input.
  double chance(const Arc& arc, double in_weight) const {
    if constexpr (kValued) {
      if (rules_.probability.name == ProbabilityRule::Column) return arc.value;
      return in_weight > 0 ? arc.value / in_weight : 0;
    }
    if (rules_.probability.name == ProbabilityRule::Trivalency) {
      constexpr std::array kLevels{0.1, 0.01, 0.001};
      return kLevels[random_below(
          random_at(label_hashes_[sorter_.source(arc)], label_hashes_[sorter_.target(arc)]), kLevels.size())];
    }
    return rules_.probability.name == ProbabilityRule::Constant ? rules_.probability.constant : 1 / in_weight;
  }

  double probability(std::span<const Arc> repeats, double in_weight) const {
    if (rules_.independent_repeats) {
      double any = 0;
      for (const Arc& arc : repeats) any += (1 - any) * chance(arc, in_weight);
      return any;
    }
    Arc merged = repeats[0];
    if constexpr (kValued) {
      if (rules_.probability.name == ProbabilityRule::Normalized) {
        for (const Arc& arc : repeats.subspan(1)) merged.value += arc.value;
      } else if (static_cast<float>(merged.value) != static_cast<float>(repeats.back().value)) {
        refuse(
            "{}: the edge '{}' -> '{}' is repeated with different probabilities, {} and {}; keep one, or "
            "pass <<repeats=independent>> to make each a chance of its own",
            rules_.input_name, labels_[sorter_.source(merged)], labels_[sorter_.target(merged)], merged.value,
            repeats.back().value);
      }
    }
    return chance(merged, in_weight);
  }

  const EdgeSorter<Arc>& sorter_;
  const Labels& labels_;
  const InEdgeRules& rules_;
  GraphArrays& arrays_;
  ProgressTicker& ticker_;
  std::uint64_t self_loops_ = 0;
  Buffer<std::uint64_t> label_hashes_;
  Buffer<std::uint64_t> ranked_;
};

template <class Arc>
InEdgeTally build(RawGraph& raw, const Labels& labels, const InEdgeRules& rules, GraphArrays& arrays,
                  ProgressTicker& ticker) {
  InEdgeTally tally;
  tally.listed_both_ways = is_symmetric(raw.two_way, ticker);
  const std::uint64_t edges = raw.edges();
  const bool undirected = raw.one_way.ends.empty();
  EdgeSorter<Arc> sorter(raw, !tally.listed_both_ways, labels.count, rules.targets, ticker);
  const std::uint64_t arcs = sorter.size();

  arrays.offsets.resize(rules.targets.size() + 1);
  arrays.sources.reserve(arcs);
  InEdgeWriter<Arc> writer(sorter, labels, rules, arrays, ticker);
  sorter.drain([&](std::span<Arc> sorted) {
    writer.write(sorted);
    ticker.advance(arcs > edges ? sorted.size() / 2 : sorted.size());
  });
  ticker.repeat(rules.targets.size(), [offsets = arrays.offsets.data()](std::uint64_t node) {
    offsets[node + 1] = std::max(offsets[node + 1], offsets[node]);
  });
  arrays.sources.shrink_to_fit();
  arrays.probabilities.shrink_to_fit();

  tally.self_loops = writer.self_loops();
  tally.repeats = (arcs - tally.self_loops - arrays.sources.size()) / (undirected ? 2 : 1);
  return tally;
}

}  // namespace

std::uint64_t imbalance_of(RawEdge edge, double value) {
  const std::uint64_t key = mix64(std::bit_cast<std::uint64_t>(value));
  return random_at(key, std::uint64_t{edge.source} << 32 | edge.target) -
         random_at(key, std::uint64_t{edge.target} << 32 | edge.source);
}

ProbabilityKind InEdgeRules::kind() const {
  if (independent_repeats) return ProbabilityKind::PerEdge;
  if (probability.name == ProbabilityRule::WeightedCascade) return ProbabilityKind::WeightedCascade;
  return probability.name == ProbabilityRule::Constant ? ProbabilityKind::Constant : ProbabilityKind::PerEdge;
}

InEdgeTally build_in_edges(RawGraph& raw, const Labels& labels, const InEdgeRules& rules, GraphArrays& arrays,
                           ProgressTicker& ticker) {
  return rules.probability.uses_values() ? build<ValuedArc>(raw, labels, rules, arrays, ticker)
                                         : build<PlainArc>(raw, labels, rules, arrays, ticker);
}

}  // namespace tcim
