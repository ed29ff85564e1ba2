#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/bytes/text_input.hpp"

namespace tcim {

// The job that picked some seeds, as its JSON has it.
struct PickedFor {
  std::uint64_t nodes;
  std::uint64_t edges;
  std::string probability_rule;
  std::string model;
  std::vector<std::string> rival;  // in label order
  bool blocks;
  bool has_own;
  bool has_values;
  bool has_lengths;
  std::optional<double> deadline;
  double head_start;
  bool by_threshold;
};

struct JsonSeeds {
  std::vector<std::string> labels;
  std::optional<PickedFor> picked_for;
};

// The `seeds` of the JSON that `select` wrote, or the items of a bare list, in JSON or as Python prints one.
JsonSeeds read_json_seeds(TextInput& input);

}  // namespace tcim
