// Wording for messages and reports.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tcim/error.hpp"

// Up to fmt 10, this header has fmt::format and is far quicker to compile.
#if FMT_VERSION >= 110000
#include <fmt/format.h>
#endif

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

// An estimate ends at the second digit of its standard error: "4.4", and "4.4 ± 1.8".
std::string rounded_by(double amount, double error);
std::string with_error(double amount, double error);

// "1.5 GiB"
std::string in_bytes(double bytes);

// "0.25 s", "3.5 min", "2.0 h"
std::string in_time(double seconds);

// Each on a line of its own, as in a seed file.
std::string as_lines(std::span<const std::string> texts);

// Changes ASCII letters alone, whatever the locale.
std::string lower_case(std::string_view text);

// Writes "\x1b" or "\u202e" for each control character that a terminal would act on. Keeps tabs and newlines.
std::string escaped(std::string_view text);

// Where one part file begins, in a text that was joined from several.
struct PartStart {
  std::string file;
  std::uint64_t lines_before;
};
using PartStarts = std::vector<PartStart>;

struct FileLine {
  std::string_view file;
  std::uint64_t line;

  std::string text() const { return fmt::format("{}, line {}", file, line); }
};

// Finds the part that holds a line of the joined text, and the line's number in that part. Without parts, it
// is the same line of the file `name`.
FileLine locate_line(std::string_view name, const PartStarts& parts, std::uint64_t line);

// What errno says.
std::string system_reason();

// Only a front end knows how an option is spelled. So a message marks one as <<max_samples>> or
// <<probability=column>>, by its field's name, and the marks are replaced on the way out of the library.
// This does so, and escapes what a quoted label could make a terminal do. An empty `spelling` gives the
// words of C++.
std::string spell_options(std::string_view message, const Spelling& spelling);

// The Spelling that leaves each mark as it was.
std::string as_mark(std::string_view option, std::string_view value);

// A stop that came before any new work was saved. Resuming with the same time limit would get no further.
struct StoppedTooSoon : Stopped {
  using Stopped::Stopped;
};

}  // namespace tcim
