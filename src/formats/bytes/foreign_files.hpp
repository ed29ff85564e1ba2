// Files that people mistake for a graph that tcim reads. Each is refused as what it is.
#pragma once

#include <string_view>

namespace tcim {

[[noreturn]] void refuse_workbook(std::string_view name);

// `start` is the first bytes, after unpacking.
void refuse_known_binary(std::string_view name, std::string_view start);

// `start` is the first text.
void refuse_known_text(std::string_view name, std::string_view start);

}  // namespace tcim
