// What the program and Python share of a command: its checks, the files that it reads, and those that it
// writes.
#pragma once

#include <exception>
#include <map>

#include "api/contenders.hpp"
#include "api/inheritance.hpp"
#include "api/options/table.hpp"
#include "api/pipe_copy.hpp"
#include "base/output_file.hpp"
#include "base/stopwatch.hpp"
#include "report/document.hpp"

namespace tcim {

enum class FrontEnd { Program, Python };

struct CommandResult {
  explicit CommandResult(const Context& context);

  // On rank 0, writes the file whole, unless its path is empty.
  void write(const std::filesystem::path& path, const std::function<void(OutputFile&)>& fill);
  void write_text(const std::filesystem::path& path, std::string_view text);

  bool is_root;
  Document document;  // Only a question has one.
  Report report;
  std::exception_ptr write_error;  // Every file is tried, so that one that fails loses nothing else.
};

// A front end gives its values to the `options`, and then all ranks make the same calls.
class Command {
 public:
  Command(std::string_view name, FrontEnd front_end);
  Command(const Command&) = delete;

  // Takes what the seeds' results imply, and refuses all that can be refused before the work. Python has its
  // `graph` already.
  void check(const Context& context, const Graph* graph = nullptr);

  // Rank 0 writes the output files. In the program, only rank 0 gets the report.
  CommandResult select(const Graph& graph);
  CommandResult evaluate(const Graph& graph, Evaluation& evaluation);
  CommandResult compare(const Graph& graph);
  Samples sample(const Graph& graph);

  bool is_past_time_limit() const {
    return arguments.select.time_limit && clock_.seconds() >= *arguments.select.time_limit;
  }

  Arguments arguments;
  OptionTable options;
  std::vector<EarlierResult> earlier_results;  // Those that gave seeds; `check` adds the files.

  std::vector<GivenContender> contenders;  // Those that come before the ones in the options.

 private:
  template <class Options>
  void read_files(const Graph& given, Options& asked);
  void read_lists(const Graph& graph, std::optional<NodeTable>& rival_chances);
  // Makes the report where it is wanted, and writes its JSON to any `output` file.
  template <class Result, class Options>
  CommandResult result_of(const Result& found, const Graph& graph, const Options& asked) const;
  void list_contenders();
  std::vector<std::filesystem::path> seed_files() const;
  void take_from_seeds(const Call& call);
  std::vector<std::string> seeds_in(const Graph& graph, const std::filesystem::path& file) const;

  std::string name_;
  FrontEnd front_end_;
  Stopwatch clock_;
  std::map<std::filesystem::path, PipeCopy> pipes_;  // Seeds are read twice: before the graph, and with it.
};

}  // namespace tcim
