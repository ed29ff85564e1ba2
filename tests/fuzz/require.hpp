#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace tcim {

inline void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken: %s\n", promise);
  std::abort();
}

inline void require_one_line(std::string_view message) {
  require(message.find_first_of("\r\n") == std::string_view::npos, "a message is one line");
}

}  // namespace tcim
