// How the program writes its options.
#pragma once

#include <map>

#include "api/options/option.hpp"

namespace tcim {

// The texts that were given for each option, by the option's name.
using OptionTexts = std::map<std::string, std::vector<std::string>, std::less<>>;

// "--epsilon" gives "epsilon".
std::string_view without_dashes(std::string_view name);

// The Spelling of the command line.
std::string as_flag(std::string_view option, std::string_view value);

// Such as "--max-samples", "-k", or "GRAPH" for a positional argument.
std::string flag_of(const Option& option);

// What stands for the value in the help, such as "FILE" or "spread|block".
std::string placeholder_of(const Option& option);

std::string help_of(const Option& option);

// Refuses a bad text in the words of the command line.
void give_text(Option& option, const std::string& text);

}  // namespace tcim
