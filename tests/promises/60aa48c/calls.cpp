// FROZEN: see check.hpp. What the functions do; no check depends on a particular random draw.
//   [mpirun -n 2] written_for_60aa48c EMPTY_FOLDER
#include <cmath>
#include <fstream>
#include <tcim/tcim.hpp>

#include "check.hpp"

namespace {

using tcim::Context;
using tcim::Graph;

// Many standard errors wide at the sample counts below.
bool near(double value, double exact) { return std::abs(value - exact) < 0.15; }

bool has(const string& text, const string& part) { return text.find(part) != string::npos; }

template <class Exception, class Call>
bool throws(const Call& call) {
  try {
    call();
  } catch (const tcim::Error& error) {
    return dynamic_cast<const Exception*>(&error) != nullptr;
  }
  return false;
}

fs::path written(const Context& context, const fs::path& file, const string& text) {
  return tcim::on_rank_zero(context, [&] {
    std::ofstream(file) << text;
    return file.string();
  });
}

// Every edge is live: a wins b, c and d, e wins f, and the rival's r reaches x, and through it y. The edge to
// d takes 3 to cross, and the others 1.
Graph example(const Context& context, const tcim::ReadOptions& options = {}) {
  const Labels labels{"a", "b", "c", "d", "e", "f", "r", "x", "y"};
  const Ids sources{0, 0, 0, 4, 6, 7};
  const Ids targets{1, 2, 3, 5, 7, 8};
  const Numbers probabilities(6, 1);
  const Numbers lengths{1, 1, 3, 1, 1, 1};
  return Graph::from_arrays({.sources = sources,
                             .targets = targets,
                             .probabilities = probabilities,
                             .labels = labels,
                             .lengths = lengths},
                            options, context);
}

void check_graphs(const Context& context, const fs::path& folder) {
  const Graph graph = example(context);
  CHECK(graph.labels() == Labels{"a", "b", "c", "d", "e", "f", "r", "x", "y"});
  CHECK(has(graph.describe().json, "\"length\"") && !graph.describe().text.empty());
  CHECK(tcim::evaluate(example(context, {.reverse = true}), {.seeds = {"y"}}).spread == 3);
  CHECK(has(graph.save(folder / "saved.h5", {.partitions = 2, .scratch = folder}).json, "\"partitions\": 2"));
  CHECK(!has(Graph::read(folder / "saved.h5", {.lengths = "none"}, context).describe().json, "\"length\""));
  CHECK(throws<tcim::RunError>([&] { Graph::read(folder / "saved.h5", {.memory = 1}, context); }));

  const Graph cut = Graph::read(folder / "saved.h5", {.placement = tcim::Placement::Partitioned}, context);
  const tcim::Evaluation scored = tcim::evaluate(cut, {.seeds = {"a"}, .runs = 1000});
  CHECK(near(scored.spread, 4) && scored.samples > 0);

  const fs::path table = written(context, folder / "nodes.csv", "id,value,cost,other\na,2,3,4\n");
  CHECK(graph.read_values(table).labels == Labels{"a"} && graph.read_values(table).numbers == Numbers{2});
  CHECK(graph.read_costs(table).numbers == Numbers{3} && graph.read_costs(table, "4").numbers == Numbers{4});
  CHECK(graph.read_values(table, "other").numbers == Numbers{4});
  CHECK(graph.read_seeds(written(context, folder / "seeds.txt", "e\na\ne\n")) == Labels{"e", "a"});
}

void check_files(const Context& context, const fs::path& folder) {
  const tcim::GenerateOptions size{.nodes = 50, .edges = 200, .exponent = 2.5, .seed = 7};
  const Graph graph = Graph::generate(size, context);
  CHECK(graph.nodes() == 50 &&
        has(tcim::generate_file(folder / "random.txt", size, {}, context).json, "\"write\""));
  tcim::convert_file(folder / "random.txt", folder / "random.h5", {}, {.partitions = 2}, context);
  CHECK(Graph::read(folder / "random.h5", {}, context).edges() == graph.edges());
  CHECK(has(tcim::describe_file(folder / "random.h5", {}, context).json, "\"fingerprint\""));
}

void check_default_arguments(const fs::path& folder) {
  const Ids sources{1, 2};
  const Ids targets{3, 3};
  const Numbers values{0.25, 0.5};
  const Graph graph = Graph::from_arrays({.sources = sources, .targets = targets, .values = values});
  CHECK(near(tcim::evaluate(graph, {.seeds = {"1"}}).spread, 1.25));
  Graph::generate({50, 200}).save(folder / "first.h5");
  tcim::generate_file(folder / "second.txt", {50, 200});
  tcim::convert_file(folder / "second.txt", folder / "second.h5");
  CHECK(Graph::read(folder / "first.h5").edges() == Graph::read(folder / "second.h5").edges());
  CHECK(has(tcim::describe_file(folder / "second.h5").json, "\"nodes\": 50"));
  tcim::SelectOptions{}.check();
  CHECK(throws<tcim::InputError>([] { tcim::SelectOptions{.k = 0}.check(); }));
}

void check_selections(const Context& context) {
  const Graph graph = example(context);
  const auto picked_with = [&](tcim::SelectOptions options) {
    options.rival = {"r"};
    options.epsilon = 0.02;
    options.check(context);
    tcim::Selection picked = tcim::select(graph, options);
    const tcim::Report report = picked.report(graph, options);
    CHECK(has(report.json, "\"certificate\"") && has(report.text, picked.seeds.at(0)));
    CHECK(!picked.bounds_conflict && !picked.assumes_unrelated_rival && picked.sentinels == 0);
    CHECK(picked.effort.total_seconds > 0 && picked.effort.peak_bytes > 0);
    return picked;
  };
  tcim::Selection picked = picked_with({.k = 1, .objective = tcim::Objective::Block});
  CHECK(picked.seeds == Labels{"x"} && near(picked.gain, 2) && picked.spread == 0);
  CHECK(near(picked.rival_spread_before, 3) && near(picked.rival_spread, 1));
  picked = picked_with({.k = 1, .own = {"a"}, .exclude = {"x"}});
  CHECK(picked.seeds == Labels{"e"} && near(picked.gain, 2) && near(picked.spread, 6));
  CHECK(picked_with({.k = 1, .candidates = Labels{"b", "e"}}).seeds == Labels{"e"});
  CHECK(near(picked_with({.k = 1, .values = tcim::NodeTable{{"e", "f"}, {3, 4}}}).gain, 7));
  picked = picked_with({.costs = tcim::NodeTable{{"a", "e"}, {5, 1.5}}, .budget = 2});
  CHECK(picked.seeds == Labels{"e"} && picked.costs == Numbers{1.5} && picked.cost == 1.5);
  CHECK(near(picked_with({.k = 1, .deadline = 2}).gain, 3));
  CHECK(near(picked_with({.k = 1, .deadline = 3, .head_start = 1}).gain, 3));
  CHECK(near(picked_with({.k = 1, .diffusion = tcim::Diffusion::Threshold}).gain, 4));
}

void check_evaluations(const Context& context, const fs::path& folder) {
  const Graph graph = example(context);
  tcim::EvaluateOptions options{
      .rival = {"r"}, .runs = 100, .objective = tcim::Objective::Block, .own = {"e"}};
  options.read_seeds(graph, written(context, folder / "blocker.txt", "x\n"));
  options.check();
  tcim::Evaluation scored = tcim::evaluate(graph, options);
  CHECK(options.seeds == Labels{"x"} && scored.gain == 2 && scored.gain_standard_error == 0 &&
        !scored.samples);
  CHECK(scored.spread == 4 && scored.rival_spread_before == 3 && scored.rival_spread == 1);
  CHECK(has(scored.report(graph, options).json, "\"rival_spread_before\"") &&
        scored.effort.total_seconds > 0);

  scored = tcim::evaluate(
      graph, {.seeds = {"a"}, .rival = {"r"}, .runs = 100, .deadline = 3, .head_start = 1, .timeline = true});
  CHECK(scored.spread == 3 && scored.timeline.at(0).time == 0 && scored.timeline.at(0).ours == 0);
  CHECK(scored.timeline.back().time == 2 && scored.timeline.back().ours == 3 &&
        scored.timeline.back().rival == 3);
  CHECK(near(tcim::evaluate(graph, {.seeds = {"a"}, .values = tcim::NodeTable{{"b"}, {7}}}).spread, 7));
  CHECK(throws<tcim::InputError>([] { tcim::EvaluateOptions{.runs = 0}.check(); }));
  CHECK(throws<tcim::RunError>([&] { tcim::evaluate(graph, {.seeds = {"a"}, .memory = 1}); }));

  // Two edges of weight 0.5 win their target for certain under threshold, and only then.
  const Graph pair = Graph::from_edges(Ids{1, 2}, Ids{3, 3}, Numbers{0.5, 0.5}, {}, context);
  CHECK(near(tcim::evaluate(pair, {.seeds = {"1", "2"}, .diffusion = tcim::Diffusion::Threshold}).spread, 3));
}

class SeededShare : public tcim::TieRule {
 public:
  string name() const override { return "seeded-share"; }
  tcim::TieDetail detail() const override { return tcim::TieDetail::Counts; }
  double score(const tcim::Tie&, std::span<const std::uint8_t> seeded) const override {
    return 0.25 * seeded[0] + 0.5 * seeded[1];
  }
};

class CountsAdditions : public SeededShare {
 public:
  void score_additions(const tcim::Tie& tie, std::span<const std::uint8_t> seeded,
                       std::span<const std::uint32_t> added, std::span<double> scores) const override {
    ++calls;
    TieRule::score_additions(tie, seeded, added, scores);
  }
  mutable int calls = 0;
};

void check_models() {
  Numbers scores(1);
  SeededShare().score_additions({1, 2, 1, {}}, std::vector<std::uint8_t>{1, 0}, std::vector<std::uint32_t>{1},
                                scores);
  CHECK(scores == Numbers{0.75});

  // Nodes 1 and 2 tie with the rival's 3 for node 4.
  const Graph graph = Graph::from_edges(Ids{1, 2, 3}, Ids{4, 4, 4}, Numbers{1, 1, 1});
  const auto rule = std::make_shared<CountsAdditions>();
  tcim::select(graph, {.rival = {"3"}, .k = 2, .model = rule});
  CHECK(rule->calls > 0);
  CHECK(tcim::evaluate(graph, {{"1"}, {"3"}, tcim::built_in_model("rival-wins")}).spread == 1);
}

void check_errors(const Context& context, bool speaks) {
  const Graph graph = example(context);
  const Graph cancelling = graph.with_callbacks({.should_cancel = [&] { return speaks; }});
  CHECK(throws<tcim::Cancelled>([&] { tcim::select(cancelling, {.k = 1, .samples = 100'000'000}); }));
  CHECK(tcim::select(graph, {.k = 1}).seeds == Labels{"a"});

  string spelled;
  try {
    tcim::select(graph, {.k = 0});
  } catch (const tcim::Error& error) {
    spelled = error.spelled([](auto option, auto value) { return string(option) + ':' + string(value); });
  }
  CHECK(has(spelled, "k:0"));

  const auto fail_on_rank_zero = [&] {
    if (speaks) throw tcim::InputError("why");
  };
  CHECK(throws<tcim::InputError>([&] { tcim::on_all_ranks(context, fail_on_rank_zero); }));
  CHECK(tcim::on_rank_zero(context, [&] { return speaks ? "first" : "other"; }) == "first");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    const tcim::Launch launch;
    const Context context = launch.context();
    CHECK(tcim::build_description().starts_with("tcim "));
    check_declarations();
    check_models();
    if (launch.speaks()) check_default_arguments(argv[1]);
    check_graphs(context, argv[1]);
    check_files(context, argv[1]);
    check_selections(context);
    check_evaluations(context, argv[1]);
    check_errors(context, launch.speaks());
    if (failures > 0) return 1;
    std::cout << (launch.speaks() ? "rank 0" : "another rank") << " passed\n";
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "unexpected exception: " << error.what() << '\n';
    return 1;
  }
}
