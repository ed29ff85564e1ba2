// FROZEN: this stands for a user's program, written against release 0.1.0. If it stops building or passing,
// mend the library and never this file. What a later release adds goes into a program of its own.
//
// It uses every declaration in include/tcim/ of that release, and depends on no particular random draw.
//   [mpirun -n 2] written_for_0_1 EMPTY_FOLDER
#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>
#include <numeric>
#include <tcim/context.hpp>
#include <tcim/error.hpp>
#include <tcim/evaluate.hpp>
#include <tcim/export.hpp>
#include <tcim/graph.hpp>
#include <tcim/mpi.hpp>
#include <tcim/select.hpp>
#include <tcim/tcim.hpp>
#include <tcim/tie_rule.hpp>
#include <type_traits>

// A later release may add fields. For the same reason there are no structured bindings here.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)

struct TCIM_API UsersError : tcim::Error {
  using tcim::Error::Error;
};

namespace {

namespace fs = std::filesystem;
using std::optional;
using std::string;
using std::uint32_t;
using std::uint64_t;
using tcim::Algorithm;
using tcim::Graph;
using Labels = std::vector<string>;
using Ids = std::vector<uint64_t>;
using Model = std::shared_ptr<const tcim::TieRule>;

int failures = 0;

void check(bool holds, const char* claim, int line) {
  if (holds) return;
  std::cerr << "line " << line << " does not hold: " << claim << '\n';
  ++failures;
}

// Whether a field has exactly this type, and this value.
template <class Type, class Field>
bool is(const Field& field, const std::type_identity_t<Type>& value) {
  static_assert(std::is_same_v<Field, Type>);
  return field == value;
}

// Many standard errors wide at the sample counts below.
bool near(double value, double exact) { return std::abs(value - exact) < 0.15; }

template <class Exception, class Call>
bool throws(const Call& call) {
  try {
    call();
  } catch (const tcim::Error& error) {
    return dynamic_cast<const Exception*>(&error) != nullptr && *error.what() != '\0';
  }
  return false;
}

// Where the checks run: in this process alone, or on the ranks of a communicator.
struct Place {
  tcim::Context context;
  bool is_root;
  bool is_last;
  fs::path folder;
};

// Every edge is live. Node 0 wins 1 to 3 and itself; node 7 wins 8 and itself. Node 6 is two steps from
// node 0 and from the rival's 10 and 11, by way of node 1 for us and of node 12 for both of them.
Graph contested(const tcim::Context& context) {
  const Ids sources{0, 0, 0, 1, 7, 10, 11, 12};
  const Ids targets{1, 2, 3, 6, 8, 12, 12, 6};
  return Graph::from_edges(sources, targets, std::vector<double>(sources.size(), 1), {}, context);
}

tcim::SelectOptions two_seeds() { return {.rival = {"10", "11"}, .k = 2, .epsilon = 0.02}; }

bool are_best(const tcim::Selection& picked) { return picked.seeds == Labels{"0", "7"}; }

template <class... Enum>
constexpr bool count_from_zero(Enum... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

static_assert(count_from_zero(tcim::Repeats::Merge, tcim::Repeats::Independent));
static_assert(count_from_zero(tcim::TieDetail::None, tcim::TieDetail::Counts, tcim::TieDetail::Paths));
static_assert(count_from_zero(Algorithm::Tcim, Algorithm::Opim, Algorithm::GreedyMc, Algorithm::Celf,
                              Algorithm::CelfPlusPlus, Algorithm::SingleDiscount));
static_assert(std::is_abstract_v<tcim::TieRule> && std::has_virtual_destructor_v<tcim::TieRule>);
static_assert(std::is_same_v<decltype(tcim::Callbacks::note), std::function<void(const string&)>>);
static_assert(
    std::is_same_v<decltype(tcim::Callbacks::progress), std::function<void(const tcim::Progress&)>>);
static_assert(std::is_same_v<decltype(tcim::Callbacks::should_stop), std::function<bool()>>);
static_assert(std::is_same_v<decltype(tcim::Context::callbacks), tcim::Callbacks>);
static_assert(std::is_same_v<decltype(tcim::Tie::edges), std::span<const tcim::TieEdge>>);
static_assert(std::is_same_v<decltype(tcim::Evaluation::adoption), std::vector<tcim::Adoption>>);
static_assert(std::is_same_v<decltype(tcim::Selection::bounds), optional<tcim::Bounds>>);
static_assert(std::is_same_v<decltype(tcim::Selection::certificate), optional<tcim::Certificate>>);
static_assert(std::is_same_v<decltype(tcim::Selection::effort), tcim::Effort>);

template <class Exception, class Base>
void check_exception() {
  static_assert(std::is_convertible_v<Exception*, Base*>);
  const Exception from_text("why");
  const Exception from_string(string("why"));
  CHECK(string(from_text.what()) == "why" && string(Exception(from_string).what()) == "why");
  CHECK(throws<Exception>([] { throw Exception("why"); }));
}

void check_exceptions() {
  check_exception<tcim::Error, std::runtime_error>();
  check_exception<tcim::InputError, tcim::Error>();
  check_exception<tcim::RunError, tcim::Error>();
  check_exception<tcim::Stopped, tcim::Error>();
  check_exception<UsersError, tcim::Error>();
  // A handler for one kind must not start to catch another.
  static_assert(!std::is_base_of_v<tcim::RunError, tcim::Stopped> &&
                !std::is_base_of_v<tcim::InputError, tcim::Stopped> &&
                !std::is_base_of_v<tcim::RunError, tcim::InputError> &&
                !std::is_base_of_v<tcim::InputError, tcim::RunError>);
}

void check_defaults() {
  const tcim::Context context;
  context.callbacks.note("ignored");
  context.callbacks.progress({"ignored", 1, 2});
  CHECK(!context.callbacks.should_stop());
  CHECK(is<std::shared_ptr<tcim::Cluster>>(context.cluster, nullptr));

  const tcim::ReadOptions read;
  CHECK(!read.directed && read.probability == "auto" && !read.repeats);
  CHECK(read.format == "auto" && !read.header && read.columns.empty());

  const tcim::SelectOptions select;
  CHECK(select.rival.empty() && select.k == 50 && select.model->name() == "coicm");
  CHECK(select.algorithm == Algorithm::Tcim && select.epsilon == 0.1 && select.ell == 1 && select.seed == 1);
  CHECK(!select.samples && !select.certify && !select.max_samples && select.runs == 10000);
  CHECK(!select.memory && select.checkpoint.empty() && select.checkpoint_every == 300);

  const tcim::Selection picked;
  CHECK(picked.seeds.empty() && picked.gains.empty() && picked.spread == 0 && picked.samples == 0);
  CHECK(!picked.bounds && !picked.certificate && !picked.evaluations);
  const tcim::Effort effort;
  CHECK(effort.resumed_samples == 0 && effort.sample_bytes == 0);
  CHECK(effort.bounds_seconds == 0 && effort.sample_seconds == 0 && effort.select_seconds == 0);

  const tcim::EvaluateOptions evaluate;
  CHECK(evaluate.seeds.empty() && evaluate.rival.empty() && evaluate.model->name() == "coicm");
  CHECK(evaluate.runs == 50000 && evaluate.seed == 1 && !evaluate.adoption);
  const tcim::Evaluation scored;
  CHECK(scored.spread == 0 && scored.standard_error == 0 && scored.adoption.empty());
  CHECK(scored.rival_spread == 0 && scored.rival_standard_error == 0);
}

// Each aggregate is filled by position and by name, with values that show a change of order.
void check_context_aggregates() {
  for (const auto& it : {tcim::Progress{"a", 1, 2}, tcim::Progress{.phase = "a", .done = 1, .total = 2}}) {
    CHECK(is<std::string_view>(it.phase, "a") && is<uint64_t>(it.done, 1) && is<uint64_t>(it.total, 2));
  }
  string heard;
  const auto note = [&](const string& text) { heard = text; };
  const auto progress = [&](const tcim::Progress& now) { heard += now.phase; };
  const auto stop = [] { return true; };
  const tcim::Callbacks named{.note = note, .progress = progress, .should_stop = stop};
  for (const auto& it : {tcim::Context{tcim::Callbacks{note, progress, stop}, nullptr},
                         tcim::Context{.callbacks = named, .cluster = nullptr}}) {
    it.callbacks.note("a");
    it.callbacks.progress({"b", 0, 0});
    CHECK(heard == "ab" && it.callbacks.should_stop() && !it.cluster);
  }
}

void check_tie_aggregates() {
  const std::vector edges{tcim::TieEdge{1, 2}, tcim::TieEdge{.from = 1, .to = 2}};
  for (const auto& it : edges) CHECK(is<uint32_t>(it.from, 1) && is<uint32_t>(it.to, 2));
  for (const auto& it :
       {tcim::Tie{1, 2, 3, edges}, tcim::Tie{.nearer = 1, .tied = 2, .rivals = 3, .edges = edges}}) {
    CHECK(is<uint32_t>(it.nearer, 1) && is<uint32_t>(it.tied, 2) && is<uint32_t>(it.rivals, 3));
    CHECK(it.edges.data() == edges.data());
  }
}

void check_option_aggregates() {
  const auto independent = tcim::Repeats::Independent;
  const tcim::ReadOptions read{.directed = true,
                               .probability = "a",
                               .repeats = independent,
                               .format = "b",
                               .header = false,
                               .columns = {"c"}};
  for (const auto& it : {read, tcim::ReadOptions{true, "a", independent, "b", false, {"c"}}}) {
    CHECK(is<optional<bool>>(it.directed, true) && is<string>(it.probability, "a"));
    CHECK(is<optional<tcim::Repeats>>(it.repeats, independent) && is<string>(it.format, "b"));
    CHECK(is<optional<bool>>(it.header, false) && is<Labels>(it.columns, {"c"}));
  }

  const Model wave = tcim::built_in_model("wave");
  const tcim::SelectOptions select{.rival = {"a"},
                                   .k = 2,
                                   .model = wave,
                                   .algorithm = Algorithm::Opim,
                                   .epsilon = 0.25,
                                   .ell = 1.5,
                                   .seed = 3,
                                   .samples = 4,
                                   .certify = 0.75,
                                   .max_samples = 5,
                                   .runs = 6,
                                   .memory = 7,
                                   .checkpoint = "b",
                                   .checkpoint_every = 8.5};
  for (const auto& it :
       {select,
        tcim::SelectOptions{{"a"}, 2, wave, Algorithm::Opim, 0.25, 1.5, 3, 4, 0.75, 5, 6, 7, "b", 8.5}}) {
    CHECK(is<Labels>(it.rival, {"a"}) && is<uint64_t>(it.k, 2) && is<Model>(it.model, wave));
    CHECK(is<Algorithm>(it.algorithm, Algorithm::Opim) && is<double>(it.epsilon, 0.25));
    CHECK(is<double>(it.ell, 1.5) && is<uint64_t>(it.seed, 3) && is<optional<uint64_t>>(it.samples, 4));
    CHECK(is<optional<double>>(it.certify, 0.75) && is<optional<uint64_t>>(it.max_samples, 5));
    CHECK(is<uint64_t>(it.runs, 6) && is<optional<uint64_t>>(it.memory, 7));
    CHECK(is<fs::path>(it.checkpoint, "b") && is<double>(it.checkpoint_every, 8.5));
  }

  const tcim::EvaluateOptions evaluate{
      .seeds = {"a"}, .rival = {"b"}, .model = wave, .runs = 2, .seed = 3, .adoption = true};
  for (const auto& it : {evaluate, tcim::EvaluateOptions{{"a"}, {"b"}, wave, 2, 3, true}}) {
    CHECK(is<Labels>(it.seeds, {"a"}) && is<Labels>(it.rival, {"b"}) && is<Model>(it.model, wave));
    CHECK(is<uint64_t>(it.runs, 2) && is<uint64_t>(it.seed, 3) && is<bool>(it.adoption, true));
  }
}

void check_result_aggregates() {
  const tcim::Selection picked{
      .seeds = {"a"},
      .gains = {1},
      .spread = 2,
      .samples = 3,
      .bounds = tcim::Bounds{.estimated = 4, .refined = 5},
      .certificate = tcim::Certificate{.lower = 6, .upper = 7, .ratio = 8, .reached = true},
      .evaluations = 9,
      .effort = tcim::Effort{.resumed_samples = 10,
                             .sample_bytes = 11,
                             .bounds_seconds = 12,
                             .sample_seconds = 13,
                             .select_seconds = 14}};
  const tcim::Selection by_position{
      {"a"}, {1}, 2, 3, tcim::Bounds{4, 5}, tcim::Certificate{6, 7, 8, true}, 9, {10, 11, 12, 13, 14}};
  for (const auto& it : {picked, by_position}) {
    CHECK(is<Labels>(it.seeds, {"a"}) && is<std::vector<double>>(it.gains, {1}) && is<double>(it.spread, 2));
    CHECK(is<uint64_t>(it.samples, 3) && is<optional<uint64_t>>(it.evaluations, 9));
    CHECK(it.bounds && is<double>(it.bounds->estimated, 4) && is<double>(it.bounds->refined, 5));
    CHECK(it.certificate && is<double>(it.certificate->lower, 6) && is<double>(it.certificate->upper, 7));
    CHECK(it.certificate && is<double>(it.certificate->ratio, 8) && is<bool>(it.certificate->reached, true));
    CHECK(is<uint64_t>(it.effort.resumed_samples, 10) && is<uint64_t>(it.effort.sample_bytes, 11));
    CHECK(is<double>(it.effort.bounds_seconds, 12) && is<double>(it.effort.sample_seconds, 13));
    CHECK(is<double>(it.effort.select_seconds, 14));
  }

  const tcim::Evaluation scored{.spread = 1,
                                .standard_error = 2,
                                .rival_spread = 3,
                                .rival_standard_error = 4,
                                .adoption = {tcim::Adoption{.label = "a", .ours = 5, .rival = 6}}};
  for (const auto& it : {scored, tcim::Evaluation{1, 2, 3, 4, {tcim::Adoption{"a", 5, 6}}}}) {
    CHECK(is<double>(it.spread, 1) && is<double>(it.standard_error, 2));
    CHECK(is<double>(it.rival_spread, 3) && is<double>(it.rival_standard_error, 4));
    const tcim::Adoption& node = it.adoption.at(0);
    CHECK(is<string>(node.label, "a") && is<double>(node.ours, 5) && is<double>(node.rival, 6));
  }
}

// Pointers of a stated type still allow a later release to add overloads.
void check_function_types(const fs::path& folder) {
  Graph (*read)(const fs::path&, const tcim::ReadOptions&, const tcim::Context&) = &Graph::read;
  Graph (*from_edges)(std::span<const uint64_t>, std::span<const uint64_t>, std::span<const double>,
                      const tcim::ReadOptions&, const tcim::Context&) = &Graph::from_edges;
  uint64_t (Graph::*nodes)() const = &Graph::nodes;
  uint64_t (Graph::*edges)() const = &Graph::edges;
  tcim::Selection (*select)(const Graph&, const tcim::SelectOptions&) = &tcim::select;
  tcim::Evaluation (*evaluate)(const Graph&, const tcim::EvaluateOptions&) = &tcim::evaluate;
  Model (*built_in_model)(std::string_view) = &tcim::built_in_model;
  string (tcim::TieRule::*name)() const = &tcim::TieRule::name;
  tcim::TieDetail (tcim::TieRule::*detail)() const = &tcim::TieRule::detail;
  double (tcim::TieRule::*score)(const tcim::Tie&, std::span<const std::uint8_t>) const =
      &tcim::TieRule::score;

  const Graph graph = from_edges(Ids{5, 5}, Ids{6, 7}, {}, {}, {});
  CHECK((graph.*nodes)() == 3 && (graph.*edges)() == 2);
  CHECK(select(graph, {.k = 1}).seeds == Labels{"5"});
  CHECK(evaluate(graph, {.seeds = {"5"}}).spread == 3);
  CHECK(throws<tcim::InputError>([&] { read(folder / "absent.txt", {}, {}); }));
  const Model distance = built_in_model("distance");
  CHECK((*distance.*name)() == "distance" && (*distance.*detail)() == tcim::TieDetail::Counts);
  CHECK((*distance.*score)({1, 2, 3, {}}, std::vector<std::uint8_t>{1, 0}) == 0.25);
}

void check_default_arguments(const fs::path& folder) {
  std::ofstream(folder / "plain.txt") << "ash birch\nash cedar\n";
  CHECK(Graph::read(folder / "plain.txt").edges() == 2);
  CHECK(Graph::read(folder / "plain.txt", {.directed = false}).edges() == 4);

  const Ids sources{1, 1, 1, 3};
  const Ids targets{2, 2, 3, 3};
  Graph graph = Graph::from_edges(sources, targets);
  const Graph copy = graph;
  graph = Graph::from_edges(sources, targets, {}, {.directed = false});
  CHECK(copy.nodes() == 3 && copy.edges() == 2 && graph.edges() == 4);
  CHECK(tcim::select(copy).seeds.size() == 3);
  const Graph halves = Graph::from_edges(Ids{1}, Ids{2}, std::vector{0.5});
  CHECK(near(tcim::evaluate(halves, {.seeds = {"1"}}).spread, 1.5));
}

void check_reading(const Place& place) {
  const fs::path file = place.folder / "table.csv";
  if (place.is_root) std::ofstream(file) << "p,q,r\nbirch,0.5,ash\nbirch,0.5,ash\n";
  int notes = 0;
  tcim::Context context = place.context;
  context.callbacks.note = [&](const string& text) { notes += text.empty() ? 0 : 1; };
  for (const tcim::Repeats repeats : {tcim::Repeats::Merge, tcim::Repeats::Independent}) {
    const Graph graph =
        Graph::read(file, {true, "column", repeats, "edge-list", true, {"r", "1", "q"}}, context);
    CHECK(graph.nodes() == 2);
    const tcim::Evaluation scored = tcim::evaluate(graph, {.seeds = {"ash"}});
    CHECK(std::abs(scored.spread - (repeats == tcim::Repeats::Merge ? 1.5 : 1.75)) < 0.03);
    CHECK(scored.standard_error > 0 && scored.standard_error < 0.01 && scored.adoption.empty());
    CHECK(tcim::evaluate(graph, {.seeds = {"birch"}}).spread == 1);
  }
  CHECK((notes > 0) == place.is_root);
}

void check_models(const Place& place) {
  const Graph graph = contested(place.context);
  for (const auto& model : {std::pair{"coicm", 1.0}, {"distance", 1.0 / 3}, {"wave", 0.5}}) {
    const double share = model.second;  // of node 6
    tcim::SelectOptions options = two_seeds();
    options.model = tcim::built_in_model(model.first);
    const tcim::Selection picked = tcim::select(graph, options);
    CHECK(options.model->name() == model.first);
    // Node 1 would win node 6 outright, but adds less than node 7 does.
    CHECK(are_best(picked) && near(picked.gains.at(0), 4 + share) && near(picked.gains.at(1), 2));

    const tcim::Evaluation scored =
        tcim::evaluate(graph, {picked.seeds, options.rival, options.model, 20000, 7, true});
    CHECK(near(scored.spread, 6 + share) && near(scored.rival_spread, 4 - share));
    CHECK(scored.standard_error < 0.01 && scored.rival_standard_error < 0.01);
    if (!place.is_root) continue;
    CHECK(scored.adoption.size() == graph.nodes());
    const auto node = std::ranges::find(scored.adoption.begin(), scored.adoption.end(), string("6"),
                                        &tcim::Adoption::label);
    CHECK(node != scored.adoption.end() && near(node->ours, share) && near(node->rival, 1 - share));
  }
}

void check_algorithms(const Place& place) {
  const Graph graph = contested(place.context);
  tcim::SelectOptions options = two_seeds();
  options.memory = uint64_t{1} << 36;
  tcim::Selection picked = tcim::select(graph, options);
  CHECK(are_best(picked) && picked.samples > 0 && !picked.certificate && !picked.evaluations);
  CHECK(std::abs(std::accumulate(picked.gains.begin(), picked.gains.end(), 0.0) - picked.spread) < 1e-9);
  CHECK(picked.bounds && picked.bounds->estimated > 0 && picked.bounds->estimated <= picked.bounds->refined);
  CHECK(picked.effort.resumed_samples == 0 && picked.effort.sample_bytes > 0);
  CHECK(picked.effort.bounds_seconds > 0 && picked.effort.sample_seconds > 0);
  CHECK(picked.effort.select_seconds > 0);
  const tcim::Selection alone = tcim::select(contested({}), options);
  CHECK(picked.gains == alone.gains && picked.samples == alone.samples);

  options.ell = 3;
  CHECK(tcim::select(graph, options).samples > picked.samples);
  options.samples = 50000;
  picked = tcim::select(graph, options);
  CHECK(are_best(picked) && picked.samples == 50000 && !picked.bounds);

  options = two_seeds();
  options.algorithm = Algorithm::Opim;
  options.certify = 0.7;
  picked = tcim::select(graph, options);
  const tcim::Certificate proved = picked.certificate.value();
  CHECK(picked.seeds.size() == 2 && !picked.bounds && proved.reached && proved.ratio >= 0.7);
  CHECK(std::abs(proved.lower / proved.upper - proved.ratio) < 1e-9);
  options.certify = 0.999;
  options.max_samples = 100;
  picked = tcim::select(graph, options);
  CHECK(picked.samples <= 200 && !picked.certificate.value().reached);

  for (const Algorithm baseline :
       {Algorithm::GreedyMc, Algorithm::Celf, Algorithm::CelfPlusPlus, Algorithm::SingleDiscount}) {
    picked = tcim::select(graph, {.rival = options.rival, .k = 1, .algorithm = baseline, .runs = 100});
    CHECK(picked.seeds == Labels{"0"} && near(picked.spread, 5) && picked.samples == 100);
    CHECK(picked.evaluations && !picked.bounds && !picked.certificate);
  }
}

// Wave, from the edges of a tie: each node takes the mean of those from which it was reached.
class OwnWave : public tcim::TieRule {
 public:
  string name() const override { return "own-wave"; }
  tcim::TieDetail detail() const override { return tcim::TieDetail::Paths; }
  double score(const tcim::Tie& tie, std::span<const std::uint8_t> seeded) const override {
    CHECK(tie.nearer >= 1 && tie.rivals >= 1 && seeded.size() == tie.tied && !tie.edges.empty());
    CHECK(std::count(seeded.begin(), seeded.end(), 1) >= 1);
    std::vector<double> sum(std::size_t{tie.nearer} + tie.tied + tie.rivals);
    std::vector<double> parents(sum.size());
    std::copy(seeded.begin(), seeded.end(), sum.begin() + tie.nearer);
    for (const tcim::TieEdge& edge : tie.edges) {
      sum.at(edge.to) += sum.at(edge.from) / std::max(1.0, parents.at(edge.from));
      parents.at(edge.to) += 1;
    }
    return sum[0] / parents[0];
  }
};

class FixedShare : public tcim::TieRule {
 public:
  FixedShare(tcim::TieDetail kept, double share) : kept_(kept), share_(share) {}
  string name() const override { return "fixed-share"; }
  tcim::TieDetail detail() const override { return kept_; }
  double score(const tcim::Tie&, std::span<const std::uint8_t>) const override { return share_; }

 private:
  tcim::TieDetail kept_;
  double share_;
};

void check_own_rules(const Place& place) {
  const Graph graph = contested(place.context);
  const auto spread_under = [&](Model model) {
    tcim::SelectOptions options = two_seeds();
    options.model = std::move(model);
    return tcim::select(graph, options).spread;
  };
  CHECK(near(spread_under(std::make_shared<OwnWave>()), 6.5));
  CHECK(near(spread_under(std::make_shared<FixedShare>(tcim::TieDetail::Counts, 0.25)), 6.25));
  CHECK(near(spread_under(std::make_shared<FixedShare>(tcim::TieDetail::None, 1)), 7));
  CHECK(throws<tcim::Error>([&] { spread_under(std::make_shared<FixedShare>(tcim::TieDetail::Counts, 2)); }));
}

void check_errors(const Place& place) {
  using tcim::InputError;
  const Graph graph = contested(place.context);
  CHECK(throws<InputError>([] { tcim::built_in_model("no such model"); }));
  CHECK(throws<InputError>([&] { Graph::read(place.folder / "absent.txt", {}, place.context); }));
  CHECK(throws<InputError>([&] { Graph::from_edges(Ids{1, 2}, Ids{3}, {}, {}, place.context); }));
  CHECK(throws<InputError>([&] { tcim::select(graph, {.rival = {"nobody"}}); }));
  CHECK(throws<InputError>([&] { tcim::select(graph, {.epsilon = -1}); }));
  CHECK(throws<InputError>([&] { tcim::evaluate(graph, {.seeds = {"0"}, .rival = {"0"}}); }));
  CHECK(throws<tcim::RunError>([&] { tcim::select(graph, {.k = 2, .memory = 1}); }));
}

void check_stop_and_resume(const Place& place) {
  bool stop = place.is_last;  // One rank's wish must stop them all.
  int reports = 0;
  tcim::Context context = place.context;
  context.callbacks.should_stop = [&] { return stop; };
  context.callbacks.progress = [&](const tcim::Progress& now) {
    CHECK(!now.phase.empty() && (now.total == 0 || now.done <= now.total));
    ++reports;
  };
  const Graph graph = contested(context);
  tcim::SelectOptions options = two_seeds();
  options.seed = 5;
  const tcim::Selection undisturbed = tcim::select(graph, options);  // With no checkpoint, nothing stops it.

  options.checkpoint = place.folder / "checkpoint";
  options.checkpoint_every = 1;
  CHECK(throws<tcim::Stopped>([&] { tcim::select(graph, options); }));
  stop = false;
  const tcim::Selection resumed = tcim::select(graph, options);
  const tcim::Selection loaded = tcim::select(graph, options);
  for (const auto& it : {resumed, loaded}) {
    CHECK(are_best(it) && it.gains == undisturbed.gains && it.samples == undisturbed.samples);
  }
  CHECK(loaded.effort.resumed_samples >= loaded.samples);
  CHECK((reports > 0) == place.is_root);
  options.seed = 6;
  CHECK(throws<tcim::InputError>([&] { tcim::select(graph, options); }));
}

void check_calls(const Place& place) {
  if (place.is_root) fs::create_directories(place.folder);
  check_reading(place);
  check_models(place);
  check_algorithms(place);
  check_own_rules(place);
  check_errors(place);
  check_stop_and_resume(place);
}

void check_alone(const fs::path& folder) {
  fs::create_directories(folder);
  check_exceptions();
  check_defaults();
  check_context_aggregates();
  check_tie_aggregates();
  check_option_aggregates();
  check_result_aggregates();
  check_function_types(folder);
  check_default_arguments(folder);
  check_calls({{}, true, true, folder});
}

// The context is on a copy, so the caller's communicator may go first.
tcim::Context context_on_freed_communicator() {
  tcim::Context (*context_on)(MPI_Comm) = &tcim::context_on;
  MPI_Comm communicator = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &communicator);
  tcim::Context context = context_on(communicator);
  MPI_Comm_free(&communicator);
  CHECK(context.cluster != nullptr);
  return context;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    const fs::path folder = argv[1];
    CHECK(are_best(tcim::select(contested({}), two_seeds())));
    int started = 0;
    MPI_Initialized(&started);
    CHECK(started == 0);

    int provided = 0;
    int rank = 0;
    int ranks = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    check_alone(folder / std::to_string(rank));
    check_calls({context_on_freed_communicator(), rank == 0, rank == ranks - 1, folder / "together"});
    MPI_Finalize();
    if (failures > 0) return 1;
    std::cout << "rank " << rank << " of " << ranks << " passed\n";
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "unexpected exception: " << error.what() << '\n';
    return 1;
  }
}
