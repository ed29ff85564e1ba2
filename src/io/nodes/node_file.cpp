#include "io/nodes/node_file.hpp"

#include <map>
#include <nlohmann/json.hpp>

namespace tcim {
namespace {

// The `seeds` of the JSON that `select` wrote, or the items of a bare list, in JSON or as Python prints one.
std::vector<std::string> labels_in_json(const std::string& text, const std::string& name) {
  using Json = nlohmann::json;
  MemoryCeiling::make_room(8 * text.size());  // The tree takes that much.
  const auto check_depth = [&](int depth, Json::parse_event_t, Json&) {
    if (depth <= kDeepestNesting) return true;
    refuse("{}: the JSON is nested past the limit of {} levels; flatten it", name, kDeepestNesting);
  };
  const Json document = Json::parse(text, check_depth, false);
  if (document.is_discarded()) {
    if (std::optional<std::vector<std::string>> labels = parse_printed_list(text)) return std::move(*labels);
    refuse("{}: the list or JSON is not flat, or is cut short; list one label on each line", name);
  }
  const Json& seeds = document.contains("seeds") ? document["seeds"] : document;
  if (!seeds.is_array()) refuse("{}: the JSON has no list named \"seeds\"; give that of tcim select", name);
  std::vector<std::string> labels;
  for (const Json& seed : seeds) labels.push_back(seed.is_string() ? seed.get<std::string>() : seed.dump());
  return labels;
}

// Passes on the label and the number of each row that counts.
struct NodeReader {
  const NodeRequest& request;
  const KnownLabels labels;
  const std::string name;
  const std::string_view unit;  // "line" or "row"
  std::function<void(std::string_view label, double number)> take = nullptr;
  NumberedNodes result = {};  // This fills in the groups' names and the JSON.
  std::map<std::string, std::size_t> groups = {};
  NodeColumns found = {};
  std::uint64_t line = 0;

  std::string place() const { return line > 0 ? fmt::format("{}, {} {}", name, unit, line) : name; }

  double number_in(std::optional<std::string_view> entry) {
    const std::string_view noun = request.noun();
    if (!entry && (!request.is_table() || (request.use == NodeUse::Values && request.column.empty())))
      return 1;
    if (!entry) refuse("{0} is a list of labels; give a label and a {1} on each line", name, noun);
    if (request.use == NodeUse::Groups) {
      const auto [group, is_new] = groups.emplace(*entry, groups.size());
      if (is_new) result.names.emplace_back(*entry);
      return static_cast<double>(group->second);
    }
    const double number = parse_amount(*entry, found.decimal_mark).value_or(-1);
    const bool is_cost = request.use == NodeUse::Costs;
    if (is_cost ? number > 0 : number >= 0 && (request.is_table() || number <= 1)) return number + 0.0;
    refuse("{}: the {} is {}; give a number {}", place(), noun,
           entry->empty() ? "missing" : "'" + excerpt(*entry) + "'",
           is_cost              ? "above 0, or pass a free node to <<own>>"
           : request.is_table() ? "of 0 or more"
                                : "from 0 to 1");
  }

  void read_row(const Columns& table, const Fields& row) {
    if (found.mask && !flag_of(row[*found.mask]))
      refuse("{}: '{}' is neither true nor false; correct it, or pass <<node_column>>", place(),
             excerpt(row[*found.mask]));
    if (found.mask && flag_of(row[*found.mask]) == false) return;
    for (const std::size_t column : found.flags) {
      if (flag_of(row[column]) != false) continue;
      table.refuse_doubt(fmt::format("column {} may say which rows count", column + 1),
                         fmt::format("if so, name it 'selected'; if all count, pass <<node_column={}>>",
                                     table.spelled(found.nodes)));
    }
    take(row[found.nodes], number_in(found.entries ? std::optional(row[*found.entries]) : std::nullopt));
  }

  // A line of a plain list is a label, or has several with a separator of its own.
  void read_plain(Row row) {
    for (const std::string_view whole : {std::string_view(row.text), trimmed(row.text)}) {
      if (labels.has(whole)) return take(whole, number_in({}));
    }
    // R starts each line of a vector with the place of its first entry, as in "[1] 17 23".
    if (trimmed(row.text).starts_with('[') && contains(row.text, "] "))
      row.text.erase(0, row.text.find("] ") + 2);
    for (const std::string_view cell : Fields(row.text, find_node_separator({&row, 1}, labels, request))) {
      if (!cell.empty()) take(cell, number_in({}));
    }
  }

  void read(const Columns& table) {
    found = find_node_columns(
        {table.place, table.names, table.body.first(std::min(table.body.size(), kHeldRows)), table.width},
        ',', labels, request);
    for (line = 1; line <= table.body.size(); ++line) read_row(table, table.body[line - 1]);
  }

  void read(TextInput& input) {
    const auto starts_with_label = [&](std::string_view text) {
      const auto shows_one = [&](char separator) { return labels.has(Fields(text, separator)[0]); };
      return labels.has(text) || labels.has(trimmed(text)) || std::ranges::any_of(kSeparators, shows_one);
    };
    // Unpacking ahead lets a compression bomb meet its limit before any row is looked up.
    if (!input.wrappings().empty()) input.peek(6 * kFreeExpansion);
    const std::string_view start = input.peek(kLongestLabel + 1).substr(0, kLongestLabel + 1);
    const std::string_view text = trimmed(start);
    const bool is_of_r = text.starts_with("[1] ");
    if ((text.find_first_of("{[") == 0 || parse_printed_list(text) || text.starts_with("array([")) &&
        !is_of_r && !starts_with_label(start.substr(0, start.find_first_of("\r\n")))) {
      result.json = input.rest();
      for (const std::string& label : labels_in_json(result.json, name)) take(label, number_in({}));
      return;
    }
    Table table(
        input, [&](std::span<const Row> rows) { return find_node_separator(rows, labels, request); },
        [&](std::string_view row) { return contains(row, "\"") ? labels.has(row) : starts_with_label(row); });
    if (table.size() == 0) return;
    if (!starts_with_label(table.row(0).text)) input.refuse_notations(table.row(0).text);
    const Columns columns = columns_below_head(table, labels, request);
    const std::size_t head = table.size() - columns.body.size();
    found = is_of_r ? NodeColumns{.is_plain = true}
                    : find_node_columns(columns, table.separator(), labels, request);
    const std::size_t width =
        columns.names.size() > 1 ? std::max(columns.names.size(), table[head - 1].written()) : columns.width;
    Fields fields;
    table.for_each(head, [&](const Row& row) {
      line = row.line;
      if (head > 0 && row.text == table.row(head - 1).text) return;  // Joined files repeat their header.
      if (found.is_plain) return read_plain(row);
      table.split(row, fields);
      if (fields.size() > width)
        refuse("{}: '{}' has {} fields, not {}; quote what holds the separator", place(), excerpt(row.text),
               fields.size(), width);
      read_row(columns, fields);
    });
  }
};

template <class Input>
NumberedNodes collect(Input& input, const std::string& name, std::string_view unit, const GraphData& graph,
                      const NodeRequest& request) {
  const auto is_node = [&](std::string_view label) { return find_label(graph.labels, label).has_value(); };
  NodeReader reader{request, {is_node, graph.labels.all_numbers}, name, unit};
  NumberedNodes& table = reader.result;
  Buffer<std::uint32_t> places_from_1(graph.labels.count);
  std::uint64_t unknown = 0;
  std::pair<std::string, std::string> first_unknown;
  reader.take = [&](std::string_view label, double number) {
    const std::optional<NodeId> node = find_label(graph.labels, label);
    if (!node && unknown++ == 0) first_unknown = {reader.place(), std::string(label)};
    if (node && places_from_1[*node] == 0) {
      table.nodes.push_back(*node);
      table.numbers.push_back(number);
      places_from_1[*node] = static_cast<std::uint32_t>(table.nodes.size());
    } else if (node && table.numbers[places_from_1[*node] - 1] != number) {
      refuse("{}: '{}' has another {} above; keep one", reader.place(), excerpt(label), request.noun());
    }
  };
  reader.read(input);
  if (const auto& [place, label] = first_unknown; unknown > 0) {
    refuse(
        "{}: '{}' is not a node of the graph{}; {}{}; or if such nodes have no edge, add them with "
        "{}",
        place, excerpt(label), unknown > 1 ? ", and nor are " + with_commas(unknown - 1) + " more" : "",
        place.ends_with("line 1") ? "if this is a header or a title, make it 'node'; " : "",
        advice_on_label(graph, label), unit == "line" ? "<<nodes=" + name + ">>" : "<<nodes>>");
  }
  if (request.is_table() && table.nodes.empty())
    refuse("{} names no node; give a label and a {} on each line", name, request.noun());
  if (request.use == NodeUse::Values && std::ranges::max(table.numbers) == 0)
    refuse("{}: all values are 0, so there is nothing to win; give some node a value", name);
  return std::move(table);
}

}  // namespace

NumberedNodes read_nodes(TextInput& input, const GraphData& graph, const NodeRequest& request) {
  NumberedNodes table = collect(input, input.name(), "line", graph, request);
  if (table.nodes.empty()) input.origin().callbacks.warn(input.name() + ": it names no seeds");
  return table;
}

NumberedNodes read_nodes(const Columns& table, const GraphData& graph, const NodeRequest& request) {
  return collect(table, table.place, "row", graph, request);
}

void add_listed_nodes(TextInput& input, GraphBuilder& builder) {
  const NodeRequest request{NodeUse::Graph};
  const auto is_node = [&](std::string_view label) { return builder.has_node(label); };
  NodeReader reader{request, {is_node, builder.has_only_numbers()}, input.name(), "line"};
  reader.take = [&](std::string_view label, double) {
    if (label.empty() || has_line_break(label) || (reader.labels.all_numbers && is_missing(label)))
      refuse("{}: '{}' cannot be a label; correct it", reader.place(), excerpt(label));
    builder.add_node(label);
  };
  reader.read(input);
}

std::optional<NodeId> find_label(const Labels& labels, std::string_view label) {
  if (const std::optional<NodeId> node = labels.find(label); node || label.empty()) return node;
  if (label[0] == '\'' && looks_like_formula(label.substr(1))) return labels.find(label.substr(1));
  if (!labels.all_numbers || contains(label, ",") || has_lost_digits(label)) return std::nullopt;
  return labels.find(whole_from_decimal(label).value_or(""));
}

std::string advice_on_label(const GraphData& graph, std::string_view label) {
  if (const std::optional<NodeId> alike = find_look_alike(graph.labels, label))
    return fmt::format("if you mean '{}', copy that: case, spaces and the form of accents count",
                       excerpt(graph.labels[*alike]));
  return fmt::format(
      "write labels as the graph has them, such as '{}'{}", excerpt(graph.labels[0]),
      graph.report.has_hidden_ids ? ", or pass <<labels=ids>> to go by the ids in its file" : "");
}

}  // namespace tcim
