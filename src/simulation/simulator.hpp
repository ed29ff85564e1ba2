// A simulator scores a seed set in one possible world at a time.
#pragma once

#include <memory>

#include "cluster/memory_budget.hpp"
#include "question/question.hpp"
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

  // Moves to a possible world, in which only the rival has seeds so far.
  virtual void enter(std::uint64_t stream_key, std::uint64_t world) = 0;

  // Adds seeds of ours, which are distinct and no seeds yet. Counts each node as kWholeNode.
  virtual Holdings add(std::span<const NodeId> seeds) = 0;

  // As of the last add().
  virtual std::span<const Adopter> adopters() = 0;
};

// The most memory that a simulator will take, and a way to make it. All ranks make and destroy it together.
struct SimulatorPlan {
  double shared_bytes;  // The ranks of a machine share these.
  double own_bytes;
  std::function<std::unique_ptr<Simulator>(const Call&)> make;
};

// Simulates the independent cascade where every edge takes one step.
SimulatorPlan plan_step_simulator(const GraphData& graph, const Question& question);

}  // namespace tcim
