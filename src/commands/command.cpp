#include "commands/command.hpp"

#include <unistd.h>

#include <map>

#include "base/text.hpp"
#include "commands/csv.hpp"
#include "library/checks.hpp"
#include "library/entry.hpp"
#include "library/parameters.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

using Complain = std::function<void(const std::string&)>;

// Does not open the file, which may be a pipe.
void check_readable(const Option& option, const fs::path& file) {
  const bool is_table = option.is_table();
  if (file != "-" && access(file.c_str(), R_OK) != 0) {
    refuse("cannot read {}: {}; {}", file.string(), system_reason(),
           is_table ? "give a table with a label and its entry on each line"
                    : "seeds are given as a file, with one label on each line");
  }
  if (std::error_code ignored; fs::is_directory(file, ignored))
    refuse("{} is a folder; name {}", file.string(), is_table ? "a table" : "a file of seeds");
}

// An output may not replace an input, or another output.
void check_outputs(const OptionTable& options, const Complain& complain) {
  std::map<fs::path, std::string> named;
  for (const bool outputs : {false, true}) {
    for (const Option& option : options) {
      if (option.kind == Kind::Folder || (option.kind == Kind::OutputFile) != outputs) continue;
      const std::string mark =
          fmt::format(fmt::runtime(option.has(Positional) ? "the argument '{}'" : "<<{}>>"), option.name);
      for (const fs::path& file : option.files) {
        std::error_code ignored;
        const auto [earlier, is_new] = named.emplace(fs::weakly_canonical(fs::absolute(file), ignored), mark);
        if (outputs && !is_new && !fs::is_other(file, ignored))
          complain(fmt::format("{} and {} both name {}, which would be overwritten; choose another file",
                               earlier->second, mark, file.string()));
        if (outputs) check_writable(file);
      }
    }
  }
}

std::string column_of(const Option& table, const OptionTable& options) {
  const Option* const column = options.find(table.rules.column);
  return column != nullptr ? text_of(column->get()) : "";
}

void check_node_files(const Call& call, const OptionTable& options) {
  for (const Option& option : options) {
    if (!option.names_nodes()) continue;
    if (option.files.empty() && !column_of(option, options).empty())
      refuse("<<{}>> needs a table in a file; name one with <<{}>>", option.rules.column, option.name);
    for (const fs::path& file : option.files) call.cluster.on_root([&] { check_readable(option, file); });
  }
}

void append(std::vector<std::string> more, std::vector<std::string>& labels) {
  if (labels.empty()) return labels.swap(more);
  MemoryCeiling::make_room((labels.size() + more.size()) * sizeof(std::string));
  labels.insert(labels.end(), std::move_iterator(more.begin()), std::move_iterator(more.end()));
}

// Returns the seeds of a plain list. Those of a table with chances are added to `suspected`.
std::vector<std::string> seeds_of_rival(const Graph& graph, const fs::path& file,
                                        std::optional<NodeTable>& suspected) {
  NodeTable read = graph.read_rival(file);
  if (std::ranges::all_of(read.numbers, [](double chance) { return chance == 1; }))
    return std::move(read.labels);
  NodeTable& all = suspected ? *suspected : suspected.emplace();
  append(std::move(read.labels), all.labels);
  all.numbers.insert(all.numbers.end(), read.numbers.begin(), read.numbers.end());
  return {};
}

// Long lists of nodes take much memory, so they are read within the limit too.
void within_memory(const Context& context, std::optional<std::uint64_t> memory,
                   const std::function<void()>& work) {
  run_call(context,
           [&](const Call& call) {
             const MemoryAdvice advice(
                 call,
                 "a list or table of nodes takes 40 to 100 bytes for each: allow more, or give shorter ones");
             work();
           },
           {memory});
}

}  // namespace

CommandResult::CommandResult(const Context& context) : is_root(with_cluster(context).cluster->is_root()) {}

void CommandResult::write(const fs::path& path, const std::function<void(OutputFile&)>& fill) {
  if (path.empty() || !is_root) return;
  try {
    OutputFile file(path);
    fill(file);
    file.commit();
  } catch (const Error&) {
    write_error = std::current_exception();
  }
}

void CommandResult::write_text(const fs::path& path, std::string_view text) {
  write(path, [text](OutputFile& file) { file.write(text); });
}

Command::Command(std::string_view name, FrontEnd front_end)
    : options(options_of(name, arguments)), name_(name), front_end_(front_end) {
  const Trait of_the_other = front_end == FrontEnd::Program ? PythonOnly : ProgramOnly;
  std::erase_if(options, [&](const Option& option) { return option.has(of_the_other); });
}

void Command::check(const Context& context) {
  SelectOptions& selecting = arguments.select;
  if (selecting.certify && !options.find("algorithm")->is_given) selecting.algorithm = Algorithm::Opim;
  run_call(context, [&](const Call& call) {
    const Complain complain = [&](const std::string& cause) {
      front_end_ == FrontEnd::Python ? call.warn(cause) : refuse("{}", cause);
    };
    call.cluster.on_root([&] { check_outputs(options, complain); });
    options.check(complain);
    check_rival(selecting.objective, has_rival(selecting));
    check_rival(arguments.evaluate.objective, has_rival(arguments.evaluate));
    check_rival(arguments.compare.objective, has_rival(arguments.compare));
    check_node_files(call, options);
    // This is no error, so that <<samples>> can time a job file that has them.
    if (selecting.samples && (options.find("epsilon")->is_given || options.find("ell")->is_given))
      call.note("<<samples>> sets the number of samples, so <<epsilon>> and <<ell>> are not used");
  });
  if (arguments.undirected) arguments.reading.directed = false;
  if (name_ == "select") selecting.check(context);
  if (name_ == "evaluate") arguments.evaluate.check();
  if (name_ == "compare") list_contenders();
}

void Command::list_contenders() {
  if (const Option* const seeds = options.find("seeds")) {
    for (const fs::path& file : seeds->files) contenders.push_back({{}, file});
  }
  for (const std::string& name : arguments.algorithms)
    contenders.push_back({{.algorithm = algorithm_named(name)}});
  name_after_files(contenders);
  for (GivenContender& given : contenders) arguments.compare.contenders.push_back(std::move(given.contender));
  arguments.compare.check();
}

// The seeds are left out, because each command reads them in its own way.
void Command::read_files(const Graph& graph, std::optional<NodeTable>& rival_chances) {
  for (Option& option : options) {
    if (option.is_table() && !option.files.empty())
      option.set(option.rules.read_table(graph, option.files[0], column_of(option, options)));
  }
  for (Option& option : options) {
    if (option.kind != Kind::Nodes || option.files.empty() || option.name == "seeds") continue;
    std::vector<std::string> labels;
    for (const fs::path& file : option.files)
      append(option.name == "rival" ? seeds_of_rival(graph, file, rival_chances) : graph.read_seeds(file),
             labels);
    option.set(std::move(labels));
  }
}

CommandResult Command::result_of(const Context& context, const std::function<Report()>& report) const {
  CommandResult result(context);
  if (result.is_root || front_end_ == FrontEnd::Python) result.report = report();
  result.write_text(arguments.output, result.report.json);
  return result;
}

CommandResult Command::select(const Graph& graph) {
  const Context& context = GraphState::of(graph).context;
  within_memory(context, arguments.select.memory, [&] {
    read_files(graph.with_node_column(arguments.node_column), arguments.select.rival_chances);
  });
  // The limit counts from the start of the command.
  std::optional<double>& limit = arguments.select.time_limit;
  if (limit) limit = std::max(0.0, *limit - clock_.lap());
  const Selection selection = tcim::select(graph, arguments.select);
  CommandResult result = result_of(context, [&] { return selection.report(graph, arguments.select); });
  result.write(arguments.seeds_out, [&](OutputFile& file) { file.write(as_lines(selection.seeds)); });
  result.write(arguments.gains_out,
               [&](OutputFile& file) { write_gains(selection, arguments.select, file); });
  return result;
}

CommandResult Command::evaluate(const Graph& graph, Evaluation& evaluation) {
  const GraphState& state = GraphState::of(graph);
  EvaluateOptions& asked = arguments.evaluate;
  within_memory(state.context, asked.memory, [&] {
    const Graph reading = graph.with_node_column(arguments.node_column);
    read_files(reading, asked.rival_chances);
    for (const fs::path& file : options.find("seeds")->files) asked.read_seeds(reading, file);
  });
  run_call(state.context, [&](const Call& call) {
    if (!seeds_json.empty()) warn_of_differences(call, "this Selection", seeds_json, state, asked);
  });
  asked.adoption |= !arguments.adoption_out.empty();
  asked.timeline |= !arguments.timeline_out.empty();
  evaluation = tcim::evaluate(graph, asked);
  CommandResult result = result_of(state.context, [&] { return evaluation.report(graph, asked); });
  result.write(arguments.timeline_out, [&](OutputFile& file) { write_timeline(evaluation, file); });
  result.write(arguments.adoption_out, [&](OutputFile& file) { write_adoption(evaluation, file); });
  return result;
}

CommandResult Command::compare(const Graph& graph) {
  const Context& context = GraphState::of(graph).context;
  CompareOptions& asked = arguments.compare;
  within_memory(context, asked.memory, [&] {
    const Graph reading = graph.with_node_column(arguments.node_column);
    read_files(reading, asked.rival_chances);
    for (std::size_t i = 0; i < contenders.size(); ++i) {
      if (!contenders[i].file.empty()) asked.contenders[i].seeds = reading.read_seeds(contenders[i].file);
    }
  });
  const Comparison comparison = tcim::compare(graph, asked);
  CommandResult result = result_of(context, [&] { return comparison.report(graph, asked); });
  result.write(arguments.curves_out, [&](OutputFile& file) { write_curves(comparison, asked, file); });
  return result;
}

Samples Command::sample(const Graph& graph) {
  SampleOptions& asked = arguments.sample;
  within_memory(GraphState::of(graph).context, asked.memory,
                [&] { read_files(graph.with_node_column(arguments.node_column), asked.rival_chances); });
  return tcim::sample(graph, asked);
}

}  // namespace tcim
