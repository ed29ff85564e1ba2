// A fixed set of worlds, shared out over the ranks, in which our seeds grow one by one against the rival.
#pragma once

#include "simulation/cascade.hpp"
#include "simulation/time_forecast.hpp"

namespace tcim {

// Blocks are as wide as keeps them within a few megabytes: a large graph has wide frontiers of its own.
inline unsigned width_bits_for(NodeId nodes) {
  constexpr std::uint64_t kMostCells = std::uint64_t{1} << 20;
  unsigned bits = WorldBlock::kMostWidthBits;
  while (bits > 0 && std::uint64_t{nodes} << bits > kMostCells) --bits;
  return bits;
}

// All ranks make the same calls, and get the same sums over all worlds.
class Worlds {
 public:
  // The first `runs` worlds of the stream with this key. This rank keeps as many of its worlds as fit in
  // `spare_bytes`, and simulates the others afresh for each query; the answers are equal.
  Worlds(const Call& call, const OutEdges& edges, const Question& question, std::uint64_t stream_key,
         std::uint64_t runs, std::uint64_t spare_bytes)
      : call_(call),
        cluster_(call.cluster),
        rival_(question.rival.members()),
        stream_key_(stream_key),
        runs_(runs),
        own_worlds_(cluster_.share({0, runs_})),
        width_bits_(width_bits_for(edges.nodes())) {
    const auto make = [&edges, model = question.identity.model, bits = width_bits_] {
      return Simulation{Cascade::make(edges, model, bits)};
    };
    const std::unique_ptr<Cascade> cascade = make().cascade;
    states_bytes_ = cascade->states_bytes();
    scratch_bytes_ = cascade->scratch_bytes();
    kept_blocks_ = std::min(own_blocks(), spare_bytes / states_bytes_);
    kept_states_.resize(kept_blocks_ * states_bytes_);
    // The threads may take half of what the kept worlds leave.
    simulations_.emplace(MemoryBudget(call).threads_that_fit(2 * static_cast<double>(working_bytes()),
                                                             static_cast<double>(kept_states_.size())),
                         make);
  }

  static NodeId cells_of_block(NodeId nodes) { return nodes << width_bits_for(nodes); }

  // About the most that one thread needs beside the kept worlds.
  std::size_t working_bytes() const { return states_bytes_ + scratch_bytes_; }

  void add_seed(NodeId seed) { seeds_.push_back(seed); }

  // The work of that many gains, as the calls below advance their `forecast`.
  double work_of(double gains) const { return gains * static_cast<double>(runs_); }

  // What each candidate would add to the seeds. If `after` is a node, there follows what each would add to
  // the seeds and that node.
  std::vector<Total> gains(std::span<const NodeId> candidates, NodeId after, TimeForecast& forecast) {
    const auto try_each = [&](Cascade& cascade, std::span<Total> totals, std::uint64_t worlds) {
      const std::size_t present = cascade.mark();
      for (std::size_t i = 0; i < candidates.size(); ++i) {
        totals[i] += cascade.add(candidates.subspan(i, 1), Side::Ours).won;
        cascade.undo(present);
        forecast.advance(worlds);
      }
    };
    const std::size_t answers = candidates.size() * (after == kNobody ? 1 : 2);
    return ask_each_block(answers, [&](Cascade& cascade, std::span<Total> totals, std::uint64_t worlds) {
      try_each(cascade, totals, worlds);
      if (after == kNobody) return;
      cascade.add(std::span(&after, 1), Side::Ours);
      try_each(cascade, totals.subspan(candidates.size()), worlds);
    });
  }

  // The most by which rounding can lift a gain as seeds are added. Known after the first query. A spread
  // is low by `rounding_` at most, so a gain is off by that much in either direction.
  Total slack() const { return 2 * rounding_; }

 private:
  std::uint64_t own_blocks() const { return (own_worlds_.size() + (1U << width_bits_) - 1) >> width_bits_; }

  // Brings each block up to the present seeds, and lets `query` add to the answers.
  template <class Query>
  std::vector<Total> ask_each_block(std::size_t answers, const Query& query) {
    PerThread<Simulation>& simulations = simulations_.value();
    // The last entry is the rounding.
    PerThread<std::vector<Total>> sums(simulations.threads(),
                                       [&] { return std::vector<Total>(answers + 1); });
    const std::uint64_t width = std::uint64_t{1} << width_bits_;
    call_.for_each(own_blocks(), simulations.threads(), [&](std::size_t block, unsigned thread) {
      Simulation& own = simulations[thread];
      Cascade& cascade = *own.cascade;
      const std::uint64_t first = own_worlds_.begin + block * width;
      const IndexRange worlds = own_worlds_.overlap({first, first + width});
      const bool is_kept = block < kept_blocks_;
      if (!is_kept) own.states.resize(states_bytes_);
      cascade.enter({stream_key_, worlds, width_bits_},
                    is_kept ? kept_states_.data() + block * states_bytes_ : own.states.data());
      if (!is_kept || !asked_before_) sums[thread].back() += cascade.add(rival_, Side::Rival).rounding;
      cascade.add(std::span(seeds_).subspan(is_kept ? seeds_in_kept_blocks_ : 0), Side::Ours);
      const std::size_t present = cascade.mark();
      query(cascade, sums[thread], worlds.size());
      cascade.undo(is_kept ? present : 0);
    });
    std::vector<Total> totals = std::move(sums[0]);
    sums.for_each(
        [&](const auto& more) { std::ranges::transform(more, totals, totals.begin(), std::plus()); });
    if (!asked_before_) rounding_ = totals.back();
    totals.pop_back();
    if (!asked_before_) cluster_.sum(std::span(&rounding_, 1));
    asked_before_ = true;
    seeds_in_kept_blocks_ = seeds_.size();
    cluster_.sum(totals);
    return totals;
  }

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
