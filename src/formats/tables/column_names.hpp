// The names that header rows and attributes use. docs/input.md lists them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "graph/read_options.hpp"

namespace tcim {

enum class Role { Source, Target, Probability, Weight, Direction, Time, Index, Node, Other };

// In lower case, without spaces and punctuation: "From Node" and "from_node" are one name.
std::string plain_name(std::string_view name);

// How well `name` suits `role`, 0 being the best; nothing if it does not.
std::optional<std::size_t> rank_as(Role role, std::string_view name);

// The column whose name suits `role` best, wherever it stands.
std::optional<std::size_t> column_for(Role role, std::span<const std::string_view> names);

// Such as "follower": the name says who heeds whom, which is against the way that such edges are often drawn.
bool names_a_relation(std::string_view name);

inline bool names_the_length(std::string_view attribute, const ReadOptions& options) {
  return reads_lengths(options) && plain_name(attribute) == plain_name(options.lengths);
}

bool is_column_name(std::string_view name);

// Whether the row names a source and a target in words that are hardly labels: "from,to", but not "v1,v2".
bool names_both_ends(std::span<const std::string_view> names);

// How well an edge's attribute serves as its value, 0 being the best; nothing if it is an id. If `wanted` is
// not empty, no other attribute serves.
std::optional<std::size_t> rank_as_value(std::string_view name, std::string_view wanted);

}  // namespace tcim
