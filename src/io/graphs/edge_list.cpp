// Edge lists of every dialect. The layout is inferred once, from the first rows, and each row must then fit
// it.
#include <map>

#include "io/graphs/readers.hpp"
#include "io/graphs/text_graphs.hpp"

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

struct EdgeListReader {
  TextInput& input;
  Table& table;
  const ReadOptions& options;
  GraphBuilder& builder;
  const ReadingShare* share;
  const std::uint64_t lines_of_others = share != nullptr && share->rank > 0 ? share->head_lines : 0;
  const bool directed = !declares_undirected(table);
  TableHead head = {};
  Columns columns = {};
  EdgeColumns found = {};
  std::size_t width = 2;  // A row has so many fields, of which the last may be empty.
  std::size_t most_fields = 2;
  bool has_spaced_labels = false;
  bool has_words = false;
  bool is_learned = false;
  Fields fields = {};
  std::uint64_t rows = 0;
  std::uint64_t copies_of_first = 0;
  std::uint64_t gaps = 0;
  std::set<std::string> markers = {};
  bool has_met_marker = false;
  std::map<std::string, std::uint64_t> with_marks = {};  // Labels that may be lists, with their lines.

  void read() {
    for (std::size_t row = 0; row < table.size(); ++row) table.split(table.row(row), fields);
    head = find_head(table, options);
    if (options.columns.empty()) refuse_other_shapes(table, head);
    find_columns();
    builder.declare_directed(directed);
    if (found.value && (names_a(Role::Probability, found.value_name) || input.extension() == ".inf"))
      builder.declare_probabilities();
    read_rows();
    // These doubts need all the rows in one reader.
    if (share != nullptr && copies_of_first + gaps + with_marks.size() > 0) refuse_to_share();
    if (gaps > 0)
      input.origin().callbacks.note(fmt::format("{} with a missing end gave no edge", counted(gaps, "row")));
    if (share != nullptr) rows = share->combine(rows, share->bytes);
    if (share == nullptr || share->rank == 0) settle();
  }

  void find_columns() {
    const std::vector<std::string_view> names(head.names.begin(), head.names.end());
    is_learned =
        std::ranges::mismatch(kLearnedColumns, names).in1 == kLearnedColumns.end() && options.missing.empty();
    columns = table.columns(names, head.kind == TableHead::Doubtful ? head.first : head.body());
    // Bare ids may have gone through floating point since, as when pandas saves the file again.
    if (is_learned && !columns.body.empty() && columns.body[0].is_quoted(0)) builder.keep_labels_as_written();
    // The first row's last cells may be empty, but a column that is empty in all rows is none.
    const std::size_t written =
        table[std::min(head.kind == TableHead::Counts ? head.body() : head.first, table.size() - 1)]
            .written();
    width = std::max<std::size_t>(names.empty() ? std::min(written, columns.width) : columns.names.size(), 2);
    most_fields = std::max(width, head.kind == TableHead::Header ? written : 0);
    const bool may_be_ragged = !options.columns.empty() && (names.empty() || columns.width > most_fields);
    if (!may_be_ragged) columns.width = most_fields;
    found = find_edge_columns(columns, options);
    if (may_be_ragged)
      width = std::max({found.source, found.target, found.value.value_or(0), found.length.value_or(0)}) + 1;
    if (may_be_ragged) most_fields = kMostFields;
    if (found.decimal_mark == 0) found.decimal_mark = table.separator() == ';' ? ',' : '.';

    builder.describe(std::string(name_of_separator(table.separator())));
    if (head.first > 0) builder.describe(fmt::format("title '{}'", excerpt(table.row(0).text)));
    if (!names.empty())
      builder.describe(fmt::format("header '{}'", excerpt(fmt::format("{}", fmt::join(names, ",")))));
    if (found.source != 0 || found.target != 1 || (columns.width > 2 && !found.value))
      builder.describe(fmt::format("edges from column {} to column {}", found.source + 1, found.target + 1));
    if (found.value) builder.describe(fmt::format("values in column {}", *found.value + 1));
    if (found.length) builder.describe(fmt::format("lengths in '{}'", excerpt(options.lengths)));
  }

  void read_rows() {
    for (const Fields& row : columns.body) {
      for (const std::string_view end : {row[found.source], row[found.target]}) {
        has_spaced_labels = has_spaced_labels || (row.size() > 1 && contains(end, " "));
        has_words = has_words || !(is_missing(end) || is_id(end));
        if (is_missing_marker(end)) markers.emplace(end);
      }
    }
    for (std::size_t row = head.body(); row < table.size(); ++row) read_row(table.row(row));
    const bool fast =
        suits_number_rows(found, width) && std::ranges::none_of(options.missing, is_whole_number);
    for (Row row;; read_row(row)) {
      if (fast && input.line() >= lines_of_others)
        rows += read_number_rows(input, table.separator(), found, width, builder);
      if (!table.next(row)) break;
    }
  }

  void read_row(const Row& row) {
    constexpr std::size_t kMostChecked = 10'000;
    const std::uint64_t known = builder.most_nodes();
    add_row(row);
    // Only a row that has brought a new label can have another that may be a list.
    if (builder.most_nodes() == known || is_learned || !options.columns.empty()) return;
    for (const std::string_view end : {fields[found.source], fields[found.target]}) {
      const auto is_mark = [](char c) { return c == ';' || c == ',' || c == '|'; };
      if (with_marks.size() < kMostChecked && std::ranges::any_of(end, is_mark))
        with_marks.try_emplace(std::string(end), row.line);
    }
  }

  void add_row(const Row& row) {
    if (row.line <= lines_of_others) return;
    if (share != nullptr && std::ranges::count(row.text, '"') % 2 == 1) refuse_to_share();
    table.split(row, fields);
    if (table.separator() == '\t' && fields.written() == 1 && !has_spaced_labels)
      fields.split(row.text, kBlanks);
    if (fields.size() == 0 || repeats_first_row()) return;
    // A row that lacks only its length gets a more exact error from add_length().
    if ((fields.written() < width || fields.size() > most_fields) &&
        (fields.size() < 2 || fields.size() != found.length)) {
      refuse_other_shapes(row, fields, input);
      input.refuse_at(row.line,
                      "'{}' has {}, not {}; the file may be cut short, or a label may need quotes; "
                      "correct it, or pass <<format=adjacency-list>> or <<columns>> if one applies",
                      excerpt(row.text), counted(fields.size(), "field"), width);
    }
    builder.set_line(row.line);
    ++rows;
    const std::array has_end{is_label(found.source, row.line), is_label(found.target, row.line)};
    const std::optional<double> value =
        found.value ? number_in(*found.value, found.value_name) : std::nullopt;
    const bool is_tied = !found.tie || says_yes(fields[*found.tie]);
    if (!has_end[0] || !has_end[1] || !is_tied || (value == 0 && found.skips_zeros)) {
      if (has_end[0] != has_end[1] && !is_learned &&
          (is_total(fields[0]) || (fields.size() == 1 && (row.after_gap || contains(fields[0], ": ")))))
        input.refuse_at(row.line, "this looks like a row of totals, or a footnote; remove it");
      if (has_end[0]) builder.add_node(label_in(found.source));
      if (has_end[1]) builder.add_node(label_in(found.target));
      gaps += has_end[0] && has_end[1] ? 0 : 1;
      return;
    }
    if (found.direction)
      builder.declare_directed(is_directed_type(fields[*found.direction]).value_or(directed));
    if (!value && found.value && !found.in_attributes)
      builder.explain_missing_value(excerpt(fields[*found.value]));
    builder.add_edge(label_in(found.source), label_in(found.target), value);
    if (found.length)
      builder.add_length(number_in(*found.length, options.lengths),
                         found.in_attributes ? "" : excerpt(fields[*found.length]));
  }

  std::string_view label_in(std::size_t column) const {
    const std::string_view cell = fields[column];
    return cell.substr(is_learned && cell.starts_with('\'') && needs_apostrophe(cell) ? 1 : 0);
  }

  // A word such as NA is a gap among ids, and may be either among names.
  bool is_label(std::size_t column, std::uint64_t line) {
    const std::string_view cell = fields[column];
    if (cell.empty()) return false;
    if (!options.missing.empty() &&
        std::ranges::count(options.missing, fields[column]) > (cell == kNoMarkers ? 1 : 0))
      return false;
    if ((is_digit(cell[0]) && is_whole_number(cell)) || (is_learned && fields.is_quoted(column))) return true;
    if (is_digit(cell[0]) && has_lost_digits(cell))
      input.refuse_at(line, "ids such as {} have lost digits; export them as text", cell);
    if (options.missing.empty() &&
        (has_words ? is_missing_marker(cell) && !fields.is_quoted(column) : is_missing(cell))) {
      markers.emplace(cell);
      has_met_marker = true;
      if (!has_words) return false;
    }
    has_words = has_words || !is_id(cell);
    if (has_met_marker && has_words) {
      input.refuse_at(line, "'{0}' may be a label or a missing end; pass <<missing={0}>> or <<missing=none>>",
                      fmt::join(markers, ","));
    }
    return true;
  }

  std::optional<double> number_in(std::size_t column, std::string_view attribute) const {
    if (!found.in_attributes) return parse_value(fields[column], found.decimal_mark);
    for (const auto [name, value] : numeric_attributes(fields[column])) {
      if (plain_name(name) == plain_name(attribute)) return value;
    }
    return std::nullopt;
  }

  // Joined files repeat their header. But a row that is a header only by the user's option may recur as an
  // edge.
  bool repeats_first_row() {
    if (head.kind == TableHead::Edge || head.kind == TableHead::Counts || fields != table[head.first])
      return false;
    copies_of_first += head.kind == TableHead::Doubtful ? 1 : 0;
    return !options.header || names_both_ends(fields, Naming::Loose) || !input.origin().parts->empty();
  }

  void settle() {
    const auto is_node = [&](std::string_view label) { return builder.has_node(label); };
    const Fields& first = table[head.first];
    const bool is_doubtful = head.kind == TableHead::Doubtful;
    const bool is_matching = table.separator() == kBlanks && builder.most_nodes() >= 2 * rows;
    if (is_doubtful && !is_node(first[found.source]) && !is_node(first[found.target]) && !is_matching) {
      columns.refuse_doubt("the first row may be a header or an edge, as neither of its ends occurs again",
                           "pass <<header=true>> if it is a header, or <<header=false>> if it is an edge");
    }
    rows += is_doubtful ? 1 + copies_of_first : 0;
    if (!settle_counts(table, head, options, rows, builder) || is_doubtful) {
      head.kind = TableHead::Edge;
      builder.call_next_edge_first();
      for (std::uint64_t copy = 0; copy <= copies_of_first; ++copy) read_row(table.row(head.first));
    }
    for (const auto& [label, line] : with_marks) {
      if (!may_be_a_list(label, is_node)) continue;
      input.refuse_at(
          line, "'{}' may be one label or a list of nodes; pass <<columns={}>> or <<format=adjacency-list>>",
          excerpt(label), spell_columns(columns, found));
    }
  }
};

}  // namespace

void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder,
                    const ReadingShare* share) {
  Table table(input, detect_separator);
  const bool is_matrix = options.format == "auto" && options.columns.empty() && !reads_lengths(options) &&
                         is_labelled_matrix(table);
  if (share != nullptr && (table.complete() || input.line() > share->head_lines || is_matrix))
    refuse_to_share();
  if (is_matrix) builder.rename_format("adjacency-matrix");
  if (is_matrix) return read_matrix_rows(table, options, builder);
  if (table.size() > 0) EdgeListReader{input, table, options, builder, share}.read();
}

}  // namespace tcim
