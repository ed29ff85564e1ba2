#pragma once

#include <string>
#include <vector>

#include "formats/text_input.hpp"

namespace tcim {

// The `seeds` of the JSON that `select` wrote, or the items of a bare JSON list.
std::vector<std::string> read_json_seeds(TextInput& input);

}  // namespace tcim
