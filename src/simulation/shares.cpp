#include "simulation/shares.hpp"

#include <vector>

#include "base/text.hpp"

namespace tcim {

void check_runs(std::uint64_t runs) {
  constexpr std::uint64_t kMostRuns = kWholeNode - 1;
  if (runs == 0 || runs > kMostRuns) {
    refuse("<<runs={}>> is out of range; give from 1 to {} simulations", runs, with_commas(kMostRuns));
  }
}

// MPI has no 128-bit integers, so each total travels as four digits with room for their carries.
void sum_over_ranks(Cluster& cluster, std::span<Total> totals) {
  constexpr std::size_t kDigits = 4;
  std::vector<std::uint64_t> digits(totals.size() * kDigits);
  for (std::size_t i = 0; i < digits.size(); ++i) {
    digits[i] = static_cast<std::uint32_t>(totals[i / kDigits] >> (i % kDigits * 32));
  }
  cluster.sum(digits);
  std::fill(totals.begin(), totals.end(), 0);
  for (std::size_t i = 0; i < digits.size(); ++i)
    totals[i / kDigits] += Total{digits[i]} << (i % kDigits * 32);
}

}  // namespace tcim
