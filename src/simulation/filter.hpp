#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace tcim {

// Calls `act(i)` for each i below `count` for which `holds(i)`. The tests come first, 64 at a time, so that
// they cost no mispredicted branch and none has to wait for the one before.
template <class Test, class Action>
void for_each_where(std::size_t count, const Test& holds, const Action& act) {
  for (std::size_t first = 0; first < count; first += 64) {
    const std::size_t size = std::min<std::size_t>(64, count - first);
    std::uint64_t passed = 0;
    for (std::size_t i = 0; i < size; ++i) passed |= static_cast<std::uint64_t>(holds(first + i)) << i;
    for (; passed != 0; passed &= passed - 1) act(first + std::countr_zero(passed));
  }
}

}  // namespace tcim
