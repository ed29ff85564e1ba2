// Forward simulation by the clock, with a coin for each edge or a real threshold for each node.
//
// A node goes whole to the strongest of the claims that reach it first. The models differ only in what makes
// a claim strong: its side; a lot that each seed draws, under Distance; or one that each edge draws, under
// Wave. Under linear threshold a node hears only the edge that lifts it over its threshold. Of the edges that
// arrive last, each is that one in proportion to its weight, as the K-LT model asks.
#include "base/radix_heap.hpp"
#include "base/simd.hpp"
#include "simulation/out_lists.hpp"
#include "simulation/simulator.hpp"

namespace tcim {
namespace {

class EventSimulator : public Simulator {
 public:
  EventSimulator(const Call& call, const GraphData& graph, const Question& question)
      : question_(question),
        out_(call, graph),
        by_threshold_(question.diffusion == Diffusion::Threshold),
        seeds_draw_lots_(question.identity.model == "distance"),
        edges_draw_lots_(question.identity.model == "wave"),
        favours_us_(question.identity.model != "rival-wins") {
    MemoryBudget(call).require(static_cast<double>(kNodeBytes * graph.nodes()), "the simulations");
    places_.resize(graph.nodes());
    pressures_.resize(by_threshold_ ? graph.nodes() : 0);
  }

  static constexpr std::size_t kNodeBytes = sizeof(std::uint32_t) + sizeof(std::uint64_t);

 private:
  using Strength = std::uint32_t;  // whose lowest bit is 1 for us

  struct Event {
    std::uint64_t time;
    NodeId node;
    Strength strength;
    std::uint32_t weight;  // still to be weighed against the threshold; or 0
  };

  void enter(std::uint64_t stream_key, std::uint64_t world) override {
    key_ = random_at(random_at(stream_key, world), 0);
    lot_key_ = random_at(random_at(stream_key, world), 1);
    ours_.clear();
  }

  Holdings add(std::span<const NodeId> seeds) override {
    ours_.insert(ours_.end(), seeds.begin(), seeds.end());
    for (const Adopter& adopter : adopters_) places_[adopter.node] = 0;
    adopters_.clear();
    strengths_.clear();
    if ((epoch_ += kEpoch) == 0) std::fill(pressures_.begin(), pressures_.end(), 0);
    queue_.rewind();
    for (const NodeId node : question_.rival.members()) plant(node, false);
    for (const NodeId node : ours_) plant(node, true);
    Holdings all;
    with_simd([&] {
      while (queue_.take_earliest(due_)) {
        const std::size_t first = adopters_.size();
        for (const Event& event : due_) {
          if (event.weight == 0 || lifts_over(event.node, event.weight)) claim(event, first);
        }
        for (std::size_t i = first; i < adopters_.size(); ++i) {
          adopters_[i].our_share = strengths_[i] % 2 * kWholeNode;
          all.ours += adopters_[i].our_share;
          if (i + kLookAhead < adopters_.size())
            __builtin_prefetch(out_.edges() + out_.of(adopters_[i + kLookAhead].node).begin);
          pass_on(adopters_[i], strengths_[i]);
        }
      }
    });
    all.rivals = adopters_.size() * kWholeNode - all.ours;
    return all;
  }

  std::span<const Adopter> adopters() override { return adopters_; }

  Strength by_lot(std::uint64_t what, bool is_ours) const {
    return static_cast<Strength>(random_at(lot_key_, what)) << 1 | (is_ours ? 1 : 0);
  }

  void plant(NodeId node, bool is_ours) {
    const Strength by_side = (is_ours == favours_us_ ? 2 : 0) | (is_ours ? 1 : 0);
    send({is_ours ? question_.timing.start : 0, node, seeds_draw_lots_ ? by_lot(node, is_ours) : by_side, 0});
  }

  void send(const Event& event) {
    if (event.time <= question_.timing.last) queue_.push(event);
  }

  // `first` is the first adopter of this tick.
  void claim(const Event& event, std::size_t first) {
    std::uint32_t& place = places_[event.node];
    if (place == 0) {
      adopters_.push_back({event.node, event.time, 0});
      strengths_.push_back(event.strength);
      place = static_cast<std::uint32_t>(adopters_.size());
    } else if (place > first) {
      strengths_[place - 1] = std::max(strengths_[place - 1], event.strength);
    }
  }

  static std::uint32_t below_whole_weight(std::uint64_t random) {
    return static_cast<std::uint32_t>(random >> 33);
  }

  bool lifts_over(NodeId node, std::uint32_t weight) {
    return lifts_over(pressures_[node], epoch_, random_at(key_, node), weight);
  }

  static bool lifts_over(std::uint64_t& pressure, std::uint64_t epoch, std::uint64_t random,
                         std::uint32_t weight) {
    const std::uint64_t before = std::max(pressure, epoch);
    pressure = before + weight;
    return below_whole_weight(random) - static_cast<std::uint32_t>(before) < weight;
  }

  void pass_on(const Adopter sender, Strength strength) {
    const bool has_lengths = question_.timing.has_lengths;
    if (sender.tick + 2 > question_.timing.last) return;
    const auto along = [&](const auto& passes, bool is_weighed) {
      const OutLists::Edge* const edges = out_.edges();
      const IndexRange range = out_.of(sender.node);
      for (std::uint64_t i = range.begin; i < range.end; ++i) {
        if (!passes(i, edges[i])) [[likely]]
          continue;
        send({sender.tick + 2 * std::uint64_t{has_lengths ? out_.lengths()[i] : 1}, edges[i].target,
              edges_draw_lots_ ? by_lot(i, strength % 2 == 1) : strength, is_weighed ? 0 : edges[i].weight});
      }
    };
    const std::uint64_t key = key_;
    if (!by_threshold_) {
      along([&](std::uint64_t i,
                OutLists::Edge edge) { return below_whole_weight(random_at(key, i)) < edge.weight; },
            true);
    } else if (has_lengths) {
      along([&](std::uint64_t, OutLists::Edge edge) { return edge.weight > 0 && places_[edge.target] == 0; },
            false);
    } else {
      // Weights arrive in the order in which they leave, so they can be weighed at once.
      along(
          [key, pressures = pressures_.data(), epoch = epoch_](std::uint64_t, OutLists::Edge edge) {
            return lifts_over(pressures[edge.target], epoch, random_at(key, edge.target), edge.weight);
          },
          true);
    }
  }

  static constexpr std::uint64_t kEpoch = std::uint64_t{1} << 32;
  static constexpr std::size_t kLookAhead = 4;

  const Question& question_;
  OutLists out_;
  bool by_threshold_;
  bool seeds_draw_lots_;
  bool edges_draw_lots_;
  bool favours_us_;
  std::uint64_t key_ = 0;  // of the coins, or the thresholds
  std::uint64_t lot_key_ = 0;
  std::vector<NodeId> ours_;

  // For each node:
  Buffer<std::uint32_t> places_;  // among the adopters, from 1; or 0
  Buffer<std::uint64_t>
      pressures_;  // epoch_ plus the weight that has arrived; raising epoch_ clears them all
  std::uint64_t epoch_ = 0;

  Buffer<Adopter> adopters_;
  Buffer<Strength> strengths_;  // beside them
  RadixHeap<Event> queue_;
  Buffer<Event> due_;
};

}  // namespace

SimulatorBytes bytes_of_event_simulator(const GraphData& graph) {
  constexpr double kBytesPerAdopter = 80;  // with an event or two that are under way
  return {static_cast<double>(OutLists::bytes_for(graph)),
          (EventSimulator::kNodeBytes + kBytesPerAdopter) * graph.nodes()};
}

std::unique_ptr<Simulator> make_event_simulator(const Call& call, const GraphData& graph,
                                                const Question& question) {
  return std::make_unique<EventSimulator>(call, graph, question);
}

}  // namespace tcim
