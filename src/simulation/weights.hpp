#pragma once

#include "simulation/simulator.hpp"

namespace tcim {

// Values in fixed point, as shares of their total; or none.
class Weights {
 public:
  explicit Weights(const Question& question)
      : unit_(question.values ? question.total_value() / kTotal * kWholeNode : 1) {
    if (!question.values) return;
    weights_.resize(question.rival.graph_nodes());
    for (const NodeId node : question.values->nodes())
      weights_[node] =
          static_cast<std::uint64_t>(question.values->of(node) / question.total_value() * kTotal);
  }

  Holdings of(const Adopter& adopter) const {
    const std::uint64_t weight = weights_.empty() ? kWholeNode : weights_[adopter.node];
    const auto ours = static_cast<std::uint64_t>(Total{weight} * adopter.our_share / kWholeNode);
    return {ours, weight - ours};
  }

  Holdings after_adding(std::span<const NodeId> seeds, Simulator& simulator) const {
    const Holdings in_nodes = simulator.add(seeds);
    if (weights_.empty()) return in_nodes;
    Holdings all;
    for (const Adopter& adopter : simulator.adopters()) {
      const Holdings one = of(adopter);
      all = {all.ours + one.ours, all.rivals + one.rivals};
    }
    return all;
  }

  // What holdings of kWholeNode are worth.
  double unit() const { return unit_; }

 private:
  static constexpr double kTotal = 0x1p62;

  Buffer<std::uint64_t> weights_;
  double unit_;
};

}  // namespace tcim
