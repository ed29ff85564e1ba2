#include <fmt/ranges.h>
#include <malloc.h>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <set>

#include "base/text.hpp"
#include "cli/command_line.hpp"
#include "cli/console.hpp"
#include "cli/stop_signals.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

enum ExitStatus : int { kDone = 0, kFailed = 1, kBadInput = 2, kStopped = 75 };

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

void note_misleading_name(const fs::path& output, const Callbacks& callbacks) {
  if (std::set<fs::path>{".png", ".svg", ".pdf", ".csv", ".xlsx"}.contains(output.extension())) {
    callbacks.note(
        fmt::format("{} will hold JSON, whatever its name; --gains-out and --adoption-out write CSV, and "
                    "tcim-plot (jobs/plot.py) draws pictures",
                    output.string()));
  }
}

// Of most options the last text counts, so that a script can put its own after its caller's.
void refuse_repeats(const OptionTable& options, const OptionTexts& texts) {
  for (const auto& [name, given] : texts) {
    const Option& option = *options.find(name);
    if (given.size() == 1 || option.has(AddsUp) || !(option.has(Once) || option.takes_path())) continue;
    refuse("{} is given {} times, and only one can count; give it once{}", flag_of(option), given.size(),
           name == "seeds" ? ", or use tcim compare" : "");
  }
}

// Several commands share a job file, and with it perhaps the name of their output.
void keep_other_results(const Context& context, const fs::path& output, std::string_view command) {
  const std::string writer = on_rank_zero(context, [&] { return command_that_wrote(output); });
  if (writer.empty() || writer == command) return;
  refuse(
      "the job file's output {} holds a result of {}; pass another --output, or put each command's in a "
      "table "
      "such as [{}]",
      output.string(), writer, command);
}

// The command line replaces what the job file says of the same option, or of one that it takes the place of.
// But a node that either excludes stays excluded.
void add_job_file(const Context& context, const OptionTable& options, CommandLine& line) {
  if (!line.texts.contains("config")) return;
  const fs::path file = line.texts["config"].back();
  OptionTexts from_file = parse_job_file(file, job_file_content(context, file), line.command->name, options);
  for (const Option& option : options) {
    const std::string name(option.name);
    const std::string other(option.rules.replaces.other);
    if (line.texts.contains(name)) from_file.erase(other);
    if (line.texts.contains(other)) from_file.erase(name);
  }
  if (from_file.contains("output") && !line.texts.contains("output"))
    keep_other_results(context, from_file["output"][0], line.command->name);
  line.texts.merge(from_file);
  if (from_file.contains("exclude"))
    std::ranges::copy(from_file["exclude"], std::back_inserter(line.texts["exclude"]));
}

void take_options(const Context& context, Command& command, CommandLine& line) {
  refuse_repeats(command.options, line.texts);
  const bool has_scenarios = line.texts.contains("scenarios");
  add_job_file(context, command.options, line);
  for (Option& option : command.options) {
    if (const auto given = line.texts.find(option.name); given != line.texts.end()) {
      const std::span<const std::string> texts = given->second;
      for (const std::string& text : option.has(AddsUp) ? texts : texts.last(1)) give_text(option, text);
      // The names of a job file's scenarios stay as they are, but their files lie beside it.
      for (fs::path& file : option.files) {
        if (option.kind == Kind::Scenarios && !has_scenarios && !file.empty())
          file = fs::path(line.texts["config"].back()).parent_path() / file;
      }
    } else if (option.has(Required)) {
      refuse("{} is missing; see 'tcim {} --help'", flag_of(option), line.command->name);
    }
  }
}

void note_repeated_files(const OptionTable& options, const OptionTexts& texts, const Callbacks& callbacks) {
  for (const auto& [name, given] : texts) {
    const Option& option = *options.find(name);
    if (given.size() == 1 || !option.names_nodes() || name == "seeds") continue;
    callbacks.note(fmt::format("{} is given {} times, so its lists add up", flag_of(option), given.size()));
  }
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
      return parse_command_line(argc, argv);
    } catch (const Error&) {
      launch_ = start_up(console_);  // Else a launcher may end the first copy before it has spoken.
      throw;
    }
  }

  // The library knows a list or a table only by its option, so the file is named here.
  Spelling spelling() const {
    return [this](std::string_view option, std::string_view value) {
      const Option* const known = command_ ? command_->options.find(option) : nullptr;
      if (known == nullptr || !known->has(BeyondThePaper) || known->files.empty())
        return as_flag(option, value);
      return fmt::format("{} ({})", as_flag(option, value),
                         fmt::join(line_.texts.find(option)->second, ", "));
    };
  }

  void run_command() {
    launch_ = start_up(console_);
    hold_stop_signals();
    Context context = launch_->context();
    context.callbacks.spelling = spelling();
    on_all_ranks(context, [&] {
      Command& command = command_.emplace(line_.command->name, FrontEnd::Program);
      const Arguments& given = command.arguments;
      take_options(context, command, line_);
      release_stop_signals(!given.select.checkpoint.empty());
      if (!given.quiet && speaks()) {
        context.callbacks.note = [&](const std::string& text) { console_.note(text); };
        context.callbacks.progress = [&](const Progress& progress) { console_.progress(progress); };
      }
      command.check(context);
      note_repeated_files(command.options, line_.texts, context.callbacks);
      note_misleading_name(given.output, context.callbacks);
      const CommandResult result = line_.command->run(command, context);
      console_.clear_bar();
      if (speaks()) print(given.json ? result.report.json : result.report.text);
      if (result.write_error) std::rethrow_exception(result.write_error);
    });
  }

  std::unique_ptr<Launch> launch_;
  Console console_;
  std::optional<Command> command_;
  CommandLine line_;
};

}  // namespace
}  // namespace tcim

// NOLINTNEXTLINE(bugprone-exception-escape): CLI11 throws here only if an option is declared wrongly.
int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file-size limit then fails a write, as a full disk does.
  tcim::keep_freed_heap();
  tcim::hold_early_warning();
  return tcim::Program().run(argc, argv);
}
