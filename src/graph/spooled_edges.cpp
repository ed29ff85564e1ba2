#include "graph/spooled_edges.hpp"

namespace tcim {

SpooledEdges::SpooledEdges(const Scratch& scratch)
    : most_bytes_(scratch.most_bytes), file_(std::make_shared<ScratchFile>(scratch.folder)) {
  lists.emplace_back(file_);
  lists.emplace_back(file_);
}

std::uint64_t SpooledEdges::spill_if_due(RawGraph& raw) {
  const bool is_first = !has_spilled();
  // Building takes twice as much for a two-way edge, and for one with a length.
  const std::uint64_t bytes = (raw.one_way.bytes() + 2 * raw.two_way.bytes()) *
                              (raw.one_way.lengths.empty() && raw.two_way.lengths.empty() ? 1 : 2);
  if (is_sealed_ || (is_first && bytes <= most_bytes_)) return 0;
  const std::uint64_t edges = raw.edges();
  lists[0].spill(raw.one_way);
  lists[1].spill(raw.two_way);
  if (is_first) {
    raw.one_way = {};
    raw.two_way = {};
  }
  return edges;
}

template <class Visit>
void SpooledEdges::scan_and_sample(const Visit& visit_number) {
  for (const std::size_t list : {0, 1}) {
    for (std::size_t number = 0; number < lists[list].runs(); ++number) {
      const std::span<const RawEdge> ends = lists[list].run(number).ends;
      for (const RawEdge edge : ends) {
        if (edge.source < kFirstTextKey) visit_number(edge.source);
        if (edge.target < kFirstTextKey) visit_number(edge.target);
      }
      for (std::size_t i = 0; i < ends.size(); i += stride) {
        sample.push_back(ends[i]);
        if (list == 1) sample.push_back({ends[i].target, ends[i].source});
      }
    }
  }
}

std::uint64_t SpooledEdges::seal(RawGraph& raw) {
  if (std::exchange(is_sealed_, true)) return 0;
  const std::uint64_t taken = raw.edges();
  lists[0].last = std::exchange(raw.one_way, {});
  lists[1].last = std::exchange(raw.two_way, {});
  const std::uint64_t edges = lists[0].size() + lists[1].size();
  stride = (edges >> 18) + 61;
  listed.begin = raw.lone_nodes.size();
  lowest_ = raw.numbers.lowest;
  if (raw.numbers.size() / 64 <= edges) {
    dense_.emplace(static_cast<NodeKey>(raw.numbers.size()), [&](const auto& add) {
      scan_and_sample([add, lowest = lowest_](NodeKey key) { add(key - lowest); });
    });
    dense_->for_each([&](NodeKey number) { raw.lone_nodes.push_back(lowest_ + number); });
  } else {
    scan_and_sample([&](NodeKey key) {
      if (sparse_.intern(as_text(key)) == raw.lone_nodes.size() - listed.begin) raw.lone_nodes.push_back(key);
    });
  }
  listed_numbers = raw.lone_nodes.size() - listed.begin;
  for (std::uint32_t text = 0; text < raw.texts.size(); ++text)
    raw.lone_nodes.push_back(kFirstTextKey + text);
  listed.end = raw.lone_nodes.size();
  return taken;
}

}  // namespace tcim
