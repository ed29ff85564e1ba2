// Options in plain terms. Values are parsed here, strictly, and not by CLI11, which reads 010 as 8, wraps -1
// and lets nan through.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace tcim {

struct Option {
  enum class Role { Value, Flag, InputPath, OutputFile, OutputFolder };

  std::string name;        // "--epsilon", "-k", or "GRAPH" for a positional argument
  std::string value_name;  // shown in --help: "N", "FILE"
  std::string help;
  std::function<void(const std::string&)> take;
  Role role = Role::Value;
  bool required = false;
  std::string short_name{};  // "-o"

  Option&& or_short(const char* letter) && {
    short_name = letter;
    return std::move(*this);
  }

  Option&& require() && {
    required = true;
    return std::move(*this);
  }
};

inline std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

struct CommandSpec {
  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Option> options;
};

// The names of the options that the command line or the job file gave.
using GivenOptions = std::set<std::string>;

// "--epsilon" gives "epsilon".
std::string_view without_dashes(std::string_view name);

// The Spelling of the command line.
std::string as_flag(std::string_view option, std::string_view value);

// Each refuses bad `text` in the name of `option`.
std::uint64_t parse_count(const std::string& option, const std::string& text);
double parse_number(const std::string& option, const std::string& text);
std::uint64_t parse_size(const std::string& option, const std::string& text);

// `target` may be a std::optional.
template <class Target>
Option count_option(const std::string& name, Target& target, const std::string& help) {
  return {name, "N", help, [name, &target](const std::string& text) { target = parse_count(name, text); }};
}

template <class Target>
Option number_option(const std::string& name, const std::string& value_name, Target& target,
                     const std::string& help) {
  return {name, value_name, help,
          [name, &target](const std::string& text) { target = parse_number(name, text); }};
}

Option flag_option(const std::string& name, bool& target, const std::string& help);

// `choices` is written "a|b|c". They may be typed in any letter case; `take` gets lower case.
Option choice_option(const std::string& name, const std::string& choices,
                     const std::function<void(const std::string&)>& take, const std::string& help);

// In a job file, a relative path starts at that file. An OutputFile is checked before the command runs.
Option path_option(const std::string& name, Option::Role role, std::filesystem::path& target,
                   const std::string& help);

}  // namespace tcim
