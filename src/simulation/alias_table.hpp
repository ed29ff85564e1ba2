#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/alias_method.hpp"

namespace tcim {

// A choice between two outcomes.
struct Slot {
  std::uint32_t threshold;  // the chance of the first, in units of 2^-32
  std::array<std::uint32_t, 2> outcomes;

  static Slot choosing(std::uint32_t outcome, double chance, std::uint32_t otherwise) {
    if (chance >= 1) return {0, {outcome, outcome}};
    return {static_cast<std::uint32_t>(chance * 0x1p32), {outcome, otherwise}};
  }

  // An index and not a branch, which no processor could predict.
  std::uint32_t pick(std::uint32_t random) const { return outcomes[random < threshold ? 0 : 1]; }
};

// Collects weighted outcomes, and lays them out so that a uniform slot's pick follows the weights.
class AliasBuilder {
 public:
  void add(std::uint32_t outcome, double weight) {
    outcomes_.push_back(outcome);
    weights_.push_back(weight);
  }

  // Fills one slot for each outcome added, and starts afresh. Some weight must be positive.
  void lay_out(std::span<Slot> slots);

 private:
  std::vector<std::uint32_t> outcomes_;
  std::vector<double> weights_;
  AliasMethod method_;
};

}  // namespace tcim
