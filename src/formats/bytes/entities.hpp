#pragma once

#include <string>
#include <string_view>

namespace tcim {

// Decodes "&uuml;", "&#252;" and "&#xFC;". What is no entity of HTML 4 stays as it is.
std::string without_entities(std::string_view text);

}  // namespace tcim
