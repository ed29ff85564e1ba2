// Which column of a table of edges holds what.
#pragma once

#include "formats/tables/value_choice.hpp"

namespace tcim {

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
