#include "formats/nodes/node_file.hpp"

#include <map>
#include <nlohmann/json.hpp>

#include "base/numbers.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/printed_list.hpp"
#include "graph/look_alikes.hpp"

namespace tcim {
namespace {

// Takes a label, its entry if the table has entries, and its line or row.
using Take = std::function<void(std::string_view, std::optional<std::string_view>, std::uint64_t)>;

// The `seeds` of the JSON that `select` wrote, or the items of a bare list, in JSON or as Python prints one.
std::vector<std::string> labels_in_json(const std::string& text, const std::string& name) {
  using Json = nlohmann::json;
  constexpr std::size_t kTreeBytesPerByte = 8;
  MemoryCeiling::make_room(kTreeBytesPerByte * text.size());
  const auto check_depth = [&](int depth, Json::parse_event_t, Json&) {
    if (depth <= kDeepestNesting) return true;
    refuse("{}: the JSON is nested past the limit of {} levels; give the JSON of tcim select", name,
           kDeepestNesting);
  };
  const Json document = Json::parse(text, check_depth, false);
  if (document.is_discarded()) {
    if (std::optional<std::vector<std::string>> labels = parse_printed_list(text)) return std::move(*labels);
    refuse("{}: the list or JSON is damaged or cut short; write it again, or list one label on each line",
           name);
  }
  const Json& seeds = document.contains("seeds") ? document["seeds"] : document;
  if (!seeds.is_array())
    refuse(
        "{}: the JSON has no list named \"seeds\"; give the JSON of tcim select, or one label on each line",
        name);
  std::vector<std::string> labels;
  for (const Json& seed : seeds) labels.push_back(seed.is_string() ? seed.get<std::string>() : seed.dump());
  return labels;
}

// Passes on the nodes of the rows that count.
struct RowReader {
  const Columns& table;
  const KnownLabels& labels;
  const NodeRequest& request;
  const Take& take;
  const NodeColumns found = find_node_columns(table, labels, request);

  void read(const Fields& row, std::uint64_t line) const {
    if (!found.nodes) {
      for (const std::string_view cell : row) {
        // R starts each line of a vector with the place of its first entry, as in "[1] 17 23".
        const bool is_place =
            cell.starts_with('[') && cell.ends_with(']') && is_whole_number(cell.substr(1, cell.size() - 2));
        if (!cell.empty() && (!is_place || labels.has(cell))) take(cell, {}, line);
      }
      return;
    }
    if (found.mask && !says_yes(row[*found.mask])) return;
    for (const std::size_t column : found.flags) {
      if (truth_of(row[column]) != false) continue;
      table.refuse_doubt(fmt::format("column {} may say which rows count", column + 1),
                         fmt::format("if so, name it 'selected'; if all count, pass <<node_column={}>>",
                                     table.spelled(*found.nodes)));
    }
    take(row[*found.nodes], found.entries ? std::optional(row[*found.entries]) : std::nullopt, line);
  }

  // The decimal mark, which one cell may have to show for all, as "1,250" may be a thousand and more.
  char decimal_mark(char separator) const {
    std::string_view doubtful;
    for (const Fields& row : found.entries&& request.use != NodeUse::Groups ? table.body : Rows()) {
      const std::string_view cell = row[found.entries.value_or(0)];
      if (const std::optional<char> mark = decimal_mark_of_amount(cell)) return *mark;
      if (parse_amount(cell, '.') != parse_amount(cell, ',')) doubtful = cell;
    }
    const char mark = separator == ';' ? ',' : '.';
    const bool is_dollars = doubtful.starts_with('$') || doubtful.starts_with("\u00A3");
    if (is_dollars || !contains(doubtful, mark == '.' ? "," : ".") || separator == ',')
      return is_dollars ? '.' : mark;
    table.refuse_doubt(fmt::format("the mark in '{}' may be decimal or part thousands", excerpt(doubtful)),
                       "remove the marks between thousands, or add a decimal place");
  }
};

// Returns the text if it is a JSON object.
std::string read_file(TextInput& input, const KnownLabels& labels, const NodeRequest& request, char& mark,
                      const Take& take) {
  const auto starts_with_label = [&](std::string_view line) {
    return labels.has(line) || labels.has(trimmed(line)) ||
           std::ranges::any_of(kSeparators, [&](char separator) {
             return line.find(separator) != std::string_view::npos && labels.has(Fields(line, separator)[0]);
           });
  };
  const std::string_view start = input.peek(kLongestLabel + 1).substr(0, kLongestLabel + 1);
  const std::string_view text = trimmed(start);
  const bool is_of_r = text.starts_with("[1] ");
  if ((text.find_first_of("{[") == 0 || text.starts_with("array([") ||
       (text.starts_with('(') && parse_printed_list(text))) &&
      !is_of_r && !starts_with_label(start.substr(0, start.find_first_of("\r\n")))) {
    const bool is_object = text.starts_with('{');
    const std::string json = input.rest();
    for (const std::string& label : labels_in_json(json, input.name())) take(label, {}, 0);
    return is_object ? json : "";
  }
  const auto find_separator = [&](std::span<const Row> rows) {
    return is_of_r ? kBlanks : find_node_separator(rows, labels, request);
  };
  Table table(input, find_separator, [&](std::string_view line) {
    return labels.has(line) || (contains(line, "\"") ? labels.has(trimmed(line)) : starts_with_label(line));
  });
  if (table.size() == 0) return {};
  if (!starts_with_label(table.row(0).text) && !is_of_r) input.refuse_notations(table.row(0).text);
  Columns columns = columns_below_head(table, labels, request);
  const std::size_t head = table.size() - columns.body.size();
  if (is_of_r) columns.body = columns.body.first(1);
  const RowReader reader{columns, labels, request, take};
  mark = reader.decimal_mark(table.separator());
  const bool is_plain =
      request.is_list() && columns.names.size() < 2 && (columns.width < 2 || !reader.found.nodes);
  const std::size_t most_fields = head > 0 && table[head - 1].size() > 1
                                      ? std::max(columns.names.size(), table[head - 1].written())
                                      : columns.width;
  Fields fields;
  const auto read = [&](const Row& row) {
    if (head > 0 && row.text == table.row(head - 1).text) return;  // as in joined files
    if (is_plain || table.separator() == kWholeLines) {
      if (labels.has(row.text)) return take(row.text, {}, row.line);
      if (labels.has(trimmed(row.text))) return take(trimmed(row.text), {}, row.line);
    }
    if (is_plain && !is_of_r) {
      // Each line of a plain list may have a separator of its own.
      fields.split(row.text, find_node_separator({&row, 1}, labels, request));
      for (const std::string_view cell : fields) {
        if (!cell.empty()) take(cell, {}, row.line);
      }
      return;
    }
    table.split(row, fields);
    if (reader.found.nodes && fields.size() > most_fields) {
      input.refuse_at(row.line,
                      "'{}' has {}, not {}; put quotes around a label or a number that holds the separator",
                      excerpt(row.text), counted(fields.size(), "field"), most_fields);
    }
    reader.read(fields, row.line);
  };
  for (std::size_t row = head; row < table.size(); ++row) read(table.row(row));
  // A row like the one before adds nothing, so a compression bomb soon meets its limit.
  for (Row row, before; table.next(row); std::swap(row, before)) {
    if (row.text != before.text) read(row);
  }
  return {};
}

// Finds the nodes, and parses and checks their entries.
class Collector {
 public:
  Collector(const GraphData& graph, const NodeRequest& request, std::string name, std::string_view unit)
      : graph_(graph), request_(request), name_(std::move(name)), unit_(unit) {}

  KnownLabels labels() const {
    return {[this](std::string_view label) { return find(label).has_value(); }, graph_.labels.all_numbers};
  }
  Take take() { return std::bind_front(&Collector::add, this); }

  char decimal_mark = '.';

  NumberedNodes finish() {
    if (unknown_ > 0) {
      refuse("{}: '{}' is not a node of the graph{}; {}; or if such nodes have no edge, add them with {}",
             at(unknown_line_), excerpt(first_unknown_),
             unknown_ > 1 ? fmt::format(", and nor are {} more", with_commas(unknown_ - 1)) : "",
             advice_on_label(graph_, first_unknown_),
             unit_ == "line" ? fmt::format("<<nodes={}>>", name_) : "<<nodes>>");
    }
    if (request_.is_table() && table_.nodes.empty())
      refuse("{} names no node; give a label and a {} on each line", name_, request_.noun());
    if (request_.use == NodeUse::Values && std::ranges::max(table_.numbers) == 0)
      refuse("{}: all values are 0, so there is nothing to win; give some node a value", name_);
    return std::move(table_);
  }

 private:
  std::string at(std::uint64_t line) const {
    return line > 0 ? fmt::format("{}, {} {}", name_, unit_, line) : name_;
  }

  // Where all labels are whole numbers, "7.0" is 7 too.
  std::optional<NodeId> find(std::string_view label) const {
    if (const std::optional<NodeId> node = graph_.labels.find(label)) return node;
    if (label.starts_with('\'') && looks_like_formula(label.substr(1)))
      return graph_.labels.find(label.substr(1));
    const bool may_be_decimal =
        graph_.labels.all_numbers && !contains(label, ",") && !label.empty() && !has_lost_digits(label);
    const std::optional<std::string> whole = may_be_decimal ? whole_from_decimal(label) : std::nullopt;
    return whole ? graph_.labels.find(*whole) : std::nullopt;
  }

  double number_in(std::optional<std::string_view> entry, std::uint64_t line) {
    const std::string_view noun = request_.noun();
    if (!entry && (request_.is_list() || (request_.use == NodeUse::Values && request_.column.empty())))
      return 1;
    if (!entry)
      refuse("{} is a list of labels, with no column of {}s; give a label and a {} on each line", name_, noun,
             noun);
    if (request_.use == NodeUse::Groups) {
      const auto [group, is_new] = groups_.emplace(*entry, table_.names.size());
      if (is_new) table_.names.emplace_back(*entry);
      return static_cast<double>(group->second);
    }
    const double number = parse_amount(*entry, decimal_mark).value_or(-1);
    const bool is_chance = request_.use == NodeUse::Rival;
    if (request_.use == NodeUse::Costs ? number > 0 : number >= 0 && (!is_chance || number <= 1))
      return number + 0.0;
    refuse("{}: the {} is {}; give {}", at(line), noun,
           entry->empty() ? "missing" : fmt::format("'{}'", excerpt(*entry)),
           is_chance                         ? "a number from 0 to 1, or a percentage with %"
           : request_.use == NodeUse::Values ? "a number of 0 or more"
                                             : "a number above 0, or pass a node that is free to <<own>>");
  }

  void add(std::string_view label, std::optional<std::string_view> entry, std::uint64_t line) {
    const std::optional<NodeId> node = find(label);
    if (!node && unknown_++ == 0) std::tie(first_unknown_, unknown_line_) = std::pair(label, line);
    if (!node) return;
    const double number = number_in(entry, line);
    std::uint32_t& place = places_from_1_[*node];
    if (place > 0 && table_.numbers[place - 1] != number) {
      refuse("{}: '{}' has another {} on {} {}; keep one", at(line), excerpt(label), request_.noun(), unit_,
             lines_[place - 1]);
    }
    if (place > 0) return;
    table_.nodes.push_back(*node);
    table_.numbers.push_back(number);
    lines_.push_back(line);
    place = static_cast<std::uint32_t>(lines_.size());
  }

  const GraphData& graph_;
  const NodeRequest& request_;
  std::string name_;
  std::string_view unit_;
  NumberedNodes table_;
  std::map<std::string, std::size_t> groups_;
  Buffer<std::uint64_t> lines_;
  Buffer<std::uint32_t> places_from_1_{graph_.labels.count};  // for each node
  std::uint64_t unknown_ = 0;
  std::string first_unknown_;
  std::uint64_t unknown_line_ = 0;
};

}  // namespace

NumberedNodes read_nodes(TextInput& input, const GraphData& graph, const NodeRequest& request) {
  Collector collector(graph, request, input.name(), "line");
  std::string json = read_file(input, collector.labels(), request, collector.decimal_mark, collector.take());
  NumberedNodes table = collector.finish();
  table.json = std::move(json);
  return table;
}

NumberedNodes read_nodes(const Columns& table, const GraphData& graph, const NodeRequest& request) {
  Collector collector(graph, request, table.place, "row");
  Columns head = table;
  head.body = table.body.first(std::min<std::size_t>(table.body.size(), 1000));
  const KnownLabels labels = collector.labels();
  const Take take = collector.take();
  const RowReader reader{head, labels, request, take};
  collector.decimal_mark = reader.decimal_mark(',');
  for (std::size_t row = 0; row < table.body.size(); ++row) reader.read(table.body[row], row + 1);
  return collector.finish();
}

void add_listed_nodes(TextInput& input, GraphBuilder& builder) {
  const KnownLabels labels{[&](std::string_view label) { return builder.has_node(label); },
                           builder.has_only_numbers()};
  char mark = '.';
  read_file(input, labels, {NodeUse::Graph}, mark, [&](std::string_view label, auto, std::uint64_t line) {
    if (label.empty() || has_line_break(label) || label.size() > kLongestLabel ||
        (labels.all_numbers && is_missing(label)))
      input.refuse_at(line, "'{}' cannot be a label; correct it", excerpt(label));
    builder.add_node(label);
  });
}

// Spreadsheets may skip blanks before a formula, and take a negative number for what it is.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r\n") == first &&
         !(text.starts_with('-') && is_whole_number(text.substr(1)));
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
