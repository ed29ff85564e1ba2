// Discrete-event simulation of one world under linear threshold. It adds up the weights that reach each node,
// and starts afresh whenever seeds are added. Only the edge that lifts the sum over the threshold activates
// the node. Of the edges that arrive last, each is that one in proportion to its weight, as the K-LT model
// asks.
#include "base/simd.hpp"
#include "simulation/out_edges.hpp"
#include "simulation/simulator.hpp"

namespace tcim {
namespace {

// A queue of events by their 64-bit `time`, which never runs backwards (Ahuja, Mehlhorn, Orlin and Tarjan,
// JACM 1990). An event is filed by the highest bit in which its time differs from now, so no gap in time
// costs anything.
template <class Event>
class RadixHeap {
 public:
  // Resets the time to 0. The heap must be empty.
  void rewind() { now_ = 0; }

  // The event must not be earlier than the events last taken.
  void push(const Event& event) {
    const auto bucket = std::bit_width(event.time ^ now_);
    buckets_[bucket].push_back(event);
    highest_ = std::max<std::size_t>(highest_, bucket);
  }

  // Replaces `events` by all of the earliest time. False if there are none.
  bool take_earliest(Buffer<Event>& events) {
    std::size_t first = 0;
    while (first <= highest_ && buckets_[first].empty()) ++first;
    events.clear();
    if (first > highest_) return false;
    if (first > 0) {
      now_ = std::ranges::min(buckets_[first], {}, &Event::time).time;
      for (const Event& event : buckets_[first]) push(event);
      buckets_[first].clear();
    }
    std::swap(events, buckets_[0]);
    return true;
  }

 private:
  std::array<Buffer<Event>, 65> buckets_;
  std::size_t highest_ = 0;
  std::uint64_t now_ = 0;
};

// Each node's out-edges, plainly listed, once per machine. All ranks make and destroy it together.
class OutLists {
 public:
  static constexpr std::uint32_t kWholeWeight = std::uint32_t{1} << 31;

  struct Edge {
    NodeId target;
    std::uint32_t weight;  // its probability, of kWholeWeight
  };

  OutLists(const Call& call, const GraphData& graph)
      : memory_(call, bytes_for(graph), "the out-edges for simulating"),
        ends_(reinterpret_cast<End*>(memory_.bytes().data()), graph.nodes()),
        edges_(reinterpret_cast<Edge*>(ends_.data() + ends_.size()), graph.edges()),
        lengths_(reinterpret_cast<std::uint32_t*>(edges_.data() + edges_.size()), graph.lengths.size()) {
    const IndexRange sources = memory_.parts_to_fill(graph.nodes());
    const auto put = [&](std::uint64_t slot, NodeId target, std::uint64_t edge) {
      edges_[slot] = {
          target, static_cast<std::uint32_t>(std::llround(graph.probability(target, edge) * kWholeWeight))};
      if (!lengths_.empty()) lengths_[slot] = graph.lengths[edge];
    };
    const IndexRange filled = transpose(call, graph, sources, 0, ends_, put, [](auto&&...) {});
    memory_.publish(std::as_writable_bytes(ends_.subspan(sources.begin, sources.size())));
    memory_.publish(std::as_writable_bytes(edges_.subspan(filled.begin, filled.size())));
    if (!lengths_.empty())
      memory_.publish(std::as_writable_bytes(lengths_.subspan(filled.begin, filled.size())));
  }

  static std::uint64_t bytes_for(const GraphData& graph) {
    return graph.nodes() * sizeof(End) + graph.edges() * sizeof(Edge) + graph.lengths.size_bytes();
  }

  // Returns the range of a node's edges in edges() and lengths().
  IndexRange of(NodeId node) const { return {node == 0 ? 0 : ends_[node - 1].offset, ends_[node].offset}; }
  const Edge* edges() const { return edges_.data(); }
  const std::uint32_t* lengths() const { return lengths_.data(); }  // if the graph has any

 private:
  struct End {
    std::uint64_t offset;
  };

  MachineMemory memory_;
  std::span<End> ends_;
  std::span<Edge> edges_;
  std::span<std::uint32_t> lengths_;
};

class ThresholdSimulator : public Simulator {
 public:
  // A node's place and sum, and its entry as an adopter, with an event or two that are under way.
  static constexpr double kMostBytesPerNode = 92;

  ThresholdSimulator(const OutLists& edges, const Question& question)
      : question_(question),
        out_(edges),
        // A tie arises only where the rival reaches one of our seeds just as it starts.
        tie_share_(question.identity.model == "distance" ? 1
                   : question.identity.model == "coicm"  ? 2
                                                         : 0),
        sums_(question.rival.graph_nodes()),
        places_(question.rival.graph_nodes()) {}

 private:
  using Halves = std::uint32_t;  // Our share of a node: 0, 1 or 2.

  struct Event {
    std::uint64_t time;
    NodeId node;
    Halves ours;
    std::uint32_t weight;  // The weight of an edge that is still to be tried, or else 0.
  };

  // Returns a function that adds an edge's weight to its target, and says whether that passes the threshold.
  auto lifting() {
    return [key = key_, sums = sums_.data(), epoch = epoch_](OutLists::Edge edge) {
      const auto threshold = static_cast<std::uint32_t>(random_at(key, edge.target) >> 33);
      const std::uint64_t before = std::max(sums[edge.target], epoch);
      sums[edge.target] = before + edge.weight;
      return threshold - static_cast<std::uint32_t>(before) < edge.weight;
    };
  }

  void enter(std::uint64_t stream_key, std::uint64_t world, std::span<const NodeId> removed) override {
    key_ = random_at(random_at(stream_key, world), 0);
    rival_seeds_ = question_.rival.seeds_in(random_at(stream_key, world), removed, scratch_);
    ours_.clear();
    for (const NodeId node : std::exchange(removed_, removed)) places_[node] = 0;
    for (const Adopter& adopter : adopters_) places_[adopter.node] = 0;
    adopters_.clear();
    for (const NodeId node : removed) places_[node] = kRemoved;
  }

  Holdings add(std::span<const NodeId> seeds) override {
    ours_.insert(ours_.end(), seeds.begin(), seeds.end());
    for (const Adopter& adopter : adopters_) places_[adopter.node] = 0;
    adopters_.clear();
    if ((epoch_ += kEpoch) == 0) std::ranges::fill(sums_, 0);
    queue_.rewind();
    for (const NodeId node : rival_seeds_) send_seed(node, false);
    for (const NodeId node : ours_) send_seed(node, true);
    Holdings all;
    with_simd([&] {
      while (queue_.take_earliest(due_)) {
        const std::size_t first = adopters_.size();
        for (const Event& event : due_) {
          if (event.weight == 0 || lifting()({event.node, event.weight})) claim(event, first);
        }
        for (std::size_t i = first; i < adopters_.size(); ++i) {
          all.ours += adopters_[i].our_share;
          if (i + kLookAhead < adopters_.size())
            __builtin_prefetch(out_.edges() + out_.of(adopters_[i + kLookAhead].node).begin);
          pass_on(adopters_[i]);
        }
      }
    });
    all.rivals = adopters_.size() * kWholeNode - all.ours;
    return all;
  }

  std::span<const Adopter> adopters() override { return adopters_; }

  void send_seed(NodeId node, bool is_ours) {
    send({is_ours ? question_.timing.start : 0, node, is_ours ? 2U : 0U, 0});
  }

  void send(const Event& event) {
    if (event.time <= question_.timing.last) queue_.push(event);
  }

  // `first` is the first adopter of this tick.
  void claim(const Event& event, std::size_t first) {
    std::uint32_t& place = places_[event.node];
    if (place == 0) {
      adopters_.push_back({event.node, event.time, event.ours * kWholeNode / 2});
      place = static_cast<std::uint32_t>(adopters_.size());
    } else if (place > first && place != kRemoved) {
      adopters_[place - 1].our_share = tie_share_ * kWholeNode / 2;
    }
  }

  void pass_on(const Adopter sender) {
    const auto ours = static_cast<Halves>(2 * sender.our_share / kWholeNode);
    const bool has_lengths = question_.timing.has_lengths;
    if (sender.tick + 2 > question_.timing.last) return;
    const auto along = [&](const auto& passes, bool is_tried) {
      const OutLists::Edge* const edges = out_.edges();
      const IndexRange range = out_.of(sender.node);
      for (std::uint64_t i = range.begin; i < range.end; ++i) {
        if (!passes(edges[i])) [[likely]]
          continue;
        send({sender.tick + 2 * std::uint64_t{has_lengths ? out_.lengths()[i] : 1}, edges[i].target, ours,
              is_tried ? 0 : edges[i].weight});
      }
    };
    // Weights must be added in the order of their arrival, so with lengths each waits in the queue.
    if (has_lengths) {
      along([&](OutLists::Edge edge) { return edge.weight > 0 && places_[edge.target] == 0; }, false);
    } else {
      along(lifting(), true);
    }
  }

  static constexpr std::uint64_t kEpoch = std::uint64_t{1} << 32;
  static constexpr std::size_t kLookAhead = 4;
  static constexpr std::uint32_t kRemoved = ~std::uint32_t{0};

  const Question& question_;
  const OutLists& out_;
  Halves tie_share_;
  std::span<const NodeId> rival_seeds_;
  std::vector<NodeId> scratch_;
  std::span<const NodeId> removed_;
  std::uint64_t key_ = 0;
  std::vector<NodeId> ours_;

  std::uint64_t epoch_ = 0;
  Buffer<std::uint64_t>
      sums_;  // For each node, epoch_ plus the weight that has arrived. Raising epoch_ clears all.
  Buffer<std::uint32_t> places_;  // For each node, its place among the adopters from 1, kRemoved, or 0.
  Buffer<Adopter> adopters_;
  RadixHeap<Event> queue_;
  Buffer<Event> due_;
};

}  // namespace

SimulatorPlan plan_threshold_simulator(const GraphData& graph, const Question& question) {
  return SimulatorPlan::of<ThresholdSimulator, OutLists>(graph, question,
                                                         ThresholdSimulator::kMostBytesPerNode);
}

}  // namespace tcim
