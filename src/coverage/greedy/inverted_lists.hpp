#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "base/buffer.hpp"

namespace tcim {

// For each candidate, the samples that hold it, in one flat array.
class InvertedLists {
 public:
  // `for_each_pair(add)` calls add(candidate, sample) for every pair. It is called twice.
  template <class ForEachPair>
  void build(std::uint32_t candidates, const ForEachPair& for_each_pair) {
    // Counted two places up and filled one place up, which leaves each list's start in its own place.
    starts_.assign(candidates + 2, 0);
    std::uint32_t* counts = starts_.data() + 2;
    for_each_pair([counts](std::uint32_t candidate, std::uint32_t) { ++counts[candidate]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    samples_.resize(starts_.back());
    std::uint32_t* next = starts_.data() + 1;
    std::uint32_t* samples = samples_.data();
    for_each_pair(
        [=](std::uint32_t candidate, std::uint32_t sample) { samples[next[candidate]++] = sample; });
  }

  std::span<const std::uint32_t> operator[](std::uint32_t candidate) const {
    return {samples_.data() + starts_[candidate], samples_.data() + starts_[candidate + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  Buffer<std::uint32_t> samples_;
};

}  // namespace tcim
