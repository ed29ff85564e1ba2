#include "cli/flags.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "base/option_words.hpp"

namespace tcim {

std::string_view without_dashes(std::string_view name) {
  return name.substr(std::min(name.find_first_not_of('-'), name.size()));
}

std::string as_flag(std::string_view option, std::string_view value) {
  if (option == "directed") return value == "false" ? "--undirected" : "--directed";
  if (option == "reverse") return "--reverse";
  if (option == "rival_chances") return "chances in --rival";
  if (value == "true" || value == "false") value = value == "true" ? "yes" : "no";
  std::string flag = (option.size() == 1 ? "-" : "--") + std::string(option);
  std::replace(flag.begin(), flag.end(), '_', '-');
  return value.empty() ? flag : fmt::format("{} {}", flag, value);
}

std::string flag_of(const Option& option) {
  if (!option.has(Positional)) return as_flag(option.name, "");
  std::string name(option.name);
  for (char& letter : name) letter = static_cast<char>(std::toupper(letter));
  return name;
}

std::string placeholder_of(const Option& option) {
  if (!option.rules.placeholder.empty()) return std::string(option.rules.placeholder);
  if (!option.choices.empty()) return fmt::format("{}", fmt::join(option.choices, "|"));
  if (option.takes_path()) return option.kind == Kind::Folder ? "DIR" : "FILE";
  return option.kind == Kind::Flag    ? ""
         : option.kind == Kind::Count ? "N"
         : option.kind == Kind::Size  ? "SIZE"
                                      : "X";
}

std::string help_of(const Option& option) {
  const bool shows_layout = option.kind == Kind::Nodes && option.has(AlwaysInJson);
  return spell_options(option.full_help(), as_flag) +
         (shows_layout ? ": labels, one per line, or the JSON of a select" : "");
}

void give_text(Option& option, const std::string& text) {
  option.give_text(text, fmt::format("{} '{}'", flag_of(option), text));
}

}  // namespace tcim
