#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tcim {

// The items of a flat list as Python prints one: ['ash', 'oak'], (1, 2), {3}, [1 2 3] or
// array([np.int64(1)]). Nothing if the text is none.
std::optional<std::vector<std::string>> parse_printed_list(std::string_view text);

}  // namespace tcim
