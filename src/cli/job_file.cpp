#include "cli/command_line.hpp"

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>

#include "base/text.hpp"

namespace tcim {
namespace {

// "--seeds-out", "seeds_out" and "SEEDS-OUT" are one key.
std::string key_of(std::string_view name) {
  std::string key = lower_case(without_dashes(name));
  std::replace(key.begin(), key.end(), '-', '_');
  return key == "scenario" ? "scenarios" : key;
}

std::string text_in(const toml::node& value) {
  if (const auto* text = value.as_string()) return text->get();
  if (const auto* whole = value.as_integer()) return std::to_string(whole->get());
  if (const auto* real = value.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* truth = value.as_boolean()) return truth->get() ? "yes" : "no";
  if (!value.is_array()) refuse("this is not an option's value; give text, a number, true or false");
  std::string joined;
  for (const toml::node& element : *value.as_array())
    joined += (joined.empty() ? "" : ",") + text_in(element);
  return joined;
}

std::vector<std::string> texts_in(const std::filesystem::path& file, const toml::node& value,
                                  const Option& option) {
  std::vector<std::string> texts{text_in(value)};
  if (value.is_array() && option.has(AddsUp) && !texts[0].empty()) {
    texts.clear();
    for (const toml::node& element : *value.as_array()) texts.push_back(text_in(element));
  }
  for (std::string& text : texts) {
    if (option.means_none(text)) continue;
    if (option.takes_path() && text != "-" && !text.empty()) text = file.parent_path() / text;
    option.parse(text,
                 fmt::format("{} '{}'", flag_of(option), text));  // Only here can an error name the line.
  }
  return texts;
}

void take_entry(const std::filesystem::path& file, std::string_view key, const toml::node& value,
                const char* command, const OptionTable& options, OptionTexts& texts) {
  const Option* const option = options.find(key_of(key));
  if (option == nullptr || option->name == "config") {
    refuse(
        "the key '{}' is unknown; 'tcim {} --help' lists the options, and another command's go in a table "
        "such as [select]",
        key, command);
  }
  const bool is_flag = option->kind == Kind::Flag;
  if (is_flag && !value.is_boolean()) refuse("'{}' is a switch; give true or false", key);
  if (!texts.emplace(key_of(key), texts_in(file, value, *option)).second)
    refuse("'{}' is there twice, in two spellings; keep one", key);
}

// Two commands that write one file would replace each other's results.
void check_own_outputs(const std::filesystem::path& file, const toml::table& top, const char* command,
                       const OptionTable& options, const OptionTexts& texts) {
  for (const Subcommand& other : subcommands()) {
    const toml::table* const table = top[other.name].as_table();
    if (table == nullptr || other.name == std::string_view(command)) continue;
    for (const auto& [key, value] : *table) {
      const Option* const theirs = all_options().find(key_of(key.str()));
      if (theirs == nullptr || theirs->kind != Kind::OutputFile || !value.is_string()) continue;
      const std::filesystem::path written = (file.parent_path() / text_in(value)).lexically_normal();
      for (const auto& [name, given] : texts) {
        if (options.find(name)->kind != Kind::OutputFile || std::filesystem::is_other(written) ||
            std::filesystem::path(given[0]).lexically_normal() != written)
          continue;
        refuse("{}:{}: both {} and {} would write {}; give each a file of its own", file.string(),
               key.source().begin.line, command, other.name, written.string());
      }
    }
  }
}

}  // namespace

OptionTexts parse_job_file(const std::filesystem::path& file, const std::string& content, const char* command,
                           const OptionTable& options) {
  // Each dot in a key is one more level of the parser's recursion.
  constexpr std::ptrdiff_t kMostDots = 4096;
  if (std::ranges::count(content, '.') > kMostDots)
    refuse("{}: a job file may hold {} dots at most; put long lists in files of their own", file.string(),
           with_commas(kMostDots));
  toml::table top;
  try {
    top = toml::parse(content);
  } catch (const toml::parse_error& error) {
    refuse(
        "{}:{}: {}; a job file is TOML in UTF-8, with text and file names in quotes, and lines such as k = "
        "50 and model = \"wave\"",
        file.string(), error.source().begin.line, error.description());
  }
  OptionTexts texts;
  for (const toml::table* table : {&top, top[command].as_table()}) {
    if (table == nullptr) continue;
    OptionTexts own;
    for (const auto& [key, value] : *table) {
      const bool names_a_command = std::ranges::count(subcommands(), key.str(), &Subcommand::name) > 0;
      if (table == &top && value.is_table() && names_a_command) continue;
      try {
        take_entry(file, key.str(), value, command, options, own);
      } catch (const InputError& error) {
        refuse("{}:{}: {}", file.string(), key.source().begin.line, error.spelled(as_flag));
      }
    }
    // A command's table overrides the top, but exclusions add up.
    own.merge(texts);
    if (texts.contains("exclude")) std::ranges::copy(texts["exclude"], std::back_inserter(own["exclude"]));
    texts = std::move(own);
  }
  check_own_outputs(file, top, command, options, texts);
  return texts;
}

}  // namespace tcim
