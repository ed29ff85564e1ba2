// Edge lists of every dialect. The layout is inferred once, from the first rows, and each row must then fit
// it.
#include <fmt/ranges.h>

#include <map>

#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/edge_counts.hpp"
#include "formats/graphs/number_rows.hpp"
#include "formats/graphs/readers.hpp"
#include "formats/graphs/shared_reading.hpp"

namespace tcim {
namespace {

// KONECT opens with "% sym", Network Repository with "% undirected", and SNAP with "# Undirected graph".
bool declares_undirected(const Table& table) {
  for (const Row& comment : table.comments()) {
    std::string_view words = std::string_view(comment.text).substr(1);
    const std::string kind = plain_name(take_word(words));
    const std::string next = plain_name(take_word(words));
    if (comment.text[0] == '%' && is_listed(kind, "bip bipartite")) {
      table.input().refuse_at(
          comment.line,
          "the two sides of a bipartite network each count their ids from 1, and must not be "
          "merged; give each side labels of its own, such as u1 and i1, and remove this comment");
    }
    if (is_listed(kind, "sym undirected") &&
        (comment.text[0] == '%' || next.empty() ||
         is_listed(next, "graph network edges edge weighted unweighted")))
      return true;
  }
  return false;
}

bool is_matrix(const Table& table, const ReadOptions& options) {
  return options.format == "auto" && options.columns.empty() && !reads_lengths(options) &&
         is_labelled_matrix(table);
}

class EdgeListReader {
 public:
  EdgeListReader(TextInput& input, Table& table, const ReadOptions& options, GraphBuilder& builder,
                 const ReadingShare* share)
      : input_(input), share_(share), table_(table), options_(options), builder_(builder) {}

  void read() {
    for (std::size_t row = 0; row < table_.size(); ++row) table_.split(table_.row(row), fields_);
    head_ = find_head(table_, options_);
    if (options_.columns.empty()) refuse_other_shapes(table_, head_);
    find_columns();
    builder_.declare_directed(directed_);
    if (found_.value && (names_a(Role::Probability, found_.value_name) || input_.extension() == ".inf"))
      builder_.declare_probabilities();
    read_rows();
    if (gaps_ > 0) {
      input_.note(fmt::format("{} with a missing end, from line {} on, gave no edge", counted(gaps_, "row"),
                              input_.origin().locate(first_gap_).line));
    }
    // These doubts need all the rows of one reader.
    if (share_ != nullptr && (copies_of_first_ > 0 || !with_marks_.empty())) refuse_to_share();
    if (share_ != nullptr) rows_ = share_->combine(rows_, share_->bytes);
    if (share_ == nullptr || share_->rank == 0) settle();
  }

 private:
  void find_columns() {
    const std::vector<std::string_view> header(head_.names.begin(), head_.names.end());
    columns_ = table_.columns(header, head_.kind == TableHead::Doubtful ? head_.first : head_.body());
    if (head_.kind == TableHead::Header &&
        columns_.width > std::max(columns_.names.size(), table_[head_.first].written()) &&
        options_.columns.empty() && columns_.body[0].size() == columns_.width)
      columns_.refuse_doubt("the header has fewer names than the rows have fields",
                            "name every column, or pick them by number, as in <<columns=1,2,3>>");
    // The first row's last cells may be empty, but a column that is empty in all rows is none.
    width_ = !header.empty() ? columns_.names.size()
             : columns_.body.empty()
                 ? 2
                 : std::max<std::size_t>(std::min(columns_.body[0].written(), columns_.width), 2);
    most_fields_ = head_.kind == TableHead::Header ? std::max(width_, table_[head_.first].written()) : width_;
    columns_.width = options_.columns.empty() ? most_fields_ : std::max(columns_.width, most_fields_);
    found_ = find_edge_columns(columns_, options_);
    skips_zeros_ = names_a_weight(found_.value_name);
    if (found_.decimal_mark == 0) found_.decimal_mark = table_.separator() == ';' ? ',' : '.';
    if (options_.columns.empty() || (head_.kind == TableHead::Header && columns_.width == width_))
      return describe();
    width_ =
        std::max({found_.source, found_.target, found_.value.value_or(0), found_.length.value_or(0)}) + 1;
    most_fields_ = kMostFields;
    describe();
  }

  void describe() {
    builder_.describe(std::string(name_of_separator(table_.separator())));
    if (head_.first > 0) builder_.describe(fmt::format("title '{}'", excerpt(table_.row(0).text)));
    if (!head_.names.empty())
      builder_.describe(fmt::format("header '{}'", excerpt(fmt::to_string(fmt::join(head_.names, ",")))));
    if (found_.source != 0 || found_.target != 1 || (columns_.width > 2 && !found_.value))
      builder_.describe(
          fmt::format("edges from column {} to column {}", found_.source + 1, found_.target + 1));
    if (found_.value) {
      builder_.describe(found_.value_name.empty()
                            ? fmt::format("values in column {}", *found_.value + 1)
                            : fmt::format("values in '{}'", excerpt(found_.value_name)));
    }
    if (found_.length) builder_.describe(fmt::format("lengths in '{}'", excerpt(options_.lengths)));
  }

  void read_rows() {
    for (const Fields& row : columns_.body) {
      for (const std::string_view end : {row[found_.source], row[found_.target]}) {
        has_spaced_labels_ = has_spaced_labels_ || (row.size() > 1 && contains(end, " "));
        has_text_ = has_text_ || !(is_missing(end) || is_id(end));
        if (is_missing_marker(end)) markers_.emplace(end);
      }
    }
    for (std::size_t row = head_.body(); row < table_.size(); ++row) read_row(table_.row(row));
    const bool fast =
        suits_number_rows(found_, width_) && std::ranges::none_of(options_.missing, is_whole_number);
    for (Row row;; read_row(row)) {
      if (fast && input_.line() >= lines_of_others_)
        rows_ += read_number_rows(input_, table_.separator(), found_, width_, builder_);
      if (!table_.next(row)) break;
    }
  }

  void read_row(const Row& row) {
    if (row.line <= lines_of_others_) return;
    if (share_ != nullptr && std::ranges::count(row.text, '"') % 2 == 1) refuse_to_share();
    table_.split(row, fields_);
    if (table_.separator() == '\t' && fields_.written() == 1 && !has_spaced_labels_)
      fields_.split(row.text, kBlanks);
    if (fields_.size() == 0 || repeats_first_row()) return;
    // A row that lacks only its length gets a more exact error from add_length().
    if ((fields_.written() < width_ || fields_.size() > most_fields_) &&
        (fields_.size() < 2 || fields_.size() != found_.length))
      refuse_width(row);
    builder_.set_line(row.line);
    ++rows_;
    const std::array has_end{is_label(found_.source, row.line), is_label(found_.target, row.line)};
    const std::optional<double> value = number_in(found_.value, found_.value_name);
    const bool is_tied = !found_.tie || says_yes(fields_[*found_.tie]);
    if (!has_end[0] || !has_end[1] || !is_tied || (value == 0 && skips_zeros_)) {
      if (has_end[0]) builder_.add_node(fields_[found_.source]);
      if (has_end[1]) builder_.add_node(fields_[found_.target]);
      if ((!has_end[0] || !has_end[1]) && gaps_++ == 0) first_gap_ = row.line;
      return;
    }
    if (found_.direction)
      builder_.declare_directed(is_directed_type(fields_[*found_.direction]).value_or(directed_));
    if (!value && found_.value && !found_.in_attributes)
      builder_.explain_missing_value(excerpt(fields_[*found_.value]));
    builder_.add_edge(fields_[found_.source], fields_[found_.target], value);
    if (found_.length)
      builder_.add_length(number_in(found_.length, options_.lengths),
                          found_.in_attributes ? "" : excerpt(fields_[*found_.length]));
  }

  // A word such as NA is a gap among ids, and may be either among names.
  bool is_label(std::size_t column, std::uint64_t line) {
    const std::string_view cell = fields_[column];
    if (cell.empty() || std::ranges::count(options_.missing, cell) > (cell == kNoMarkers ? 1 : 0))
      return false;
    if (is_whole_number(cell)) return true;
    if (has_lost_digits(cell))
      input_.refuse_at(
          line, "ids such as {} have lost digits, so nodes may have merged; export the ids as text", cell);
    if (options_.missing.empty() &&
        (has_text_ ? is_missing_marker(cell) && !fields_.is_quoted(column) : is_missing(cell))) {
      markers_.emplace(cell);
      if (marker_line_ == 0) marker_line_ = line;
      if (!has_text_) return false;
    }
    has_text_ = has_text_ || !is_id(cell);
    if (marker_line_ > 0 && has_text_) {
      input_.refuse_at(
          marker_line_,
          "'{0}' may be a label or a missing end; pass <<missing={0}>> if such a row is no edge, or "
          "<<missing=none>> if it is a label",
          fmt::join(markers_, ","));
    }
    constexpr std::size_t kMostChecked = 10'000;
    if (options_.columns.empty() && with_marks_.size() < kMostChecked &&
        std::ranges::any_of(cell, [](char c) { return c == ';' || c == ',' || c == '|'; }))
      with_marks_.try_emplace(std::string(cell), line);
    return true;
  }

  std::optional<double> number_in(std::optional<std::size_t> column, std::string_view attribute) const {
    if (!column) return std::nullopt;
    if (!found_.in_attributes) return parse_value(fields_[*column], found_.decimal_mark);
    for (const auto [name, value] : numeric_attributes(fields_[*column])) {
      if (plain_name(name) == plain_name(attribute)) return value;
    }
    return std::nullopt;
  }

  // Joined files repeat their header. But a row that is a header only by the user's option may recur as an
  // edge.
  bool repeats_first_row() {
    if (head_.kind == TableHead::Edge || head_.kind == TableHead::Counts || fields_ != table_[head_.first])
      return false;
    copies_of_first_ += head_.kind == TableHead::Doubtful ? 1 : 0;
    return !options_.header || names_both_ends(fields_, Naming::Loose) || !input_.origin().parts->empty();
  }

  [[noreturn]] void refuse_width(const Row& row) const {
    refuse_other_shapes(row, fields_, input_);
    input_.refuse_at(
        row.line,
        "'{}' has {}, not {}; the file may be cut short, or a label may need quotes; correct it, "
        "or pass <<format=adjacency-list>>, <<format=metis>> or <<columns>> if one applies",
        excerpt(row.text), counted(fields_.size(), "field"), width_);
  }

  void settle() {
    const auto is_node = [&](std::string_view label) { return builder_.has_node(label); };
    const Fields& first = table_[head_.first];
    if (head_.kind == TableHead::Doubtful && !is_node(first[found_.source]) &&
        !is_node(first[found_.target]) &&
        (table_.separator() != kBlanks || builder_.most_nodes() < 2 * rows_)) {
      table_.columns({}, head_.first)
          .refuse_doubt("the first row may be a header or an edge, as neither of its ends occurs again",
                        "pass <<header=true>> if it is a header, or <<header=false>> if it is an edge");
    }
    const bool is_doubtful = head_.kind == TableHead::Doubtful;
    if (!settle_counts(table_, head_, options_, rows_ + (is_doubtful ? 1 + copies_of_first_ : 0), builder_) ||
        is_doubtful) {
      head_.kind = TableHead::Edge;
      builder_.call_next_edge_first();
      for (std::uint64_t copy = 0; copy <= copies_of_first_; ++copy) read_row(table_.row(head_.first));
    }
    for (const auto& [label, line] : with_marks_) {
      if (const std::string doubt = doubt_about(label, is_node); !doubt.empty()) {
        input_.refuse_at(
            line, "{}; pass <<format=adjacency-list>> if it is a list, or <<columns={}>> if it is one label",
            doubt, spell_columns(columns_, found_));
      }
    }
  }

  TextInput& input_;
  const ReadingShare* share_;
  Table& table_;
  const ReadOptions& options_;
  GraphBuilder& builder_;
  const std::uint64_t lines_of_others_ = share_ != nullptr && share_->rank > 0 ? share_->head_lines : 0;
  const bool directed_ = !declares_undirected(table_);
  TableHead head_;
  Columns columns_;
  EdgeColumns found_;
  std::size_t width_ = 2;  // A row has so many fields, of which the last may be empty.
  std::size_t most_fields_ = 2;
  bool has_spaced_labels_ = false;
  bool has_text_ = false;
  bool skips_zeros_ = false;

  Fields fields_;
  std::uint64_t rows_ = 0;
  std::uint64_t copies_of_first_ = 0;
  std::uint64_t gaps_ = 0;
  std::uint64_t first_gap_ = 0;
  std::set<std::string> markers_;
  std::uint64_t marker_line_ = 0;
  std::map<std::string, std::uint64_t> with_marks_;  // Labels that may be lists, each with its first line.
};

}  // namespace

void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  Table table(input, detect_separator);
  if (is_matrix(table, options)) {
    builder.rename_format("adjacency-matrix");
    read_matrix_rows(table, options, builder);
  } else if (table.size() > 0) {
    EdgeListReader(input, table, options, builder, nullptr).read();
  }
}

void read_edge_list_share(TextInput& input, const ReadOptions& options, GraphBuilder& builder,
                          const ReadingShare& share) {
  Table table(input, detect_separator);
  if (table.complete() || input.line() > share.head_lines || is_matrix(table, options)) refuse_to_share();
  EdgeListReader(input, table, options, builder, &share).read();
}

}  // namespace tcim
