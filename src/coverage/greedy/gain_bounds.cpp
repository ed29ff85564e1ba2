#include <queue>

#include "coverage/greedy/greedy.hpp"

namespace tcim {
namespace {

// Visits the few places whose counts exceed `floor`, which `visit` may raise. Most runs of places have none.
template <class Visit>
void for_each_above(std::span<const std::uint32_t> counts, const std::uint32_t& floor, const Visit& visit) {
  constexpr std::size_t kRun = 64;
  with_simd([&] {
    for (std::size_t first = 0; first < counts.size(); first += kRun) {
      const std::size_t end = std::min(first + kRun, counts.size());
      std::uint32_t most = 0;
      for (std::size_t place = first; place < end; ++place) most = std::max(most, counts[place]);
      for (std::size_t place = first; most > floor && place < end; ++place) {
        if (counts[place] > floor) visit(static_cast<NodeId>(place));
      }
    }
  });
}

// The `wanted` largest counts above 0, or all that there are, from the largest down.
std::vector<std::uint32_t> largest_of(std::span<const std::uint32_t> counts, std::uint64_t wanted) {
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> best;
  std::uint32_t least = 0;
  for_each_above(counts, least, [&](NodeId place) {
    best.push(counts[place]);
    if (best.size() > wanted) best.pop();
    if (best.size() == wanted) least = best.top();
  });
  std::vector<std::uint32_t> falling(best.size());
  for (; !best.empty(); best.pop()) falling[best.size() - 1] = best.top();
  return falling;
}

}  // namespace

GainBounds::GainBounds(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
                       const CountingOptions& options)
    : cluster_(problem.call.cluster),
      constraint_(constraint),
      counts_(pool.count_nodes(problem, options)),
      step_(kWholeScore << counts_.shift),
      total_(cluster_.sum_of(with_simd(
          [&] { return std::accumulate(counts_.own.begin(), counts_.own.end(), std::uint64_t{0}); }))) {
  // Only in these cases can a sample hold a node that may not be picked.
  if (problem.question.pickable || problem.question.timing.start > 0) apply_constraint();
}

void GainBounds::apply_constraint() {
  for (NodeId place = 0; place < counts_.own.size(); ++place) {
    std::uint32_t& count = counts_.own[place];
    const NodeId node = place * cluster_.ranks() + cluster_.rank();
    if (count == 0) continue;
    count = constraint_.allows(node)
                ? static_cast<std::uint32_t>(std::max(1.0, std::ceil(count * constraint_.weight_of(node))))
                : 0;
  }
}

Score GainBounds::largest(std::uint64_t place) const {
  std::vector<std::uint32_t> own = largest_of(counts_.own, place);
  // Every rank has its share of `place` counts at or above this bar, so only those above it need travel.
  const std::uint64_t share = (place + cluster_.ranks() - 1) / cluster_.ranks();
  const auto bar = static_cast<std::uint32_t>(cluster_.min_of(own.size() < share ? 0 : own[share - 1]));
  std::erase_if(own, [bar](std::uint32_t count) { return count <= bar; });
  const std::vector<std::uint32_t> best = largest_of(cluster_.concatenate(own), place);
  return (best.size() < place ? bar : best.back()) * step_;
}

GainBounds::Highest GainBounds::above(Score floor) const {
  const auto most_left_out = static_cast<std::uint32_t>(floor / step_);
  std::vector<NodeId> own;
  std::uint64_t listed = 0;
  for_each_above(counts_.own, most_left_out, [&](NodeId place) {
    own.push_back(place * cluster_.ranks() + cluster_.rank());
    listed +=
        static_cast<std::uint64_t>(std::min(counts_.own[place] / constraint_.weight_of(own.back()), 0x1p32));
  });
  Highest list{cluster_.concatenate(own), most_left_out * step_, 0};
  std::sort(list.nodes.begin(), list.nodes.end());
  list.share = std::min(1.0, static_cast<double>(cluster_.sum_of(listed)) /
                                 static_cast<double>(std::max<std::uint64_t>(total_, 1)));
  return list;
}

}  // namespace tcim
