#include "problem/timing.hpp"

#include "base/text.hpp"

namespace tcim {

Timing Timing::of(const LengthScale& lengths, std::optional<double> deadline, double head_start) {
  const DecimalUnit unit = lengths.unit();
  Timing timing{.head_start = head_start, .deadline = deadline};
  timing.has_lengths = lengths.shortest != lengths.longest;
  const std::uint32_t units = lengths.exists() && !timing.has_lengths ? lengths.shortest : 1;
  timing.step = unit.times(units);

  const __int128_t step = DecimalUnit::kParts * units;
  const __int128_t start = unit.parts_in(head_start);
  if (start == DecimalUnit::kMostParts)
    refuse("<<head_start={}>> is out of all proportion to the edges' lengths; give a shorter one",
           head_start);
  const bool has_fraction = start % step > 0;
  timing.start = static_cast<std::uint64_t>(2 * (start / step)) + (has_fraction ? 1 : 0);
  if (!deadline) return timing;
  const __int128_t end = unit.parts_in(*deadline);
  timing.last =
      static_cast<std::uint64_t>(2 * (end / step)) + (has_fraction && start % step <= end % step ? 1 : 0);
  return timing;
}

}  // namespace tcim
