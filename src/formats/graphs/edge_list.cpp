// Edge lists of every dialect. The layout is inferred once, from the first rows, and each row must then fit
// it. Counts in the first rows or in a TIM/IMM attribute.txt are judged after all edges are read.
#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/number_rows.hpp"
#include "formats/graphs/readers.hpp"
#include "formats/graphs/shared_reading.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/table.hpp"
#include "formats/tables/table_head.hpp"
#include "graph/graph_builder.hpp"

namespace tcim {
namespace {

bool matches_rows(std::uint64_t edges, std::uint64_t rows) {
  return edges == rows || (edges > 1000 && std::max(edges, rows) - std::min(edges, rows) <= edges / 100);
}

// 0 or 1, if the ids all lie among `nodes` numbers from there.
std::optional<std::uint64_t> first_id(std::uint64_t nodes, GraphBuilder& builder) {
  const std::optional<NumberRange> ids = builder.number_range();
  if (!ids) return std::nullopt;
  if (ids->empty() || ids->highest < nodes) return 0;
  if (ids->highest == nodes && ids->lowest > 0) return 1;
  return std::nullopt;
}

std::optional<std::uint64_t> attribute(std::string_view text, std::string_view key) {
  while (!text.empty()) {
    const std::string_view word = take_word(text);
    if (word.starts_with(key)) return parse_whole(word.substr(key.size()));
  }
  return std::nullopt;
}

// A first row of one number is not an edge, but it may count either the nodes or the edges.
void apply_lone_count(const Row& row, std::uint64_t count, std::uint64_t rows, const TextInput& input,
                      GraphBuilder& builder) {
  const std::optional<std::uint64_t> first = first_id(count, builder);
  if (count != rows && !first && builder.number_range()) {
    input.refuse_at(row.line,
                    "{} counts neither the nodes nor the edges below it; correct it, or pass "
                    "<<format=adjacency-list>> if it is a node",
                    count);
  }
  const bool declares_nodes = count != rows && first;
  if (declares_nodes) builder.add_declared_nodes(*first, count);
  input.say_guess(fmt::format("took the first row, '{}', for {}", count,
                              declares_nodes ? "the number of nodes" : "a count that adds no nodes"),
                  "<<format=adjacency-list>>");
}

// Declares the nodes if the first rows are counts that fit the `rows` edges. Returns false if they are an
// edge.
bool apply_count_rows(const Table& table, const TableHead& head, const ReadOptions& options,
                      std::uint64_t rows, GraphBuilder& builder) {
  const TextInput& input = table.input();
  const Fields& row = table[head.title_rows];
  const std::uint64_t nodes = parse_whole(row[0]).value_or(0);
  if (head.count_rows == 1 && row.size() == 1) {
    apply_lone_count(table.row(head.title_rows), nodes, rows, input, builder);
    return true;
  }
  const std::uint64_t edges =
      parse_whole(head.count_rows == 2 ? table[head.title_rows + 1][0] : row[1]).value_or(0);
  const std::string counts = fmt::format("'{} {}'", nodes, edges);
  const Rows body = table.from(head.body());
  const bool narrower = row.written() == 2 && !body.empty() &&
                        std::ranges::all_of(body, [](const Fields& other) { return other.size() > 2; });
  const std::optional<std::uint64_t> first = first_id(nodes, builder);
  if (head.count_rows == 1 && !narrower && options.header != true) {
    if (!first || !matches_rows(edges, rows)) {
      // This is more likely the counts of a truncated file than an edge between two of the largest ids.
      if (first && rows > 1 && edges > nodes) {
        input.say_guess(fmt::format("read {} as an edge, as only {} follow, but the file may be cut short",
                                    counts, counted(rows, "row")),
                        "<<header=true>>");
      }
      return false;
    }
    input.say_guess(fmt::format("took {} for the numbers of nodes and edges", counts), "<<header=false>>");
  }
  builder.describe("counts in the first row");
  if (edges != rows) {
    input.note(fmt::format("{} declares {}, but the file has {}; it may be cut short", counts,
                           counted(edges, "edge"), with_commas(rows)));
  }
  if (first) {
    builder.add_declared_nodes(*first, nodes);
  } else {
    input.note(counts + " adds no nodes, as the labels are not ids within that count");
  }
  return true;
}

void apply_attribute_file(std::uint64_t rows, const TextInput& input, GraphBuilder& builder) {
  std::string_view text = input.origin().attributes;
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  const std::optional<std::uint64_t> nodes = attribute(text, "n=");
  const std::optional<std::uint64_t> edges = attribute(text, "m=");
  if (!nodes || !edges)
    refuse("{}: the attribute.txt beside it needs the lines n=NODES and m=EDGES; correct or remove it",
           input.name());
  const std::optional<std::uint64_t> first = first_id(*nodes, builder);
  const std::string mismatch = fmt::format("{}: the attribute.txt beside it declares {}, but the file has {}",
                                           input.name(), counted(*edges, "edge"), with_commas(rows));
  if (!matches_rows(*edges, rows)) refuse("{}; it may be cut short, or else correct attribute.txt", mismatch);
  if (!first)
    refuse("{}: it has ids beyond the {} that attribute.txt declares; correct that", input.name(),
           counted(*nodes, "node"));
  if (*edges != rows) input.origin().callbacks.warn(mismatch);
  builder.describe("counts in attribute.txt");
  builder.add_declared_nodes(*first, *nodes);
}

// KONECT opens with "% sym", Network Repository with "% undirected", and SNAP with "# Undirected graph".
bool declares_undirected(const Table& table) {
  const std::vector<Row> comments = table.comments();
  if (comments.empty()) return false;
  const std::string comment = lower_case(comments[0].text);
  std::string_view words = std::string_view(comment).substr(1);
  const std::string kind = plain_name(take_word(words));
  if (comment[0] == '#') return kind == "undirected" && plain_name(take_word(words)) == "graph";
  if (kind == "bip" || kind == "bipartite") {
    refuse(
        "{} is a bipartite network, whose two sides each count their ids from 1 and must not be merged by "
        "them; give each side labels of its own, such as u1 and i1, and remove the first comment",
        table.input().name());
  }
  return kind == "sym" || kind == "undirected";
}

bool is_matrix(const Table& table, const ReadOptions& options) {
  return options.format == "auto" && options.columns.empty() && !reads_lengths(options) &&
         is_labelled_matrix(table);
}

class EdgeListReader {
 public:
  EdgeListReader(TextInput& input, Table& table, const ReadOptions& options, GraphBuilder& builder,
                 const ReadingShare* share)
      : input_(input),
        share_(share),
        lines_of_others_(share != nullptr && share->rank > 0 ? share->head_lines : 0),
        table_(table),
        options_(options),
        builder_(builder),
        directed_(!declares_undirected(table)),
        head_(find_head(table, options)) {}

  void read() {
    for (std::size_t row = 0; row < table_.size(); ++row)
      check_field_count(table_[row], table_.row(row).line, input_);
    if (options_.columns.empty()) refuse_other_shapes(table_, head_);
    report_head_guesses(table_, head_, options_);
    columns_ = find_columns(table_, head_, options_);
    describe();
    builder_.declare_directed(directed_);
    if (columns_.value && (rank_as(Role::Probability, columns_.value_name) || input_.extension() == ".inf")) {
      builder_.declare_probabilities();
    }
    read_rows();
    if ((!directed_ || typed_undirected_) && !options_.directed.has_value()) {
      input_.say_guess(directed_ ? "read edges as undirected where the column of types says so"
                                 : "read the edges as undirected, as the first comment says",
                       "<<directed=true>>");
    }
    table_.note_marked_rows();
    if (share_ != nullptr) rows_ = share_->combine(rows_, share_->bytes);
    if (share_ == nullptr || share_->rank == 0) settle_counts();
  }

 private:
  void describe() {
    builder_.describe(std::string(name_of_separator(table_.separator())));
    if (!head_.names.empty()) builder_.describe(fmt::format("header '{}'", excerpt(head_.names_line)));
    if (columns_.source != 0 || columns_.target != 1 || (columns_.width > 2 && !columns_.value)) {
      builder_.describe(
          fmt::format("edges from column {} to column {}", columns_.source + 1, columns_.target + 1));
    }
    if (columns_.value) {
      builder_.describe(columns_.value_name.empty()
                            ? fmt::format("values in column {}", *columns_.value + 1)
                            : fmt::format("values in '{}'", excerpt(columns_.value_name)));
    }
    if (columns_.length) builder_.describe(fmt::format("lengths in '{}'", excerpt(options_.lengths)));
  }

  void read_rows() {
    const Rows body = table_.from(head_.body());
    spaces_in_labels_ = std::ranges::any_of(body, [&](const Fields& row) {
      return row.size() > 1 && (row[columns_.source].find(' ') != std::string_view::npos ||
                                row[columns_.target].find(' ') != std::string_view::npos);
    });
    for (std::size_t row = head_.body(); row < table_.size(); ++row) read_row(table_.row(row));
    const bool fast = suits_number_rows(columns_);
    for (Row row;; read_row(row)) {
      if (fast && input_.line() >= lines_of_others_)
        rows_ += read_number_rows(input_, table_.separator(), columns_, builder_);
      if (!table_.next(row)) break;
    }
  }

  void read_row(const Row& row) {
    if (row.line <= lines_of_others_) return;
    if (share_ != nullptr && std::ranges::count(row.text, '"') % 2 == 1) refuse_to_share();
    fields_.split(row.text, table_.separator());
    if (table_.separator() == '\t' && fields_.size() == 1 && !spaces_in_labels_)
      fields_.split(row.text, kBlanks);
    check_field_count(fields_, row.line, input_);
    if (fields_.size() == 0 || repeats_header()) return;
    // A row that lacks only its length gets a more exact error from add_length().
    if (!columns_.fits(fields_) && (fields_.size() < 2 || fields_.size() != columns_.length))
      refuse_width(row);
    if (columns_.direction) {
      const std::optional<bool> directed = is_directed_type(fields_[*columns_.direction]);
      typed_undirected_ = typed_undirected_ || directed == false;
      builder_.declare_directed(directed.value_or(directed_));
    }
    builder_.set_line(row.line);
    const std::array ends{fields_[columns_.source], fields_[columns_.target]};
    if (std::ranges::count(ends, "\\N") > 0)
      input_.refuse_at(row.line, "an end of the edge is missing, which Hive writes as \\N; drop such rows");
    if (columns_.tie && !says_yes(fields_[*columns_.tie])) {
      for (const std::string_view end : ends) builder_.add_node(end);
      return;
    }
    const std::optional<double> number = value();
    if (!number && columns_.value && !is_attribute_list(fields_[*columns_.value])) {
      builder_.explain_missing_value(excerpt(fields_[*columns_.value]));
    }
    builder_.add_edge(ends[0], ends[1], number);
    if (columns_.length) add_length(fields_[*columns_.length]);
    ++rows_;
  }

  void add_length(std::string_view field) {
    if (!columns_.length_in_attributes)
      return builder_.add_length(parse_value(field, columns_.decimal_mark), excerpt(field));
    std::optional<double> length;
    for (const Attribute& attribute : numeric_attributes(field)) {
      if (names_the_length(attribute.name, options_)) length = attribute.value;
    }
    builder_.add_length(length);
  }

  // Joined files repeat their header. But a row that is a header only by the user's option may recur as an
  // edge.
  bool repeats_header() const {
    return head_.header != nullptr && fields_ == *head_.header &&
           (!options_.header || names_both_ends(fields_) || !input_.origin().parts->empty());
  }

  std::optional<double> value() const {
    if (!columns_.value) return std::nullopt;
    const std::string_view field = fields_[*columns_.value];
    if (!columns_.value_in_attributes) return parse_value(field, columns_.decimal_mark);
    for (const Attribute& attribute : numeric_attributes(field)) {
      if (attribute.name == columns_.value_name) return attribute.value;
    }
    return std::nullopt;
  }

  [[noreturn]] void refuse_width(const Row& row) {
    refuse_other_shapes(row, fields_, input_);
    Row next;
    const bool is_last = row.line >= table_.row(table_.size() - 1).line && !table_.next(next);
    const bool may_be_cut = is_last && fields_.size() < columns_.width && rows_ > 0;
    input_.refuse_at(row.line,
                     "'{}' has {}, not {}; {}; correct it, or pass <<format=adjacency-list>>, "
                     "<<format=metis>> or <<columns>> if one applies",
                     excerpt(row.text), counted(fields_.size(), "field"), columns_.width,
                     may_be_cut
                         ? "the file may be cut short, or else be an adjacency list"
                         : "that looks like an adjacency list, a cut line or a label that needs quotes");
  }

  void settle_counts() {
    if (head_.count_rows > 0) {
      builder_.set_line(table_.row(head_.title_rows).line);
      if (apply_count_rows(table_, head_, options_, rows_, builder_)) return;
      builder_.call_next_edge_first();
      read_row(table_.row(head_.title_rows));
    }
    builder_.set_line(0);
    if (!input_.origin().attributes.empty()) apply_attribute_file(rows_, input_, builder_);
  }

  TextInput& input_;
  const ReadingShare* share_;
  const std::uint64_t lines_of_others_;
  Table& table_;
  const ReadOptions& options_;
  GraphBuilder& builder_;
  const bool directed_;
  const TableHead head_;
  TableColumns columns_;
  bool spaces_in_labels_ = false;
  bool typed_undirected_ = false;

  Fields fields_;
  std::uint64_t rows_ = 0;
};

}  // namespace

void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  Table table(input, detect_separator);
  if (is_matrix(table, options)) {
    builder.rename_format("adjacency-matrix");
    read_matrix_rows(table, options, builder);
  } else if (table.size() > 0) {
    return EdgeListReader(input, table, options, builder, nullptr).read();
  }
  table.note_marked_rows();
}

void read_edge_list_share(TextInput& input, const ReadOptions& options, GraphBuilder& builder,
                          const ReadingShare& share) {
  Table table(input, detect_separator);
  if (table.complete() || input.line() > share.head_lines || is_matrix(table, options)) refuse_to_share();
  EdgeListReader(input, table, options, builder, &share).read();
}

}  // namespace tcim
