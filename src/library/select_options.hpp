#pragma once

#include "tcim/select.hpp"

namespace tcim {

inline bool is_baseline(Algorithm algorithm) {
  return algorithm != Algorithm::Tcim && algorithm != Algorithm::Opim;
}

// Refuses values out of range and options that exclude each other. Needs no graph.
void check_select_options(const SelectOptions& options);

}  // namespace tcim
