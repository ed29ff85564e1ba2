// One world at a time, for scoring a seed set.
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

  // Turns to a world, in which only the rival has seeds so far.
  virtual void enter(std::uint64_t stream_key, std::uint64_t world) = 0;

  // Adds seeds of ours, which are distinct and no seeds yet. Counts each node as kWholeNode.
  virtual Holdings add(std::span<const NodeId> seeds) = 0;

  // As of the last add().
  virtual std::span<const Adopter> adopters() = 0;
};

// What a simulator takes at most.
struct SimulatorBytes {
  double shared;  // by the ranks of a machine
  double own;
};

// The paper's cascade, in plain steps. All ranks make and destroy a simulator together.
SimulatorBytes bytes_of_step_simulator(const GraphData& graph);
std::unique_ptr<Simulator> make_step_simulator(const Call& call, const GraphData& graph,
                                               const Question& question);

// Any question.
SimulatorBytes bytes_of_event_simulator(const GraphData& graph);
std::unique_ptr<Simulator> make_event_simulator(const Call& call, const GraphData& graph,
                                                const Question& question);

}  // namespace tcim
