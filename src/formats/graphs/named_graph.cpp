#include "formats/graphs/named_graph.hpp"

#include <cmath>

#include "formats/bytes/words.hpp"
#include "formats/tables/edge_values.hpp"

namespace tcim {

void offer_name(NodeNames& names, std::string_view attribute, std::string_view value) {
  const std::string lower = lower_case(attribute);
  if (lower == "label" || lower == "name") names[lower == "label" ? 0 : 1] = value;
}

NamedGraph::NamedGraph(const TextInput& input, const ReadOptions& options)
    : input_(input),
      options_(options),
      wanted_attribute_(options.columns.size() > 2 ? options.columns[2] : ""),
      ignores_values_(!is_listed(options.probability, "auto column normalized")),
      choice_(wanted_attribute_) {}

std::uint32_t NamedGraph::node_of(std::string_view id) {
  const std::uint32_t node = ids_.intern(id);
  if (node == nodes_.size()) nodes_.push_back({});
  return node;
}

void NamedGraph::add_node(std::string_view id, const NodeNames& names, std::uint64_t line) {
  if (id.empty()) input_.refuse_at(line, "the node has no id; give it one");
  const std::uint32_t index = node_of(id);
  Node& node = nodes_[index];
  if (node.line != 0)
    input_.refuse_at(line, "the node '{}' was declared before, on {}; remove one", excerpt(id),
                     input_.origin().mention(node.line));
  node.line = line;
  for (std::size_t kind = 0; kind < names.size(); ++kind) {
    const bool usable = !trimmed(names[kind]).empty() && !has_line_break(names[kind]);
    if (usable) node.names[kind] = names_[kind].intern(names[kind]);
  }
}

void NamedGraph::offer_value(std::string_view attribute, std::string_view text, std::uint64_t line) {
  text = trimmed(text);
  if (names_the_length(attribute, options_)) {
    if (!text.empty()) next_length_ = parse_value(text, '.').value_or(std::nan(""));
  } else if (const std::optional<double> number = parse_value(text, '.')) {
    if (choice_.offer(attribute)) next_value_ = {*number, attributes_.intern(attribute)};
  } else if (!is_missing(text)) {
    const std::uint32_t index = attributes_.intern(attribute);
    if (!unreadable_.contains(index)) unreadable_[index] = {excerpt(text), line};
  } else if (!text.empty() && choice_.best() == attribute) {
    next_value_ = {std::nan(""), attributes_.intern(attribute)};
  }
}

void NamedGraph::offer_default(std::string_view attribute, std::string_view text, std::uint64_t line) {
  next_value_ = default_value_;
  offer_value(attribute, text, line);
  default_value_ = std::exchange(next_value_, {});
  if (next_length_) default_length_ = std::exchange(next_length_, {});
}

void NamedGraph::add_edge(std::string_view source, std::string_view target, std::optional<bool> directed,
                          std::uint64_t line) {
  if (source.empty() || target.empty()) {
    input_.refuse_at(line, "the edge has no {}; give it one", source.empty() ? "source" : "target");
  }
  edges_.push_back({node_of(source), node_of(target), directed, std::exchange(next_value_, {}),
                    std::exchange(next_length_, {}), line});
}

void NamedGraph::say_undirected(std::string_view reason) const {
  const auto has_direction = [](const Edge& edge) { return edge.directed.has_value(); };
  if (options_.directed.has_value() || std::ranges::all_of(edges_, has_direction)) return;
  input_.say_guess(fmt::format("read the edges as undirected, as {}", reason), "<<directed=true>>");
}

void NamedGraph::refuse_dangling_ends() const {
  if (std::ranges::none_of(nodes_, [](const Node& node) { return node.line != 0; })) return;
  for (const Edge& edge : edges_) {
    for (const std::uint32_t end : {edge.source, edge.target}) {
      if (nodes_[end].line != 0) continue;
      input_.refuse_at(
          edge.line, "the edge ends at '{}', which is the id of no node; declare the node, or correct the id",
          excerpt(ids_[end]));
    }
  }
}

// An attribute with no telling name may well hold text here and a number there.
void NamedGraph::refuse_unreadable_values(std::uint32_t best) const {
  for (const auto& [attribute, value] : unreadable_) {
    const std::string_view name = attributes_[attribute];
    const std::optional<std::size_t> rank = rank_as_value(name, wanted_attribute_);
    if (!rank || (best != kNone && rank > rank_as_value(attributes_[best], wanted_attribute_))) continue;
    const bool named =
        !wanted_attribute_.empty() || rank_as(Role::Probability, name) || rank_as(Role::Weight, name);
    const bool like_number = value.text.find_first_of("0123456789+-.") == 0;
    if (attribute == best ? !named && default_value_.attribute != best : !named || !like_number) continue;
    input_.refuse_at(value.line,
                     "the value '{}' of '{}' is not a finite number; correct it, or pass "
                     "<<probability=weighted-cascade>> to ignore the values",
                     value.text, excerpt(name));
  }
}

void NamedGraph::feed(GraphBuilder& builder, bool directed, std::uint64_t numbered_nodes) const {
  const std::uint32_t best =
      choice_.best() ? attributes_.find(choice_.best().value_or("")).value_or(kNone) : kNone;
  if (numbered_nodes == 0) refuse_dangling_ends();
  if (!ignores_values_) {
    refuse_unreadable_values(best);
    choice_.say_guess(input_, "source,target");
  }
  // As many distinct names as nodes means that each node has its own.
  const std::uint64_t nodes = std::max<std::uint64_t>(ids_.size(), numbered_nodes);
  const std::size_t kind = names_[0].size() == nodes ? 0 : 1;
  const bool named = nodes > 0 && names_[kind].size() == nodes;
  const auto label = [&](std::uint32_t node) {
    return named ? names_[kind][nodes_[node].names[kind]] : ids_[node];
  };
  if (named || names_[0].size() + names_[1].size() > 0) {
    builder.describe(named ? "nodes by name" : "nodes by id, as not every node has a name of its own");
  }
  if (best != kNone) {
    builder.describe(fmt::format("values in '{}'", excerpt(attributes_[best])));
    if (rank_as(Role::Probability, attributes_[best])) builder.declare_probabilities();
  } else if (!wanted_attribute_.empty()) {
    refuse("{}: no edge has a number named '{}'; correct <<columns>>", input_.name(),
           excerpt(wanted_attribute_));
  }
  if (reads_lengths(options_)) {
    if (!default_length_ && !edges_.empty() &&
        std::ranges::none_of(edges_, [](const Edge& edge) { return edge.length.has_value(); }))
      refuse("{}: no edge has an attribute named '{}'; correct <<lengths>>", input_.name(),
             excerpt(options_.lengths));
    builder.describe(fmt::format("lengths in '{}'", excerpt(options_.lengths)));
  }

  ProgressTicker ticker(input_.origin().callbacks, "reading", edges_.size() + nodes_.size());
  for (const Edge& edge : edges_) {
    std::optional<double> value;
    for (const Value& given : {default_value_, edge.value}) {
      if (best != kNone && given.attribute == best)
        value = std::isnan(given.number) ? std::nullopt : std::optional(given.number);
    }
    builder.declare_directed(edge.directed.value_or(directed));
    builder.set_line(edge.line);
    builder.add_edge(label(edge.source), label(edge.target), value);
    if (reads_lengths(options_)) builder.add_length(edge.length ? edge.length : default_length_);
    ticker.advance();
  }
  for (std::uint32_t node = 0; node < nodes_.size(); ++node, ticker.advance()) {
    builder.set_line(nodes_[node].line);
    builder.add_node(label(node));
  }
  builder.declare_directed(directed);
  builder.set_line(0);
  if (!named) builder.add_declared_nodes(1, numbered_nodes);
}

}  // namespace tcim
