#include "io/graphs/named_graph.hpp"

#include <cmath>

namespace tcim {

std::uint32_t NamedGraph::node_of(std::string_view id) {
  if (utf8_length(id) < id.size())
    refuse("{}: the id '{}' refers to no character; correct it", input_.name(), excerpt(id));
  const std::uint32_t node = ids_.intern(id);
  if (node == nodes_.size()) nodes_.push_back({});
  return node;
}

void NamedGraph::add_node(std::string_view id, const NodeNames& names, std::uint64_t line) {
  if (id.empty()) input_.refuse_at(line, "the node has no id; give it one");
  const std::uint32_t index = node_of(id);
  Node& node = nodes_[index];
  if (node.line != 0)
    input_.refuse_at(line, "the node '{}' was declared before, on line {}; remove one", excerpt(id),
                     node.line);
  node.line = line;
  for (std::size_t kind = 0; kind < names.size(); ++kind) {
    const bool usable = !trimmed(names[kind]).empty() && !has_line_break(names[kind]) &&
                        utf8_length(names[kind]) == names[kind].size();
    if (usable) node.names[kind] = names_[kind].intern(names[kind]);
  }
}

void NamedGraph::offer_value(std::string_view attribute, std::string_view text, std::uint64_t line) {
  constexpr std::size_t kMostAttributes = 1000;
  text = trimmed(text);
  if (text.empty()) return;
  const auto entry = attributes_.try_emplace(std::string(attribute)).first;
  if (attributes_.size() > kMostAttributes)
    input_.refuse_at(line, "the edges have more than the limit of {} attributes; remove some",
                     kMostAttributes);
  Attribute& known = entry->second;
  const std::optional<double> number = parse_value(text, '.');
  if (number && !known.numbers) known.numbers = {entry->first};
  if (number && known.numbers) known.numbers->add(*number);
  if (number || is_missing(text)) {
    known.values.push_back({edges_.size(), number.value_or(std::nan(""))});
  } else if (known.first_text.empty()) {
    known.first_text = excerpt(text);
    known.text_line = line;
  }
}

void NamedGraph::offer_default(std::string_view attribute, std::string_view text, std::uint64_t line) {
  offer_value(attribute, text, line);
  const auto known = attributes_.find(attribute);
  if (known == attributes_.end()) return;
  Buffer<Value>& values = known->second.values;
  if (!values.empty() && values[values.size() - 1].edge == edges_.size()) values.resize(values.size() - 1);
  known->second.default_number = parse_value(trimmed(text), '.');
}

std::optional<double> NamedGraph::Attribute::of(std::uint64_t edge, std::size_t& next) const {
  std::optional<double> number = default_number;
  for (; next < values.size() && values[next].edge == edge; ++next) number = values[next].number;
  return number && std::isnan(*number) ? std::nullopt : number;
}

void NamedGraph::add_edge(std::string_view source, std::string_view target, std::optional<bool> directed,
                          std::uint64_t line) {
  if (source.empty() || target.empty())
    input_.refuse_at(line, "the edge has no {}; give it one", source.empty() ? "source" : "target");
  edges_.push_back({node_of(source), node_of(target), directed, line});
}

const NamedGraph::Attribute* NamedGraph::named(std::string_view name, std::string_view option) const {
  if (name.empty() || edges_.empty()) return nullptr;
  auto found = attributes_.find(name);
  if (found == attributes_.end())
    found = std::ranges::find(attributes_, plain_name(name),
                              [](const auto& entry) { return plain_name(entry.first); });
  if (found == attributes_.end())
    refuse("{}: no edge has an attribute named '{}'; correct <<{}>>", input_.name(), excerpt(name), option);
  const Attribute& attribute = found->second;
  if (attribute.first_text.empty() ||
      (option == "columns" && !is_listed(options_.probability, "auto column normalized")))
    return &attribute;
  input_.refuse_at(
      attribute.text_line, "the value '{}' of '{}' is not a finite number; correct it{}",
      attribute.first_text, excerpt(name),
      option == "columns" ? ", or pass <<probability=weighted-cascade>> to ignore the values" : "");
}

// An attribute with no telling name may well hold text here and a number there.
std::string NamedGraph::value_name() const {
  if (options_.columns.size() > 2) return options_.columns[2];
  std::vector<Numbers> candidates;
  for (const auto& [name, attribute] : attributes_) {
    const bool is_like_a_number =
        attribute.numbers || attribute.first_text.find_first_of("0123456789+-.") == 0;
    if (!names_the_length(name, options_) &&
        (names_a_value(name) ? is_like_a_number : attribute.numbers && attribute.first_text.empty()))
      candidates.push_back(attribute.numbers.value_or(Numbers{name}));
  }
  const auto columns_for = [&](std::size_t i) { return "source,target," + excerpt(candidates[i].name); };
  const std::optional<std::size_t> chosen = choose_value(candidates, options_, {input_.name()}, columns_for);
  return chosen ? std::string(candidates[*chosen].name) : "";
}

void NamedGraph::feed(GraphBuilder& builder, bool directed, std::uint64_t numbered_nodes) const {
  const bool lists_nodes =
      numbered_nodes == 0 && std::ranges::count(nodes_, 0, &Node::line) < std::ssize(nodes_);
  const std::string name = value_name();
  const Attribute* const values = named(name, "columns");
  const Attribute* const lengths = named(reads_lengths(options_) ? options_.lengths : "", "lengths");
  // As many distinct names as nodes means that each node has its own.
  const std::uint64_t nodes = std::max<std::uint64_t>(ids_.size(), numbered_nodes);
  const std::size_t kind = names_[0].size() == nodes ? 0 : 1;
  const bool by_name = options_.labels != "ids" && nodes > 0 && names_[kind].size() == nodes;
  const auto label = [&](std::uint32_t node) {
    return by_name ? names_[kind][nodes_[node].names[kind]] : ids_[node];
  };
  if (names_[0].size() + names_[1].size() > 0) builder.describe(by_name ? "nodes by name" : "nodes by id");
  if (by_name) builder.declare_names();
  if (values != nullptr) builder.describe(fmt::format("values in '{}'", excerpt(name)));
  if (names_a(Role::Probability, name)) builder.declare_probabilities();
  if (lengths != nullptr) builder.describe(fmt::format("lengths in '{}'", excerpt(options_.lengths)));

  ProgressTicker ticker(input_.origin().callbacks, "reading", edges_.size() + nodes_.size());
  const bool skips_zeros = names_a_weight(name);
  for (std::size_t i = 0, next_value = 0, next_length = 0; i < edges_.size(); ++i, ticker.advance()) {
    const std::optional<double> value = values != nullptr ? values->of(i, next_value) : std::nullopt;
    const std::optional<double> length = lengths != nullptr ? lengths->of(i, next_length) : std::nullopt;
    if (const std::uint32_t end = nodes_[edges_[i].source].line == 0 ? edges_[i].source : edges_[i].target;
        lists_nodes && nodes_[end].line == 0)
      input_.refuse_at(edges_[i].line, "the edge ends at '{}', which is the id of no node; declare it",
                       excerpt(ids_[end]));
    if (value == 0 && skips_zeros) continue;
    builder.declare_directed(edges_[i].directed.value_or(directed));
    builder.set_line(edges_[i].line);
    builder.add_edge(label(edges_[i].source), label(edges_[i].target), value);
    if (lengths != nullptr) builder.add_length(length);
  }
  for (std::uint32_t node = 0; node < nodes_.size(); ++node, ticker.advance()) {
    builder.set_line(nodes_[node].line);
    builder.add_node(label(node));
  }
  builder.declare_directed(directed);
  builder.set_line(0);
  if (!by_name) builder.add_declared_nodes(1, numbered_nodes);
}

}  // namespace tcim
