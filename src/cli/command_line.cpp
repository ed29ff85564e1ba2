#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <set>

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

void declare(CLI::App* parser, const Subcommand& command, OptionTexts& texts) {
  parser->footer(std::string("Examples:\n") + command.examples);
  // A job file may give what is required, so CLI11 is not asked to insist.
  for (const Option& option : Command(command.name, FrontEnd::Program).options) {
    const auto keep = [&texts, name = std::string(option.name)](const std::string& text) {
      texts[name].push_back(text);
    };
    const std::string names = (option.name == "output" ? "-o," : "") + flag_of(option);
    if (option.kind == Kind::Flag) {
      parser->add_flag(names)->description(help_of(option))->each(keep);
    } else {
      parser->add_option(names, CLI::callback_t(), help_of(option))
          ->each(keep)
          ->type_name(placeholder_of(option));
    }
  }
}

bool begin_alike(std::string_view known, std::string_view typed) {
  return known.starts_with(typed.substr(0, 3));
}

[[noreturn]] void refuse_command(std::span<const std::string> words) {
  if (words.empty() || words[0].starts_with('-'))
    refuse("no command is given, such as select or evaluate; see 'tcim --help'");
  if (words[0] == "plot") refuse("pictures are drawn by tcim-plot, which in a checkout is jobs/plot.py");
  std::vector<std::string> names;
  for (const Subcommand& command : subcommands()) names.emplace_back(command.name);
  refuse("'{}' is not a command; give one of {}", words[0], fmt::join(names, ", "));
}

// The value of an unknown option passes for an argument, so the option is the one to blame.
void refuse_extras(const Subcommand& command, const OptionTable& options, std::vector<std::string> extras) {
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
  for (const Option& option : options) {
    if (!option.has(Positional) && begin_alike(option.name, without_dashes(name)))
      near += "try " + flag_of(option) + ", or ";
  }
  refuse("{} is not an option of {}; {}see 'tcim {} --help'", name, command.name, near, command.name);
}

// CLI11 would take the next option for the value that was left out.
void refuse_lost_values(const OptionTable& options, std::span<const char* const> words) {
  const auto option_called = [&](std::string_view word) {
    return std::find_if(options.begin(), options.end(), [&](const Option& option) {
      return word.starts_with('-') && flag_of(option) == (word == "-o" ? "--output" : word);
    });
  };
  for (std::size_t i = 0; i + 1 < words.size() && words[i] != std::string_view("--"); ++i) {
    const auto option = option_called(words[i]);
    const std::string_view next = words[i + 1];
    if (option == options.end() || option->kind == Kind::Flag) continue;
    if (next.starts_with("--") || option_called(next) != options.end()) {
      refuse("{0} needs a value, but {1} follows it; give it one, or write {2}={1} if that is the value",
             words[i], next, flag_of(*option));
    }
  }
}

}  // namespace

CommandLine parse_command_line(int argc, const char* const* argv) {
  // The installation makes the man page in this way.
  if (argc == 2 && argv[1] == std::string_view("--man-page")) return {manual_page(), nullptr, {}};
  CommandLine line;
  CLI::App app(kSummary, "tcim");
  app.footer(kExamples);
  app.require_subcommand(0, 1);
  app.allow_extras();  // CLI11 would list them backwards, and offer no remedy.
  // Every text is kept, and the options decide what a second one means.
  app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.set_version_flag("--version", build_description());
  for (const Subcommand& command : subcommands()) {
    CLI::App* const parser = app.add_subcommand(command.name, command.summary);
    // Declaring the options of all commands would take as long as a small job.
    if (std::find(argv, argv + argc, std::string_view(command.name)) != argv + argc)
      declare(parser, command, line.texts);
  }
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
  if (app.get_subcommands().empty()) refuse_command(app.remaining());
  for (line.command = subcommands().data(); !app.got_subcommand(line.command->name);) ++line.command;
  const Command command(line.command->name, FrontEnd::Program);
  refuse_lost_values(command.options, std::span(argv, argc));
  refuse_extras(*line.command, command.options, app.remaining(true));
  return line;
}

namespace {

constexpr const char* kManualHead = R"(.TH TCIM 1 "" "tcim" "User Commands"
.SH NAME
tcim - pick the seeds that win the most of a network against a rival
.SH SYNOPSIS
tcim COMMAND [ARGUMENTS] [OPTIONS], tcim COMMAND --help, or tcim --version
.SH DESCRIPTION
A rival has seeded a network. tcim picks the k nodes that win the most of it, by the algorithm of Lin and Lui.
Each command runs alone, under mpirun(1) or under srun(1), and gives the same answer on any number of ranks.
.SH COMMANDS
)";

constexpr const char* kManualFoot = R"(.SH SIGNALS
With --checkpoint, each of SIGUSR1, SIGTERM and SIGINT makes the job save and stop.
.SH EXIT STATUS
0, done; 1, failed while running; 2, bad usage or input; 75, stopped with a checkpoint, and can be resumed.
.SH ENVIRONMENT
.TP
.B TCIM_ALONE
1 runs this process by itself and without MPI, whatever started it.
.TP
.B TCIM_SIMD
off or avx2 limits the vector instructions used. The answer stays the same.
.SH SEE ALSO
The manual in share/doc/tcim, and the job files and Slurm scripts in share/tcim, under the install prefix.
)";

}  // namespace

std::string manual_page() {
  std::string page = kManualHead;
  std::set<std::string> shown;
  for (const Subcommand& command : subcommands()) {
    page +=
        fmt::format(".SS tcim {}\n{}.\n.PP\n.nf\n{}\n.fi\n", command.name, command.summary, command.examples);
    std::string others;
    for (const Option& option : Command(command.name, FrontEnd::Program).options) {
      const std::string entry =
          fmt::format(".TP\n\\fB{}\\fR {}\n{}.\n", flag_of(option), placeholder_of(option), help_of(option));
      shown.insert(entry).second ? page += entry : others += ' ' + flag_of(option);
    }
    if (!others.empty()) page += fmt::format(".PP\nIt also takes these, as above:{}.\n", others);
  }
  std::string roff;
  for (const char character : page + kManualFoot)
    roff += character == '-' ? "\\-" : std::string(1, character);
  return roff;
}

}  // namespace tcim
