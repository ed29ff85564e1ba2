#include "formats/seeds/seed_file.hpp"

#include <nlohmann/json.hpp>

#include "formats/bytes/foreign_files.hpp"
#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/seeds/label_lookup.hpp"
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
  SeedReader(TextInput& input, const Labels& labels) : input_(input), labels_(labels) {}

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
    if (repeats_ > 0) input_.note(fmt::format("ignored {}", counted(repeats_, "repeated label")));
    if (nodes_.empty()) input_.note("it names no seeds");
    return {std::move(nodes_), std::move(job_json_)};
  }

 private:
  struct Column {
    char separator;
    std::size_t index;
  };

  std::optional<NodeId> find(std::string_view label) const { return find_label(labels_, label); }

  void add(std::string_view label, std::uint64_t line) {
    const NodeId node = node_labelled(labels_, label, input_, line);
    if (!is_seen_[node]) {
      is_seen_[node] = true;
      nodes_.push_back(node);
    } else {
      ++repeats_;
    }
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

  // The column of labels below a header of several columns.
  std::optional<Column> find_column(const Row& header, std::span<const Row> below) const {
    for (const char separator : kSeparators) {
      const Fields names(header.text, separator);
      std::vector<Fields> rows;
      for (const Row& row : below) rows.emplace_back(row.text, separator);
      if (rows[0].size() < 2 || rows[0].size() > names.written() + 1) continue;
      // pandas leaves the row numbers an empty name, and R none.
      const bool unnamed = names.size() == 1 && rows.size() > 1 && has_row_numbers(rows) &&
                           std::ranges::all_of(rows, [](const Fields& row) { return row.size() == 2; });
      if (unnamed || (names.size() == 2 && names[0].empty() && !rows[0][0].empty()))
        return Column{separator, 1};
      if (names.size() < 2 || rows[0].size() > names.written()) continue;
      const std::optional<std::size_t> best = column_for(Role::Node, names);
      if (!best) continue;
      // Gephi's node table has both, and its edges use the ids.
      const std::optional<std::size_t> id = column_for(Role::Index, names);
      const bool by_id =
          id && plain_name(names[*id]) == "id" && is_listed(plain_name(names[*best]), "label name") &&
          std::ranges::none_of(rows, [&](const Fields& row) { return find(row[*best]).has_value(); });
      return Column{separator, by_id ? *id : *best};
    }
    return std::nullopt;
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
      column_ = find_column(rows[row], rows.subspan(row + 1));
      if (column_ || names_labels(rows[row])) return row + 1;
      const std::vector<std::string> parts = split(text);
      const bool text_above_numbers = labels_.all_numbers && !parts.empty() && !is_digit(parts[0][0]) &&
                                      !is_number(parts[0]) && !is_missing(parts[0]);
      if (text_above_numbers && (row == 0 || rows[row].after_gap) && head == row) head = row + 1;
    }
    // Unknown names above a table do not say which of its columns holds the seeds.
    const bool is_table = head > 0 && std::ranges::any_of(kSeparators, [&](char separator) {
                            const std::size_t width = Fields(rows[head].text, separator).size();
                            return width > 1 && width == Fields(rows[head - 1].text, separator).size();
                          });
    return is_table ? 0 : head;
  }

  void read_row(const Row& row) {
    if (column_) {
      const Fields fields(row.text, column_->separator);
      return add(fields[column_->index].empty() ? row.text : fields[column_->index], row.line);
    }
    for (const std::string& label : split(row.text)) add(label, row.line);
  }

  void read_rows() {
    RowReader reader(
        input_, [&](std::string_view line) { return labels_.find(line) || labels_.find(trimmed(line)); });
    const RowSample sample = reader.sample();
    if (!sample.rows.empty() && !is_seed_row(sample.rows[0].text))
      refuse_known_text(input_.name(), sample.rows[0].text);
    const std::size_t head = read_head(sample.rows);
    if (head > 0) input_.note(fmt::format("took '{}' for a header", excerpt(sample.rows[head - 1].text)));
    for (std::size_t row = head; row < sample.rows.size(); ++row) read_row(sample.rows[row]);
    for (Row row; reader.next(row);) read_row(row);
    reader.note_doubtful_comments();
  }

  TextInput& input_;
  const Labels& labels_;
  std::optional<Column> column_;
  Buffer<NodeId> nodes_;
  std::vector<bool> is_seen_ = std::vector<bool>(labels_.count);
  std::uint64_t repeats_ = 0;
  std::string job_json_;
};

}  // namespace

SeedFile read_seed_file(TextInput& input, const Labels& labels) { return SeedReader(input, labels).read(); }

SeedFile read_seed_file(const std::filesystem::path& file, const Labels& labels, const Callbacks& callbacks) {
  Origin origin{callbacks, input_name(file)};
  TextInput input(open_file(file, origin), origin);
  return read_seed_file(input, labels);
}

}  // namespace tcim
