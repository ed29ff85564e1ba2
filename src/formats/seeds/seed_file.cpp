#include "formats/seeds/seed_file.hpp"

#include <nlohmann/json.hpp>

#include "base/numbers.hpp"
#include "formats/bytes/foreign_files.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/seeds/chance_column.hpp"
#include "formats/seeds/label_lookup.hpp"
#include "formats/seeds/node_columns.hpp"
#include "formats/tables/column_kinds.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/printed_list.hpp"
#include "formats/tables/table.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {
namespace {

class SeedReader {
 public:
  SeedReader(TextInput& input, const Labels& labels, const SeedColumns& columns)
      : input_(input), labels_(labels), node_column_(columns.nodes), takes_chances_(columns.takes_chances) {}

  SeedFile read() {
    const std::string_view start = input_.peek(kLongestLabel + 1).substr(0, kLongestLabel + 1);
    const bool bracketed = trimmed(start).find_first_of("{[") == 0 ||
                           (trimmed(start).starts_with('(') && parse_printed_list(start)) ||
                           trimmed(start).starts_with("array([");
    if (!bracketed || is_seed_row(start.substr(0, start.find_first_of("\r\n")))) {
      read_rows();
    } else {
      for (const std::string& label : labels_in_json(input_.rest())) add(label, 0);
    }
    Buffer<double> chances = chances_ ? chances_->finish() : Buffer<double>();
    if (repeats_ > 0) input_.note(fmt::format("ignored {}", counted(repeats_, "repeated label")));
    if (nodes_.empty()) input_.note("it names no seeds");
    return {std::move(nodes_), std::move(chances), std::move(job_json_)};
  }

 private:
  struct Column {
    char separator;
    std::size_t index;
    std::optional<std::size_t> mask;
    std::optional<std::size_t> chances;
  };

  std::optional<NodeId> find(std::string_view label) const { return find_label(labels_, label); }

  NodeId add(std::string_view label, std::uint64_t line) {
    const NodeId node = node_labelled(labels_, label, input_, line);
    if (!is_seen_[node]) {
      is_seen_[node] = true;
      nodes_.push_back(node);
    } else {
      ++repeats_;
    }
    return node;
  }

  // The `seeds` of the JSON that `select` wrote, or the items of a bare list, in JSON or as Python prints
  // one.
  std::vector<std::string> labels_in_json(const std::string& text) {
    using Json = nlohmann::json;
    constexpr std::size_t kTreeBytesPerByte = 8;
    MemoryCeiling::make_room(kTreeBytesPerByte * text.size());
    Json document;
    try {
      document = Json::parse(text, [&](int depth, Json::parse_event_t, Json&) {
        if (depth > kDeepestNesting) {
          refuse("{}: the JSON is nested past the limit of {} levels; give the JSON of tcim select",
                 input_.name(), kDeepestNesting);
        }
        return true;
      });
    } catch (const Json::exception& error) {
      if (std::optional<std::vector<std::string>> labels = parse_printed_list(text))
        return std::move(*labels);
      const std::string_view cause = error.what();
      refuse(
          "{}: the list or JSON is damaged or cut short ({}); write it again, or list one label on each line",
          input_.name(), excerpt(cause.substr(cause.find(' ') + 1)));
    }
    const Json& seeds = document.contains("seeds") ? document["seeds"] : document;
    if (!seeds.is_array()) {
      refuse(
          "{}: the JSON has no list named \"seeds\"; give the JSON of tcim select, or one label on each line",
          input_.name());
    }
    std::vector<std::string> labels;
    for (const Json& seed : seeds) {
      if (!seed.is_string() && !seed.is_number_integer()) {
        refuse("{}: the seed {} is not a label; write it as a string", input_.name(), excerpt(seed.dump()));
      }
      labels.push_back(seed.is_string() ? seed.get<std::string>() : seed.dump());
    }
    if (document.contains("parameters")) job_json_ = text;
    return labels;
  }

  // Splits `text` until its parts are labels. A part that is none, and has none in it, stays whole.
  std::vector<std::string> split(std::string_view text, std::size_t first_separator = 0) const {
    if (find(text)) return {std::string(text)};
    text = trimmed(text);
    // R starts each line of a vector with the place of its first entry, as in "[1] 17 23".
    if (const std::size_t end = text.find("] ");
        text.starts_with('[') && end != std::string_view::npos && is_whole_number(text.substr(1, end - 1)))
      text = trimmed(text.substr(end + 1));
    for (std::size_t i = first_separator; i < kSeparators.size() && !find(text); ++i) {
      const Fields fields(text, kSeparators[i]);
      check_field_count(fields, input_.line(), input_);
      if (fields.written() == 1 && fields[0] == text) continue;
      const bool quoted = text.find('"') != std::string_view::npos;
      std::vector<std::string> parts;
      for (const std::string_view field : fields) {
        if (field.empty()) continue;
        for (std::string& part : split(field, quoted ? kSeparators.size() : i + 1))
          parts.push_back(std::move(part));
      }
      if (parts.size() < 2 ||
          std::ranges::any_of(parts, [&](const std::string& part) { return find(part).has_value(); })) {
        return parts;
      }
    }
    return {std::string(text)};
  }

  bool is_seed_row(std::string_view text) const {
    const std::vector<std::string> parts = split(text);
    return !parts.empty() &&
           std::ranges::all_of(parts, [&](const std::string& part) { return find(part).has_value(); });
  }

  std::optional<std::size_t> named_nodes(const NodeColumns& columns) const {
    return node_column_.empty() ? std::nullopt : find_column(node_column_, columns.names, columns.width);
  }

  std::optional<std::size_t> named_chances(const NodeColumns& columns) const {
    return takes_chances_ ? ChanceColumn::find(columns.names) : std::nullopt;
  }

  Column choose(const NodeColumns& columns, char separator) const {
    const std::optional<std::size_t> mask = columns.find_mask(named_nodes(columns));
    const std::optional<std::size_t> chances = named_chances(columns);
    const std::size_t nodes = columns.find_nodes(node_column_, chances ? chances : mask);
    if (takes_chances_ && !chances) ChanceColumn::warn_of_unnamed(columns, nodes);
    for (std::size_t column = 0; column < columns.width; ++column) {
      const auto says_no = [&](const Fields& row) { return truth_of(row[column]) == false; };
      if (column == nodes || column == chances || !has_truths(columns.body, column) ||
          (column == 0 && column != mask && has_row_numbers(columns.body)) ||
          std::ranges::none_of(columns.body, says_no))
        continue;
      input_.note(fmt::format(fmt::runtime(column == mask ? "left out the rows with 0 or false in column {}"
                                                          : "took the rows with 0 in column {} too; if it "
                                                            "says which nodes count, name it 'selected'"),
                              column + 1));
    }
    return {separator, nodes, mask, chances};
  }

  // The columns below a header of several.
  std::optional<Column> find_layout(const Row& header, std::span<const Row> below) const {
    for (const char separator : kSeparators) {
      const Fields names(header.text, separator);
      const std::vector<Fields> rows = fields_of(below, separator);
      // A first row that lacks its chance must not hide the header.
      const bool has_chances = takes_chances_ && ChanceColumn::find(names);
      if ((rows[0].written() < 2 && !has_chances) || rows[0].size() > names.written() + 1) continue;
      NodeColumns columns{input_, labels_, {names.begin(), names.end()}, rows, names.size()};
      // pandas leaves its index an empty name, and R none.
      const bool lacks_first =
          has_row_numbers(rows) && rows.size() > 1 &&
          std::ranges::all_of(rows, [&](const Fields& row) { return row.size() == names.size() + 1; });
      if (lacks_first) columns.names.insert(columns.names.begin(), "");
      columns.width = columns.names.size();
      if (columns.width < 2 || rows[0].size() > std::max(columns.width, names.written())) continue;
      // Words between spaces may be a title, and a label that is not known must not pass for a header.
      const bool is_text =
          separator != kBlanks && labels_.all_numbers && std::ranges::none_of(names, is_number);
      if (columns.names[0].empty() || column_for(Role::Node, names) || column_for(Role::Chosen, names) ||
          is_text || named_nodes(columns) || named_chances(columns))
        return choose(columns, separator);
    }
    return std::nullopt;
  }

  // With no header, rows of equal width may be a table, or hold several seeds each.
  std::optional<Column> find_layout(std::span<const Row> all) const {
    for (const char separator : kSeparators) {
      const std::vector<Fields> rows = fields_of(all, separator);
      const NodeColumns columns{input_, labels_, {}, rows, rows[0].size()};
      if (columns.width < 2 || find(trimmed(all[0].text)) || rows[0][0].starts_with('[') ||
          std::ranges::any_of(rows, [&](const Fields& row) { return row.size() != columns.width; }))
        continue;
      if (parse_whole(node_column_)) return choose(columns, separator);
      if (rows.size() == 1) break;
      std::size_t of_nodes = 0;
      std::size_t of_amounts = 0;
      for (std::size_t column = 0; column < columns.width; ++column) {
        of_nodes += columns.has_only_labels(column) ? 1 : 0;
        of_amounts +=
            !columns.has_only_labels(column) && (has_fractions(rows, column) || has_truths(rows, column) ||
                                                 (!labels_.all_numbers && has_numbers(rows, column)))
                ? 1
                : 0;
      }
      if (of_nodes == 1 && of_amounts + 1 == columns.width) return choose(columns, separator);
      if (of_nodes == columns.width)
        input_.say_guess(fmt::format("took all {} columns for nodes", columns.width), "<<node_column=1>>");
      break;
    }
    return std::nullopt;
  }

  static std::vector<Fields> fields_of(std::span<const Row> rows, char separator) {
    std::vector<Fields> fields;
    for (const Row& row : rows) fields.emplace_back(row.text, separator);
    return fields;
  }

  bool names_labels(const Row& row) const {
    const std::vector<std::string> parts = split(row.text);
    return parts.size() == 1 && rank_as(Role::Node, parts[0]);
  }

  // The number of rows above the seeds: a title, and a header.
  std::size_t read_head(std::span<const Row> rows) {
    std::size_t head = 0;
    for (std::size_t row = 0; row + 1 < rows.size() && row <= kMostTitleRows; ++row) {
      const std::string_view text = trimmed(rows[row].text);
      if (is_seed_row(rows[row].text) && (find(text) || text != ",0")) break;  // ",0" is pandas' header
      column_ = find_layout(rows[row], rows.subspan(row + 1));
      if (column_ || names_labels(rows[row])) return row + 1;
      const std::vector<std::string> parts = split(text);
      const bool text_above_numbers = labels_.all_numbers && !parts.empty() && !is_digit(parts[0][0]) &&
                                      !is_number(parts[0]) && !is_missing(parts[0]);
      if (text_above_numbers && (row == 0 || rows[row].after_gap) && head == row) head = row + 1;
    }
    if (head < rows.size()) column_ = find_layout(rows.subspan(head));
    return head;
  }

  void read_row(const Row& row) {
    if (column_) {
      const Fields fields(row.text, column_->separator);
      if (column_->mask && !says_yes(fields[*column_->mask])) return;
      const NodeId node = add(fields[column_->index].empty() ? row.text : fields[column_->index], row.line);
      if (chances_) chances_->add(node, fields[column_->chances.value_or(0)], row.line);
      return;
    }
    for (const std::string& label : split(row.text)) add(label, row.line);
  }

  void read_rows() {
    RowReader reader(
        input_, [&](std::string_view line) { return labels_.find(line) || labels_.find(trimmed(line)); });
    const RowSample sample = reader.sample();
    if (!sample.rows.empty() && !is_seed_row(sample.rows[0].text))
      refuse_known_text(input_.name(), sample.rows[0].text);
    const std::size_t head = is_lone_header(sample, labels_) ? 1 : read_head(sample.rows);
    // The name of a column of chances leaves no doubt.
    if (head > 0 && !(column_ && column_->chances))
      input_.note(fmt::format("took '{}' for a header", excerpt(sample.rows[head - 1].text)));
    if (column_ && column_->chances) chances_.emplace(input_, labels_);
    for (std::size_t row = head; row < sample.rows.size(); ++row) read_row(sample.rows[row]);
    for (Row row; reader.next(row);) read_row(row);
    reader.note_doubtful_comments();
  }

  TextInput& input_;
  const Labels& labels_;
  const std::string& node_column_;
  bool takes_chances_;
  std::optional<Column> column_;
  std::optional<ChanceColumn> chances_;
  Buffer<NodeId> nodes_;
  std::vector<bool> is_seen_ = std::vector<bool>(labels_.count);
  std::uint64_t repeats_ = 0;
  std::string job_json_;
};

}  // namespace

SeedFile read_seed_file(TextInput& input, const Labels& labels, const SeedColumns& columns) {
  return SeedReader(input, labels, columns).read();
}

std::string json_in_seed_file(const std::filesystem::path& file) {
  const Callbacks silent;  // The file is read again, with its notes.
  Origin origin{silent, input_name(file)};
  TextInput input(open_file(file, origin), origin);
  return trimmed(input.peek(kLongestLabel)).starts_with('{') ? input.rest() : "";
}

SeedFile read_seed_file(const std::filesystem::path& file, const Labels& labels, const Callbacks& callbacks,
                        const SeedColumns& columns) {
  Origin origin{callbacks, input_name(file)};
  TextInput input(open_file(file, origin), origin);
  return read_seed_file(input, labels, columns);
}

}  // namespace tcim
