// Edge lists of every dialect. The layout is worked out once, from the first rows; then each row must fit it.
#include <fmt/ranges.h>

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"
#include "formats/graphs/declared_counts.hpp"
#include "formats/graphs/number_rows.hpp"
#include "formats/graphs/readers.hpp"
#include "formats/tables/column_names.hpp"
#include "formats/tables/edge_values.hpp"
#include "formats/tables/table_shape.hpp"

namespace tcim {
namespace {

// KONECT opens with "% sym", Network Repository with "% undirected", and SNAP with "# Undirected graph".
bool declares_undirected(const std::string& opening_comment, const TextInput& input) {
  if (opening_comment.empty()) return false;
  const std::string comment = lower_case(opening_comment);
  std::string_view words = std::string_view(comment).substr(1);
  const std::string kind = plain_name(take_word(words));
  if (comment[0] == '#') return kind == "undirected" && plain_name(take_word(words)) == "graph";
  if (kind == "bip" || kind == "bipartite") {
    refuse(
        "{} is a bipartite network, whose two sides each count their ids from 1 and must not be merged by "
        "them; "
        "give each side labels of its own, such as u1 and i1, and remove the first comment",
        input.name());
  }
  return kind == "sym" || kind == "undirected";
}

class EdgeListReader {
 public:
  EdgeListReader(TextInput& input, const ReadOptions& options, GraphBuilder& builder)
      : input_(input),
        options_(options),
        builder_(builder),
        reader_(input),
        sample_(reader_.sample()),
        directed_(!declares_undirected(reader_.opening_comment(), input)),
        table_(sample_, input),
        head_(find_head(table_, options, input)) {}

  void read() {
    if (sample_.rows.empty()) return reader_.note_doubtful_comments();
    if (options_.columns.empty()) refuse_other_shapes(table_, head_, input_);
    columns_ = find_columns(table_, head_, options_, input_);
    spaces_in_labels_ =
        std::any_of(table_.rows.begin() + static_cast<std::ptrdiff_t>(head_.body()), table_.rows.end(),
                    [&](const Fields& row) {
                      return row.size() > 1 && (row[columns_.source].find(' ') != std::string_view::npos ||
                                                row[columns_.target].find(' ') != std::string_view::npos);
                    });
    describe();
    builder_.declare_directed(directed_);
    if (columns_.value && (rank_as(Role::Probability, columns_.value_name) || input_.extension() == ".inf")) {
      builder_.declare_probabilities();
    }

    for (std::size_t row = head_.body(); row < sample_.rows.size(); ++row) read_row(sample_.rows[row]);
    const bool fast = suits_number_rows(columns_);
    for (Row row;; read_row(row)) {
      if (fast) rows_ += read_number_rows(input_, table_.separator, columns_, builder_);
      if (!reader_.next(row)) break;
    }
    settle_counts();
    reader_.note_doubtful_comments();
    note_doubtful_columns();
  }

 private:
  void describe() {
    constexpr std::array<std::string_view, kSeparators.size()> kNames{"tabs", "semicolons", "commas", "bars",
                                                                      "spaces"};
    builder_.describe(std::string(
        kNames[std::find(kSeparators.begin(), kSeparators.end(), table_.separator) - kSeparators.begin()]));
    if (head_.title_rows > 0)
      builder_.describe(fmt::format("title '{}' skipped", excerpt(sample_.rows[0].text)));
    if (head_.header != nullptr)
      builder_.describe(fmt::format("header '{}'", excerpt(sample_.rows[head_.title_rows].text)));
    if (columns_.source != 0 || columns_.target != 1 || (columns_.width > 2 && !columns_.value)) {
      builder_.describe(
          fmt::format("edges from column {} to column {}", columns_.source + 1, columns_.target + 1));
    }
    if (columns_.value) {
      builder_.describe(columns_.value_name.empty()
                            ? fmt::format("values in column {}", *columns_.value + 1)
                            : fmt::format("values in '{}'", excerpt(columns_.value_name)));
    }
  }

  void read_row(const Row& row) {
    fields_.split(row.text, table_.separator);
    if (table_.separator == '\t' && fields_.size() == 1 && !spaces_in_labels_)
      fields_.split(row.text, kBlanks);
    check_field_count(fields_, row.line, input_);
    if (fields_.size() == 0 || repeats_header()) return;
    if (!columns_.fits(fields_)) refuse_width(row);
    if (columns_.direction) {
      const std::string type = lower_case(fields_[*columns_.direction]);
      builder_.declare_directed(type == "directed" ||
                                (directed_ && type != "undirected" && type != "mutual"));
    }
    builder_.set_line(row.line);
    const std::optional<double> number = value();
    if (!number && columns_.value && !is_attribute_list(fields_[*columns_.value])) {
      builder_.explain_missing_value(excerpt(fields_[*columns_.value]));
    }
    builder_.add_edge(fields_[columns_.source], fields_[columns_.target], number);
    ++rows_;
  }

  // Joined files do. But a row that only the user made a header may well come again as an edge.
  bool repeats_header() const {
    return head_.header != nullptr && fields_ == *head_.header &&
           (!options_.header || names_both_ends(fields_));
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
    if (head_.header != nullptr && columns_.width > 2 && fields_.size() >= 2 &&
        fields_.size() < columns_.width && fields_.written() >= columns_.width) {
      input_.refuse_at(row.line,
                       "'{}' ends in an empty cell; fill it, or name the columns to read, as in "
                       "<<columns=1,2>>; an adjacency list must be rewritten with one edge on each line",
                       excerpt(row.text));
    }
    Row next;
    const bool is_last = row.line >= sample_.rows.back().line && (sample_.complete || !reader_.next(next));
    const std::string cause = fmt::format("'{}' has {}, not {}", excerpt(row.text),
                                          counted(fields_.size(), "field"), columns_.width);
    if (is_last && fields_.size() < columns_.width && rows_ > 0) {
      input_.refuse_at(
          row.line,
          "{}; the file may be cut short, or else be an adjacency list; give each line one whole edge",
          cause);
    }
    input_.refuse_at(
        row.line,
        "{}; rows of differing lengths look like an adjacency list, a cut line or a label that needs "
        "quotes; write one edge on each line, or pass <<format=metis>> or <<columns>> if one applies",
        cause);
  }

  void note_doubtful_columns() const {
    if (options_.columns.empty() && !options_.header) note_doubtful_shapes(table_, head_, input_);
    if (!columns_.passed_over.empty()) {
      const std::string names = fmt::format("{}", fmt::join(columns_.passed_over, "', '"));
      input_.origin().callbacks.note(
          fmt::format("{}: the columns were guessed, and '{}' not used; to choose, pass "
                      "<<columns=SOURCE,TARGET[,VALUE]>>",
                      input_.name(), excerpt(names)));
    }
    if (options_.columns.size() != 2 || options_.probability != "auto" || table_.rows.back().size() < 3)
      return;
    input_.origin().callbacks.note(
        "the other columns were ignored; to read probabilities, name their column too: "
        "<<columns=SOURCE,TARGET,VALUE>>");
  }

  void settle_counts() {
    if (head_.counts != nullptr) {
      const Fields& row = *head_.counts;
      const DeclaredCounts counts{parse_whole(row[0]).value_or(0), parse_whole(row[1]).value_or(0)};
      const std::span<const Fields> body = table_.from(head_.body());
      const bool narrower = !body.empty() && std::all_of(body.begin(), body.end(), [](const Fields& other) {
        return other.size() > 2;
      });
      builder_.set_line(table_.line(head_.title_rows));
      if (apply_counts_line(counts, narrower || options_.header == true, rows_, input_, builder_)) return;
      builder_.call_next_edge_first();
      read_row(sample_.rows[head_.title_rows]);
    }
    builder_.set_line(0);
    if (!input_.origin().attributes.empty()) apply_attribute_file(rows_, input_, builder_);
  }

  TextInput& input_;
  const ReadOptions& options_;
  GraphBuilder& builder_;
  RowReader reader_;
  const RowSample sample_;
  const bool directed_;
  const Table table_;
  const TableHead head_;
  TableColumns columns_;
  bool spaces_in_labels_ = false;

  Fields fields_;
  std::uint64_t rows_ = 0;
};

}  // namespace

void read_edge_list(TextInput& input, const ReadOptions& options, GraphBuilder& builder) {
  EdgeListReader(input, options, builder).read();
}

}  // namespace tcim
