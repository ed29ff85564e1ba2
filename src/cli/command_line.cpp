#include "cli/command_line.hpp"

#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "base/text.hpp"
#include "tcim/launch.hpp"

namespace tcim {
namespace {

constexpr const char* kSummary =
    "Picks the seeds that win the most of a network in which a rival has seeded already.";

constexpr const char* kExamples = R"(Examples:
  tcim generate graph.txt --nodes 100000 --edges 1000000
  tcim select graph.txt -k 50 --seeds-out rival.txt
  mpirun -n 4 tcim select graph.txt -k 50 --rival rival.txt --seeds-out ours.txt
  tcim evaluate graph.txt --seeds ours.txt --rival rival.txt

'tcim COMMAND --help' lists a command's options.
Exit status: 0 done; 1 failed while running; 2 bad usage or input; 75 stopped, with a checkpoint.)";

void declare(CLI::App& app, const CommandSpec& command, OptionValues& values) {
  CLI::App* parser = app.add_subcommand(command.name, command.summary);
  parser->footer("Examples:\n" + command.examples);
  for (const Option& option : command.options) {
    const std::string name = option.name;
    // A job file may give what is required, so CLI11 is not asked to insist.
    const std::string help = option.help + (option.required ? " (required)" : "");
    if (option.role == Option::Role::Flag) {
      parser->add_flag_callback(
          name, [&values, name] { values[name] = ""; }, help);
    } else {
      const auto keep = [&values, name](const std::string& text) { values[name] = text; };
      const std::string names = option.short_name.empty() ? name : option.short_name + "," + name;
      parser->add_option_function<std::string>(names, keep, help)->type_name(option.value_name);
    }
  }
}

bool begin_alike(std::string_view known, std::string_view typed) {
  return known.starts_with(typed.substr(0, 3));
}

[[noreturn]] void refuse_command(std::span<const CommandSpec> commands, std::span<const std::string> words) {
  if (words.empty() || words[0].starts_with('-'))
    refuse("no command is given, such as select or evaluate; see 'tcim --help'");
  if (words[0] == "plot") refuse("pictures are drawn by tcim-plot, which in a checkout is jobs/plot.py");
  std::vector<std::string> names;
  for (const CommandSpec& command : commands) names.push_back(command.name);
  refuse("'{}' is not a command; give one of {}", words[0], fmt::join(names, ", "));
}

// The value of an unknown option passes for an argument, so the option is the one to blame.
void refuse_extras(const CommandSpec& command, std::vector<std::string> extras) {
  std::erase(extras, "--");
  if (extras.empty()) return;
  const auto unknown = std::find_if(extras.begin(), extras.end(), [](const std::string& word) {
    return word.starts_with('-') && !without_dashes(word).empty();
  });
  if (unknown == extras.end())
    refuse(
        "'{}' is one argument too many; other files follow an option, as in --rival FILE; see 'tcim {} "
        "--help'",
        extras[0], command.name);
  const std::string name = unknown->substr(0, unknown->find('='));
  std::string near;
  for (const Option& option : command.options) {
    if (option.name.starts_with('-') && begin_alike(without_dashes(option.name), without_dashes(name)))
      near += "try " + option.name + ", or ";
  }
  refuse("{} is not an option of {}; {}see 'tcim {} --help'", name, command.name, near, command.name);
}

// CLI11 would take the next option for the value that was left out.
void refuse_lost_values(const CommandSpec& command, std::span<const char* const> words) {
  const auto option_called = [&](std::string_view word) {
    return std::find_if(command.options.begin(), command.options.end(), [&](const Option& option) {
      return word.starts_with('-') && (option.name == word || option.short_name == word);
    });
  };
  for (std::size_t i = 0; i + 1 < words.size() && words[i] != std::string_view("--"); ++i) {
    const auto option = option_called(words[i]);
    const std::string_view next = words[i + 1];
    if (option == command.options.end() || option->role == Option::Role::Flag) continue;
    if (next.starts_with("--") || option_called(next) != command.options.end()) {
      refuse("{0} needs a value, but {1} follows it; give it one, or write {2}={1} if that is the value",
             words[i], next, option->name);
    }
  }
}

}  // namespace

CommandLine parse_command_line(std::span<const CommandSpec> commands, int argc, const char* const* argv) {
  CommandLine line;
  CLI::App app(kSummary, "tcim");
  app.footer(kExamples);
  app.require_subcommand(0, 1);
  app.allow_extras();  // CLI11 would list them backwards, and offer no remedy.
  // So that a script can put its own options after the caller's.
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.set_version_flag("--version", build_description());
  for (const CommandSpec& command : commands) declare(app, command, line.values);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    line.text_to_show = app.help();
    return line;
  } catch (const CLI::CallForVersion& version) {
    line.text_to_show = std::string(version.what()) + '\n';
    return line;
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> given = app.get_subcommands();
    refuse("{}; see 'tcim {}--help'", error.what(), given.empty() ? "" : given[0]->get_name() + ' ');
  }
  if (app.get_subcommands().empty()) refuse_command(commands, app.remaining());
  while (!app.got_subcommand(commands[line.command].name)) ++line.command;
  refuse_lost_values(commands[line.command], std::span(argv, argc));
  refuse_extras(commands[line.command], app.remaining(true));
  return line;
}

}  // namespace tcim
