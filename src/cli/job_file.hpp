#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "cli/options.hpp"

namespace tcim {

// The text of each option that was given, by the option's name.
using OptionValues = std::map<std::string, std::string>;

// The options in the `content` of a TOML job file. A key is an option's name without its dashes; the keys
// stand at the top, or in a table named after a command, which other commands pass over.
OptionValues parse_job_file(const std::filesystem::path& file, const std::string& content,
                            const CommandSpec& command, const std::set<std::string>& all_commands);

}  // namespace tcim
