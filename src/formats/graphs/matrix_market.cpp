// Matrix Market files, sparse or dense. A nonzero entry in row i and column j is the edge from i to j.
#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/numbered_lines.hpp"
#include "formats/graphs/readers.hpp"

namespace tcim {
namespace {

class MatrixMarketReader {
 public:
  MatrixMarketReader(TextInput& input, GraphBuilder& builder) : input_(input), builder_(builder) {}

  void read() {
    std::string_view sizes = read_preamble();
    const std::uint64_t size_line = input_.line();
    nodes_ = parse_node_count(take_word(sizes), input_);
    const std::uint64_t columns = parse_node_count(take_word(sizes), input_);
    const std::uint64_t cells = symmetric_ ? nodes_ * (nodes_ + 1) / 2 : nodes_ * nodes_;
    const std::optional<std::uint64_t> declared = dense_ ? cells : parse_whole(take_word(sizes));
    if (!declared)
      input_.refuse_line(
          "the size line must be ROWS COLUMNS ENTRIES; correct it, or name another <<format>>");
    if (columns != nodes_) {
      input_.refuse_line(
          "the matrix is rectangular, {} by {}: a bipartite network, whose two sides must not be merged "
          "by their ids; write an edge list that gives each side labels of its own",
          nodes_, columns);
    }
    builder_.declare_directed(!symmetric_);
    while (const std::optional<std::string_view> line = next_data_line(input_)) {
      builder_.set_line(input_.line());
      dense_ ? read_cell(*line) : read_entry(*line);
      ++entries_;
    }
    if (entries_ != *declared) {
      input_.refuse_at(
          size_line, "the size line declares {} entries, but {} follow; {}", with_commas(*declared),
          with_commas(entries_),
          entries_ < *declared ? "the file may be cut short, or else correct the line" : "correct the line");
    }
    if (zeros_ > 0 && !dense_)
      input_.note(fmt::format("passed over {}, as 0 is no edge", counted(zeros_, "stored zero")));
    builder_.set_line(size_line);
    builder_.add_declared_nodes(1, nodes_);
  }

 private:
  // Passes the comments and the banner, which some collections leave out, and returns the size line.
  std::string_view read_preamble() {
    while (const std::optional<std::string_view> line = input_.next_line()) {
      const std::string_view text = trimmed(*line);
      if (text.empty()) continue;
      if (text[0] != '%' && text[0] != '#') return text;
      if (is_matrix_market_banner(text)) read_banner(lower_case(text));
    }
    refuse("{}: the size line is missing; the file may be cut short", input_.name());
  }

  void read_banner(const std::string& banner) {
    const auto says = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
    for (const std::string_view kind : {"complex", "hermitian", "skew-symmetric"}) {
      if (says(kind))
        input_.refuse_line("a {} matrix is not a graph; save it as real or pattern, and general", kind);
    }
    dense_ = says("array");
    symmetric_ = says("symmetric");
    if (!symmetric_ && !says("general")) {
      input_.refuse_line("the banner '{}' says neither general nor symmetric; correct it", excerpt(banner));
    }
  }

  void add(std::uint64_t source, std::uint64_t target, std::optional<double> value) {
    if (value == 0) {
      ++zeros_;
    } else {
      builder_.add_edge(source, target, value);
    }
  }

  // Banners that say `pattern` above values are common, so the first entry decides.
  void read_entry(std::string_view line) {
    const std::uint64_t source = parse_node_number(take_word(line), nodes_, input_);
    const std::uint64_t target = parse_node_number(take_word(line), nodes_, input_);
    const std::string_view value = take_word(line);
    if (entries_ == 0) has_values_ = !value.empty();
    if (!has_values_ && !value.empty())
      input_.refuse_line("this entry has a value, and the first has none; give one to all or to none");
    add(source, target, has_values_ ? std::optional(parse_weight(value, input_)) : std::nullopt);
  }

  // The cells come column by column; those of a symmetric matrix start at the diagonal.
  void read_cell(std::string_view line) {
    const double value = parse_weight(take_word(line), input_);
    if (!trimmed(line).empty())
      input_.refuse_line("a dense matrix has one value on each line; correct the line, or the banner");
    if (column_ > nodes_) return;  // to be refused by the count
    add(row_, column_, value);
    if (row_++ < nodes_) return;
    ++column_;
    row_ = symmetric_ ? column_ : 1;
  }

  TextInput& input_;
  GraphBuilder& builder_;
  bool dense_ = false;
  bool symmetric_ = false;
  bool has_values_ = false;
  std::uint64_t nodes_ = 0;
  std::uint64_t entries_ = 0;
  std::uint64_t zeros_ = 0;
  std::uint64_t row_ = 1;  // of the next cell
  std::uint64_t column_ = 1;
};

}  // namespace

bool is_matrix_market_banner(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("% "), line.size()));
  const std::string lower = lower_case(line);
  constexpr std::string_view kName = "matrixmarket";
  return lower.starts_with(kName) &&
         trimmed(std::string_view(lower).substr(kName.size())).starts_with("matrix");
}

void read_matrix_market(TextInput& input, const ReadOptions&, GraphBuilder& builder) {
  MatrixMarketReader(input, builder).read();
}

}  // namespace tcim
