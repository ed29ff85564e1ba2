// One function for each text format, which reads all of the input into the builder; and the parts that they
// share.
#pragma once

#include "graph/graph_builder.hpp"
#include "io/tables/table.hpp"

namespace tcim {

// Returns the format's name, as in ReadOptions::format. It goes by content, and by the file's name where that
// cannot tell. Refuses text that is known to be no graph. Consumes nothing.
std::string_view detect_format(TextInput& input);

struct ReadingShare;
void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder,
                    const ReadingShare* share);

using Reader = void(TextInput& input, const ReadOptions& options, GraphBuilder& builder);
Reader read_adjacency_list, read_adjacency_matrix, read_sif, read_matrix_market, read_metis, read_pajek,
    read_graphml, read_gexf, read_gml;

// Whether the table's labels show that it is an adjacency matrix and not an edge list.
bool is_labelled_matrix(const Table& table);

void read_matrix_rows(Table& table, const ReadOptions& options, GraphBuilder& builder);

bool is_matrix_market_banner(std::string_view line);

// Declares the nodes that are counted, and refuses a file with too few `rows`. Returns false if the first row
// looked like counts, but is an edge.
bool settle_counts(const Table& table, const TableHead& head, const ReadOptions& options, std::uint64_t rows,
                   GraphBuilder& builder);

// The fast path of edge lists reads rows of two plain ids and perhaps numbers straight from the buffer, until
// another kind comes or the buffer runs out, and returns how many. The general path reads such rows the same
// way.
bool suits_number_rows(const EdgeColumns& columns, std::size_t width);
std::uint64_t read_number_rows(TextInput& input, char separator, const EdgeColumns& columns,
                               std::size_t width, GraphBuilder& builder);

// What follows serves Matrix Market, METIS and Pajek, which have lines of numbers and count nodes from 1.

// The next line that is no comment, trimmed, and cut at a lone #.
inline std::optional<std::string_view> next_data_line(TextInput& input, bool keep_empty = false) {
  while (const std::optional<std::string_view> line = input.next_line()) {
    const std::string_view text = trimmed(*line);
    if (text.empty() ? !keep_empty : text[0] == '%' || text[0] == '#') continue;
    return contains(text, "\"") ? text : trimmed(text.substr(0, text.find(" # ")));
  }
  return std::nullopt;
}

inline std::uint64_t parse_node_count(std::string_view word, const TextInput& input) {
  if (const std::uint64_t count = parse_whole(word).value_or(-1); count <= kMostNodes) return count;
  input.refuse_line(
      "'{}' is no number of nodes within the limit of {}; correct it, or name another <<format>>",
      excerpt(word), with_commas(kMostNodes));
}

inline std::uint64_t parse_node_number(std::string_view word, std::uint64_t nodes, const TextInput& input) {
  if (word.empty()) input.refuse_line("a node is missing from the line; the file may be cut short");
  if (const std::uint64_t number = parse_whole(word).value_or(0); number >= 1 && number <= nodes)
    return number;
  input.refuse_line("'{}' is not a node number from 1 to {}; correct it, or pass <<format=edge-list>>",
                    excerpt(word), nodes);
}

inline double parse_weight(std::string_view word, const TextInput& input) {
  if (word.empty()) input.refuse_line("a value is missing from the line; the file may be cut short");
  if (const std::optional<double> value = parse_value(word, '.')) return *value;
  input.refuse_line("the value '{}' is not a finite number; correct it", excerpt(word));
}

}  // namespace tcim
