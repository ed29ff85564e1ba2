// Which column of a table of edges, or which attribute, holds what.
#pragma once

#include "graph/read_options.hpp"
#include "io/tables/columns.hpp"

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

struct EdgeColumns {
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> value;
  std::optional<std::size_t> length;
  std::optional<std::size_t> direction;  // Gephi's Type
  std::optional<std::size_t> tie;        // A row with 0, false or nothing there is no edge.
  std::string value_name;                // This comes from the header, or is that of the attribute.
  bool in_attributes = false;            // The value and the length are in NetworkX's {'weight': 0.5}.
  bool skips_zeros = false;
  char decimal_mark = 0;  // It is 0 if no cell shows it.
};

// Finds what options.columns leaves out or leaves empty, and refuses where the table allows several readings.
EdgeColumns find_edge_columns(const Columns& table, const ReadOptions& options);

// The value of <<columns>> that gives these ends, and the same probabilities as `found`.
std::string spell_columns(const Columns& table, const EdgeColumns& found);

// Whether the label splits into nodes, as "ash|oak" may.
bool may_be_a_list(std::string_view label, const std::function<bool(std::string_view)>& is_node);

}  // namespace tcim
