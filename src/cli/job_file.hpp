#pragma once

#include <filesystem>
#include <string>

#include "cli/flags.hpp"

namespace tcim {

// The options in the `content` of a TOML job file. A key is an option's name without its dashes; the keys
// stand at the top, or in a table named after a command, which other commands pass over.
OptionTexts parse_job_file(const std::filesystem::path& file, const std::string& content, const char* command,
                           const OptionTable& options);

}  // namespace tcim
