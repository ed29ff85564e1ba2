#include "graph/lengths.hpp"

#include <cmath>

#include "base/text.hpp"
#include "graph/edge_sorter.hpp"

namespace tcim {
namespace {

constexpr double kMostUnits = 0xFFFFFFFF;

// Takes the finest unit in which the longest fits, and then the coarsest that loses nothing more.
LengthScale in_whole_units(std::span<const double> lengths, Buffer<std::uint32_t>& units,
                           const Callbacks& callbacks, ProgressTicker& ticker) {
  const double longest = std::ranges::max(lengths);
  int exponent = static_cast<int>(std::log10(longest)) - 11;
  while (longest / DecimalUnit(exponent).times(1) > kMostUnits) ++exponent;
  const DecimalUnit finest(exponent);
  const double each = finest.times(1);
  std::optional<double> rounded;
  std::uint64_t common = 1'000'000'000;
  units.resize(lengths.size());
  ticker.repeat(lengths.size(), [&](std::uint64_t i) {
    units[i] = static_cast<std::uint32_t>(std::clamp(std::round(lengths[i] / each), 1.0, kMostUnits));
    if (!rounded && std::abs(finest.times(units[i]) - lengths[i]) > lengths[i] * 1e-15) rounded = lengths[i];
    while (common > 1 && units[i] % common != 0) common /= 10;
  });
  if (rounded) {
    callbacks.warn(fmt::format(
        "the lengths have more digits than fit, so {} and the like were rounded to whole multiples of {}",
        *rounded, each));
  }
  for (std::uint32_t& length : units) length /= static_cast<std::uint32_t>(common);
  for (; common > 1; common /= 10) ++exponent;
  const auto [least, most] = std::ranges::minmax(units);
  return {exponent, least, most};
}

}  // namespace

RawLengths::RawLengths(RawGraph& raw) {
  for (const auto list : {&RawGraph::one_way, &RawGraph::two_way}) {
    (edges_.*list).ends.append((raw.*list).ends);
    (edges_.*list).values = std::move((raw.*list).lengths);
  }
}

LengthScale RawLengths::attach(const Labels& labels, const InEdgeRules& rules, GraphArrays& arrays,
                               const Callbacks& callbacks, ProgressTicker& ticker) {
  if (arrays.sources.empty()) return {};
  Buffer<double> lengths(arrays.sources.size());
  EdgeSorter<ValuedArc> sorter(edges_, true, labels.count, ticker);
  sorter.drain([&](std::span<ValuedArc> arcs) {
    while (!arcs.empty()) {
      const NodeId target = sorter.target(arcs[0]);
      const auto is_other = [&](const ValuedArc& arc) { return sorter.target(arc) != target; };
      const auto in_arcs = arcs.first(std::ranges::find_if(arcs, is_other) - arcs.begin());
      arcs = arcs.subspan(in_arcs.size());
      for (std::uint64_t edge = arrays.offsets[target]; edge < arrays.offsets[target + 1];
           ++edge, ticker.work()) {
        const auto repeats = std::ranges::equal_range(
            in_arcs, arrays.sources[edge], {}, [&](const ValuedArc& arc) { return sorter.source(arc); });
        const auto [least, most] = std::ranges::minmax(repeats, {}, &ValuedArc::value);
        lengths[edge] = least.value;
        if (!rules.independent_repeats || least.value == most.value) continue;
        refuse(
            "{}: the edge '{}' -> '{}' is repeated with the lengths {} and {}, and one edge has one length; "
            "make them equal, or pass <<repeats=merge>> to keep the shortest",
            rules.input_name, labels[arrays.sources[edge]], labels[target], least.value, most.value);
      }
    }
  });
  return in_whole_units(lengths, arrays.lengths, callbacks, ticker);
}

}  // namespace tcim
