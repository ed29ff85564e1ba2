// What the program and Python share of a command: its checks, the files that it reads, and those that it
// writes.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <exception>
#include <fstream>

#include "api/inheritance.hpp"
#include "api/options/table.hpp"
#include "report/document.hpp"

namespace tcim {

// A contender as a front end names it. Its seeds may still be in a file, which is read once there is a graph.
struct GivenContender {
  Contender contender;
  std::filesystem::path file = {};
};

// All that comes through a pipe, in a nameless file that can be read again.
class PipeCopy {
 public:
  explicit PipeCopy(const std::filesystem::path& pipe) : descriptor_(memfd_create("seeds", MFD_CLOEXEC)) {
    std::ifstream from(pipe == "-" ? "/dev/stdin" : pipe, std::ios::binary);
    std::ofstream to(path(), std::ios::binary);
    if (from.peek() != std::ifstream::traits_type::eof()) to << from.rdbuf();
    if (!from.is_open() || !to.flush())
      fail("cannot read {}: {}; give a file", pipe.string(), system_reason());
  }
  PipeCopy(const PipeCopy&) = delete;
  PipeCopy& operator=(const PipeCopy&) = delete;
  ~PipeCopy() { close(descriptor_); }

  std::filesystem::path path() const { return fmt::format("/dev/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

enum class FrontEnd { Program, Python };

struct CommandResult {
  explicit CommandResult(const Context& context);

  // On rank 0, writes the file whole, unless its path is empty.
  void write(const std::filesystem::path& path, const std::function<void(OutputFile&)>& fill);
  void write_text(const std::filesystem::path& path, std::string_view text);

  bool is_root;
  Document document;  // Only a question has one.
  Report report;
  Evaluation evaluation = {};  // It has the tables that no document holds.
  Samples samples = {};
  std::optional<Graph> learned = {};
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

  // Reads the graph that the arguments name, within the limits of the question.
  Graph load(const Context& context);

  // Answers the question. Rank 0 writes the output files. In the program, only rank 0 gets the report.
  CommandResult run(const Graph& graph);

  bool is_past_time_limit() const {
    return arguments.select.time_limit && clock_.seconds() >= *arguments.select.time_limit;
  }

  Arguments arguments;
  OptionTable options;
  std::vector<EarlierResult> earlier_results;  // Those that gave seeds; `check` adds the files.

  std::vector<GivenContender> contenders;  // Those that come before the ones in the options.

 private:
  // Calls visit(options) with those of the command's question, if it asks one.
  template <class Visit>
  void with_question(const Visit& visit);
  void answer(const Graph& graph, SelectOptions& asked, CommandResult& result);
  void answer(const Graph& graph, EvaluateOptions& asked, CommandResult& result) const;
  void answer(const Graph& graph, const CompareOptions& asked, CommandResult& result) const;
  void read_lists(const Graph& graph, std::optional<NodeTable>& rival_chances);
  // Makes the report where it is wanted, and writes its JSON to any `output` file.
  template <class Result, class Options>
  void report(const Result& found, const Graph& graph, const Options& asked, CommandResult& result) const;
  void list_contenders();
  std::vector<std::filesystem::path> seed_files() const;
  std::span<const std::filesystem::path> scenario_files() const;
  void take_from_seeds(const Call& call);
  std::vector<std::string> seeds_in(const Graph& graph, const std::filesystem::path& file) const;

  std::string name_;
  FrontEnd front_end_;
  Stopwatch clock_;
  std::map<std::filesystem::path, PipeCopy> pipes_;  // Seeds are read twice: before the graph, and with it.
};

}  // namespace tcim
