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
    : cluster_(call.cluster),
      rival_(question.rival.members()),
      stream_key_(stream_key),
      runs_(runs),
      own_worlds_(cluster_.share({0, runs_})),
      width_bits_(width_bits_for(edges.nodes())),
      cascade_(Cascade::make(edges, question.identity.model, width_bits_)),
      kept_blocks_(std::min((own_worlds_.size() + (1U << width_bits_) - 1) >> width_bits_,
                            spare_bytes / cascade_->states_bytes())),
      states_((kept_blocks_ + 1) * cascade_->states_bytes()) {}

// Brings each block up to the present seeds, and lets `query` add to the answers.
template <class Query>
std::vector<Total> Worlds::ask_each_block(std::size_t answers, const Query& query) {
  std::vector<Total> totals(answers);
  const std::uint64_t width = std::uint64_t{1} << width_bits_;
  for (std::uint64_t block = 0; block * width < own_worlds_.size(); ++block) {
    const std::uint64_t first = own_worlds_.begin + block * width;
    const IndexRange worlds = own_worlds_.overlap({first, first + width});
    cascade_->enter({stream_key_, worlds, width_bits_},
                    states_.data() + std::min(block, kept_blocks_) * cascade_->states_bytes());
    const bool is_kept = block < kept_blocks_;
    if (!is_kept || !asked_before_) {
      const std::uint64_t rounding = cascade_->add(rival_, Side::Rival).rounding;
      if (!asked_before_) rounding_ += rounding;
    }
    cascade_->add(std::span(seeds_).subspan(is_kept ? seeds_in_kept_blocks_ : 0), Side::Ours);
    const std::size_t present = cascade_->mark();
    query(totals, worlds.size());
    cascade_->undo(is_kept ? present : 0);
  }
  if (!asked_before_) sum_over_ranks(cluster_, std::span(&rounding_, 1));
  asked_before_ = true;
  seeds_in_kept_blocks_ = seeds_.size();
  sum_over_ranks(cluster_, totals);
  return totals;
}

std::vector<Total> Worlds::gains(std::span<const NodeId> candidates, NodeId after, TimeForecast& forecast) {
  const auto try_each = [&](std::span<Total> totals, std::uint64_t worlds) {
    const std::size_t present = cascade_->mark();
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      totals[i] += cascade_->add(candidates.subspan(i, 1), Side::Ours).won;
      cascade_->undo(present);
      forecast.advance(worlds);
    }
  };
  const std::size_t answers = candidates.size() * (after == kNobody ? 1 : 2);
  return ask_each_block(answers, [&](std::span<Total> totals, std::uint64_t worlds) {
    try_each(totals, worlds);
    if (after == kNobody) return;
    cascade_->add(std::span(&after, 1), Side::Ours);
    try_each(totals.subspan(candidates.size()), worlds);
  });
}

std::vector<Total> Worlds::gains_in_turn(std::span<const NodeId> sequence, TimeForecast& forecast) {
  return ask_each_block(sequence.size(), [&](std::span<Total> totals, std::uint64_t worlds) {
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      totals[i] += cascade_->add(sequence.subspan(i, 1), Side::Ours).won;
      forecast.advance(worlds);
    }
  });
}

}  // namespace tcim
