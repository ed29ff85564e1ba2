// Builds a graph on all ranks, with no rank holding more of its edges than it has room for. The result is the
// one that GraphBuilder::finish() would give for all the edges.
//
// Each rank feeds its own builder, whose edges spill to a scratch file when they are many. Rank 0 collects
// every label, and gives the nodes their ids. The edges are then distributed into slices, which the ranks
// build in rounds and send to rank 0.
#pragma once

#include <cstring>

#include "graph/graph_builder.hpp"
#include "graph/graph_streams.hpp"
#include "graph/spooled_edges.hpp"

namespace tcim {

// Distributes edges by their targets into ranges of nodes, called slices. Slice s belongs to the rank s %
// ranks, and is small enough for that rank to build in memory.
class Slices {
 public:
  // The plan must be the same on all ranks.
  struct Plan {
    NodeId nodes;
    bool has_values;
    bool has_lengths;
    bool spills;
    std::uint64_t room;  // the bytes that a rank may use
  };

  // All ranks make every call together. Each of this rank's `targets` stands for `stride` edges.
  Slices(Cluster& cluster, const Plan& plan, const std::filesystem::path& folder,
         std::span<const NodeId> targets, std::uint64_t stride)
      : cluster_(cluster),
        plan_(plan),
        shift_(std::max(0, static_cast<int>(std::bit_width(plan.nodes)) - 15)) {
    // A node costs about as much as an edge.
    std::vector<std::uint64_t> weights(((plan.nodes - 1) >> shift_) + 1,
                                       cluster.is_root() ? std::uint64_t{1} << shift_ : 0);
    for (const NodeId target : targets) weights[target >> shift_] += stride;
    cluster.sum(weights);
    const std::uint64_t total = std::accumulate(weights.begin(), weights.end(), std::uint64_t{0});
    const std::uint64_t edge_bytes = width() * sizeof(std::uint32_t);
    most_edges_ = std::max<std::uint64_t>(plan.room / (edge_bytes * (plan.has_lengths ? 8 : 5)), 1 << 16);
    const std::uint64_t ranks = cluster.ranks();
    const std::uint64_t each = plan.spills ? total / ranks / most_edges_ + 1 : 1;
    std::uint64_t before = 0;
    for (std::uint64_t group = 0; group < weights.size(); before += weights[group++]) {
      const auto slice = static_cast<std::uint64_t>(static_cast<__uint128_t>(before) * each * ranks / total);
      cuts_.resize(slice + 1, group << shift_);
      rank_of_group_.push_back(static_cast<std::uint32_t>(slice % ranks));
      list_of_group_.push_back(static_cast<std::uint32_t>(slice / ranks * 2));
    }
    cuts_.resize(each * ranks + 1, plan.nodes);
    const auto file = std::make_shared<ScratchFile>(folder);
    while (lists_.size() < 2 * each) lists_.emplace_back(file);
    most_held_ = plan.spills
                     ? std::clamp<std::size_t>(plan.room / 8 / edge_bytes / lists_.size(), 1 << 10, 1 << 17)
                     : SIZE_MAX;
    if (!plan.spills) lists_[0].last.ends.expect(total / ranks);
  }

  // Sends the edges of `run`, with `ends` as their node ids, to their slices. Returns false if no rank had
  // any.
  bool distribute(std::span<const RawEdge> ends, const EdgeRun& run, bool is_two_way) {
    // Record i is edge i; or, for two-way edges, edge i / 2 or its reverse.
    const int twice = is_two_way ? 1 : 0;
    const auto arc = [=](std::size_t i) {
      const RawEdge edge = ends[i >> twice];
      return (i & twice) == 0 ? edge : RawEdge{edge.target | kMirrored, edge.source};
    };
    const Plan plan = plan_;
    const auto own = static_cast<std::uint32_t>(cluster_.rank());
    const auto rank_of = [arc, ranks = rank_of_group_.data(), shift = shift_](std::size_t i) {
      return ranks[arc(i).target >> shift];
    };
    // Local records fill `places` from the front and the others from the back, without an unpredictable
    // branch.
    const std::size_t records = ends.size() << twice;
    places_.resize(records + 1);
    std::uint32_t* const places = places_.data();
    std::size_t staying = 0;
    std::size_t leaving = records;
    for (std::uint32_t i = 0; i < records; ++i) {
      places[staying] = places[leaving] = i;
      staying += rank_of(i) == own ? 1 : 0;
      leaving -= rank_of(i) == own ? 0 : 1;
    }
    for (const std::uint32_t i : std::span(places, staying))
      store(arc(i), plan.has_values ? run.values[i >> twice] : 0,
            plan.has_lengths ? run.lengths[i >> twice] : 0);
    const auto nth_to_leave = [=](std::size_t n) { return places[records - n]; };
    outgoing_.pack(
        cluster_.ranks(), records - staying, width(), [&](std::size_t n) { return rank_of(nth_to_leave(n)); },
        [&](std::size_t n, std::uint32_t* words) {
          const std::size_t i = nth_to_leave(n);
          words[0] = arc(i).source;
          words[1] = arc(i).target;
          if (plan.has_values) std::memcpy(words += 2, &run.values[i >> twice], sizeof(double));
          if (plan.has_lengths) std::memcpy(words + 2, &run.lengths[i >> twice], sizeof(double));
        });
    if (cluster_.exchange(outgoing_, incoming_, ends.size()) == 0) return false;
    const auto number_at = [](const std::uint32_t* words) {
      return std::bit_cast<double>(std::array{words[0], words[1]});
    };
    const std::span<const std::uint32_t> all = incoming_.all();
    for (std::size_t place = 0, step = width(); place < all.size(); place += step)
      store({all[place], all[place + 1]}, plan.has_values ? number_at(&all[place + 2]) : 0,
            number_at(&all[place + step - 2]));
    return true;
  }

  std::size_t count() const { return cuts_.size() - 1; }
  // Cuts cannot divide a node's edges, so repeats can make a slice far larger than was planned.
  bool is_overfull(std::size_t slice) {
    return plan_.spills && given(slice).size() + mirrored(slice).size() > most_edges_ + most_edges_ / 2;
  }

  IndexRange nodes_of(std::size_t slice) const { return {cuts_[slice], cuts_[slice + 1]}; }

  // For a slice of this rank, these return the edges as they were given, and the reverses of undirected ones.
  EdgeRuns& given(std::size_t slice) { return lists_[2 * (slice / cluster_.ranks())]; }
  EdgeRuns& mirrored(std::size_t slice) { return lists_[2 * (slice / cluster_.ranks()) + 1]; }

 private:
  static constexpr NodeId kMirrored = NodeId{1} << 31;  // marks a source

  std::size_t width() const { return 2 + (plan_.has_values ? 2 : 0) + (plan_.has_lengths ? 2 : 0); }

  void store(RawEdge arc, double value, double length) {
    if (arc.source == (arc.target | kMirrored)) return;  // A loop is its own reverse.
    EdgeRuns& list = lists_[list_of_group_[arc.target >> shift_] + arc.source / kMirrored];
    list.last.ends.push_back({arc.source % kMirrored, arc.target});
    if (plan_.has_values) list.last.values.push_back(value);
    if (plan_.has_lengths) list.last.lengths.push_back(length);
    if (list.last.ends.size() == most_held_) list.spill(list.last);
  }

  Cluster& cluster_;
  Plan plan_;
  int shift_;  // Cuts fall between groups of 2^shift_ nodes.
  std::vector<std::uint64_t> cuts_{0};
  std::vector<std::uint32_t> rank_of_group_;
  std::vector<std::uint32_t> list_of_group_;
  std::vector<EdgeRuns> lists_;
  std::uint64_t most_edges_;  // in one slice
  std::size_t most_held_;     // in one list
  Buffer<std::uint32_t> places_;
  AlltoallBuffer outgoing_;
  AlltoallBuffer incoming_;
};

// All ranks make every call together.
class SpooledBuild {
 public:
  SpooledBuild(const Call& call, GraphBuilder& builder, const std::filesystem::path& scratch);

  // After reading, returns whether the values on all ranks fit one rule. If not, a single reader would refuse
  // them.
  bool agree_on_values();

  // Rank 0's builder learns what the others have read. It may then still be given a few edges, and nodes.
  void join_labels();

  // Only rank 0 gets the graph.
  GraphStreams finish();

 private:
  GraphData assign_node_ids();
  NodeId id_of(NodeKey key) const;
  Slices distribute_edges(const GraphData& header);
  GraphStreams build_slices(Slices& slices, GraphData& header);

  const Call& call_;
  Cluster& cluster_;
  GraphBuilder& builder_;
  std::filesystem::path scratch_;
  std::unique_ptr<SpooledEdges> read_;
  std::vector<IndexRange> listed_;         // on rank 0: where each rank's nodes are among the lone ones
  Buffer<NodeId> ids_;                     // of those that this rank has listed
  std::optional<NodeKey> first_number_;    // if ids are simply the numbers less this
  std::array<std::uint64_t, 2> counts_{};  // of one-way and two-way edges, on all ranks
  InEdgeTally tally_;
};

}  // namespace tcim
