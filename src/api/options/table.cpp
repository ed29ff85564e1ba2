// The options of each command, beside those of question_options.hpp.
#include "api/options/table.hpp"

#include "api/options/question_options.hpp"
#include "api/options/scenarios.hpp"
#include "graph/read_options.hpp"

namespace tcim {
namespace row {
namespace {

constexpr Rules::Range kAtLeastOne{[](double x) { return x >= 1; }, "1 or more"};
constexpr bool is_a_share(double x) { return x > 0 && x < 1; }
constexpr Rules::Range kEpsilon{is_a_share, "a number above 0 and below 1, such as 0.1"};
constexpr Rules::Range kGap{is_a_share, "a share above 0 and below 1, such as 0.01", true};
constexpr Rules::Range kPrecision{is_a_share, "a share above 0 and below 1, such as 0.005", true};
constexpr Rules::Range kEll{[](double x) { return x > 0 && x <= 1000; },
                            "a number above 0 and up to 1000, such as 1"};
constexpr Rules::Range kAmount{[](double x) { return x > 0 && std::isfinite(x); },
                               "an amount above 0, such as 1"};
constexpr Rules::Range kRatio{[](double x) { return x > 0 && x <= 1; },
                              "a ratio above 0 and up to 1, such as 0.75"};
constexpr Rules::Range kSeconds{[](double x) { return x >= 0; }, "0 or more seconds"};
constexpr Rules::Range kSamples{[](double x) { return x >= 1 && x <= kMostSamples; }, "1 to 274877906944"};

constexpr std::string_view kHasNoUse = "<<{1}>> leaves <<{0}>> no use; leave one out";
constexpr std::string_view kBothStop = "<<{}>> and <<{}>> each say when to stop; leave one out";

OptionTable operator+(OptionTable first, const OptionTable& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

Option seed(std::uint64_t& field) { return count("seed", field, "The random seed", {AlwaysInJson}); }

Option memory(std::optional<std::uint64_t>& field) {
  return size("memory", field, "The most that one machine may use, such as 8G (default: what it allows)");
}

Option threads(std::optional<std::uint64_t>& field) {
  return count("threads", field, "The threads of each rank (default: its share of the cores)",
               {.range = {[](double x) { return x >= 1 && x <= kMostThreads; }, "1 to 4096"}});
}

Option device(Device& field) {
  return choice<Device>("device", field, {"auto", "cpu", "gpu"},
                        "What draws the samples; the result is the same");
}

Option groups_of(std::optional<NodeGroups>& field) {
  return groups("groups", field, "Each node's group, as a table; the result then has a row for each group",
                {.traits = InJson, .column = "group_column", .read_table = read_by<&Graph::read_groups>});
}

Option min_share(std::optional<double>& field) {
  const auto set = [&field](const OptionValue& given) {
    const std::string& text = std::get<std::string>(given);
    field = lower_case(text) == "max" ? kLargestShare : parse_real(text);
    if (!field) refuse("<<min_share={}>> is not a share; give one such as 0.05, or max", text);
  };
  return {
      "min_share",
      Kind::Text,
      "With <<groups>>: give every group at least this share, or the largest possible",
      {InJson,
       "S|max",
       {[](double x) { return x > 0 && x <= 1; }, "a share above 0 and up to 1, such as 0.05, or max", true},
       {"groups", "<<min_share>> is a share of each group; name them with <<groups>>"},
       {"scenarios", "<<{}>> does not go with <<{}>>; leave one out"}},
      set,
      [&field] { return field == kLargestShare ? ValueView(std::string("max")) : view_of(field); }};
}

OptionTable of(SelectOptions& o) {
  const std::vector<std::string> sampling{"tcim", "opim"};
  const OptionTable method{
      choice<Algorithm>(
          "algorithm", o.algorithm, {kAlgorithmNames.begin(), kAlgorithmNames.end()},
          "tcim; opim, which stops once it can prove its seeds good; a baseline; or a heuristic",
          {AlwaysInJson}),
      number("epsilon", o.epsilon, "Reach 1 - 1/e - epsilon of the best possible",
             {AlwaysInJson, "E", kEpsilon, {}, {"samples", kHasNoUse}, sampling}),
      number("ell", o.ell, "A guarantee holds with probability 1 - n^-ell",
             {AlwaysInJson, "L", kEll, {}, {"samples", kHasNoUse}, sampling}),
      number("gap", o.gap, "Sample until the seeds are proved to be within this share of the best possible",
             {InJson, "G", kGap, {}, {"samples", kBothStop}, {"tcim"}}),
      number("absolute_gap", o.absolute_gap,
             "Also stop once no seeds can gain this much more than ours (default: about a tenth of a node)",
             {InJson, "A", kAmount, {}, {"samples", kBothStop}, sampling}),
      number("certify", o.certify, "Run opim until it proves this ratio of the best possible",
             {InJson, "R", kRatio, {}, {"gap", kBothStop}, {"opim"}}),
      count("max_samples", o.max_samples, "The most samples in each of the two pools of a proof",
            {.traits = InJson, .range = kSamples, .algorithms = sampling}),
      count("samples", o.samples, "Draw exactly this many samples, with no guarantee",
            {.traits = InJson, .range = kSamples, .algorithms = {"tcim"}}),
      count("runs", o.runs,
            "For a baseline: the simulations behind each estimate. For a heuristic: the samples to win",
            {.traits = InJson,
             .range = kAtLeastOne,
             .algorithms = {kAlgorithmNames.begin() + 2, kAlgorithmNames.end()}}),
      seed(o.seed),
      memory(o.memory),
      threads(o.threads),
      device(o.device),
      folder("checkpoint", o.checkpoint, "Save samples in this folder, and resume from what it holds",
             {.algorithms = sampling}),
      number("checkpoint_every", o.checkpoint_every, "The most seconds between two saves",
             {0,
              "SECONDS",
              kSeconds,
              {"checkpoint", "<<checkpoint_every>> needs a place to save; add <<checkpoint>>"}}),
      number(
          "time_limit", o.time_limit,
          "Stop after this many seconds: save the checkpoint, or with none, end with the gap that is proved",
          {0, "SECONDS", kSeconds}),
  };
  return OptionTable{
             count("k", o.k, "How many seeds to pick", {.traits = AlwaysInJson, .range = kAtLeastOne})} +
         question(o) + choices(o) +
         OptionTable{groups_of(o.groups), min_share(o.min_share), scenarios(o.scenarios)} + method;
}

OptionTable of(CompareOptions& o) {
  return OptionTable{count("k", o.k,
                           "How many seeds count (default: algorithms pick 50, and a list counts whole)",
                           {.traits = InJson, .range = kAtLeastOne})} +
         question(o) + choices(o) +
         OptionTable{
             groups_of(o.groups),
             scenarios(o.scenarios),
             number("precision", o.precision,
                    "Sample until the leader's standard error is this share of its gain",
                    {AlwaysInJson, "P", kPrecision}),
             count("max_samples", o.max_samples, "The most samples that score the contenders",
                   {.traits = InJson, .range = kSamples}),
             seed(o.seed),
             memory(o.memory),
             threads(o.threads),
             device(o.device),
         };
}

OptionTable of(SampleOptions& o) {
  return OptionTable{count("n", o.n, "How many samples to draw", {.traits = Required, .range = kSamples})} +
         question(o) + choices(o) +
         OptionTable{seed(o.seed), memory(o.memory), threads(o.threads), device(o.device)};
}

OptionTable of(EvaluateOptions& o) {
  return OptionTable{nodes("seeds", o.seeds, "Our seeds (default: none, for the rival's reach)",
                           {.traits = AlwaysInJson, .role = "seeds"})} +
         question(o) +
         OptionTable{
             groups_of(o.groups),
             scenarios(o.scenarios),
             nodes("remove", o.remove,
                   "Nodes that neither adopt nor pass anything on; the gain includes their removal",
                   {.traits = InJson | AddsUp, .role = "removed nodes"}),
             table("costs", o.costs, "Each seed's price, as a table; the result then has the seeds' cost",
                   {.traits = InJson, .column = "cost_column", .read_table = read_by<&Graph::read_costs>}),
             number("precision", o.precision,
                    "Simulate until the gain's standard error is this share of it, 50,000 times at most "
                    "(default 0.001)",
                    {InJson, "P", kPrecision, {}, {"runs", kBothStop}}),
             count("runs", o.runs, "Exactly this many simulations", {InJson}),
             seed(o.seed),
             memory(o.memory),
             threads(o.threads),
             flag("adoption", o.adoption, "Find each node's chance of ending up on either side",
                  {PythonOnly}),
             flag("timeline", o.timeline, "Find both sides' spread by time", {PythonOnly}),
         };
}

OptionTable of(LearnOptions& o) {
  return {
      input_file("log", o.log, "The table of adoptions, with an item, a user and a time in each row",
                 {Required}),
      texts("log_columns", o.log_columns, "The log's columns, by name or by number from 1",
            {Once, "ITEM,USER,TIME"}),
      text("window", o.window,
           "An adoption can be caused only by one at most this much earlier: a number, or such as 36h for "
           "dates",
           {InJson, "T"}),
      number("strength", o.strength,
             "How many successes the prior weighs (default: the best of 0.1 to 10 on held-out items)",
             {InJson, "S", {[](double x) { return x >= 1e-6 && x <= 1e6; }, "0.000001 to 1000000"}}),
      seed(o.seed),
      memory(o.memory),
      threads(o.threads),
  };
}

OptionTable columns(Arguments& a) {
  return {
      text("node_column", a.node_column,
           "The column of nodes in any list or node table, by name or by number from 1", {Once, "C"}),
      text("value_column", a.value_column, "The column of <<values>>, by name or by number from 1",
           {Once, "C"}),
      text("cost_column", a.cost_column, "The column of <<costs>>, by name or by number from 1", {Once, "C"}),
  };
}

OptionTable contenders(Arguments& a) {
  OptionTable options{
      nodes("seeds", a.seeds, "A seed set to compare, named after its file; give it once for each",
            {ProgramOnly | AddsUp}),
      texts("algorithms", a.algorithms,
            "The algorithms to compare (default, with no seeds: tcim, degree, pagerank, random, and "
            "proximity if there is a rival)",
            {AddsUp, "A,B,..."}),
  };
  options.back().set = [&a](const OptionValue& more) {
    std::ranges::copy_if(std::get<std::vector<std::string>>(more), std::back_inserter(a.algorithms),
                         [](const std::string& name) { return !name.empty(); });
  };
  return options;
}

OptionTable around_select(Arguments& a) {
  return {
      output_file("seeds_out", a.seeds_out, "Write the seeds to this file, one per line"),
      output_file("gains_out", a.gains_out, "Write each seed with its gain and the spread so far, as CSV"),
      output_file("stop_out", a.stop_out,
                  "If the job stops, write JSON with the time that it needs to get further", {ProgramOnly}),
  };
}

OptionTable around_evaluate(Arguments& a) {
  return {
      output_file("adoption_out", a.adoption_out,
                  "Write each node's chance of ending up ours or the rival's, and its gain, as CSV"),
      output_file("timeline_out", a.timeline_out, "Write both sides' expected spread by time, as CSV"),
  };
}

constexpr std::string_view kBothWays = "<<directed>> and <<undirected>> exclude each other; give one";

OptionTable with_traits(unsigned traits, OptionTable options) {
  for (Option& option : options) option.rules.traits |= traits;
  return options;
}

OptionTable of(ReadOptions& o) {
  return with_traits(
      Inherited | Once,
      {
          flag("directed", o.directed, "Each edge goes one way, whatever the file declares",
               {.replaces = {"undirected", kBothWays}}),
          flag("reverse", o.reverse, "Turn every edge around, as for a file of who follows whom"),
          text("probability", o.probability,
               "auto, weighted-cascade, column, normalized, trivalency, or one number for all edges",
               {0, "P"}),
          choice<Repeats>("repeats", o.repeats, {"merge", "independent"},
                          "A repeated edge is one edge (default), or a chance of its own"),
          with_choices(text("format", o.format, "The file's format, if detection fails"), Kind::Choice,
                       {kFormatNames.begin(), kFormatNames.end()}),
          with_choices(flag("header", o.header, "Whether the first row is a header"), Kind::YesNo,
                       {"auto", "yes", "no"}),
          texts("columns", o.columns, "The columns to read, by name or by number from 1",
                {0, "SOURCE,TARGET[,VALUE]"}),
          text("lengths", o.lengths,
               "The column or attribute with each edge's length; none ignores a stored graph's", {0, "C"}),
          text("encoding", o.encoding,
               "The encoding of every text file, such as windows-1252 (default: UTF-8)", {0, "NAME"}),
          texts("missing", o.missing,
                "The words that stand for a missing end of an edge, such as NA; or none", {0, "WORDS"}),
          input_file("nodes", o.nodes, "A list or table of further nodes, such as those with no edge"),
          with_choices(text("labels", o.labels, "What labels the nodes of a file that has both"),
                       Kind::Choice, {"names", "ids"}),
      });
}

OptionTable reading(Arguments& a) {
  return OptionTable{flag("undirected", a.undirected, "Each edge goes both ways, whatever the file declares",
                          {.traits = ProgramOnly, .replaces = {"directed", kBothWays}})} +
         of(a.reading);
}

OptionTable generating(GenerateOptions& o) {
  return {
      count("nodes", o.nodes, "How many nodes", {Required | Once}),
      count("edges", o.edges, "About how many edges", {Required | Once}),
      number("exponent", o.exponent, "The exponent of the power law", {Once}),
      seed(o.seed),
      memory(o.memory),
      threads(o.threads),
  };
}

OptionTable saving(Arguments& a, std::string_view help) {
  return {
      output_file("out", a.out, help, {Required | Positional | ProgramOnly}),
      count("partitions", a.saving.partitions,
            "The parts of an HDF5 file that ranks read at once (default: one per million edges)"),
      folder("scratch", a.saving.scratch, "A folder for what does not fit in memory (default: that of OUT)"),
  };
}

OptionTable common(Arguments& a) {
  return {
      flag("json", a.json, "Print the result as JSON, in place of text", {ProgramOnly}),
      output_file("output", a.output, "Write the JSON to this file as well"),
      flag("quiet", a.quiet, "No progress or notes", {ProgramOnly}),
      input_file("config", a.config, "A TOML job file of these options; the command line wins",
                 {ProgramOnly}),
  };
}

OptionTable of(std::string_view command, Arguments& a) {
  const OptionTable graph{input_file("graph", a.graph, "The graph file, or - for standard input",
                                     {Required | Positional | ProgramOnly})};
  const OptionTable limits{memory(a.reading.memory), threads(a.reading.threads)};
  const OptionTable holding =
      reading(a) +
      OptionTable{choice<Placement>("placement", a.reading.placement, {"auto", "replicated", "partitioned"},
                                    "Each machine holds the whole graph, or a part")};
  // Python makes its graph in a call of its own.
  const OptionTable ending = with_traits(ProgramOnly, holding) + common(a);
  const OptionTable tables =
      columns(a) + OptionTable{text("group_column", a.group_column,
                                    "The column of <<groups>>, by name or by number from 1", {Once, "C"})};
  if (command == "select") return graph + of(a.select) + tables + around_select(a) + ending;
  if (command == "evaluate") return graph + of(a.evaluate) + tables + around_evaluate(a) + ending;
  const OptionTable curves{output_file("curves_out", a.curves_out,
                                       "Write the gain of each contender's first 1, 2, ... seeds, as CSV")};
  if (command == "compare") return graph + contenders(a) + of(a.compare) + tables + curves + ending;
  if (command == "sample") return of(a.sample) + columns(a);
  if (command == "learn") {
    constexpr std::string_view kOut = "The graph to write: HDF5 if it ends in .h5, else CSV";
    const OptionTable out{output_file("out", a.learn.out, kOut, {Required | Positional | ProgramOnly}),
                          output_file("out", a.learn.out, kOut, {PythonOnly})};
    return graph + out + of(a.learn) + with_traits(ProgramOnly, reading(a)) + common(a);
  }
  if (command == "convert")
    return graph + saving(a, "The HDF5 file to write, ending in .h5") + reading(a) + limits + common(a);
  if (command == "generate")
    return saving(a, "The file to write: HDF5 if it ends in .h5, else an edge list") +
           generating(a.generating) + common(a);
  return command == "read" ? holding + limits : graph + reading(a) + limits + common(a);
}

// Binds the same rows to a fresh object, to learn their defaults.
template <class Object, class Rows>
OptionTable with_defaults(const Object& object, const Rows& rows_of) {
  Object fresh;
  const OptionTable defaults = rows_of(fresh);
  OptionTable options = rows_of(const_cast<Object&>(object));
  for (std::size_t i = 0; i < options.size(); ++i) options[i].default_value = defaults[i].get();
  return options;
}

}  // namespace
}  // namespace row

OptionTable options_of(std::string_view command, Arguments& arguments) {
  return row::with_defaults(arguments, [command](Arguments& a) { return row::of(command, a); });
}

template <class Options>
OptionTable options_of(const Options& options) {
  return row::with_defaults(options, [](Options& o) { return row::of(o); });
}
template OptionTable options_of(const SelectOptions&);
template OptionTable options_of(const EvaluateOptions&);
template OptionTable options_of(const CompareOptions&);
template OptionTable options_of(const SampleOptions&);
template OptionTable options_of(const LearnOptions&);
template OptionTable options_of(const ReadOptions&);

const OptionTable& all_options() {
  using row::operator+;
  static Arguments a;
  static const OptionTable all = row::of("select", a) + row::of("evaluate", a) + row::of("compare", a) +
                                 row::of("sample", a) + row::of("generate", a) + row::of("learn", a);
  return all;
}

}  // namespace tcim
