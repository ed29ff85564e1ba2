#include "api/command.hpp"

#include "api/documents.hpp"
#include "api/entry.hpp"
#include "api/options/question_options.hpp"
#include "sampling/checkpoint/checkpoint.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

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

// An output may not replace an input or another output, nor lie in a folder that is one.
void check_outputs(const OptionTable& options, std::vector<std::pair<fs::path, std::string>> kept) {
  for (const Kind kind : {Kind::InputFile, Kind::Folder, Kind::OutputFile}) {
    for (const Option& option : options) {
      if ((option.names_nodes() ? Kind::InputFile : option.kind) != kind || option.name == "scratch")
        continue;
      const std::string mark =
          fmt::format(fmt::runtime(option.has(Positional) ? "the argument '{}'" : "<<{}>>"), option.name);
      for (const fs::path& file : option.files) {
        for (const auto& [other, other_mark] : kept) {
          if (kind == Kind::InputFile || !would_change(file, other)) continue;
          if (would_change(other, file) || other == "-")
            refuse("{} and {} both name {}, which would be overwritten; choose another file", other_mark,
                   mark, file.string());
          refuse("{} would put {} inside {}, which {} names; choose a place outside it", mark, file.string(),
                 other.string(), other_mark);
        }
        if (kind == Kind::OutputFile) check_writable(file);
        kept.emplace_back(file, mark);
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
    if (!option.names_nodes() && option.kind != Kind::Scenarios) continue;
    if (option.files.empty() && !column_of(option, options).empty())
      refuse("<<{}>> needs a table in a file; name one with <<{}>>", option.rules.column, option.name);
    for (const fs::path& file : option.files) {
      if (!file.empty()) call.cluster.on_root([&] { check_readable(option, file); });
    }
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

// Gives each file that has no name the shortest that sets it apart: its stem, its name, or its path.
void name_after_files(std::span<GivenContender> all) {
  const auto names_for = [](const GivenContender& one) -> std::vector<std::string> {
    if (std::string name = name_of(one.contender); !name.empty()) return {name};
    return {one.file.stem(), one.file.filename(), one.file};
  };
  std::vector<std::vector<std::string>> choices(all.size());
  std::ranges::transform(all, choices.begin(), names_for);
  const auto is_unique = [&](const std::string& name) {
    return std::ranges::count_if(choices,
                                 [&](const auto& own) { return std::ranges::count(own, name) > 0; }) == 1;
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (choices[i].size() == 1) continue;
    const auto unique = std::ranges::find_if(choices[i], is_unique);
    all[i].contender.name =
        unique != choices[i].end() ? *unique : fmt::format("{} ({})", choices[i].back(), i + 1);
  }
}

// The text of a seed file that is a JSON object; otherwise nothing. It needs no graph.
std::string json_in_seed_file(const fs::path& file) {
  const Callbacks silent;
  Origin origin{silent, input_name(file)};
  TextInput input(open_file(file, origin), origin);
  return trimmed(input.peek(kLongestLabel)).starts_with('{') ? input.rest() : "";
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

template <class Visit>
void Command::with_question(const Visit& visit) {
  if (name_ == "select") visit(arguments.select);
  if (name_ == "evaluate") visit(arguments.evaluate);
  if (name_ == "compare") visit(arguments.compare);
  if (name_ == "sample") visit(arguments.sample);
}

void Command::check(const Context& context, const Graph* graph) {
  SelectOptions& selecting = arguments.select;
  if (selecting.certify && !options.find("algorithm")->is_given) selecting.algorithm = Algorithm::Opim;
  std::vector<std::pair<fs::path, std::string>> inputs;
  if (graph != nullptr && !GraphState::of(*graph).source.empty())
    inputs.emplace_back(GraphState::of(*graph).source, "the graph");
  for (const GivenContender& given : contenders) {
    if (!given.file.empty()) inputs.emplace_back(given.file, "a contender");
  }
  for (const fs::path& file : scenario_files()) {
    if (!file.empty()) inputs.emplace_back(file, "<<scenarios>>");
  }
  run_call(context, [&](const Call& call) {
    call.cluster.on_root([&] { check_outputs(options, inputs); });
    check_node_files(call, options);
    take_from_seeds(call);
    if (name_ == "compare") list_contenders();
    options.check();
    if (name_ == "learn") arguments.learn.check(context);
    with_question([&](const auto& asked) {
      tcim::check(asked, options);
      check_rival(asked.objective, has_rival(asked, options));
    });
    if (name_ == "evaluate" && !options.find("seeds")->is_given && !has_rival(arguments.evaluate, options) &&
        !options.find("own")->is_set())
      refuse("there is nothing to simulate; give <<seeds>>, or <<rival>> for its reach");
    if (!selecting.checkpoint.empty())
      call.cluster.on_root([&] { check_checkpoint_folder(selecting.checkpoint); });
  });
  if (arguments.undirected) arguments.reading.directed = false;
}

std::span<const fs::path> Command::scenario_files() const {
  const Option* const scenarios = options.find("scenarios");
  return scenarios != nullptr ? scenarios->files : std::span<const fs::path>();
}

std::vector<fs::path> Command::seed_files() const {
  const Option* const seeds = options.find("seeds");
  std::vector<fs::path> files = seeds != nullptr ? seeds->files : std::vector<fs::path>();
  for (const GivenContender& given : contenders) {
    if (!given.file.empty()) files.push_back(given.file);
  }
  return files;
}

void Command::take_from_seeds(const Call& call) {
  for (const fs::path& file : seed_files()) {
    EarlierResult& result = earlier_results.emplace_back(EarlierResult{file.string(), ""});
    call.cluster.on_root([&] {
      std::error_code ignored;
      const bool is_pipe = file == "-" || fs::is_other(file, ignored);
      result.json = json_in_seed_file(is_pipe ? pipes_.try_emplace(file, file).first->second.path() : file);
    });
  }
  if (earlier_results.empty()) return;
  for (EarlierResult& result : earlier_results) call.cluster.broadcast(result.json);
  std::string file_mark;
  call.cluster.on_root([&] { file_mark = mark_of(arguments.graph); });
  call.cluster.broadcast(file_mark);
  inherit(call, earlier_results, file_mark, options);
}

std::vector<std::string> Command::seeds_in(const Graph& graph, const fs::path& file) const {
  return graph.read_seeds(pipes_.contains(file) ? pipes_.at(file).path() : file);
}

void Command::list_contenders() {
  if (const Option* const seeds = options.find("seeds")) {
    for (const fs::path& file : seeds->files) contenders.push_back({{}, file});
  }
  for (const std::string& name : arguments.algorithms)
    contenders.push_back({{.algorithm = algorithm_named(name)}});
  name_after_files(contenders);
  for (GivenContender& given : contenders) arguments.compare.contenders.push_back(std::move(given.contender));
}

void Command::read_lists(const Graph& graph, std::optional<NodeTable>& rival_chances) {
  for (Option& option : options) {
    if (option.is_table() && !option.files.empty())
      option.set(option.rules.read_table(graph, option.files[0], column_of(option, options)));
  }
  for (Option& option : options) {
    if (option.kind != Kind::Nodes || option.files.empty()) continue;
    if (option.name == "seeds") {
      if (name_ == "evaluate") option.set(seeds_in(graph, option.files.back()));
      continue;
    }
    std::vector<std::string> labels;
    const GraphState& state = GraphState::of(graph);
    const NodeUse use = use_named(option.name);
    for (const fs::path& file : option.files) {
      append(use == NodeUse::Rival ? seeds_of_rival(graph, file, rival_chances)
                                   : state.data.labels.of(share_nodes(state, file, use).nodes),
             labels);
    }
    option.set(std::move(labels));
  }
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    if (!contenders[i].file.empty())
      arguments.compare.contenders[i].seeds = seeds_in(graph, contenders[i].file);
  }
}

Graph Command::load(const Context& context) {
  const auto take_limits = [&](const auto& asked) {
    arguments.reading.memory = asked.memory;
    arguments.reading.threads = asked.threads;
  };
  with_question(take_limits);
  if (name_ == "learn") {
    take_limits(arguments.learn);
    arguments.reading.placement = Placement::Replicated;
  }
  return Graph::read(arguments.graph, arguments.reading, context);
}

CommandResult Command::run(const Graph& graph) {
  const Graph of_lists = graph.with_node_column(arguments.node_column);
  const GraphState& state = GraphState::of(graph);
  CommandResult result(state.context);
  if (name_ == "learn") {
    const Learning learning = learn(graph, arguments.learn);
    report(learning, graph, arguments.learn, result);
    result.learned = learning.graph;
  }
  with_question([&]<class Options>(Options& asked) {
    const auto read = [&](const Call& call) {
      const MemoryAdvice advice(
          call, "a list or table of nodes takes 40 to 100 bytes for each: allow more, or give shorter ones");
      read_lists(of_lists, asked.rival_chances);
      if constexpr (requires { asked.scenarios; }) {
        for (std::size_t i = 0; i < asked.scenarios.size(); ++i) {
          Scenario& scenario = asked.scenarios[i];
          if (!scenario_files()[i].empty())
            scenario.rival = seeds_of_rival(of_lists, scenario_files()[i], scenario.rival_chances);
        }
      }
      for (const EarlierResult& earlier : earlier_results) warn_of_another_graph(call, earlier, state);
    };
    // Long lists of nodes take much memory, so they are read within the limit too.
    run_call(state.context, read, {asked.memory});
    if constexpr (std::is_same_v<Options, SampleOptions>) {
      result.samples = sample(graph, asked);
    } else {
      answer(graph, asked, result);
    }
  });
  return result;
}

template <class Result, class Options>
void Command::report(const Result& found, const Graph& graph, const Options& asked,
                     CommandResult& result) const {
  if (!result.is_root && front_end_ == FrontEnd::Program) return;
  result.document = document_of(found, GraphState::of(graph), asked);
  result.report = result.document.finish(GraphState::of(graph).context, found.effort);
  result.write_text(arguments.output, result.report.json);
}

void Command::answer(const Graph& graph, SelectOptions& asked, CommandResult& result) {
  // The limit counts from the start of the command.
  if (asked.time_limit) asked.time_limit = std::max(0.0, *asked.time_limit - clock_.lap());
  const Selection selection = select(graph, asked);
  report(selection, graph, asked, result);
  // These files are in UTF-8, and must read back beside a graph that is not.
  const std::string mark(GraphState::of(graph).reading.encoding.empty() ? "" : kByteOrderMark);
  result.write_text(arguments.seeds_out, mark + as_lines(selection.seeds));
  result.write(arguments.gains_out, [&](OutputFile& file) {
    file.write(mark);
    write_gains(selection, result.document, file);
  });
}

void Command::answer(const Graph& graph, EvaluateOptions& asked, CommandResult& result) const {
  asked.adoption |= !arguments.adoption_out.empty();
  asked.timeline |= !arguments.timeline_out.empty();
  report(result.evaluation = evaluate(graph, asked), graph, asked, result);
  result.write(arguments.timeline_out, [&](OutputFile& file) { write_timeline(result.evaluation, file); });
  result.write(arguments.adoption_out, [&](OutputFile& file) { write_adoption(result.evaluation, file); });
}

void Command::answer(const Graph& graph, const CompareOptions& asked, CommandResult& result) const {
  const Comparison comparison = compare(graph, asked);
  report(comparison, graph, asked, result);
  result.write(arguments.curves_out,
               [&](OutputFile& file) { write_curves(comparison, result.document, file); });
}

}  // namespace tcim
