#include "graph/graph_builder.hpp"

#include <cmath>

#include "graph/spooled_edges.hpp"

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
      reverse_(options.reverse),
      independent_repeats_(options.repeats == Repeats::Independent),
      names_weights_(options.columns.size() > 2),
      rule_(ProbabilityRule::parse(options.probability)) {}

void GraphBuilder::declare_directed(bool directed) { directed_ = forced_direction_.value_or(directed); }

void GraphBuilder::declare_probabilities() {
  if (rule_.name == ProbabilityRule::Auto) rule_.name = ProbabilityRule::Column;
}

const ProbabilityRule& GraphBuilder::start_rebuilding(const ReadReport& stored) {
  stored_ = stored;
  rename_format("hdf5");
  keep_labels_as_written();
  if (rule_.name == ProbabilityRule::Auto) rule_ = ProbabilityRule::parse(stored.probability_rule);
  return rule_;
}

void GraphBuilder::describe(const std::string& detail) {
  details_ += (details_.empty() ? "" : ", ") + detail;
}

std::string GraphBuilder::at_line() const {
  return line_ > 0 ? locate_line(name_, *parts_, line_).text() : name_;
}

std::string GraphBuilder::where() const {
  return line_ > 0 ? at_line() : fmt::format("{}, edge {}", name_, edges_read());
}

NodeKey GraphBuilder::key(std::string_view label) {
  if (label.empty()) refuse("{}: a node has an empty label; name it, or remove it", at_line());
  if (label.size() > kLongestLabel) {
    refuse("{}: a label of {} is past the limit of {}; check the separators and quotes", at_line(),
           counted(label.size(), "byte"), with_commas(kLongestLabel));
  }
  if (has_line_break(label)) refuse("{}: a label runs over a line break; check the quotes", at_line());
  return raw_.key(label);
}

void GraphBuilder::note_missing_value(RawEdges& edges) {
  if (rule_.name == ProbabilityRule::Normalized && edges_read() == 1 && not_a_number_.empty())
    first_counted_ = where();
  if (!first_counted_.empty()) return edges.values.push_back(1);
  first_missing_value_ = fmt::format("{}: the edge has no number", where());
  if (!not_a_number_.empty()) first_missing_value_ += fmt::format(" but '{}'", not_a_number_);
  if (rule_.uses_values() || (rule_.name == ProbabilityRule::Auto && names_weights_)) {
    refuse(
        "{}, and its probability needs one; give it one, or choose another rule, such as "
        "<<probability=weighted-cascade>>",
        first_missing_value_);
  }
}

void GraphBuilder::add_value(RawEdges& edges, const std::optional<double>& value) {
  if (!first_counted_.empty())
    refuse("{}: the edge has no number, while later ones have; give every edge one", first_counted_);
  const double number = value.value_or(0) + 0.0;  // -0 becomes 0
  const bool is_probability = number >= 0 && number <= 1;
  if (rule_.name == ProbabilityRule::Column && !is_probability) {
    refuse(
        "{}: {} is not a probability in [0, 1]; pass <<probability=normalized>> if the values are weights, "
        "or <<probability=weighted-cascade>> to ignore them",
        where(), number);
  }
  const bool may_be_normalized =
      rule_.name == ProbabilityRule::Normalized || (rule_.name == ProbabilityRule::Auto && names_weights_);
  if (may_be_normalized && !(number >= 0 && std::isfinite(number))) {
    refuse(
        "{}: {} is not a weight of 0 or more, as <<probability=normalized>> needs; pass "
        "<<probability=weighted-cascade>> to ignore the values",
        where(), number);
  }
  if (rule_.name == ProbabilityRule::Auto) {
    any_value_ = true;
    if (!fraction_ && number > 0 && number < 1) fraction_ = number;
    if (!outlier_ && !is_probability) {
      outlier_ = number;
      if (!names_weights_) drop_values();
    }
    if (fraction_ && outlier_) {
      refuse(
          "{}: the values mix fractions ({}) with numbers outside [0, 1] ({}); say what they are with "
          "<<probability=normalized>> (weights) or <<probability=weighted-cascade>> (ignore them)",
          where(), *fraction_, *outlier_);
    }
  }
  if (rule_.uses_values() || may_be_normalized || (rule_.name == ProbabilityRule::Auto && !outlier_))
    edges.values.push_back(number);
}

void GraphBuilder::add_length(std::optional<double> length, std::string_view written) {
  if (length && is_length(*length))
    return (directed_ ? raw_.one_way : raw_.two_way).lengths.push_back(*length);
  const std::string cause =
      length
          ? fmt::format("the length {} is {}", *length, std::isnan(*length) ? "not a number" : "out of range")
      : written.empty() ? "the edge has no length"
                        : fmt::format("the length '{}' is not a finite number", written);
  refuse("{}: {}; give every edge a length above 0, or leave out <<lengths>>", where(), cause);
}

void GraphBuilder::drop_values() {
  raw_.one_way.values = {};
  raw_.two_way.values = {};
}

void GraphBuilder::add_declared_nodes(std::uint64_t first, std::uint64_t count) {
  const std::uint64_t most = std::min(kMostNodes, kFreeDeclaredNodes + kDeclaredNodesPerEdge * edges_read());
  if (count > most) {
    refuse("{}: {} are declared, past the limit of {} for {}; correct the count", at_line(),
           counted(count, "node"), with_commas(most), counted(edges_read(), "edge"));
  }
  if (count > 0) raw_.declared = {raw_.key(first), raw_.key(first + count - 1)};
}

bool GraphBuilder::has_node(std::string_view label) const {
  const std::optional<std::uint64_t> number = parse_plain_whole(label);
  if (!number || *number >= kFirstTextKey) return raw_.texts.find(label).has_value();
  return *number >= raw_.numbers.lowest && *number <= raw_.numbers.highest;
}

bool GraphBuilder::has_only_numbers() const {
  for (std::uint32_t i = 0; i < raw_.texts.size(); ++i) {
    if (!is_whole_number(raw_.texts[i]) && !whole_from_decimal(raw_.texts[i])) return false;
  }
  return true;
}

void GraphBuilder::respell_decimals(ProgressTicker& ticker) {
  const std::string example = respells_decimals_ ? raw_.respell_decimals(ticker) : "";
  if (example.empty()) return;
  describe(fmt::format("ids such as {} read as {}", example, whole_from_decimal(example).value_or("")));
}

std::optional<NumberRange> GraphBuilder::number_range() {
  if (spool_ != nullptr) spooled_edges_ += spool_->seal_if_spilled(raw_);
  ProgressTicker ticker(callbacks_, kPhase, 2 * raw_.edges());
  respell_decimals(ticker);
  if (raw_.texts.size() > 0) return std::nullopt;
  return raw_.numbers;
}

void GraphBuilder::choose_rule() {
  if (rule_.name != ProbabilityRule::Auto) return;
  if (fraction_ && !first_missing_value_.empty()) {
    refuse(
        "{}, while others have probabilities such as {}; give it one, or pass "
        "<<probability=weighted-cascade>> to ignore them",
        first_missing_value_, *fraction_);
  }
  any_value_ = any_value_ || !not_a_number_.empty();
  rule_.name = fraction_        ? ProbabilityRule::Column
               : names_weights_ ? ProbabilityRule::Normalized
                                : ProbabilityRule::WeightedCascade;
  if (!rule_.uses_values()) drop_values();
}

void GraphBuilder::write_report(GraphData& graph, bool any_one_way, bool any_two_way,
                                const InEdgeTally& tally, ProgressTicker& ticker) const {
  const bool is_directed = stored_.directed && (any_one_way || (directed_ && !any_two_way));
  graph.report = {format_,
                  is_directed,
                  rule_.text(),
                  independent_repeats_,
                  tally.repeats,
                  tally.self_loops,
                  is_directed && (stored_.mixed_directions || (any_one_way && any_two_way)),
                  any_value_ && !rule_.uses_values(),
                  has_hidden_ids_};
  std::string text = fmt::format("read {} as {}", name_, format_);
  if (!details_.empty()) text += fmt::format(" ({})", details_);
  text += fmt::format(": {}{}", graph.report.direction(), reverse_ ? ", reversed" : "");
  text += first_edge_.empty() ? ", no edges" : ", first edge " + first_edge_;
  callbacks_.note(text + ", probability " + rule_.text());
  if (!first_counted_.empty())
    callbacks_.note("the edges have no values, so each line counts as a weight of 1");
  if (tally.listed_both_ways) callbacks_.note("each undirected edge is listed both ways, and counts once");
  if (tally.repeats > 0) {
    callbacks_.note(fmt::format("merged {}{}", counted(tally.repeats, "repeated edge"),
                                independent_repeats_ ? ", each as a chance of its own" : ""));
  }
  if (tally.self_loops > 0) callbacks_.note("dropped " + counted(tally.self_loops, "self-loop"));
  if (const auto pair = find_look_alikes(graph.labels, ticker)) {
    callbacks_.warn(
        fmt::format("'{}' and '{}' look alike but are two nodes; if they are one, spell them the same way",
                    graph.labels[pair->first], graph.labels[pair->second]));
  }
}

void GraphBuilder::spill_if_due() {
  if (spool_ != nullptr) spooled_edges_ += spool_->spill_if_due(raw_);
}

std::span<RawEdge> GraphBuilder::add_bare_edges(std::size_t count, NumberRange ids) {
  spill_if_due();
  raw_.numbers.include(ids);
  Buffer<RawEdge>& ends = (directed_ ? raw_.one_way : raw_.two_way).ends;
  ends.resize(ends.size() + count);
  return std::span(ends).last(count);
}

// Returns a graph that has only its labels, which `arrays` holds, and its kind of probabilities.
GraphData GraphBuilder::finish_labels_and_rule(GraphArrays& arrays, ProgressTicker& ticker) {
  if (raw_.numbers.empty() && raw_.texts.size() == 0)
    refuse("{}: there are no edges and no nodes in it", name_);
  choose_rule();
  respell_decimals(ticker);
  GraphData graph;
  graph.labels = number_nodes(raw_, arrays, ticker);
  graph.labels.offsets = arrays.label_offsets;
  graph.labels.text = arrays.label_text;
  raw_.texts = {};
  graph.kind = rules_for({}).kind();
  if (graph.kind == ProbabilityKind::Constant)
    graph.constant_probability = static_cast<float>(rule_.constant);
  return graph;
}

GraphData GraphBuilder::finish() {
  const bool any_one_way = !raw_.one_way.ends.empty();
  const bool any_two_way = !raw_.two_way.ends.empty();
  ProgressTicker ticker(callbacks_, kPhase, 2 * raw_.edges());
  GraphArrays arrays;
  GraphData graph = finish_labels_and_rule(arrays, ticker);
  if (reverse_) {
    ticker.repeat(raw_.one_way.ends.size(), [ends = raw_.one_way.ends.data()](std::uint64_t i) {
      std::swap(ends[i].source, ends[i].target);
    });
  }
  const InEdgeRules rules = rules_for({0, graph.nodes()});
  std::optional<RawLengths> lengths;
  if (raw_.one_way.lengths.size() + raw_.two_way.lengths.size() > 0) lengths.emplace(raw_);
  const InEdgeTally tally = build_in_edges(raw_, graph.labels, rules, arrays, ticker);
  if (lengths) {
    ProgressTicker later(callbacks_, "placing the lengths", 0);
    const Buffer<double> exact = lengths->of(arrays, graph.labels, rules, later);
    const auto [scale, units] = in_whole_units(ArrayStream<double>(exact), callbacks_);
    units.for_each_piece([&](std::span<const std::uint32_t> piece) { arrays.lengths.append(piece); });
    graph.length_scale = scale;
  }
  graph.adopt(std::move(arrays));
  write_report(graph, any_one_way, any_two_way, tally, ticker);
  return graph;
}

namespace {

void add_labels(std::span<const std::string> labels, GraphBuilder& builder, ProgressTicker& ticker) {
  builder.keep_labels_as_written();
  LabelTable seen;
  ticker.repeat(labels.size(), [&](std::uint64_t i) {
    builder.add_node(labels[i]);
    if (const std::uint32_t first = seen.intern(labels[i]); first != i)
      refuse("the labels {} and {} are both '{}'; give each node a label of its own", first, i, labels[i]);
  });
}

}  // namespace

GraphData graph_from_arrays(const EdgeArrays& arrays, const ReadOptions& options,
                            const Callbacks& callbacks) {
  const std::size_t edges = arrays.sources.size();
  const std::span<const double> values = arrays.probabilities.empty() ? arrays.values : arrays.probabilities;
  if (arrays.targets.size() != edges || (!values.empty() && values.size() != edges)) {
    refuse("the edge arrays have {} sources, {} targets and {} probabilities; give each one entry per edge",
           edges, arrays.targets.size(), values.size());
  }
  if ((!arrays.lengths.empty() || reads_lengths(options)) && arrays.lengths.size() != edges)
    refuse("the edge arrays have {} sources and {} lengths; give each edge one", edges,
           arrays.lengths.size());
  const bool has_lengths = !arrays.lengths.empty() && options.lengths != kNoLengths;
  GraphBuilder builder("the edge arrays", "edge-list", checked_options(options), callbacks);
  if (!arrays.probabilities.empty()) builder.declare_probabilities();
  ProgressTicker ticker(callbacks, "reading", edges);
  add_labels(arrays.labels, builder, ticker);
  for (std::size_t i = 0; i < edges; ++i, ticker.advance()) {
    const std::uint64_t source = arrays.sources[i];
    const std::uint64_t target = arrays.targets[i];
    const bool has_value = !values.empty() && !(arrays.probabilities.empty() && std::isnan(values[i]));
    const std::optional<double> value = has_value ? std::optional(values[i]) : std::nullopt;
    if (arrays.labels.empty()) {
      builder.add_edge(source, target, value);
    } else if (std::max(source, target) < arrays.labels.size()) {
      builder.add_edge(arrays.labels[source], arrays.labels[target], value);
    } else {
      refuse("the edge arrays, edge {}: there is no label {}; number the {} from 0", i + 1,
             std::max(source, target), counted(arrays.labels.size(), "label"));
    }
    if (has_lengths) builder.add_length(arrays.lengths[i]);
  }
  return builder.finish();
}

}  // namespace tcim
