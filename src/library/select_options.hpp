#pragma once

#include "tcim/select.hpp"

namespace tcim {

// Refuses values out of range and options that exclude each other. Needs no graph.
void check_values(const SelectOptions& options);

}  // namespace tcim
