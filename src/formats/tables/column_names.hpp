// The names that header rows and attributes use. docs/input.md lists them.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "formats/bytes/text_input.hpp"
#include "graph/read_options.hpp"

namespace tcim {

enum class Role { Source, Target, Probability, Weight, Direction, Time, Index, Node, Tie, Chosen, Other };

// In lower case, without spaces and punctuation: "From Node" and "from_node" are one name.
std::string plain_name(std::string_view name);

// How well `name` suits `role`, 0 being the best; nothing if it does not.
std::optional<std::size_t> rank_as(Role role, std::string_view name);

// Whether a word of the name is in the list: "Edge Weight" and "activationProb" each have two words.
bool has_word(std::string_view name, std::string_view list);

// The column whose name suits `role` best, wherever it stands.
std::optional<std::size_t> column_for(Role role, std::span<const std::string_view> names);

// The column that a user means by a number from 1, or by a name.
std::optional<std::size_t> find_column(std::string_view wanted, std::span<const std::string_view> names,
                                       std::size_t width);

// Whether the name, such as "follower", says who influences whom. Such edges are often listed the other way.
bool names_a_relation(std::string_view name);

inline bool names_the_length(std::string_view attribute, const ReadOptions& options) {
  return reads_lengths(options) && plain_name(attribute) == plain_name(options.lengths);
}

bool is_column_name(std::string_view name);

// Whether the row names a source and a target in words that are hardly labels: "from,to", but not "v1,v2".
bool names_both_ends(std::span<const std::string_view> names);

// How well an edge's attribute serves as its value, 0 being the best; nothing if it is an id or a time. If
// `wanted` is not empty, no other attribute serves.
std::optional<std::size_t> rank_as_value(std::string_view name, std::string_view wanted);

// Picks the attribute that gives the edges their values, in formats whose edges name their attributes.
class ValueChoice {
 public:
  // If `wanted` is not empty, no other attribute serves.
  explicit ValueChoice(std::string_view wanted) : wanted_(wanted) {}

  // An attribute that holds a number. Says whether it is the best so far.
  bool offer(std::string_view name);

  std::optional<std::string_view> best() const;

  // Warns if other attributes were passed over. `ends` is the start of the value of <<columns>> to suggest.
  void say_guess(const TextInput& input, std::string_view ends) const;

 private:
  std::string wanted_;
  std::set<std::pair<std::size_t, std::string>> leaders_;  // by rank, then by name
};

}  // namespace tcim
