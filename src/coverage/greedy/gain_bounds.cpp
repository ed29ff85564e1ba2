// Upper bounds on all gains, from one count of the pool.
#include "coverage/greedy/greedy.hpp"

namespace tcim {
namespace {

constexpr std::size_t kRun = 64;  // places
constexpr std::size_t kRunsInTask = 1024;

// The `wanted` largest counts above 0, or all that there are, from the largest down.
std::vector<std::uint32_t> largest_of(std::vector<std::uint32_t> counts, std::uint64_t wanted) {
  std::erase(counts, 0);
  const auto end =
      counts.begin() + static_cast<std::ptrdiff_t>(std::min<std::uint64_t>(wanted, counts.size()));
  std::partial_sort(counts.begin(), end, counts.end(), std::greater());
  return {counts.begin(), end};
}

}  // namespace

GainBounds::GainBounds(const Problem& problem, const Constraint& constraint, const SamplePool& pool,
                       const CountingOptions& options)
    : cluster_(problem.call.cluster),
      constraint_(constraint),
      counts_(pool.count_nodes(problem, options)),
      step_(kWholeScore << counts_.shift),
      run_maxima_((counts_.own.size() + kRun - 1) / kRun) {
  // Only in these cases can a sample hold a node that may not be picked.
  const bool has_barred = constraint.bars_nodes() || problem.question.timing.start > 0;
  std::atomic<std::uint64_t> total = 0;
  for_each_part({0, run_maxima_.size()}, kRunsInTask, [&](IndexRange runs) {
    const IndexRange places = places_in(runs);
    total += with_simd([&] {
      return std::accumulate(&counts_.own[places.begin], counts_.own.data() + places.end, std::uint64_t{0});
    });
    if (has_barred) apply_constraint(places);
    with_simd([&] {
      for (std::size_t run = runs.begin; run < runs.end; ++run) {
        const IndexRange own = places_in({run, run + 1});
        std::uint32_t most = 0;
        for (std::size_t place = own.begin; place < own.end; ++place)
          most = std::max(most, counts_.own[place]);
        run_maxima_[run] = most;
      }
    });
  });
  total_ = cluster_.sum_of(total);
}

IndexRange GainBounds::places_in(IndexRange runs) const {
  return {runs.begin * kRun, std::min(runs.end * kRun, counts_.own.size())};
}

void GainBounds::apply_constraint(IndexRange places) {
  for (auto place = static_cast<NodeId>(places.begin); place < places.end; ++place) {
    std::uint32_t& count = counts_.own[place];
    const NodeId node = place * cluster_.ranks() + cluster_.rank();
    if (count == 0) continue;
    count = constraint_.allows(node)
                ? static_cast<std::uint32_t>(std::max(1.0, std::ceil(count * constraint_.weight_of(node))))
                : 0;
  }
}

// Most runs have no such place, and are not read.
std::vector<NodeId> GainBounds::places_above(std::uint32_t floor) const {
  std::vector<std::vector<NodeId>> parts(run_maxima_.size() / kRunsInTask + 1);
  for_each_part({0, run_maxima_.size()}, kRunsInTask, [&](IndexRange runs) {
    std::vector<NodeId> found;
    for (std::size_t run = runs.begin; run < runs.end; ++run) {
      const IndexRange places = run_maxima_[run] > floor ? places_in({run, run + 1}) : IndexRange();
      for (auto place = static_cast<NodeId>(places.begin); place < places.end; ++place) {
        if (counts_.own[place] > floor) found.push_back(place);
      }
    }
    parts[runs.begin / kRunsInTask] = std::move(found);
  });
  std::vector<NodeId> all;
  for (const std::vector<NodeId>& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

Score GainBounds::largest(std::uint64_t place) const {
  // That many runs each have a count at or above this one, so only larger counts need to be found.
  const std::vector<std::uint32_t> maxima = largest_of(run_maxima_, place);
  const std::uint32_t least = maxima.size() < place ? 0 : maxima.back();
  std::vector<std::uint32_t> own = places_above(least);
  for (std::uint32_t& entry : own) entry = counts_.own[entry];
  own = largest_of(std::move(own), place);
  if (least > 0) own.resize(place, least);
  // Every rank has its share of `place` counts at or above this bar, so only those above it need travel.
  const std::uint64_t share = (place + cluster_.ranks() - 1) / cluster_.ranks();
  const auto bar = static_cast<std::uint32_t>(cluster_.min_of(own.size() < share ? 0 : own[share - 1]));
  std::erase_if(own, [bar](std::uint32_t count) { return count <= bar; });
  const std::vector<std::uint32_t> best = largest_of(cluster_.concatenate(own), place);
  return (best.size() < place ? bar : best.back()) * step_;
}

GainBounds::Highest GainBounds::above(Score floor) const {
  const auto most_left_out = static_cast<std::uint32_t>(floor / step_);
  std::vector<NodeId> own = places_above(most_left_out);
  std::uint64_t listed = 0;
  for (NodeId& node : own) {
    const std::uint32_t count = counts_.own[node];
    node = node * cluster_.ranks() + cluster_.rank();
    listed += static_cast<std::uint64_t>(std::min(count / constraint_.weight_of(node), 0x1p32));
  }
  Highest list{cluster_.concatenate(own), most_left_out * step_, 0};
  if (cluster_.ranks() > 1) std::ranges::sort(list.nodes);
  list.share = std::min(1.0, static_cast<double>(cluster_.sum_of(listed)) /
                                 static_cast<double>(std::max<std::uint64_t>(total_, 1)));
  return list;
}

}  // namespace tcim
