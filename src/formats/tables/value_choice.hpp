// Which column or attribute gives the edges their probabilities or weights.
#pragma once

#include "formats/tables/columns.hpp"
#include "graph/read_options.hpp"

namespace tcim {

inline bool names_the_length(std::string_view attribute, const ReadOptions& options) {
  return reads_lengths(options) && plain_name(attribute) == plain_name(options.lengths);
}

inline bool names_a_value(std::string_view name) {
  return names_a(Role::Probability, name) || names_a(Role::Weight, name);
}

// A weight of 0 is no edge, whereas a probability of 0 is one.
inline bool names_a_weight(std::string_view name) {
  return names_a_value(name) && !names_a(Role::Probability, name);
}

// Returns a place in `candidates`, or refuses through `table`. `columns_for` spells the value of <<columns>>
// that would pick a candidate.
std::optional<std::size_t> choose_value(std::span<const Numbers> candidates, const ReadOptions& options,
                                        const Columns& table,
                                        const std::function<std::string(std::size_t)>& columns_for);

}  // namespace tcim
