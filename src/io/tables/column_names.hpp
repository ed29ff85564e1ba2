// The names that headers and attributes use. docs/input.md lists them.
#pragma once

#include "io/bytes/words.hpp"

namespace tcim {

enum class Role { Source, Target, Probability, Weight, Direction, Time, Index, Node, Tie, Other };

// How surely a name means a role. A lower one wins.
enum class Naming {
  Plain,     // "source"
  Relation,  // "follower", which may also count followers
  Weak,      // "node1", which may also be a label
  Loose,     // "from_user_name", by one of its words
  None
};

using Names = std::span<const std::string_view>;

// In lower case, without spaces and punctuation: "From Node" and "from_node" are one name.
std::string plain_name(std::string_view name);

// Whether a word of the name is in the list: "Edge Weight" and "activationProb" each have two words.
bool has_word(std::string_view name, std::string_view list);

// How surely the name means the role, and then its place among the role's names.
std::pair<Naming, std::size_t> rank_as(Role role, std::string_view name);

inline bool names_a(Role role, std::string_view name, Naming least = Naming::Loose) {
  return rank_as(role, name).first <= least;
}

// The column whose name suits `role` best, unless a second is as loose.
std::optional<std::size_t> column_for(Role role, Names names, Naming least = Naming::Loose);

// The column that a user means by a number from 1, or by a name.
std::optional<std::size_t> find_column(std::string_view wanted, Names names, std::size_t width);

bool is_column_name(std::string_view name);

inline bool is_total(std::string_view label) {
  return is_listed(plain_name(label), "total totals grandtotal sum");
}

bool names_both_ends(Names names, Naming least = Naming::Relation);

}  // namespace tcim
