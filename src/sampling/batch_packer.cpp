#include "sampling/batch_packer.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

void zero(Buffer<std::uint32_t>& counts, std::size_t size) {
  counts.resize(size);
  std::fill(counts.begin(), counts.end(), 0);
}

std::span<const Visit> visits_of(const Batch& batch) { return {batch.visits.data(), batch.visits.size()}; }

}  // namespace

void BatchPacker::append(Batch& batch, SampleBlock& block) {
  with_simd([&] {
    zero(visit_count_, batch.lanes.size());
    zero(edge_count_, batch.lanes.size());
    zero(rivals_placed_, batch.lanes.size());
    std::uint32_t* visit_count = visit_count_.data();
    for (const Visit visit : visits_of(batch)) ++visit_count[lane_of(visit)];
    keep_shortest_paths(batch);
    std::uint32_t* words = lay_out(batch, block);
    place_nodes(batch);
    place_edges(batch);
    for (const std::uint32_t start : starts_) words[start] |= kStartsSample;
    block.range.end += batch.lanes.size();
  });
}

// Leaves in edges_, once each, only the steps on a path from a last level that has a free node.
inline void BatchPacker::keep_shortest_paths(Batch& batch) {
  std::uint32_t* on_path = batch.on_path.data();
  TieEdge* const first = batch.steps.begin();
  TieEdge* kept = batch.steps.end();
  for (const TieEdge* step = kept; step != first;) {
    const TieEdge edge = *--step;
    // A node on a path also remembers where its last step led, which shows up an edge that was drawn twice.
    const std::uint32_t mark = on_path[edge.from];
    const std::uint32_t useful = mark != 0 ? 1 : 0;
    on_path[edge.from] = useful * (edge.to + 2);
    on_path[edge.to] |= useful;
    kept[-1] = edge;
    kept -= useful & (mark != edge.to + 2 ? 1 : 0);
  }
  edges_ = {kept, batch.steps.end()};
  const Visit* visits = batch.visits.data();
  std::uint32_t* edge_count = edge_count_.data();
  for (const TieEdge edge : edges_) ++edge_count[lane_of(visits[edge.to])];
}

// Returns the first of the new words in block.nodes.
inline std::uint32_t* BatchPacker::lay_out(const Batch& batch, SampleBlock& block) {
  const std::size_t lanes = batch.lanes.size();
  const std::size_t visits = batch.visits.size();
  block.nodes.reserve(block.nodes.size() + visits);
  if (!rival_.empty()) {
    block.ties.reserve(block.ties.size() + kTieHeadWords * lanes + visits + 2 * edges_.size());
  }
  first_word_.resize(lanes);
  std::uint32_t** first_word = first_word_.data();
  const std::uint32_t* visit_count = visit_count_.data();
  const std::uint32_t tie_matters = detail_ == TieDetail::None ? 0 : ~std::uint32_t{0};
  starts_.resize(lanes);
  std::uint32_t* starts = starts_.data();
  std::uint32_t* const words = block.nodes.end();
  std::uint32_t* nodes = words;
  std::uint32_t* ties = block.ties.end();
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const Batch::Lane found = batch.lanes[lane];
    const std::uint32_t free_nodes = visit_count[lane] - found.rivals;
    const std::uint32_t tied = (found.last - found.rivals) & tie_matters;
    starts[lane] = static_cast<std::uint32_t>(nodes - words);
    if (tied == 0 && free_nodes > 0) [[likely]] {
      first_word[lane] = nodes;
      nodes += free_nodes;
      continue;
    }
    *nodes++ = kSeeTies;
    ties[0] = free_nodes - tied;
    ties[1] = tied;
    ties[2] = found.rivals;
    ties[3] = edge_count_[lane];
    first_word[lane] = ties + kTieHeadWords;
    ties += tie_record_words(ties);
  }
  block.nodes.resize(nodes - block.nodes.begin());
  block.ties.resize(ties - block.ties.begin());
  next_word_.clear();
  next_word_.append(first_word_);
  return words;
}

inline void BatchPacker::place_nodes(const Batch& batch) {
  std::uint32_t** next_word = next_word_.data();
  std::uint32_t* const* first_word = first_word_.data();
  const std::span<const Visit> visits = visits_of(batch);
  if (rival_.empty()) {
    for (const Visit visit : visits) *next_word[lane_of(visit)]++ = node_of(visit);
    return;
  }
  number_.resize(visits.size());
  std::uint32_t* number = number_.data();
  for (const Visit visit : visits) {
    const std::uint32_t lane = lane_of(visit);
    if (rival_.contains(node_of(visit))) [[unlikely]] {
      *number++ = visit_count_[lane] - batch.lanes[lane].rivals + rivals_placed_[lane]++;
    } else {
      *number++ = static_cast<std::uint32_t>(next_word[lane] - first_word[lane]);
      *next_word[lane]++ = node_of(visit);
    }
  }
}

// Backwards, because rules walk from the last level to the root.
inline void BatchPacker::place_edges(const Batch& batch) {
  for (auto step = edges_.rbegin(); step != edges_.rend(); ++step) {
    const TieEdge edge = *step;
    std::uint32_t*& next = next_word_[lane_of(batch.visits.data()[edge.to])];
    next[0] = number_[edge.from];
    next[1] = number_[edge.to];
    next += 2;
  }
}

}  // namespace tcim
