// Python's view of the table of options.
#pragma once

#include <nanobind/nanobind.h>

#include <map>

#include "api/command.hpp"

namespace tcim::python {

// The name of each option's kind, by which Python checks the type of a keyword.
std::map<std::string, std::string> option_kinds();

// The keywords of a command, each with its help.
std::vector<std::pair<std::string, std::string>> option_help(const std::string& command);

// Gives the options the keywords whose types Python has checked. None leaves the default.
void give_keywords(OptionTable& options, const nanobind::dict& given);
Arguments arguments_from(std::string_view command, const nanobind::dict& given);

}  // namespace tcim::python
