#pragma once

#include <span>
#include <string>

#include "cli/job_file.hpp"
#include "cli/options.hpp"

namespace tcim {

struct CommandLine {
  std::string text_to_show;  // for --help and --version, which need nothing more
  std::size_t command = 0;
  OptionValues values;
};

// Sorts the words into a command and its options' texts, with CLI11. Takes no value yet.
CommandLine parse_command_line(std::span<const CommandSpec> commands, int argc, const char* const* argv);

}  // namespace tcim
