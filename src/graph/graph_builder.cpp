#include "graph/graph_builder.hpp"

#include <cmath>

#include "graph/in_edges.hpp"
#include "graph/node_numbering.hpp"
#include "graph/numbers.hpp"

namespace tcim {
namespace {

constexpr std::string_view kPhase = "building the graph";

}  // namespace

GraphBuilder::GraphBuilder(std::string name, std::string format, const ReadOptions& options,
                           const Callbacks& callbacks)
    : name_(std::move(name)),
      format_(std::move(format)),
      callbacks_(callbacks),
      forced_direction_(options.directed),
      directed_(options.directed.value_or(true)),
      independent_repeats_(options.independent_repeats),
      rule_(ProbabilityRule::parse(options.probability)) {}

void GraphBuilder::declare_directed(bool directed) { directed_ = forced_direction_.value_or(directed); }

void GraphBuilder::declare_probabilities() {
  if (rule_.name == ProbabilityRule::Auto) rule_.name = ProbabilityRule::Column;
}

void GraphBuilder::describe(const std::string& detail) {
  details_ += (details_.empty() ? "" : ", ") + detail;
}

std::string GraphBuilder::where() const {
  return line_ > 0 ? fmt::format("{}, line {}", name_, line_)
                   : fmt::format("{}, edge {}", name_, raw_.edges() + 1);
}

NodeKey GraphBuilder::key(std::string_view label) {
  if (label.empty()) refuse("{}: a node has an empty label; name it, or remove it", where());
  if (label.size() > kLongestLabel) {
    refuse("{}: a label of {} is past the limit of {}; check the separators and quotes", where(),
           counted(label.size(), "byte"), with_commas(kLongestLabel));
  }
  if (has_line_break(label)) refuse("{}: a label runs over a line break; check the quotes", where());
  return raw_.key(label);
}

void GraphBuilder::add_value(RawEdges& edges, std::optional<double> value) {
  if (!value) {
    refuse(
        "{}: the edge has no number to take its probability from; give it one, or choose another rule, "
        "such as --probability weighted-cascade",
        where());
  }
  const double number = *value + 0.0;  // -0 becomes 0
  const bool is_probability = number >= 0 && number <= 1;
  if (rule_.name == ProbabilityRule::Column && !is_probability) {
    refuse(
        "{}: {} is not a probability in [0, 1]; pass --probability normalized if the values are weights, or "
        "--probability weighted-cascade to ignore them",
        where(), number);
  }
  if (rule_.name == ProbabilityRule::Normalized && !(number >= 0 && std::isfinite(number))) {
    refuse(
        "{}: {} is not a weight of 0 or more, as --probability normalized needs; pass --probability "
        "weighted-cascade to ignore the values",
        where(), number);
  }
  if (rule_.name == ProbabilityRule::Auto) {
    any_value_ = true;
    if (!fraction_ && number > 0 && number < 1) fraction_ = number;
    if (!outlier_ && !is_probability) {
      outlier_ = number;
      drop_values();
    }
    if (fraction_ && outlier_) {
      refuse(
          "{}: the values mix fractions ({}) with numbers outside [0, 1] ({}); say what they are with "
          "--probability normalized (weights) or --probability weighted-cascade (ignore them)",
          where(), *fraction_, *outlier_);
    }
  }
  if (rule_.uses_values() || (rule_.name == ProbabilityRule::Auto && !outlier_))
    edges.values.push_back(number);
}

void GraphBuilder::drop_values() {
  raw_.one_way.values = {};
  raw_.two_way.values = {};
}

void GraphBuilder::add_declared_nodes(std::uint64_t first, std::uint64_t count) {
  const std::uint64_t most = std::min(kMostNodes, kFreeDeclaredNodes + kDeclaredNodesPerEdge * raw_.edges());
  if (count > most) {
    refuse("{}: {} are declared, past the limit of {} for {}; correct the count", line_ > 0 ? where() : name_,
           counted(count, "node"), with_commas(most), counted(raw_.edges(), "edge"));
  }
  if (count > 0) raw_.declared = {raw_.key(first), raw_.key(first + count - 1)};
}

void GraphBuilder::respell_decimals(Pacer& pacer) {
  const std::string example = raw_.respell_decimals(pacer);
  if (example.empty()) return;
  describe(fmt::format("ids such as {} read as {}", example, whole_from_decimal(example).value_or("")));
}

std::optional<NumberRange> GraphBuilder::number_range() {
  Pacer pacer(callbacks_, kPhase, 2 * raw_.edges());
  respell_decimals(pacer);
  if (raw_.texts.size() > 0) return std::nullopt;
  return raw_.numbers;
}

void GraphBuilder::settle_rule() {
  if (rule_.name != ProbabilityRule::Auto) return;
  if (fraction_ && !first_bare_.empty()) {
    refuse(
        "{}: the edge has no number, while others have probabilities such as {}; give it one, or pass "
        "--probability weighted-cascade to ignore them",
        first_bare_, *fraction_);
  }
  rule_.name = fraction_ ? ProbabilityRule::Column : ProbabilityRule::WeightedCascade;
  if (!fraction_) drop_values();
}

std::string GraphBuilder::summary(const ReadReport& report, bool mixed) const {
  std::string text = fmt::format("read {} as {}", name_, format_);
  if (!details_.empty()) text += fmt::format(" ({})", details_);
  text += mixed ? ": partly directed" : report.directed ? ": directed" : ": undirected";
  text += first_edge_.empty() ? ", no edges" : ", first edge " + first_edge_;
  return text + ", probability " + report.probability_rule;
}

GraphData GraphBuilder::finish() {
  if (raw_.numbers.empty() && raw_.texts.size() == 0)
    refuse("{}: there are no edges and no nodes in it", name_);
  settle_rule();
  const bool mixed = !raw_.one_way.ends.empty() && !raw_.two_way.ends.empty();
  const bool directed = raw_.edges() == 0 ? directed_ : !raw_.one_way.ends.empty();

  Pacer pacer(callbacks_, kPhase, 2 * raw_.edges());
  respell_decimals(pacer);
  GraphArrays arrays;
  Labels labels = number_nodes(raw_, arrays, pacer);
  labels.offsets = arrays.label_offsets;
  labels.text = arrays.label_text;
  raw_.texts = {};
  const InEdgeRules rules{name_, rule_, independent_repeats_};
  const InEdgeTally tally = build_in_edges(raw_, labels, rules, arrays, pacer);

  GraphData graph = GraphData::holding(std::move(arrays));
  graph.labels = labels;
  graph.kind = rules.kind();
  if (graph.kind == ProbabilityKind::Constant)
    graph.constant_probability = static_cast<float>(rule_.constant);
  graph.report = {format_, directed, rule_.text(), independent_repeats_, tally.repeats, tally.self_loops};

  callbacks_.note(summary(graph.report, mixed));
  if (any_value_ && !fraction_) {
    callbacks_.note(
        "the edges' values were ignored, as they do not look like probabilities; to use them, pass "
        "--probability column, or --probability normalized for weights");
  }
  if (tally.listed_both_ways) callbacks_.note("each undirected edge is listed both ways, and counts once");
  if (tally.repeats > 0) {
    callbacks_.note(fmt::format("merged {}{}", counted(tally.repeats, "repeated edge"),
                                independent_repeats_ ? ", each as a chance of its own" : ""));
  }
  if (tally.self_loops > 0) callbacks_.note("dropped " + counted(tally.self_loops, "self-loop"));
  return graph;
}

}  // namespace tcim
