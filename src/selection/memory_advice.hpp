// What a user can do about a selection that does not fit in memory.
#pragma once

#include <optional>
#include <string>

#include "selection/formulas.hpp"
#include "tcim/select.hpp"

namespace tcim {

// Without `bounds`, the caller fixed the number of samples.
std::string memory_advice_for_tcim(Guarantee guarantee, const std::optional<Bounds>& bounds,
                                   double samples_that_fit);

// A round with pools of this size has fitted; 0 if none has.
std::string memory_advice_for_opim(std::uint64_t pool_size);

}  // namespace tcim
