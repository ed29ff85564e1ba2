// What the program and Python share of a command: its checks, the files that it reads, and those that it
// writes.
#pragma once

#include <exception>

#include "base/output_file.hpp"
#include "base/stopwatch.hpp"
#include "commands/contenders.hpp"
#include "options/table.hpp"

namespace tcim {

enum class FrontEnd { Program, Python };

struct CommandResult {
  explicit CommandResult(const Context& context);

  // On rank 0, writes the file whole, unless its path is empty.
  void write(const std::filesystem::path& path, const std::function<void(OutputFile&)>& fill);
  void write_text(const std::filesystem::path& path, std::string_view text);

  bool is_root;
  Report report;
  std::exception_ptr write_error;  // Every file is tried, so that one that fails loses nothing else.
};

// A front end gives its values to the `options`, and then all ranks make the same calls.
class Command {
 public:
  Command(std::string_view name, FrontEnd front_end);
  Command(const Command&) = delete;

  // Refuses all that can be refused before the graph is loaded. Python programs have always been allowed an
  // unused option, or an output in place of an input, so there those two are warnings.
  void check(const Context& context);

  // Rank 0 writes the output files. In the program, only rank 0 gets the report.
  CommandResult select(const Graph& graph);
  CommandResult evaluate(const Graph& graph, Evaluation& evaluation);
  CommandResult compare(const Graph& graph);
  Samples sample(const Graph& graph);

  // Makes the report where it is wanted, and writes its JSON to any `output` file.
  CommandResult result_of(const Context& context, const std::function<Report()>& report) const;

  bool is_past_time_limit() const {
    return arguments.select.time_limit && clock_.seconds() >= *arguments.select.time_limit;
  }

  Arguments arguments;
  OptionTable options;
  std::string seeds_json;  // The JSON of the `select` that gave the seeds, if they come from no file.

  std::vector<GivenContender> contenders;  // Those that come before the ones in the options.

 private:
  void read_files(const Graph& graph, std::optional<NodeTable>& rival_chances);
  void list_contenders();

  std::string name_;
  FrontEnd front_end_;
  Stopwatch clock_;
};

}  // namespace tcim
