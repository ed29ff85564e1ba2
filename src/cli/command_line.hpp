// From the words of the command line and of a job file to a command and its options.
#pragma once

#include <cctype>

#include "api/command.hpp"

namespace tcim {

// The texts that were given for each option, by the option's name.
using OptionTexts = std::map<std::string, std::vector<std::string>, std::less<>>;

// "--epsilon" gives "epsilon".
inline std::string_view without_dashes(std::string_view name) {
  return name.substr(std::min(name.find_first_not_of('-'), name.size()));
}

// The Spelling of the command line.
inline std::string as_flag(std::string_view option, std::string_view value) {
  if (option == "directed") return value == "false" ? "--undirected" : "--directed";
  if (option == "reverse") return "--reverse";
  if (option == "scenarios") option = "scenario";
  if (option == "rival_chances") return "chances in --rival";
  if (value == "true" || value == "false") value = value == "true" ? "yes" : "no";
  std::string flag = (option.size() == 1 ? "-" : "--") + std::string(option);
  std::replace(flag.begin(), flag.end(), '_', '-');
  return value.empty() ? flag : fmt::format("{} {}", flag, value);
}

// Such as "--max-samples", "-k", or "GRAPH" for a positional argument.
inline std::string flag_of(const Option& option) {
  if (!option.has(Positional)) return as_flag(option.name, "");
  std::string name(option.name);
  for (char& letter : name) letter = static_cast<char>(std::toupper(letter));
  return name;
}

// What stands for the value in the help, such as "FILE" or "spread|block".
inline std::string placeholder_of(const Option& option) {
  if (!option.rules.placeholder.empty()) return std::string(option.rules.placeholder);
  if (!option.choices.empty()) return fmt::format("{}", fmt::join(option.choices, "|"));
  if (option.takes_path()) return option.kind == Kind::Folder ? "DIR" : "FILE";
  return option.kind == Kind::Flag    ? ""
         : option.kind == Kind::Count ? "N"
         : option.kind == Kind::Size  ? "SIZE"
                                      : "X";
}

inline std::string help_of(const Option& option) {
  const bool shows_layout = option.kind == Kind::Nodes && option.has(AlwaysInJson);
  return spell_options(option.full_help(), as_flag) +
         (shows_layout ? ": labels, one per line, or the JSON of a select" : "");
}

// Refuses a bad text in the words of the command line.
inline void give_text(Option& option, const std::string& text) {
  option.give_text(text, fmt::format("{} '{}'", flag_of(option), text));
}

struct Subcommand {
  const char* name;
  const char* summary;
  const char* examples;
  CommandResult (*run)(Command& command, const Context& context);  // All ranks run it, after the checks.
};

std::span<const Subcommand> subcommands();

// The man page, in roff.
std::string manual_page();

struct CommandLine {
  std::string text_to_show;  // For --help and --version, which need nothing more.
  const Subcommand* command = nullptr;
  OptionTexts texts;
};

// Sorts the words into a command and the texts of its options, with CLI11. It parses no value yet.
CommandLine parse_command_line(int argc, const char* const* argv);

// The options in the `content` of a TOML job file. A key is an option's name without its dashes; the keys
// stand at the top, or in a table named after a command, which other commands pass over.
OptionTexts parse_job_file(const std::filesystem::path& file, const std::string& content, const char* command,
                           const OptionTable& options);

}  // namespace tcim
