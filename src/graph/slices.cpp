#include "graph/slices.hpp"

#include <bit>
#include <cstring>

namespace tcim {

Slices::Slices(Cluster& cluster, const Plan& plan, const std::filesystem::path& folder,
               std::span<const NodeId> targets, std::uint64_t stride)
    : cluster_(cluster), plan_(plan), shift_(std::max(0, static_cast<int>(std::bit_width(plan.nodes)) - 15)) {
  // A node costs about as much as an edge.
  std::vector<std::uint64_t> weights(((plan.nodes - 1) >> shift_) + 1,
                                     cluster.is_root() ? std::uint64_t{1} << shift_ : 0);
  for (const NodeId target : targets) weights[target >> shift_] += stride;
  cluster.sum(weights);
  const std::uint64_t total = std::accumulate(weights.begin(), weights.end(), std::uint64_t{0});
  const std::uint64_t edge_bytes = width() * sizeof(std::uint32_t);
  most_edges_ = std::max<std::uint64_t>(plan.room / (edge_bytes * (plan.has_lengths ? 8 : 5)), 1 << 16);
  const std::uint64_t ranks = cluster.ranks();
  const std::uint64_t each = plan.spills ? total / ranks / most_edges_ + 1 : 1;
  std::uint64_t before = 0;
  for (std::uint64_t group = 0; group < weights.size(); before += weights[group++]) {
    const auto slice = static_cast<std::uint64_t>(static_cast<__uint128_t>(before) * each * ranks / total);
    cuts_.resize(slice + 1, group << shift_);
    rank_of_group_.push_back(static_cast<std::uint32_t>(slice % ranks));
    list_of_group_.push_back(static_cast<std::uint32_t>(slice / ranks * 2));
  }
  cuts_.resize(each * ranks + 1, plan.nodes);
  const auto file = std::make_shared<ScratchFile>(folder);
  while (lists_.size() < 2 * each) lists_.emplace_back(file);
  most_held_ = plan.spills
                   ? std::clamp<std::size_t>(plan.room / 8 / edge_bytes / lists_.size(), 1 << 10, 1 << 17)
                   : SIZE_MAX;
  if (!plan.spills) lists_[0].last.ends.expect(total / ranks);
}

bool Slices::distribute(std::span<const RawEdge> ends, const EdgeRun& run, bool is_two_way) {
  // Record i is edge i; or, for two-way edges, edge i / 2 or its reverse.
  const int twice = is_two_way ? 1 : 0;
  const auto arc = [=](std::size_t i) {
    const RawEdge edge = ends[i >> twice];
    return (i & twice) == 0 ? edge : RawEdge{edge.target | kMirrored, edge.source};
  };
  const Plan plan = plan_;
  const auto own = static_cast<std::uint32_t>(cluster_.rank());
  const auto rank_of = [arc, ranks = rank_of_group_.data(), shift = shift_](std::size_t i) {
    return ranks[arc(i).target >> shift];
  };
  // Local records fill `places` from the front and the others from the back, without an unpredictable branch.
  const std::size_t records = ends.size() << twice;
  places_.resize(records + 1);
  std::uint32_t* const places = places_.data();
  std::size_t staying = 0;
  std::size_t leaving = records;
  for (std::uint32_t i = 0; i < records; ++i) {
    places[staying] = places[leaving] = i;
    staying += rank_of(i) == own ? 1 : 0;
    leaving -= rank_of(i) == own ? 0 : 1;
  }
  for (const std::uint32_t i : std::span(places, staying))
    store(arc(i), plan.has_values ? run.values[i >> twice] : 0,
          plan.has_lengths ? run.lengths[i >> twice] : 0);
  const auto nth_to_leave = [=](std::size_t n) { return places[records - n]; };
  outgoing_.pack(
      cluster_.ranks(), records - staying, width(), [&](std::size_t n) { return rank_of(nth_to_leave(n)); },
      [&](std::size_t n, std::uint32_t* words) {
        const std::size_t i = nth_to_leave(n);
        words[0] = arc(i).source;
        words[1] = arc(i).target;
        if (plan.has_values) std::memcpy(words += 2, &run.values[i >> twice], sizeof(double));
        if (plan.has_lengths) std::memcpy(words + 2, &run.lengths[i >> twice], sizeof(double));
      });
  if (cluster_.exchange(outgoing_, incoming_, ends.size()) == 0) return false;
  const auto number_at = [](const std::uint32_t* words) {
    return std::bit_cast<double>(std::array{words[0], words[1]});
  };
  const std::span<const std::uint32_t> all = incoming_.all();
  for (std::size_t place = 0, step = width(); place < all.size(); place += step)
    store({all[place], all[place + 1]}, plan.has_values ? number_at(&all[place + 2]) : 0,
          number_at(&all[place + step - 2]));
  return true;
}

[[gnu::always_inline]] inline void Slices::store(RawEdge arc, double value, double length) {
  if (arc.source == (arc.target | kMirrored)) return;  // A loop is its own reverse.
  EdgeRuns& list = lists_[list_of_group_[arc.target >> shift_] + arc.source / kMirrored];
  list.last.ends.push_back({arc.source % kMirrored, arc.target});
  if (plan_.has_values) list.last.values.push_back(value);
  if (plan_.has_lengths) list.last.lengths.push_back(length);
  if (list.last.ends.size() == most_held_) list.spill(list.last);
}

}  // namespace tcim
