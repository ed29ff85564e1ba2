// Walker's alias method, built as Vose does (IEEE TSE 1991): one look-up draws from any list of weights.
#pragma once

#include <cstdint>
#include <span>

#include "base/buffer.hpp"

namespace tcim {

// Keeps its work lists, so that many small tables cost no allocation.
class AliasMethod {
 public:
  // `weights` must have a mean of 1, and are overwritten. Calls set_alias(place, chance, alias) for each
  // place that keeps a uniform draw with that chance and otherwise yields `alias`. Other places always keep
  // it.
  template <class SetAlias>
  void pair_up(std::span<double> weights, const SetAlias& set_alias) {
    light_.resize(weights.size());
    heavy_.resize(weights.size());
    std::size_t lights = 0;
    std::size_t heavies = 0;
    // Each place is written to both lists and counted in one, which avoids an unpredictable branch.
    for (std::uint32_t place = 0; place < weights.size(); ++place) {
      light_[lights] = heavy_[heavies] = place;
      lights += weights[place] < 1 ? 1 : 0;
      heavies = place + 1 - lights;
    }
    // What is left over in either list weighs 1 but for rounding.
    for (std::size_t light = 0, heavy = 0; light < lights && heavy < heavies; ++light) {
      const std::uint32_t small = light_[light];
      const std::uint32_t large = heavy_[heavy];
      set_alias(small, weights[small], large);
      weights[large] -= 1 - weights[small];
      if (weights[large] < 1) light_[lights++] = heavy_[heavy++];
    }
  }

 private:
  Buffer<std::uint32_t> light_;
  Buffer<std::uint32_t> heavy_;
};

}  // namespace tcim
