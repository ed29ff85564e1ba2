#include "cli/program.hpp"

#include <malloc.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <fstream>

#include "base/output_file.hpp"
#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/start_up.hpp"
#include "cli/stop_signals.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

enum ExitStatus : int { kDone = 0, kFailed = 1, kBadInput = 2, kStopped = 75 };

struct CommonOptions {
  bool json = false;
  bool quiet = false;
  fs::path output;
  fs::path config;

  void add_to(CommandSpec& command) {
    command.options.insert(
        command.options.end(),
        {flag_option("--json", json, "Print the result as JSON, in place of text"),
         path_option("--output", Option::Role::OutputFile, output, "Write the JSON to this file as well")
             .or_short("-o"),
         flag_option("--quiet", quiet, "No progress or notes"),
         path_option("--config", Option::Role::InputPath, config,
                     "A TOML job file of these options; the command line wins")});
  }
};

void print(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    fail("cannot write the result to standard output: {}", system_reason());
  }
}

// Only rank 0 need see the job file.
std::string job_file_content(const Context& context, const fs::path& file) {
  return on_rank_zero(context, [&] {
    std::ifstream stream(file, std::ios::binary);
    std::string content(1 << 20, '\0');
    stream.read(content.data(), std::ssize(content));
    if (!stream.eof()) {
      refuse("cannot read the job file {}: {}; check its name", file.string(),
             stream ? "it is over 1 MiB" : system_reason());
    }
    content.resize(stream.gcount());
    return content;
  });
}

// An output may not replace an input, or another output.
void check_outputs(const CommandSpec& command, const OptionValues& values) {
  std::map<fs::path, std::string> named;
  for (const Option::Role role : {Option::Role::InputPath, Option::Role::OutputFile}) {
    for (const Option& option : command.options) {
      if (option.role != role || !values.contains(option.name)) continue;
      const fs::path file = values.at(option.name);
      std::error_code ignored;
      const auto [earlier, is_new] =
          named.emplace(fs::weakly_canonical(fs::absolute(file), ignored), option.name);
      if (role == Option::Role::InputPath) continue;
      if (!is_new && !fs::is_other(file, ignored)) {
        refuse("{} and {} both name {}, which would be overwritten; choose another file", earlier->second,
               option.name, file.string());
      }
      check_writable(file);
    }
  }
}

void note_misleading_name(const fs::path& output, const Callbacks& callbacks) {
  if (std::set<fs::path>{".png", ".svg", ".pdf", ".csv", ".xlsx"}.contains(output.extension())) {
    callbacks.note(
        fmt::format("{} will hold JSON, whatever its name; --gains-out and --adoption-out write CSV, and "
                    "tcim-plot (jobs/plot.py) draws pictures",
                    output.string()));
  }
}

GivenOptions take_options(const Context& context, std::span<const CommandSpec> commands, CommandLine& line) {
  const CommandSpec& command = commands[line.command];
  if (const auto config = line.values.find("--config"); config != line.values.end()) {
    std::set<std::string> names;
    for (const CommandSpec& other : commands) names.insert(other.name);
    OptionValues from_file =
        parse_job_file(config->second, job_file_content(context, config->second), command, names);
    // Each pair is one setting.
    for (const auto& [one, other] :
         {std::pair{"--directed", "--undirected"}, {"--undirected", "--directed"}, {"--budget", "-k"}}) {
      if (line.values.contains(one)) from_file.erase(other);
    }
    line.values.merge(from_file);
  }
  GivenOptions given;
  for (const Option& option : command.options) {
    if (line.values.contains(option.name)) {
      option.take(line.values.at(option.name));
      given.insert(option.name);
    } else if (option.required) {
      refuse("{} is missing; see 'tcim {} --help'", option.name, command.name);
    }
  }
  if (given.contains("--directed") && given.contains("--undirected"))
    refuse("--directed and --undirected exclude each other; give one");
  on_rank_zero(context, [&] {
    check_outputs(command, line.values);
    return "";
  });
  return given;
}

// Every outlet is tried, so that one that fails loses nothing.
void deliver(Outcome outcome, const CommonOptions& options) {
  if (!options.output.empty()) outcome.add_file(options.output, outcome.report.json);
  std::exception_ptr failure;
  for (const auto& [path, fill] : outcome.files) {
    try {
      OutputFile file(path);
      fill(file);
      file.commit();
    } catch (const Error&) {
      failure = std::current_exception();
    }
  }
  print(options.json ? outcome.report.json : outcome.report.text);
  if (failure) std::rethrow_exception(failure);
}

// Each round frees its small arrays and makes new ones. By default the C library would hand those pages back
// to the kernel in between, and they would be paid for again.
void keep_freed_heap() {
#if defined(__GLIBC__)
  mallopt(M_MMAP_THRESHOLD, 2 << 20);
  mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
}

class Program {
 public:
  Program() {
    for (const auto& command : commands_) options_.add_to(specs_.emplace_back(command->describe()));
  }

  int run(int argc, const char* const* argv) {
    try {
      line_ = parse(argc, argv);
      line_.text_to_show.empty() ? run_command() : print(speaks() ? line_.text_to_show : "");
      return kDone;
    } catch (const Stopped& stop) {
      if (speaks()) console_.note(fmt::format("stopped: {}", stop.what()));
      return kStopped;
    } catch (const Error& error) {
      if (speaks()) console_.error(error.spelled(spelling()));
      return dynamic_cast<const InputError*>(&error) != nullptr ? kBadInput : kFailed;
    }
  }

 private:
  bool speaks() const { return launch_ ? launch_->speaks() : is_first_copy(); }

  CommandLine parse(int argc, const char* const* argv) {
    try {
      return parse_command_line(specs_, argc, argv);
    } catch (const Error&) {
      launch_ = start_up(console_);  // Else a launcher may end the first copy before it has spoken.
      throw;
    }
  }

  // The library knows a list or a table only by its option, so the file is named here.
  Spelling spelling() const {
    return [this](std::string_view option, std::string_view value) {
      const auto given = line_.values.find(as_flag(option, ""));
      const bool is_file =
          std::set<std::string_view>{"own", "candidates", "exclude", "values", "costs"}.contains(option);
      return as_flag(option, value) +
             (is_file && given != line_.values.end() ? fmt::format(" ({})", escaped(given->second)) : "");
    };
  }

  void run_command() {
    launch_ = start_up(console_);
    hold_stop_signals();
    Context context = launch_->context();
    context.callbacks.spelling = spelling();
    on_all_ranks(context, [&] {
      const GivenOptions given = take_options(context, specs_, line_);
      release_stop_signals(given.contains("--checkpoint"));
      if (!options_.quiet && speaks()) {
        context.callbacks.note = [&](const std::string& text) { console_.note(text); };
        context.callbacks.progress = [&](const Progress& progress) { console_.progress(progress); };
      }
      note_misleading_name(options_.output, context.callbacks);
      Outcome outcome = commands_[line_.command]->run(context, given, speaks());
      console_.clear_bar();
      if (speaks()) deliver(std::move(outcome), options_);
    });
  }

  std::unique_ptr<Launch> launch_;
  Console console_;
  const std::array<std::unique_ptr<Command>, 5> commands_{make_select_command(), make_evaluate_command(),
                                                          make_convert_command(), make_generate_command(),
                                                          make_info_command()};
  CommonOptions options_;
  std::vector<CommandSpec> specs_;
  CommandLine line_;
};

}  // namespace

int run_program(int argc, const char* const* argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file-size limit then fails a write, as a full disk does.
  keep_freed_heap();
  hold_early_warning();
  return Program().run(argc, argv);
}

}  // namespace tcim
