// Picks the attribute that gives the edges their values, in formats whose edges name their attributes.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "formats/bytes/text_input.hpp"

namespace tcim {

class ValueChoice {
 public:
  // If `wanted` is not empty, no other attribute serves.
  explicit ValueChoice(std::string_view wanted) : wanted_(wanted) {}

  // An attribute that holds a number. Says whether it is the best so far.
  bool offer(std::string_view name);

  std::optional<std::string_view> best() const;

  // Says so if others were passed over. `ends` is how the option that picks one begins.
  void say_guess(const TextInput& input, std::string_view ends) const;

 private:
  std::string wanted_;
  std::set<std::pair<std::size_t, std::string>> leaders_;  // by rank, then by name
};

}  // namespace tcim
