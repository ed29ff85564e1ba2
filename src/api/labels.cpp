#include "api/labels.hpp"

#include <set>

#include "api/entry.hpp"
#include "api/options/option.hpp"
#include "io/bytes/words.hpp"

namespace tcim {
namespace {

using NodeRows = std::vector<std::pair<NodeId, double>>;

// In the order of the nodes. `name` is that of the option.
NodeRows distinct_rows(const GraphState& graph, const NodeTable& table, std::string_view name,
                       Rules::Range range) {
  const std::string option = as_mark(name, "");
  if (table.labels.size() != table.numbers.size()) {
    refuse("{} has {} and {}; give one for each", option, counted(table.labels.size(), "label"),
           counted(table.numbers.size(), "number"));
  }
  MemoryCeiling::make_room(table.labels.size() * sizeof(NodeRows::value_type));
  NodeRows rows(table.labels.size());
  double total = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = {graph.node_named(table.labels[i], name), table.numbers[i] + 0.0};  // The sum turns -0 into 0.
    total += table.numbers[i];
    if (range.holds(table.numbers[i]) && total < 1e280) continue;
    refuse("{} gives '{}' the number {}; give one {}{}", option, excerpt(table.labels[i]), table.numbers[i],
           range.wanted, total >= 1e280 ? ", and not above 1e280 in all" : "");
  }
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  if (const auto twice = std::ranges::adjacent_find(rows, {}, &NodeRows::value_type::first);
      twice != rows.end()) {
    refuse("{} gives '{}' both {} and {}; keep one", option, excerpt(graph.data.labels[twice->first]),
           twice[0].second, twice[1].second);
  }
  return rows;
}

NodeNumbers without(double usual, const GraphState& graph, const NodeRows& rows) {
  Buffer<NodeId> nodes;
  Buffer<double> numbers;
  for (const auto& [node, number] : rows) {
    if (number == usual) continue;
    nodes.push_back(node);
    numbers.push_back(number);
  }
  return {graph.data.nodes(), nodes, numbers};
}

}  // namespace

NumberedNodes share_nodes(const GraphState& graph, const std::filesystem::path& file, NodeUse use,
                          const std::string& column) {
  NumberedNodes table;
  run_call(graph.context, [&](const Call& call) {
    call.cluster.on_root([&] {
      Origin origin{call.callbacks, input_name(file), graph.reading.encoding};
      TextInput input(open_file(file, origin), origin);
      table = read_nodes(input, graph.data, {use, graph.node_column, column});
    });
    call.cluster.broadcast(table.nodes);
    call.cluster.broadcast(table.numbers);
    call.cluster.broadcast_texts(table.names);
  });
  return table;
}

std::vector<NodeId> nodes_in(const GraphState& graph, std::span<const std::string> labels,
                             std::string_view role) {
  if (labels.empty()) return {};
  const NodeSet nodes = graph.nodes_named(labels, role);
  return {nodes.members().begin(), nodes.members().end()};
}

NodeNumbers numbers_in(const GraphState& graph, const NodeTable& table, std::string_view name) {
  const Rules::Range range = name == "costs" ? Rules::Range{[](double x) { return x > 0; }, "above 0"}
                                             : Rules::Range{[](double x) { return x >= 0; }, "of 0 or more"};
  NodeNumbers numbers = without(0, graph, distinct_rows(graph, table, name, range));
  if (numbers.nodes().empty())
    refuse("{} gives no node a number above 0; give some node one", as_mark(name, ""));
  return numbers;
}

Rival rival_in(const GraphState& graph, std::span<const std::string> certain,
               const std::optional<NodeTable>& chances) {
  NodeSet listed = graph.nodes_named(certain, "rival");
  if (!chances) return listed;
  const NodeRows rows = distinct_rows(graph, *chances, "rival_chances",
                                      {[](double x) { return x >= 0 && x <= 1; }, "from 0 to 1"});
  std::vector<NodeId> nodes;
  for (const auto& [node, chance] : rows) {
    nodes.push_back(node);
    if (chance == 1 || !listed.contains(node)) continue;
    refuse("'{}' is a certain seed in <<rival>>, and also has the chance {}; keep one",
           excerpt(graph.data.labels[node]), chance);
  }
  NodeNumbers suspected = without(1, graph, rows);
  if (suspected.nodes().empty()) return listed.with(nodes);
  return {listed.with(nodes), std::move(suspected)};
}

Grouping grouping_in(const GraphState& graph, const NodeGroups& groups) {
  if (groups.labels.size() != groups.names.size()) {
    refuse("<<groups>> has {} and {}; give one for each", counted(groups.labels.size(), "label"),
           counted(groups.names.size(), "name"));
  }
  // The nodes that are not listed have the number 0, as the empty name comes first.
  std::set<std::string_view> names{""};
  names.insert(groups.names.begin(), groups.names.end());
  Grouping grouping{{names.begin(), names.end()}, Buffer<std::uint32_t>(graph.data.nodes())};
  std::vector<bool> is_listed(graph.data.nodes());
  for (std::size_t i = 0; i < groups.labels.size(); ++i) {
    const NodeId node = graph.node_named(groups.labels[i], "groups");
    const std::string& earlier = grouping.names[grouping.group_of[node]];
    if (is_listed[node] && earlier != groups.names[i]) {
      refuse("<<groups>> puts '{}' in both '{}' and '{}'; keep one", excerpt(groups.labels[i]),
             excerpt(earlier), excerpt(groups.names[i]));
    }
    is_listed[node] = true;
    grouping.group_of[node] =
        std::ranges::lower_bound(grouping.names, groups.names[i]) - grouping.names.begin();
  }
  return grouping;
}

void check_apart(std::span<const NodeId> seeds, std::string_view option, const NodeSet& rival,
                 const Labels& labels) {
  std::vector<NodeId> both(seeds.begin(), seeds.end());
  std::erase_if(both, [&](NodeId node) { return !rival.contains(node); });
  if (both.empty()) return;
  const std::string others =
      both.size() > 1 ? fmt::format(" (and {})", counted(both.size() - 1, "other")) : "";
  refuse("node '{}'{} is in both {} and <<rival>>; a node can seed one side only, so remove it from one",
         labels[both.front()], others, option);
}

void note_unlisted(const Call& call, const GraphState& graph, const NodeTable& table,
                   std::string_view consequence) {
  if (table.labels.size() >= graph.data.nodes()) return;
  call.note(fmt::format("{} of {} not in {}", with_commas(graph.data.nodes() - table.labels.size()),
                        counted(graph.data.nodes(), "node") + " are", consequence));
}

}  // namespace tcim
