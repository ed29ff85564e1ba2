#include "simulation/worlds.hpp"

#include <algorithm>

namespace tcim {
namespace {

// Blocks are as wide as keeps them within a few megabytes: a large graph has wide frontiers of its own.
unsigned width_bits_for(NodeId nodes) {
  constexpr std::uint64_t kMostCells = std::uint64_t{1} << 20;
  unsigned bits = WorldBlock::kMostWidthBits;
  while (bits > 0 && std::uint64_t{nodes} << bits > kMostCells) --bits;
  return bits;
}

}  // namespace

NodeId Worlds::cells_of_block(NodeId nodes) { return nodes << width_bits_for(nodes); }

Worlds::Worlds(const Call& call, const OutEdges& edges, const Question& question, std::uint64_t stream_key,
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

// Brings each block up to the present seeds, and lets `query` add to the answers.
template <class Query>
std::vector<Total> Worlds::ask_each_block(std::size_t answers, const Query& query) {
  PerThread<Simulation>& simulations = simulations_.value();
  // The last entry is the rounding.
  PerThread<std::vector<Total>> sums(simulations.threads(), [&] { return std::vector<Total>(answers + 1); });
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
  sums.for_each([&](const auto& more) { std::ranges::transform(more, totals, totals.begin(), std::plus()); });
  if (!asked_before_) rounding_ = totals.back();
  totals.pop_back();
  if (!asked_before_) sum_over_ranks(cluster_, std::span(&rounding_, 1));
  asked_before_ = true;
  seeds_in_kept_blocks_ = seeds_.size();
  sum_over_ranks(cluster_, totals);
  return totals;
}

std::vector<Total> Worlds::gains(std::span<const NodeId> candidates, NodeId after, TimeForecast& forecast) {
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

}  // namespace tcim
