// Wording for messages and reports.
#pragma once

// Up to fmt 10, this header has fmt::format and is far quicker to compile.
#include <fmt/core.h>
#if FMT_VERSION >= 110000
#include <fmt/format.h>
#endif

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "tcim/error.hpp"

namespace tcim {

template <class... Arguments>
[[noreturn]] void refuse(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw InputError(fmt::format(message, std::forward<Arguments>(arguments)...));
}

template <class... Arguments>
[[noreturn]] void fail(fmt::format_string<Arguments...> message, Arguments&&... arguments) {
  throw RunError(fmt::format(message, std::forward<Arguments>(arguments)...));
}

// "1,234,567"
std::string with_commas(std::uint64_t count);

// "1 seed", "2,000 seeds"
std::string counted(std::uint64_t count, std::string_view noun);

// "1.5 GiB"
std::string in_bytes(double bytes);

// "0.25 s", "3.5 min", "2.0 h"
std::string in_time(double seconds);

// Each on a line of its own, as in a seed file.
std::string as_lines(std::span<const std::string> texts);

// Changes ASCII letters alone, whatever the locale.
std::string lower_case(std::string_view text);

// With "\x1b" or "\u202e" for each character that a terminal would obey and not show. Keeps tabs and line
// feeds.
std::string escaped(std::string_view text);

// What errno says.
std::string system_reason();

}  // namespace tcim
