#include <cmath>

#include "graph/edge_sorter.hpp"

namespace tcim {

std::pair<LengthScale, ArrayStream<std::uint32_t>> in_whole_units(const ArrayStream<double>& lengths,
                                                                  const Callbacks& callbacks) {
  constexpr double kMostUnits = 0xFFFFFFFF;
  if (lengths.size() == 0) return {};
  double shortest = lengths[0];
  double longest = shortest;
  lengths.for_each_piece([&](std::span<const double> piece) {
    shortest = std::min(shortest, std::ranges::min(piece));
    longest = std::max(longest, std::ranges::max(piece));
  });
  int exponent = static_cast<int>(std::log10(longest)) - 11;
  while (longest / DecimalUnit(exponent).times(1) > kMostUnits) ++exponent;
  const DecimalUnit finest(exponent);
  const auto units_in = [each = finest.times(1), most = kMostUnits](double length) {
    return static_cast<std::uint32_t>(std::clamp(length / each + 0.5, 1.0, most));
  };
  std::optional<double> rounded;
  std::uint32_t common = 1'000'000'000;
  lengths.for_each_piece([&](std::span<const double> piece) {
    callbacks.progress({"placing the lengths", 0, 0});
    for (const double length : piece) {
      if (!rounded && std::abs(finest.times(units_in(length)) - length) > length * 1e-15) rounded = length;
      while (common > 1 && units_in(length) % common != 0) common /= 10;
    }
  });
  if (rounded) {
    callbacks.warn(fmt::format(
        "the lengths have more digits than fit, so {} and the like were rounded to whole multiples of {}",
        *rounded, finest.times(1)));
  }
  for (std::uint32_t rest = common; rest > 1; rest /= 10) ++exponent;
  const auto convert = [=](std::uint64_t first, std::span<std::uint32_t> room) {
    std::ranges::transform(lengths.get({first, first + room.size()}), room.begin(),
                           [&](double length) { return units_in(length) / common; });
  };
  return {{exponent, units_in(shortest) / common, units_in(longest) / common}, {lengths.size(), convert}};
}

RawLengths::RawLengths(RawGraph& raw) {
  for (const auto list : {&RawGraph::one_way, &RawGraph::two_way}) {
    (edges_.*list).ends.append((raw.*list).ends);
    (edges_.*list).values = std::move((raw.*list).lengths);
  }
}

Buffer<double> RawLengths::of(const GraphArrays& arrays, const Labels& labels, const InEdgeRules& rules,
                              ProgressTicker& ticker) {
  Buffer<double> lengths(arrays.sources.size());
  EdgeSorter<ValuedArc> sorter(edges_, true, labels.count, rules.targets, ticker);
  const auto target_of = [&](const ValuedArc& arc) { return sorter.target(arc); };
  sorter.drain([&](std::span<ValuedArc> arcs) {
    for_each_run(arcs, target_of, [&](std::span<ValuedArc> in_arcs) {
      const NodeId target = target_of(in_arcs[0]);
      const std::uint64_t* const edges = &arrays.offsets[target - rules.targets.begin];
      for (std::uint64_t edge = edges[0]; edge < edges[1]; ++edge, ticker.work()) {
        const auto source_of = [&](const ValuedArc& arc) { return sorter.source(arc); };
        const std::span repeats(std::ranges::lower_bound(in_arcs, arrays.sources[edge], {}, source_of),
                                std::ranges::upper_bound(in_arcs, arrays.sources[edge], {}, source_of));
        const auto [least, most] = std::ranges::minmax(repeats, {}, &ValuedArc::value);
        lengths[edge] = least.value;
        if (!rules.independent_repeats || least.value == most.value) continue;
        refuse(
            "{}: the edge '{}' -> '{}' is repeated with the lengths {} and {}, and one edge has one length; "
            "make them equal, or pass <<repeats=merge>> to keep the shortest",
            rules.input_name, labels[arrays.sources[edge]], labels[target], least.value, most.value);
      }
    });
  });
  return lengths;
}

}  // namespace tcim
