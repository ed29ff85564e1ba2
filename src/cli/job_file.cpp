#include "cli/job_file.hpp"

#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>

#include "base/text.hpp"

namespace tcim {
namespace {

// "--seeds-out", "seeds_out" and "SEEDS-OUT" are one key.
std::string key_of(std::string_view name) {
  std::string key = lower_case(without_dashes(name));
  std::replace(key.begin(), key.end(), '_', '-');
  return key;
}

std::string text_of(const toml::node& value) {
  if (const auto* text = value.as_string()) return text->get();
  if (const auto* whole = value.as_integer()) return std::to_string(whole->get());
  if (const auto* real = value.as_floating_point()) return fmt::format("{}", real->get());
  if (const auto* truth = value.as_boolean()) return truth->get() ? "yes" : "no";
  if (!value.is_array()) refuse("this is not an option's value; give text, a number, true or false");
  std::string joined;
  for (const toml::node& element : *value.as_array())
    joined += (joined.empty() ? "" : ",") + text_of(element);
  return joined;
}

void take_entry(const std::filesystem::path& file, std::string_view key, const toml::node& value,
                const CommandSpec& command, OptionValues& values) {
  const auto option = std::find_if(command.options.begin(), command.options.end(),
                                   [&](const Option& known) { return key_of(known.name) == key_of(key); });
  if (option == command.options.end() || option->name == "--config") {
    refuse(
        "the key '{}' is unknown; 'tcim {} --help' lists the options, and another command's go in a table "
        "such as [select]",
        key, command.name);
  }
  if (option->role == Option::Role::Flag) {
    if (!value.is_boolean()) refuse("'{}' is a switch; give true or false", key);
    values.erase(option->name);
    if (value.as_boolean()->get()) values[option->name] = "";
    return;
  }
  std::string text = text_of(value);
  if (option->role != Option::Role::Value && text != "-" && !text.empty()) text = file.parent_path() / text;
  // Only here is the line known. Should the command line give the option too, it is taken after this.
  option->take(text);
  values[option->name] = text;
}

}  // namespace

OptionValues parse_job_file(const std::filesystem::path& file, const std::string& content,
                            const CommandSpec& command, const std::set<std::string>& all_commands) {
  toml::table top;
  try {
    top = toml::parse(content);
  } catch (const toml::parse_error& error) {
    refuse(
        "{}:{}: {}; a job file is TOML in UTF-8, with text and file names in quotes, and lines such as k = "
        "50 and model = \"wave\"",
        file.string(), error.source().begin.line, error.description());
  }
  OptionValues values;
  for (const toml::table* table : {&top, top[command.name].as_table()}) {
    if (table == nullptr) continue;
    for (const auto& [key, value] : *table) {
      if (table == &top && value.is_table() && all_commands.contains(std::string(key.str()))) continue;
      try {
        take_entry(file, key.str(), value, command, values);
      } catch (const InputError& error) {
        refuse("{}:{}: {}", file.string(), key.source().begin.line, error.spelled(as_flag));
      }
    }
  }
  return values;
}

}  // namespace tcim
