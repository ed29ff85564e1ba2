// FROZEN: see check.hpp. Each aggregate is filled by position, with values that show a change of order.
#include <tcim/context.hpp>
#include <tcim/error.hpp>
#include <tcim/evaluate.hpp>
#include <tcim/files.hpp>
#include <tcim/graph.hpp>
#include <tcim/launch.hpp>
#include <tcim/question.hpp>
#include <tcim/report.hpp>
#include <tcim/select.hpp>
#include <tcim/tie_rule.hpp>

#include "check.hpp"

namespace {

using namespace tcim;
using std::is_same_v;
using std::span;
using std::string_view;

template <class... Enum>
constexpr bool count_from_zero(Enum... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

static_assert(count_from_zero(Objective::Spread, Objective::Block));
static_assert(count_from_zero(Diffusion::Cascade, Diffusion::Threshold));
static_assert(count_from_zero(Placement::Auto, Placement::Replicated, Placement::Partitioned));

static_assert(is_same_v<Spelling, std::function<string(string_view, string_view)>>);
static_assert(is_same_v<decltype(Callbacks::should_cancel), std::function<bool()>>);
static_assert(is_same_v<decltype(Callbacks::spelling), Spelling>);
static_assert(is_same_v<decltype(Callbacks::warning), std::function<void(const string&)>>);
static_assert(is_same_v<decltype(EdgeArrays::sources), span<const uint64_t>>);
static_assert(is_same_v<decltype(EdgeArrays::targets), span<const uint64_t>>);
static_assert(is_same_v<decltype(EdgeArrays::probabilities), span<const double>>);
static_assert(is_same_v<decltype(EdgeArrays::labels), span<const string>>);
static_assert(is_same_v<decltype(EdgeArrays::lengths), span<const double>>);
static_assert(is_same_v<decltype(EdgeArrays::values), span<const double>>);
static_assert(is_same_v<decltype(SelectOptions::values), optional<NodeTable>>);
static_assert(is_same_v<decltype(SelectOptions::costs), optional<NodeTable>>);
static_assert(is_same_v<decltype(EvaluateOptions::values), optional<NodeTable>>);
static_assert(is_same_v<decltype(Evaluation::effort), Effort>);
static_assert(is_same_v<decltype(Evaluation::timeline), std::vector<Moment>>);

static_assert(std::is_convertible_v<Cancelled*, Error*> && std::is_nothrow_copy_constructible_v<Error>);
static_assert(std::is_constructible_v<Cancelled, const char*> && std::is_constructible_v<Cancelled, string>);
// A handler for one kind must not start to catch another.
static_assert(!std::is_base_of_v<Stopped, Cancelled> && !std::is_base_of_v<Cancelled, Stopped> &&
              !std::is_base_of_v<RunError, Cancelled> && !std::is_base_of_v<InputError, Cancelled>);

// A parameter of a stated type still allows a later release to add overloads.
template <class Pointer>
void has_type(Pointer function) {
  CHECK(function != nullptr);
}

void check_function_types() {
  has_type<void (Callbacks::*)(const string&) const>(&Callbacks::warn);
  has_type<string (Error::*)(const Spelling&) const>(&Error::spelled);
  has_type<void (TieRule::*)(const Tie&, span<const std::uint8_t>, span<const std::uint32_t>, span<double>)
               const>(&TieRule::score_additions);

  has_type<Graph (*)(const EdgeArrays&, const ReadOptions&, const Context&)>(&Graph::from_arrays);
  has_type<Graph (*)(const GenerateOptions&, const Context&)>(&Graph::generate);
  has_type<Graph (Graph::*)(const Callbacks&) const>(&Graph::with_callbacks);
  has_type<Labels (Graph::*)() const>(&Graph::labels);
  has_type<Labels (Graph::*)(const fs::path&) const>(&Graph::read_seeds);
  has_type<NodeTable (Graph::*)(const fs::path&, const string&) const>(&Graph::read_values);
  has_type<NodeTable (Graph::*)(const fs::path&, const string&) const>(&Graph::read_costs);
  has_type<Report (Graph::*)() const>(&Graph::describe);
  has_type<Report (Graph::*)(const fs::path&, const SaveOptions&) const>(&Graph::save);

  has_type<void (SelectOptions::*)(const Context&) const>(&SelectOptions::check);
  has_type<Report (Selection::*)(const Graph&, const SelectOptions&) const>(&Selection::report);
  has_type<void (EvaluateOptions::*)() const>(&EvaluateOptions::check);
  has_type<void (EvaluateOptions::*)(const Graph&, const fs::path&)>(&EvaluateOptions::read_seeds);
  has_type<Report (Evaluation::*)(const Graph&, const EvaluateOptions&) const>(&Evaluation::report);

  has_type<Report (*)(const fs::path&, const fs::path&, const ReadOptions&, const SaveOptions&,
                      const Context&)>(&convert_file);
  has_type<Report (*)(const fs::path&, const GenerateOptions&, const SaveOptions&, const Context&)>(
      &generate_file);
  has_type<Report (*)(const fs::path&, const ReadOptions&, const Context&)>(&describe_file);

  has_type<Context (Launch::*)() const>(&Launch::context);
  has_type<bool (Launch::*)() const>(&Launch::speaks);
  has_type<void (*)(const Context&, const std::function<void()>&)>(&on_all_ranks);
  has_type<string (*)(const Context&, const std::function<string()>&)>(&on_rank_zero);
  has_type<string (*)()>(&build_description);
}

void check_defaults() {
  const Callbacks callbacks;
  CHECK(!callbacks.should_cancel() && !callbacks.spelling && !callbacks.warning);
  const ReadOptions read;
  CHECK(!read.memory && !read.reverse && read.lengths.empty() && read.placement == Placement::Auto);
  const GenerateOptions generate;
  CHECK(generate.nodes == 0 && generate.edges == 0 && generate.exponent == 2.3 && generate.seed == 1);
  const SaveOptions save;
  CHECK(!generate.memory && !save.partitions && save.scratch.empty());

  const SelectOptions select;
  CHECK(select.objective == Objective::Spread && select.own.empty() && !select.candidates);
  CHECK(select.exclude.empty() && !select.values && !select.costs && !select.budget && !select.deadline);
  CHECK(select.head_start == 0 && select.diffusion == Diffusion::Cascade);
  const Selection picked;
  CHECK(picked.sentinels == 0 && !picked.assumes_unrelated_rival && !picked.bounds_conflict &&
        picked.gain == 0);
  CHECK(picked.rival_spread_before == 0 && picked.rival_spread == 0 && picked.costs.empty() &&
        picked.cost == 0);
  const Effort effort;
  CHECK(effort.total_seconds == 0 && effort.peak_bytes == 0);
  CHECK(effort.collectives == 0 && effort.collective_bytes == 0);

  const EvaluateOptions evaluate;
  CHECK(!evaluate.memory && evaluate.objective == Objective::Spread && evaluate.own.empty() &&
        !evaluate.values);
  CHECK(!evaluate.deadline && evaluate.head_start == 0 && evaluate.diffusion == Diffusion::Cascade);
  const Evaluation scored;
  CHECK(!evaluate.timeline && scored.gain == 0 && scored.gain_standard_error == 0);
  CHECK(scored.rival_spread_before == 0 && scored.timeline.empty() && !scored.samples);
}

void check_callbacks() {
  string heard;
  const auto note = [&](const string& text) { heard += "note " + text; };
  const auto warning = [&](const string& text) { heard += ", warning " + text; };
  const auto spelling = [](string_view option, string_view value) { return string(option).append(value); };
  Callbacks{note}.warn("a");
  const Callbacks all{note,   [](const Progress&) {}, [] { return false; }, [] { return true; }, spelling,
                      warning};
  all.warn("b");
  CHECK(heard == "note a, warning b" && all.should_cancel() && all.spelling("c", "d") == "cd");
}

void check_graph_aggregates() {
  const ReadOptions read{{}, "a", {}, "b", {}, {}, 2, true, "c", Placement::Partitioned};
  CHECK(is<optional<uint64_t>>(read.memory, 2) && is<bool>(read.reverse, true) &&
        is<string>(read.lengths, "c"));
  CHECK(is<Placement>(read.placement, Placement::Partitioned));

  const Ids sources(1), targets(2);
  const Numbers probabilities(3), lengths(5), values(6);
  const Labels labels(4);
  const EdgeArrays arrays{sources, targets, probabilities, labels, lengths, values};
  CHECK(arrays.sources.size() == 1 && arrays.targets.size() == 2 && arrays.probabilities.size() == 3);
  CHECK(arrays.labels.size() == 4 && arrays.lengths.size() == 5 && arrays.values.size() == 6);

  const GenerateOptions generate{2, 3, 4.5, 5, 6};
  CHECK(is<uint64_t>(generate.nodes, 2) && is<uint64_t>(generate.edges, 3) &&
        is<double>(generate.exponent, 4.5));
  CHECK(is<uint64_t>(generate.seed, 5) && is<optional<uint64_t>>(generate.memory, 6));
  const SaveOptions save{2, "a"};
  CHECK(is<optional<uint64_t>>(save.partitions, 2) && is<fs::path>(save.scratch, "a"));
}

void check_option_aggregates() {
  const NodeTable values{{"d"}, {2}};
  CHECK(is<Labels>(values.labels, {"d"}) && is<Numbers>(values.numbers, {2}));

  const SelectOptions select{{},
                             1,
                             {},
                             Algorithm::Opim,
                             0,
                             0,
                             0,
                             {},
                             {},
                             {},
                             0,
                             {},
                             {},
                             0,
                             Objective::Block,
                             {"a"},
                             Labels{"b"},
                             {"c"},
                             values,
                             NodeTable{{"e"}, {3}},
                             4,
                             5,
                             6,
                             Diffusion::Threshold};
  CHECK(is<Objective>(select.objective, Objective::Block) && is<Labels>(select.own, {"a"}));
  CHECK(is<optional<Labels>>(select.candidates, Labels{"b"}) && is<Labels>(select.exclude, {"c"}));
  CHECK(select.values && select.values->labels == Labels{"d"} && select.costs &&
        select.costs->labels == Labels{"e"});
  CHECK(is<optional<double>>(select.budget, 4) && is<optional<double>>(select.deadline, 5));
  CHECK(is<double>(select.head_start, 6) && is<Diffusion>(select.diffusion, Diffusion::Threshold));

  const EvaluateOptions evaluate{
      {}, {}, {}, 0, 0, false, 2, Objective::Block, {"a"}, values, 3, 4, Diffusion::Threshold, true};
  CHECK(is<optional<uint64_t>>(evaluate.memory, 2) && is<Objective>(evaluate.objective, Objective::Block));
  CHECK(is<Labels>(evaluate.own, {"a"}) && evaluate.values && is<optional<double>>(evaluate.deadline, 3));
  CHECK(is<double>(evaluate.head_start, 4) && is<Diffusion>(evaluate.diffusion, Diffusion::Threshold));
  CHECK(is<bool>(evaluate.timeline, true));
}

void check_result_aggregates() {
  const Report report{"a", "b"};
  CHECK(is<string>(report.text, "a") && is<string>(report.json, "b"));
  const Effort effort{0, 0, 0, 0, 0, 2, 3, 4, 5};
  CHECK(is<double>(effort.total_seconds, 2) && is<uint64_t>(effort.peak_bytes, 3));
  CHECK(is<uint64_t>(effort.collectives, 4) && is<uint64_t>(effort.collective_bytes, 5));
  const Moment moment{2, 3, 4};
  CHECK(is<double>(moment.time, 2) && is<double>(moment.ours, 3) && is<double>(moment.rival, 4));

  const Selection picked{{}, {}, 0, 0, {}, {}, {}, {}, 2, true, false, 3, 4, 5, {6}, 7};
  CHECK(is<uint64_t>(picked.sentinels, 2) && is<bool>(picked.assumes_unrelated_rival, true));
  CHECK(is<bool>(picked.bounds_conflict, false) && is<double>(picked.gain, 3));
  CHECK(is<double>(picked.rival_spread_before, 4) && is<double>(picked.rival_spread, 5));
  CHECK(is<Numbers>(picked.costs, {6}) && is<double>(picked.cost, 7));

  const Evaluation scored{0, 0, 0, 0, {}, effort, 2, 3, 4, {moment}, 5};
  CHECK(scored.effort.peak_bytes == 3 && is<double>(scored.gain, 2) &&
        is<double>(scored.gain_standard_error, 3));
  CHECK(is<double>(scored.rival_spread_before, 4) && scored.timeline.size() == 1);
  CHECK(is<optional<uint64_t>>(scored.samples, 5));
}

}  // namespace

void check_declarations() {
  check_function_types();
  check_defaults();
  check_callbacks();
  check_graph_aggregates();
  check_option_aggregates();
  check_result_aggregates();
}
