#include "sampling/sample_block.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

struct Place {
  const std::uint32_t* node;
  const std::uint32_t* tie;
};

Place skip_samples(const SampleBlock& block, Place place, std::uint64_t samples) {
  for (; samples > 0; --samples) {
    if (*place.node == kSeeTies) place.tie += tie_record_words(place.tie);
    do {
      ++place.node;
    } while (place.node != block.nodes.end() && (*place.node & kStartsSample) == 0);
  }
  return place;
}

bool is_well_formed_tie(const std::uint32_t* head, NodeId graph_nodes) {
  const std::uint64_t members = std::uint64_t{head[0]} + head[1];
  const std::uint32_t* edges = head + kTieHeadWords + members;
  const auto below = [](std::uint64_t limit) { return [limit](std::uint32_t word) { return word < limit; }; };
  return (head[0] == 0) == (head[1] == 0) && head[2] > 0 && members + head[2] <= graph_nodes &&
         std::all_of(head + kTieHeadWords, edges, below(graph_nodes)) &&
         std::all_of(edges, head + tie_record_words(head), below(members + head[2]));
}

}  // namespace

SampleBlock SampleBlock::slice(IndexRange part) const {
  const Place first = skip_samples(*this, {nodes.begin(), ties.begin()}, part.begin - range.begin);
  const Place last = skip_samples(*this, first, part.size());
  SampleBlock copy{part, {}, {}};
  copy.nodes.append({first.node, last.node});
  copy.ties.append({first.tie, last.tie});
  return copy;
}

bool SampleBlock::is_well_formed(NodeId graph_nodes) const {
  std::uint32_t records = 0;
  for (const std::uint32_t* head = ties.begin(); head != ties.end();
       head += tie_record_words(head), ++records) {
    const auto words_left = static_cast<std::uint64_t>(ties.end() - head);
    if (words_left < kTieHeadWords || words_left < tie_record_words(head)) return false;
    if (!is_well_formed_tie(head, graph_nodes)) return false;
  }
  return with_simd([&] {
    std::uint32_t samples = 0;
    std::uint32_t marks = 0;
    std::uint32_t strangers = 0;
    for (const std::uint32_t word : nodes) {
      samples += word >> 31;
      marks += word == kSeeTies ? 1 : 0;
      strangers += (word & ~kStartsSample) >= graph_nodes ? 1 : 0;
    }
    const bool starts_well = nodes.empty() || (nodes[0] & kStartsSample) != 0;
    return starts_well && samples == range.size() && marks == records && strangers == marks;
  });
}

}  // namespace tcim
