#pragma once

#include <string_view>

#include "formats/bytes/text_input.hpp"

namespace tcim {

// The format's name, as ReadOptions::format has it: by content, and by the file's name where content cannot
// tell. Refuses text that is known to be none of them. Consumes nothing.
std::string_view detect_format(TextInput& input);

}  // namespace tcim
