#include "sampling/sample_block.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

bool is_well_formed_tie(const std::uint32_t* record, NodeId graph_nodes) {
  const TieHead head = TieHead::at(record);
  const std::uint32_t* edges = record + TieHead::kWords + head.nodes();
  const auto below = [](std::uint64_t limit) {
    return [limit](std::uint32_t entry) { return entry < limit; };
  };
  if (head.nodes() == 0) return head.rivals > 0 && head.edges == 0;
  return head.tied > 0 && head.rivals > 0 && head.nodes() + head.rivals <= graph_nodes &&
         std::all_of(record + TieHead::kWords, edges, below(graph_nodes)) &&
         std::all_of(edges, record + head.record_words(), below(head.nodes() + head.rivals));
}

}  // namespace

SampleBlock SampleBlock::slice(IndexRange part, std::span<const NodeId> fixed_seeds,
                               std::span<const NodeId> own) const {
  const auto is_fixed = [&](NodeId node) {
    return std::count(fixed_seeds.begin(), fixed_seeds.end(), node) > 0;
  };
  const auto is_own = [&](NodeId node) { return std::ranges::binary_search(own, node); };
  SampleBlock copy{part, {}, {}};
  std::uint64_t next = range.begin;
  for_each_sample([&](const SampleView& sample) {
    const std::uint64_t first = std::exchange(next, next + std::max<std::uint32_t>(sample.blanks(), 1));
    const auto wanted = static_cast<std::uint32_t>(part.overlap({first, next}).size());
    if (wanted == 0) return;
    if (sample.blanks() > 0) {
      copy.nodes.push_back(word::kSeeTies);
      copy.ties.append(std::array<std::uint32_t, TieHead::kWords>{0, 0, wanted, 0});
    } else if (!fixed_seeds.empty() && sample.has_sure_node(is_fixed) && !sample.has_tied_node(is_own)) {
      copy.nodes.push_back(word::as_first(fixed_seeds[0]));
    } else {
      copy.append(sample);
    }
  });
  copy.nodes.shrink_to_fit();
  copy.ties.shrink_to_fit();
  return copy;
}

std::uint64_t SampleBlock::blanks() const {
  std::uint64_t count = 0;
  for (const std::uint32_t* record = ties.begin(); record != ties.end();
       record += TieHead::at(record).record_words())
    count += TieHead::at(record).blanks();
  return count;
}

bool SampleBlock::is_well_formed(NodeId graph_nodes) const {
  std::uint64_t unwritten = 0;  // the blank samples after the first of each run
  std::uint32_t records = 0;
  for (const std::uint32_t* record = ties.begin(); record != ties.end();
       record += TieHead::at(record).record_words(), ++records) {
    const auto words_left = static_cast<std::uint64_t>(ties.end() - record);
    if (words_left < TieHead::kWords || words_left < TieHead::at(record).record_words()) return false;
    if (!is_well_formed_tie(record, graph_nodes)) return false;
    unwritten += std::max<std::uint32_t>(TieHead::at(record).blanks(), 1) - 1;
  }
  return with_simd([&] {
    std::uint32_t samples = 0;
    std::uint32_t marks = 0;
    std::uint32_t out_of_range = 0;
    for (const std::uint32_t entry : nodes) {
      samples += word::is_first(entry) ? 1 : 0;
      marks += entry == word::kSeeTies ? 1 : 0;
      out_of_range += word::node(entry) >= graph_nodes ? 1 : 0;
    }
    const bool starts_well = nodes.empty() || word::is_first(nodes[0]);
    return starts_well && samples + unwritten == range.size() && marks == records && out_of_range == marks;
  });
}

}  // namespace tcim
