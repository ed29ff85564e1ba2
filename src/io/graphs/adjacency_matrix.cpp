// Adjacency matrices: square tables whose entry in row i and column j is the edge from i to j.
#include "io/graphs/readers.hpp"

namespace tcim {
namespace {

struct MatrixLayout {
  std::size_t top = 0;   // the first row of cells
  std::size_t left = 0;  // the first column of cells: 1 if the rows have labels
  std::size_t size = 0;
  Names labels = {};  // of the columns, if those name the nodes
  bool has_labels_twice = false;
};

bool has_cells_from(const Fields& row, std::size_t column) {
  return std::all_of(row.begin() + std::min(column, row.size()), row.end(), is_matrix_cell);
}

MatrixLayout find_layout(const Table& table, const std::optional<bool>& header) {
  // A title, or a count, is far narrower than the table.
  std::size_t start = 0;
  while (start + 1 < table.size() && start < kMostTitleRows &&
         (table[start].written() == 1 || !has_cells_from(table[start], 0)) &&
         (table[start].size() == 1 || table.row(start + 1).after_gap) &&
         table[start].size() + 1 < table[start + 1].written())
    ++start;
  const Fields& first = table[start];
  const Rows below = table.from(start + 1);
  const std::size_t width = std::max<std::size_t>(table.columns({}, start).width, 1);
  // R and pandas may leave out the corner.
  const bool no_corner = !below.empty() && first.written() < below[0].written() && first.size() + 1 >= width;
  const Names labels = Names(first).subspan(no_corner || first.size() == 0 ? 0 : 1);
  if (header != false && (no_corner || !is_number(first[0])) && !below.empty()) {
    // A few rows that start otherwise are faults, and do not make an edge list.
    const std::set<std::string_view> firsts = labels_in(below, 0);
    const std::size_t shared =
        std::ranges::count_if(labels, [&](auto label) { return firsts.contains(label); });
    // R turns "Ann Lee" into "Ann.Lee" above a column, and "1" into "X1" or "V1".
    const auto is_respelled = [](std::string_view label, const Fields& row) {
      return is_listed(plain_name(label), fmt::format("{0} x{0} v{0}", plain_name(row[0])));
    };
    if (shared < below.size() &&
        std::ranges::equal(labels.first(std::min(labels.size(), below.size())), below, is_respelled))
      return {start + 1, 1, labels.size(), {}, true};
    if (3 * shared > 2 * below.size()) return {start + 1, 1, labels.size(), labels, true};
  }
  if (header.value_or(!has_cells_from(first, 1) || (table.complete() && below.size() == width))) {
    if (no_corner || first[0].empty() || has_text(below, 0)) return {start + 1, 1, labels.size(), labels};
    return {start + 1, 0, first.size(), first};
  }
  const std::size_t rows = below.size() + 1;
  const bool has_column_more = table.complete() && rows + 1 == width && has_distinct(table.from(start), 0);
  const std::size_t left = !is_matrix_cell(first[0]) || has_column_more ? 1 : 0;
  // Cells that are empty in every row count only as far as they square the table.
  return {start, left, std::max(width - left, std::min(first.written() - left, rows))};
}

}  // namespace

bool is_labelled_matrix(const Table& table) {
  if (table.size() < 2) return false;
  const auto [top, left, size, labels, has_labels_twice] = find_layout(table, std::nullopt);
  const Rows body = table.from(top);
  bool zero_diagonal = true;
  std::size_t cells = 0;
  for (std::size_t row = 0; row < body.size(); ++row) {
    for (std::size_t column = left; column < std::min(body[row].written(), left + size); ++column)
      cells += is_matrix_cell(body[row][column]) ? 1 : 0;
    zero_diagonal = zero_diagonal && parse_value(body[row][left + row], '.').value_or(0) == 0;
  }
  if (body.size() < 2 || names_both_ends(labels) || 4 * cells <= 3 * body.size() * size) return false;
  // pandas numbers the rows and columns of a short edge list in the same way.
  const bool numbered = labels.empty() ? !has_text(body, 0) : std::ranges::all_of(labels, is_number);
  const bool square = table.complete() ? body.size() == size : body.size() <= size;
  if (has_labels_twice)
    return !numbered || size > 4 || (square && (size > 3 || (size == 3 && zero_diagonal)));
  // Labels on one side alone could also be a header, or sources.
  const auto is_known = [](std::string_view label) { return label.size() > 1 && is_column_name(label); };
  const bool on_one_side = labels.empty()
                               ? left == 1 && has_distinct(body, 0)
                               : left == 0 && std::set(labels.begin(), labels.end()).size() == size;
  return on_one_side && std::ranges::none_of(labels, is_known) && square && zero_diagonal &&
         size > (numbered ? 3 : 2);
}

void read_matrix_rows(Table& table, const ReadOptions& options, GraphBuilder& builder) {
  if (table.size() == 0) return;
  const TextInput& input = table.input();
  const MatrixLayout layout = find_layout(table, options.header);
  const auto require = [&](bool holds, std::uint64_t line, std::string_view fault) {
    if (holds) return;
    input.refuse_at(line,
                    "the adjacency matrix has {} but {}; it may be cut short, or else be a bipartite "
                    "network, which needs an edge list with other labels for each side",
                    counted(layout.size, "column"), fault);
  };
  Fields cells;
  for (std::size_t row = 0; row < layout.top; ++row) table.split(table.row(row), cells);
  LabelTable labels;
  for (const std::string_view label : layout.labels) labels.intern(label);
  if (labels.size() < layout.labels.size())
    require(false, table.row(layout.top - 1).line, "two share a label");
  // The entries are held, as the label of a column may come with a later row.
  struct Entry {
    std::uint32_t row, column;
    double value;
  };
  Buffer<Entry> entries;
  std::vector<std::uint64_t> lines(layout.size);
  std::uint32_t rows = 0;
  table.for_each(layout.top, [&](const Row& row) {
    table.split(row, cells);
    require(cells.written() >= layout.left + layout.size && cells.size() <= layout.left + layout.size,
            row.line, "another number of cells in this row");
    require(rows < layout.size, row.line, "more rows");
    // The rows may come in another order than the columns.
    const std::uint32_t node = layout.left == 0 ? rows : labels.intern(cells[0]);
    require(node < layout.size, row.line, fmt::format("none for the row labelled '{}'", excerpt(cells[0])));
    require(std::exchange(lines[node], row.line) == 0, row.line, "a second row with this label");
    for (std::uint32_t column = 0; column < layout.size; ++column) {
      const std::string_view cell = cells[layout.left + column];
      const std::optional<double> value =
          cell == "0" ? 0 : parse_value(cell, table.separator() == ';' ? ',' : '.');
      if (!value && (!is_matrix_cell(cell) || is_number(cell)))
        input.refuse_at(row.line, "the cell '{}' is not a plain number; correct it", excerpt(cell));
      if (value ? *value != 0 : says_yes(cell)) entries.push_back({node, column, value.value_or(1)});
    }
    ++rows;
  });
  if (labels.size() > 0 && is_total(labels[labels.size() - 1]))
    input.refuse_line("the matrix seems to end with totals; remove them");
  require(rows == layout.size, input.line(), "only " + counted(rows, "row"));
  for (std::size_t node = labels.size(); node < layout.size; ++node) labels.intern(std::to_string(node));
  // A matrix of zeros and ones only says where the edges are, and gives them no values.
  const bool has_values =
      options.probability != "auto" || std::ranges::count(entries, 1, &Entry::value) < std::ssize(entries);
  ProgressTicker(input.origin().callbacks, "reading", entries.size())
      .repeat(entries.size(), [&](std::uint64_t i) {
        builder.set_line(lines[entries[i].row]);
        builder.add_edge(labels[entries[i].row], labels[entries[i].column],
                         has_values ? std::optional(entries[i].value) : std::nullopt);
      });
  for (std::uint32_t node = 0; node < layout.size; ++node) builder.add_node(labels[node]);
  builder.describe(std::string(name_of_separator(table.separator())));
}

void read_adjacency_matrix(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  Table table(input, detect_separator);
  read_matrix_rows(table, options, builder);
}

}  // namespace tcim
