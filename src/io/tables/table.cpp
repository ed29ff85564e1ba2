#include "io/tables/table.hpp"

namespace tcim {
namespace {

constexpr std::string_view kAnySeparator = " \t,;|";
constexpr std::size_t kHeldBytes = std::size_t{1} << 20;

// A spreadsheet writes an empty row as its separators, perhaps with "" between them.
bool is_empty_row(std::string_view text) {
  char separator = 0;
  while (!text.empty()) {
    if (separator == 0 && (text[0] == ',' || text[0] == ';')) separator = text[0];
    if (text[0] != separator && !is_blank(text[0]) && !text.starts_with("\"\"")) return false;
    text.remove_prefix(text[0] == '"' ? 2 : 1);
  }
  return true;
}

// A rule such as "|---|:-:|", Excel's "sep=;", the "(7 rows)" of psql, or the fence of Markdown.
bool is_markup(std::string_view text) {
  return (text.find_first_not_of("-:|+ \t,;") == std::string_view::npos && contains(text, "-")) ||
         (text.starts_with("sep=") && text.size() <= 5) ||
         (text.starts_with('(') && text.ends_with(" rows)")) ||
         (text.starts_with("```") && text.find_first_of(kAnySeparator) == std::string_view::npos);
}

// A line such as "#tag,ann", which may be a comment or a row.
bool is_marked(std::string_view line) {
  line = trimmed(line);
  return line.size() > 1 && (line[0] == '#' || line[0] == '%') && !is_blank(line[1]) && line[1] != line[0] &&
         line.find_first_of(kAnySeparator) != std::string_view::npos;
}

// Whether a quoted field is open at the end of `line`. The separator is not known yet, so any will do.
bool ends_in_quote(std::string_view line, bool open, std::string_view escaped_quote = "\"\"") {
  bool at_field_start = !open;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (open) {
      open = line.substr(i).starts_with(escaped_quote) ? ++i > 0 : c != '"';
    } else if (i > 0 && is_blank(line[i - 1]) && line.substr(i).starts_with("# ")) {
      break;
    } else if (c != ' ') {
      open = at_field_start && c == '"';
      at_field_start = c == ',' || c == ';' || c == '\t' || c == '|';
    }
  }
  return open;
}

// Turns "(0, 1)" or "[0,1]," into a row of CSV. Returns any other row as it is.
std::string without_brackets(const std::string& row) {
  const std::string_view list = std::string_view(row).substr(0, row.find_last_not_of(", ") + 1);
  const auto items = contains(list, ",") ? parse_printed_list(list) : std::nullopt;
  if (!items || items->size() < 2) return row;
  std::string csv;
  for (const std::string& item : *items) {
    csv += csv.empty() ? "\"" : ",\"";
    for (const char c : item) csv.append(c == '"' ? 2 : 1, c);
    csv += '"';
  }
  return csv;
}

}  // namespace

Table::Table(TextInput& input, const FindSeparator& find_separator,
             std::function<bool(std::string_view)> is_data)
    : input_(input), is_data_(std::move(is_data)) {
  while (rows_.empty() && !complete_) {
    held_.clear();
    for (std::size_t rows = 0, bytes = 0; rows < kHeldRows && bytes < kHeldBytes && !complete_;) {
      Row row;
      complete_ = !next_unsorted(row);
      rows += is_marked(row.text) ? 0 : 1;
      bytes += row.text.size();
      if (!complete_) held_.push_back(std::move(row));
    }
    // The first row may be a header.
    has_tuples_ = !held_.empty() && !is_data_ &&
                  std::all_of(held_.begin() + (held_.size() > 1 ? 1 : 0), held_.end(),
                              [](const Row& row) { return without_brackets(row.text) != row.text; });
    for (Row& row : held_) row.text = has_tuples_ ? without_brackets(row.text) : row.text;
    std::vector<Row> unmarked = held_;
    std::erase_if(unmarked, [&](const Row& row) { return !is_data_ && is_marked(row.text); });
    separator_ = find_separator(unmarked.empty() ? held_ : unmarked);
    learn_labels(unmarked);
    sort_out_comments();
  }
}

// Every row comes this way, and in so large a unit GCC would call even the one-line functions of string_view.
[[gnu::flatten]] bool Table::next_unsorted(Row& row) {
  row.after_gap = false;
  while (const std::optional<std::string_view> line = input_.next_line()) {
    const std::string_view text = trimmed(*line);
    const bool starts_marked = text.starts_with('#') || text.starts_with('%');
    const bool is_plain = !starts_marked && !is_empty_row(text) && !is_markup(text);
    const bool has_quote = contains(text, "\"");
    const bool is_literal = (!is_plain || has_quote) && (is_data_ ? is_data_(*line) : is_marked(text));
    if (is_plain || is_literal) {
      row.text = *line;
      row.line = input_.line();
      // Spark escapes a quote with a backslash.
      for (bool open =
               has_quote && !is_literal && ends_in_quote(text, false) && ends_in_quote(text, false, "\\\"");
           open;) {
        const std::string_view more = input_.next_line_in_quote(row.line, row.text.size());
        row.text.append("\n").append(more);
        open = ends_in_quote(more, true);
      }
      return true;
    }
    row.after_gap = row.after_gap || is_empty_row(text);
    if (starts_marked && comments_.size() < kHeldRows)
      comments_.push_back({std::string(text.substr(0, 500)), input_.line()});
  }
  return false;
}

void Table::learn_labels(std::span<const Row> unmarked) {
  for (const Row& row : unmarked.subspan(unmarked.size() / 2))
    width_ = std::max(width_, Fields(row.text, separator_).size());
  for (const Row& row : held_) {
    const Fields fields(row.text, separator_);
    const bool marked = is_marked(row.text);
    for (std::size_t i = marked ? 1 : 0; i < fields.size(); ++i) {
      const bool has_mark =
          fields[i].size() > 1 && fields[i].find_first_of("#%") == 0 && !is_missing(fields[i]);
      if (has_mark || !marked) labels_.emplace(fields[i]);
      labels_have_marks_ = labels_have_marks_ || (has_mark && !marked);
    }
  }
  labels_have_marks_ = labels_have_marks_ || std::ranges::any_of(held_, [&](const Row& row) {
                         return is_marked(row.text) && labels_.contains(Fields(row.text, separator_)[0]);
                       });
}

bool Table::is_comment(const Row& row) const {
  if (is_data_ || !is_marked(row.text)) return false;
  const Fields fields(row.text, separator_);
  const bool is_too_wide = fields.size() > width_ + (separator_ == kBlanks ? 0 : 1);
  if (fields.written() < std::max<std::size_t>(width_, 2) || (width_ > 0 && is_too_wide)) return true;
  if (row.line > header_line_ || labels_.contains(fields[0]) || is_missing(fields[0])) return false;
  // A row or a header may have been commented out.
  const std::string_view bare = fields[0].substr(1);
  return !labels_have_marks_ || labels_.contains(bare) || is_number(bare) || is_column_name(bare);
}

void Table::sort_out_comments() {
  rows_.clear();
  fields_.clear();
  for (const Row& row : held_) {
    if (is_comment(row)) continue;
    rows_.push_back(&row);
    fields_.emplace_back(row.text, separator_);
    // An `n m` line keeps its space above any separator.
    if (Fields words(row.text, kBlanks); size() == 1 && !is_data_ && fields_[0].written() == 1 &&
                                         words.size() == 2 && parse_whole(words[0]) && parse_whole(words[1]))
      fields_[0] = std::move(words);
  }
}

void Table::take_marked_rows_below(std::size_t header) {
  if (has_numbers(from(header + 1), 0)) return;
  header_line_ = row(header).line;
  width_ = fields_[header].size();
  sort_out_comments();
}

std::vector<Row> Table::comments() const {
  std::vector<Row> above = comments_;
  above.insert(above.end(), held_.begin(), held_.end());
  std::erase_if(above, [&](const Row& comment) { return size() == 0 || comment.line >= row(0).line; });
  std::ranges::sort(above, {}, &Row::line);
  return above;
}

Columns Table::columns(Names header, std::size_t body) const {
  const std::uint64_t line = row(std::min(body - (header.empty() || body == 0 ? 0 : 1), size() - 1)).line;
  Columns columns{
      input_.origin().locate(line).text(), {header.begin(), header.end()}, from(body), header.size()};
  for (const Fields& fields : columns.body) columns.width = std::max(columns.width, fields.size());
  if (header.empty() || body == 0 || body == size() || fields_[body - 1].written() > header.size())
    return columns;
  const auto has_one_more = [&](const Fields& fields) { return fields.size() == header.size() + 1; };
  // Fractions after two named ends are more likely values that the header forgot.
  const bool forgot_one =
      names_both_ends(header) && header.size() == 2 && columns.numbers(2).value_or(Numbers()).has_fraction;
  const bool is_quoted = fields_[body - 1].is_quoted(0) && fields_[body].is_quoted(0);
  if (std::ranges::all_of(columns.body, has_one_more) &&
      (is_quoted || (has_row_numbers(columns.body) && !forgot_one)))
    columns.names.insert(columns.names.begin(), "");
  return columns;
}

bool Table::next(Row& row) {
  while (next_unsorted(row)) {
    if (has_tuples_) row.text = without_brackets(row.text);
    if (!is_comment(row)) return true;
  }
  return false;
}

void Table::split(const Row& row, Fields& fields) const {
  fields.split(row.text, separator_);
  if (fields.written() <= kMostFields) return;
  input_.refuse_at(row.line, "the row has more than the limit of {} fields; break it into lines",
                   with_commas(kMostFields));
}

}  // namespace tcim
