#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>

#include "base/text.hpp"
#include "cluster/launch.hpp"
#include "storage/hdf5_types.hpp"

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
      parser->add_option_function<std::string>(name, keep, help)->type_name(option.value_name);
    }
  }
}

}  // namespace

CommandLine parse_command_line(std::span<const CommandSpec> commands, int argc, const char* const* argv) {
  CommandLine line;
  CLI::App app(kSummary, "tcim");
  app.footer(kExamples);
  app.require_subcommand(0, 1);
  // So that a script can put its own options after the caller's.
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.set_version_flag("--version", fmt::format("tcim {}, built with {} and parallel {}", TCIM_VERSION,
                                                mpi_version(), hdf5_version()));
  for (const CommandSpec& command : commands) declare(app, command, line.values);
  const auto help_hint = [&] {
    return app.get_subcommands().empty()
               ? "tcim --help"
               : fmt::format("tcim {} --help", app.get_subcommands()[0]->get_name());
  };
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    line.text_to_show = app.help();
    return line;
  } catch (const CLI::CallForVersion& version) {
    line.text_to_show = std::string(version.what()) + '\n';
    return line;
  } catch (const CLI::ParseError& error) {
    refuse("{}; see '{}'", error.what(), help_hint());
  }
  if (app.get_subcommands().empty())
    refuse("no command is given, such as select or evaluate; see '{}'", help_hint());
  while (!app.got_subcommand(commands[line.command].name)) ++line.command;
  return line;
}

}  // namespace tcim
