#pragma once

#include <string>
#include <vector>

#include "formats/bytes/text_input.hpp"

namespace tcim {

struct JsonSeeds {
  std::vector<std::string> labels;
  std::string json;  // The whole text, if it states the parameters of a job.
};

// The `seeds` of the JSON that `select` wrote, or the items of a bare list, in JSON or as Python prints one.
JsonSeeds read_json_seeds(TextInput& input);

}  // namespace tcim
