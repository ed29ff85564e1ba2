// Walker's alias method, built as Vose does (IEEE TSE 1991): one look-up draws from any list of weights.
#pragma once

#include <cstdint>
#include <span>

#include "base/buffer.hpp"

namespace tcim {

// Keeps its work lists, so that many small tables cost no allocation.
class AliasMethod {
 public:
  // `weights` have a mean of 1, and are used up. Calls share(place, chance, alias) for each place that keeps
  // a uniform draw only with that chance, and else passes it to `alias`. The other places always keep it.
  template <class Share>
  void pair_up(std::span<double> weights, const Share& share) {
    light_.resize(weights.size());
    heavy_.resize(weights.size());
    std::size_t lights = 0;
    std::size_t heavies = 0;
    // Written to both lists and kept in one, which spares a branch that nothing predicts.
    for (std::uint32_t place = 0; place < weights.size(); ++place) {
      light_[lights] = heavy_[heavies] = place;
      lights += weights[place] < 1 ? 1 : 0;
      heavies = place + 1 - lights;
    }
    // What is left over in either list weighs 1 but for rounding.
    for (std::size_t light = 0, heavy = 0; light < lights && heavy < heavies; ++light) {
      const std::uint32_t taker = light_[light];
      const std::uint32_t giver = heavy_[heavy];
      share(taker, weights[taker], giver);
      weights[giver] -= 1 - weights[taker];
      if (weights[giver] < 1) light_[lights++] = heavy_[heavy++];
    }
  }

 private:
  Buffer<std::uint32_t> light_;
  Buffer<std::uint32_t> heavy_;
};

}  // namespace tcim
