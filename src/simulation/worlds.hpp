// A fixed set of worlds, shared out over the ranks, in which our seeds grow one by one against the rival.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "problem/question.hpp"
#include "simulation/cascade.hpp"
#include "simulation/time_forecast.hpp"

namespace tcim {

// All ranks make the same calls, and get the same sums over all worlds.
class Worlds {
 public:
  // The first `runs` worlds of the stream with this key. This rank keeps as many of its worlds as fit in
  // `spare_bytes`, and simulates the others afresh for each query; the answers are equal.
  Worlds(const Call& call, const OutEdges& edges, const Question& question, std::uint64_t stream_key,
         std::uint64_t runs, std::uint64_t spare_bytes);

  static NodeId cells_of_block(NodeId nodes);

  // About the most that one thread needs beside the kept worlds.
  std::size_t working_bytes() const { return states_bytes_ + scratch_bytes_; }

  void add_seed(NodeId seed) { seeds_.push_back(seed); }

  // The work of that many gains, as the calls below advance their `forecast`.
  double work_of(double gains) const { return gains * static_cast<double>(runs_); }

  // What each candidate would add to the seeds. If `after` is a node, there follows what each would add to
  // the seeds and that node.
  std::vector<Total> gains(std::span<const NodeId> candidates, NodeId after, TimeForecast& forecast);

  // The most by which rounding can lift a gain as seeds are added. Known after the first query. A spread
  // is low by `rounding_` at most, so a gain is off by that much in either direction.
  Total slack() const { return 2 * rounding_; }

 private:
  std::uint64_t own_blocks() const { return (own_worlds_.size() + (1U << width_bits_) - 1) >> width_bits_; }

  template <class Query>
  std::vector<Total> ask_each_block(std::size_t answers, const Query& query);

  // A thread's simulator, and the states of the blocks that are not kept.
  struct Simulation {
    std::unique_ptr<Cascade> cascade;
    Buffer<std::byte> states = {};
  };

  const Call& call_;
  Cluster& cluster_;
  std::span<const NodeId> rival_;
  std::uint64_t stream_key_;
  std::uint64_t runs_;
  IndexRange own_worlds_;
  unsigned width_bits_;
  std::size_t states_bytes_ = 0;
  std::size_t scratch_bytes_ = 0;
  std::uint64_t kept_blocks_ = 0;
  Buffer<std::byte> kept_states_;
  std::optional<PerThread<Simulation>> simulations_;

  std::vector<NodeId> seeds_;
  bool asked_before_ = false;
  std::size_t seeds_in_kept_blocks_ = 0;
  Total rounding_ = 0;
};

}  // namespace tcim
