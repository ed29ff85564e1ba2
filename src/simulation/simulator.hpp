// A simulator scores a seed set in one possible world at a time.
#pragma once

#include "problem/question.hpp"
#include "simulation/shares.hpp"

namespace tcim {

// What each side has.
struct Holdings {
  std::uint64_t ours = 0;
  std::uint64_t rivals = 0;
};

struct Adopter {
  NodeId node;
  std::uint64_t tick;       // as Timing counts
  std::uint64_t our_share;  // of kWholeNode; the rest is the rival's
};

class Simulator {
 public:
  virtual ~Simulator() = default;

  // Moves to a possible world, in which only the rival has seeds so far. The `removed` nodes never adopt
  // there, and all else stays as it is. They come in rising order, and must last until the next call.
  virtual void enter(std::uint64_t stream_key, std::uint64_t world, std::span<const NodeId> removed) = 0;

  // Adds seeds of ours, which are distinct and no seeds yet. Counts each node as kWholeNode.
  virtual Holdings add(std::span<const NodeId> seeds) = 0;

  // As of the last add().
  virtual std::span<const Adopter> adopters() = 0;
};

// Makes a simulator for one thread. It holds what they all share, so all ranks make and destroy it together.
using SimulatorFactory = std::function<std::unique_ptr<Simulator>()>;

// The most memory that simulating will take, and a way to start it.
struct SimulatorPlan {
  double shared_bytes;  // The ranks of a machine share these.
  double own_bytes;     // For each thread.
  std::function<SimulatorFactory(const Call&)> prepare;

  // For simulators that are made from shared `Edges` and the question.
  template <class Kind, class Edges, class... More>
  static SimulatorPlan of(const GraphData& graph, const Question& question, double bytes_per_node,
                          More... more) {
    const auto prepare = [&graph, &question, more...](const Call& call) -> SimulatorFactory {
      return [&question, edges = std::make_shared<const Edges>(call, graph, more...)] {
        return std::make_unique<Kind>(*edges, question);
      };
    };
    return {static_cast<double>(Edges::bytes_for(graph, more...)), bytes_per_node * graph.nodes(), prepare};
  }
};

// Simulates the independent cascade where every edge takes one step.
SimulatorPlan plan_step_simulator(const GraphData& graph, const Question& question);

// Simulates the independent cascade with edge lengths, a deadline or a head start.
SimulatorPlan plan_timed_simulator(const GraphData& graph, const Question& question);
SimulatorPlan plan_threshold_simulator(const GraphData& graph, const Question& question);

}  // namespace tcim
