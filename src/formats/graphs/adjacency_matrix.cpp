// Adjacency matrices: square tables whose entry in row i and column j is the edge from i to j.
#include "formats/bytes/words.hpp"
#include "formats/graphs/readers.hpp"
#include "graph/label_table.hpp"

namespace tcim {
namespace {

// Where the labels and the cells are.
struct MatrixLayout {
  std::size_t top = 0;   // the first row of cells
  std::size_t left = 0;  // the first column of cells: 1 if the rows have labels
  std::size_t size = 0;
  std::span<const std::string_view> column_labels;  // of the row above the cells, if it has them
  bool rows_repeat_them = false;
};

// Whether most rows start with a column's label. A few that do not are faults, and do not make an edge list.
bool mostly_start_with(std::span<const std::string_view> labels, Rows rows) {
  std::set<std::string_view> unused(labels.begin(), labels.end());
  const auto starts_with_one = [&](const Fields& row) { return unused.erase(row[0]) == 1; };
  return 3 * std::ranges::count_if(rows, starts_with_one) > 2 * std::ssize(rows);
}

// R turns "Ann Lee" into "Ann.Lee" above a column, and "1" into "X1" or "V1".
bool are_respelled_in(std::span<const std::string_view> labels, Rows rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i == labels.size()) return false;
    const std::string label = plain_name(labels[i]);
    const std::string name = plain_name(rows[i][0]);
    if (label != name && label != 'x' + name && label != 'v' + name) return false;
  }
  return !rows.empty() && !std::ranges::equal(labels.first(rows.size()), rows, {}, {},
                                              [](const Fields& row) { return row[0]; });
}

bool has_cells_from(const Fields& row, std::size_t column) {
  return std::all_of(row.begin() + std::min(column, row.size()), row.end(), is_matrix_cell);
}

// A title is text that is far narrower than the last row.
std::size_t first_row_of_matrix(const Table& table) {
  std::size_t row = 0;
  while (row + 1 < table.size() && row < kMostTitleRows && !has_cells_from(table[row], 0) &&
         (table[row].size() == 1 || table.row(row + 1).after_gap) &&
         table[row].size() + 1 < table.from(0).back().written())
    ++row;
  return row;
}

MatrixLayout find_layout(const Table& table, const std::optional<bool>& header) {
  const std::size_t start = first_row_of_matrix(table);
  const Fields& first = table[start];
  const Rows below = table.from(start + 1);
  const std::span<const std::string_view> names = first;
  std::size_t width = 0;
  for (const Fields& row : table.from(start)) width = std::max(width, row.size());
  if (width == 0) return {};

  // R and pandas may leave out the corner.
  const bool no_corner = !below.empty() && first.written() < below[0].written() && first.size() + 1 >= width;
  const std::span<const std::string_view> labels = names.subspan(no_corner || names.empty() ? 0 : 1);
  const bool marked_corner = no_corner || !is_number(first[0]);
  if (header != false && marked_corner && are_respelled_in(labels, below))
    return {start + 1, 1, labels.size(), {}, true};
  if (header != false && marked_corner && mostly_start_with(labels, below))
    return {start + 1, 1, labels.size(), labels, true};

  const bool one_row_more = table.complete() && below.size() == width;
  if (header.value_or(!has_cells_from(first, 1) || one_row_more)) {
    if (no_corner || first[0].empty() || has_text(below, 0)) return {start + 1, 1, labels.size(), labels};
    return {start + 1, 0, names.size(), names};
  }
  const std::size_t rows = below.size() + 1;
  const bool row_labels = !is_matrix_cell(first[0]) || (table.complete() && rows + 1 == width &&
                                                        labels_in(table.from(start), 0).size() == rows);
  const std::size_t left = row_labels ? 1 : 0;
  // Cells that are empty in every row count only as far as they square the table.
  return {start, left, std::max(width - left, std::min(first.written() - left, rows)), {}};
}

class MatrixReader {
 public:
  MatrixReader(Table& table, const ReadOptions& options)
      : table_(table),
        input_(table.input()),
        options_(options),
        layout_(find_layout(table, options.header)),
        has_row_(layout_.size) {}

  void read(GraphBuilder& builder) {
    for (std::size_t row = 0; row < layout_.top; ++row) table_.split(table_.row(row), fields_);
    for (const std::string_view label : layout_.column_labels)
      add_label(label, table_.row(layout_.top - 1).line);
    for (std::size_t row = layout_.top; row < table_.size(); ++row) read_row(table_.row(row));
    for (Row row; table_.next(row);) read_row(row);
    if (rows_ < layout_.size) refuse_shape(input_.line(), fmt::format("only {}", counted(rows_, "row")));
    builder.describe(std::string(name_of_separator(table_.separator())));
    feed(builder);
  }

 private:
  struct Entry {
    std::uint32_t row;
    std::uint32_t column;
    double value;
    std::uint64_t line;
  };

  [[noreturn]] void refuse_shape(std::uint64_t line, std::string_view what) const {
    input_.refuse_at(
        line,
        "the adjacency matrix has {} but {}; it may be cut short, or else be a bipartite network, "
        "which needs an edge list with other labels for each side",
        counted(layout_.size, "column"), what);
  }

  std::uint32_t add_label(std::string_view label, std::uint64_t line) {
    const std::size_t before = labels_.size();
    const std::uint32_t node = labels_.intern(label);
    if (labels_.size() == before)
      input_.refuse_at(line, "two rows or columns are labelled '{}'; rename one", excerpt(label));
    return node;
  }

  // The rows may come in another order than the columns.
  std::uint32_t node_of_row(std::uint64_t line) {
    if (layout_.left == 0) return rows_;
    if (layout_.column_labels.empty()) return add_label(fields_[0], line);
    const std::uint32_t node = labels_.intern(fields_[0]);
    if (node >= layout_.size || has_row_[node]) {
      refuse_shape(line, fmt::format("{} row labelled '{}'",
                                     node < layout_.size ? "a second" : "none for the", excerpt(fields_[0])));
    }
    has_row_[node] = true;
    return node;
  }

  void read_row(const Row& row) {
    table_.split(row, fields_);
    const std::size_t width = layout_.left + layout_.size;
    if (fields_.written() < width || fields_.size() > width) {
      refuse_shape(row.line,
                   fmt::format("{} in this row",
                               counted(fields_.size() - std::min(fields_.size(), layout_.left), "cell")));
    }
    if (rows_ == layout_.size) refuse_shape(row.line, "more rows");
    const std::uint32_t node = node_of_row(row.line);
    for (std::uint32_t column = 0; column < layout_.size; ++column) {
      const double value = value_of(fields_[layout_.left + column], row.line);
      if (value != 0) entries_.push_back({node, column, value, row.line});
    }
    ++rows_;
  }

  double value_of(std::string_view cell, std::uint64_t line) const {
    if (cell == "0") return 0;
    if (const std::optional<double> value = parse_value(cell, table_.separator() == ';' ? ',' : '.'))
      return *value;
    if (!is_matrix_cell(cell) || is_number(cell))
      input_.refuse_at(line, "the cell '{}' is not a plain number; correct it", excerpt(cell));
    return lower_case(cell) == "true" ? 1 : 0;
  }

  void feed(GraphBuilder& builder) const {
    const auto label = [&](std::uint32_t node) {
      return labels_.size() > 0 ? std::string(labels_[node]) : std::to_string(node);
    };
    // A matrix of zeros and ones only says where the edges are, and gives them no values.
    const bool has_values =
        options_.probability != "auto" ||
        std::ranges::any_of(entries_, [](const Entry& entry) { return entry.value != 1; });
    ProgressTicker ticker(input_.origin().callbacks, "reading", entries_.size());
    for (const Entry& entry : entries_) {
      builder.set_line(entry.line);
      builder.add_edge(std::string_view(label(entry.row)), std::string_view(label(entry.column)),
                       has_values ? std::optional(entry.value) : std::nullopt);
      ticker.advance();
    }
    builder.set_line(table_.row(0).line);
    for (std::uint32_t node = 0; node < layout_.size; ++node) builder.add_node(std::string_view(label(node)));
  }

  Table& table_;
  const TextInput& input_;
  const ReadOptions& options_;
  const MatrixLayout layout_;
  LabelTable labels_;
  std::vector<bool> has_row_;
  std::uint32_t rows_ = 0;
  Fields fields_;
  Buffer<Entry> entries_;  // held, as the label of a column may come with a later row
};

}  // namespace

bool is_labelled_matrix(const Table& table) {
  if (table.size() < 2) return false;
  const MatrixLayout layout = find_layout(table, std::nullopt);
  const Rows body = table.from(layout.top);
  const auto labels = layout.column_labels;
  if (body.size() < 2 || names_both_ends(labels)) return false;
  bool zero_diagonal = true;
  std::size_t cells = 0;
  for (std::size_t row = 0; row < body.size(); ++row) {
    for (std::size_t column = layout.left; column < std::min(body[row].written(), layout.left + layout.size);
         ++column) {
      cells += is_matrix_cell(body[row][column]) ? 1 : 0;
    }
    zero_diagonal = zero_diagonal && parse_value(body[row][layout.left + row], '.').value_or(0) == 0;
  }
  if (4 * cells <= 3 * body.size() * layout.size) return false;
  // pandas numbers the rows and columns of a short edge list in the same way.
  const bool numbered = labels.empty() ? !has_text(body, 0) : std::ranges::all_of(labels, is_number);
  const bool square = table.complete() ? body.size() == layout.size : body.size() <= layout.size;
  if (layout.rows_repeat_them)
    return !numbered || layout.size > 4 ||
           (square && (layout.size > 3 || (layout.size == 3 && zero_diagonal)));
  // Labels on one side alone could also be a header, or sources.
  const auto is_known = [](std::string_view label) { return label.size() > 1 && is_column_name(label); };
  const bool on_one_side =
      labels.empty() ? layout.left == 1 && labels_in(body, 0).size() == body.size()
                     : layout.left == 0 && std::set(labels.begin(), labels.end()).size() == labels.size();
  return on_one_side && std::ranges::none_of(labels, is_known) && square && zero_diagonal &&
         layout.size > (numbered ? 3 : 2);
}

void read_matrix_rows(Table& table, const ReadOptions& options, GraphBuilder& builder) {
  if (table.size() > 0) MatrixReader(table, options).read(builder);
}

void read_adjacency_matrix(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  Table table(input, detect_separator);
  read_matrix_rows(table, options, builder);
}

}  // namespace tcim
