// The options that several commands take.
#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.hpp"

namespace tcim {

struct GraphInput {
  std::filesystem::path file;
  ReadOptions reading;

  // Puts GRAPH before `own` options, and the options for reading it after them.
  std::vector<Option> around(std::vector<Option> own);

  // For the commands that hold it.
  Option placement_option();
};

Option memory_option(std::optional<std::uint64_t>& memory);
Option seed_option(std::uint64_t& seed);

// Refuses a missing seed file before the graph is loaded. Does not consume a pipe. An empty path names no
// file.
void check_seed_file(const Context& context, const std::filesystem::path& file);
void check_table_file(const Context& context, const std::filesystem::path& file);

}  // namespace tcim
