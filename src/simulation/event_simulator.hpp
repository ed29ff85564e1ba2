// Discrete-event simulation of one world, for any question and any diffusion. It tries every edge of an
// adopter, and starts afresh whenever seeds are added.
#pragma once

#include "base/radix_heap.hpp"
#include "base/simd.hpp"
#include "simulation/claim_strengths.hpp"
#include "simulation/out_lists.hpp"
#include "simulation/simulator.hpp"

namespace tcim {

// Returns a uniform number below OutLists::kWholeWeight.
inline std::uint32_t random_weight(std::uint64_t key, std::uint64_t position) {
  return static_cast<std::uint32_t>(random_at(key, position) >> 33);
}

// The diffusion supplies `Transmission`. Its start() begins a simulation, and its rule(key) returns a
// function that says whether an edge activates its target. With kDependsOnOrder, edges are tried in order of
// arrival.
template <class Transmission>
class EventSimulator : public Simulator {
 public:
  EventSimulator(const OutLists& edges, const Question& question)
      : question_(question), out_(edges), claims_(question), places_(question.rival.graph_nodes()) {}

  static SimulatorPlan plan(const GraphData& graph, const Question& question) {
    constexpr double kBytesPerAdopter = 80;  // This includes an event or two that are under way.
    return SimulatorPlan::of<EventSimulator, OutLists>(graph, question, kNodeBytes + kBytesPerAdopter);
  }

 private:
  using Strength = ClaimStrengths::Strength;

  struct Event {
    std::uint64_t time;
    NodeId node;
    Strength strength;
    std::uint32_t weight;  // The weight of an edge that is still to be tried, or else 0.
  };

  void enter(std::uint64_t stream_key, std::uint64_t world) override {
    key_ = random_at(random_at(stream_key, world), 0);
    claims_.enter(stream_key, world);
    ours_.clear();
  }

  Holdings add(std::span<const NodeId> seeds) override {
    ours_.insert(ours_.end(), seeds.begin(), seeds.end());
    for (const Adopter& adopter : adopters_) places_[adopter.node] = 0;
    adopters_.clear();
    strengths_.clear();
    transmission_.start(question_.rival.graph_nodes());
    queue_.rewind();
    for (const NodeId node : question_.rival.members()) send_seed(node, false);
    for (const NodeId node : ours_) send_seed(node, true);
    Holdings all;
    with_simd([&] {
      while (queue_.take_earliest(due_)) {
        const std::size_t first = adopters_.size();
        for (const Event& event : due_) {
          if (event.weight == 0 || transmission_.rule(key_)(0, {event.node, event.weight}))
            claim(event, first);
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

  void send_seed(NodeId node, bool is_ours) {
    send({is_ours ? question_.timing.start : 0, node, claims_.of_seed(node, is_ours), 0});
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

  void pass_on(const Adopter sender, Strength strength) {
    const bool has_lengths = question_.timing.has_lengths;
    if (sender.tick + 2 > question_.timing.last) return;
    const auto along = [&](const auto& passes, bool is_tried) {
      const OutLists::Edge* const edges = out_.edges();
      const IndexRange range = out_.of(sender.node);
      for (std::uint64_t i = range.begin; i < range.end; ++i) {
        if (!passes(i, edges[i])) [[likely]]
          continue;
        send({sender.tick + 2 * std::uint64_t{has_lengths ? out_.lengths()[i] : 1}, edges[i].target,
              claims_.along(i, strength), is_tried ? 0 : edges[i].weight});
      }
    };
    if (Transmission::kDependsOnOrder && has_lengths) {
      along([&](std::uint64_t, OutLists::Edge edge) { return edge.weight > 0 && places_[edge.target] == 0; },
            false);
    } else {
      along(transmission_.rule(key_), true);
    }
  }

  static constexpr std::size_t kNodeBytes = sizeof(std::uint32_t) + Transmission::kNodeBytes;
  static constexpr std::size_t kLookAhead = 4;

  const Question& question_;
  const OutLists& out_;
  Transmission transmission_;
  ClaimStrengths claims_;
  std::uint64_t key_ = 0;
  std::vector<NodeId> ours_;

  Buffer<std::uint32_t> places_;  // For each node, its place among the adopters from 1, or else 0.
  Buffer<Adopter> adopters_;
  Buffer<Strength> strengths_;  // One for each adopter.
  RadixHeap<Event> queue_;
  Buffer<Event> due_;
};

}  // namespace tcim
