#pragma once

#include <span>

#include "api/command.hpp"

namespace tcim {

struct Subcommand {
  const char* name;
  const char* summary;
  const char* examples;
  CommandResult (*run)(Command& command, const Context& context);  // All ranks run it, after the checks.
};

std::span<const Subcommand> subcommands();

// Loads the graph and selects. A job that is stopped too soon to save any work says how much time it needs.
CommandResult run_select(Command& command, const Context& context);

// The man page, in roff.
std::string manual_page();

}  // namespace tcim
