#pragma once

#include "base/simd.hpp"
#include "graph/node_set.hpp"
#include "sampling/sample_block.hpp"

namespace tcim {

// Stands after the last sample of a filtered list.
inline constexpr std::uint32_t kNothingLeft = word::as_first(kMostNodes);

// Leaves in `found` the candidates among `words`, laid out like SampleBlock::nodes. A sample with none
// vanishes.
inline void filter(std::span<const std::uint32_t> words, const NodeSet& candidates,
                   Buffer<std::uint32_t>& found) {
  found.resize(words.size() + 1);
  std::uint32_t* next = found.data();
  const NodeId no_node = candidates.graph_nodes();
  bool new_sample = false;
  // Most words are passed over, so 64 at a time are first reduced to a bit mask.
  for (std::size_t first = 0; first < words.size(); first += 64) {
    const std::span<const std::uint32_t> run =
        words.subspan(first, std::min<std::size_t>(64, words.size() - first));
    std::uint64_t hits = 0;
    std::uint64_t starts = 0;
    for (std::uint64_t i = 0; i < run.size(); ++i) {
      hits |= candidates.bit(word::node_or_none(run[i], no_node)) << i;
      starts |= std::uint64_t{word::is_first(run[i])} << i;
    }
    for (; hits != 0; hits &= hits - 1) {
      const std::uint64_t up_to_hit = hits ^ (hits - 1);
      new_sample |= (starts & up_to_hit) != 0;
      *next++ = word::as_first(run[std::countr_zero(hits)], std::exchange(new_sample, false));
      starts &= ~up_to_hit;
    }
    new_sample |= starts != 0;
  }
  *next = kNothingLeft;
  found.resize(next - found.data());
}

// Calls visit(found) with the filtered samples, a few whole ones at a time, so that `scratch` stays in cache.
template <class Visit>
void for_each_filtered_part(std::span<const std::uint32_t> samples, const NodeSet& candidates,
                            Buffer<std::uint32_t>& scratch, const Visit& visit) {
  constexpr std::size_t kPartWords = 16384;
  while (!samples.empty()) {
    std::size_t size = std::min(kPartWords, samples.size());
    while (size < samples.size() && !word::is_first(samples[size])) ++size;
    with_simd([&] {
      filter(samples.first(size), candidates, scratch);
      visit(std::span<const std::uint32_t>(scratch));
    });
    samples = samples.subspan(size);
  }
}

}  // namespace tcim
