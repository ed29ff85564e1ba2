#pragma once

#include "cli/flags.hpp"
#include "cli/subcommands.hpp"

namespace tcim {

struct CommandLine {
  std::string text_to_show;  // For --help and --version, which need nothing more.
  const Subcommand* command = nullptr;
  OptionTexts texts;
};

// Sorts the words into a command and the texts of its options, with CLI11. It parses no value yet.
CommandLine parse_command_line(int argc, const char* const* argv);

}  // namespace tcim
