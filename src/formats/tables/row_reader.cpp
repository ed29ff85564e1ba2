#include "formats/tables/row_reader.hpp"

#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"
#include "formats/tables/column_names.hpp"

namespace tcim {
namespace {

constexpr std::string_view kAnySeparator = " \t,;|";
constexpr std::size_t kSampleRows = 1000;
constexpr std::size_t kSampleBytes = std::size_t{1} << 20;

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

// Excel's "sep=;", or the fence around rows pasted from Markdown.
bool is_markup(std::string_view text) {
  return (text.starts_with("sep=") && text.size() <= 5) ||
         (text.starts_with("```") && text.find_first_of(kAnySeparator) == std::string_view::npos);
}

// Whether a quoted field is open at the end of `line`. The separator is not known yet, so any will do.
bool ends_in_quote(std::string_view line, bool open, std::string_view escaped_quote = "\"\"") {
  bool at_field_start = !open;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (open) {
      if (line.substr(i).starts_with(escaped_quote)) {
        ++i;
      } else {
        open = c != '"';
      }
    } else if (i > 0 && is_blank(line[i - 1]) && line.substr(i).starts_with("# ")) {
      break;
    } else if (c != ' ') {
      open = at_field_start && c == '"';
      at_field_start = c == ',' || c == ';' || c == '\t' || c == '|';
    }
  }
  return open;
}

}  // namespace

bool is_marked_row(std::string_view line) {
  line = trimmed(line);
  return line.size() > 1 && (line[0] == '#' || line[0] == '%') && !is_blank(line[1]) && line[1] != line[0] &&
         line.find_first_of(kAnySeparator) != std::string_view::npos;
}

bool RowReader::next(Row& row) {
  row.after_gap = false;
  while (const std::optional<std::string_view> line = input_.next_line()) {
    const std::string_view text = trimmed(*line);
    const bool literal = is_data_ && is_data_(*line);
    if (!literal && is_empty_row(text)) {
      row.after_gap = true;
    } else if (!literal && (text[0] == '#' || text[0] == '%')) {
      pass_comment(text, input_.line());
    } else if (literal || !is_markup(text)) {
      row.text = *line;
      row.line = input_.line();
      if (!literal && row.text.find('"') != std::string::npos) join_quoted_lines(row);
      return true;
    }
  }
  return false;
}

void RowReader::pass_comment(std::string_view comment, std::uint64_t line) {
  constexpr std::size_t kLongestKept = 500;
  if (comments_.size() < kSampleRows)
    comments_.push_back({std::string(comment.substr(0, kLongestKept)), line});
  if (!is_marked_row(comment) || is_column_name(comment.substr(0, comment.find_first_of(kAnySeparator))))
    return;
  if (doubtful_comments_++ == 0) first_doubtful_line_ = line;
}

std::vector<Row> RowReader::comments_above(std::uint64_t line) const {
  std::vector<Row> above;
  std::ranges::copy_if(comments_, std::back_inserter(above),
                       [&](const Row& comment) { return comment.line < line; });
  std::sort(above.begin(), above.end(), [](const Row& a, const Row& b) { return a.line < b.line; });
  return above;
}

void RowReader::join_quoted_lines(Row& row) {
  for (bool open = ends_in_quote(row.text, false) &&
                   (row.text.find("\\\"") == std::string::npos || ends_in_quote(row.text, false, "\\\""));
       open;) {
    const std::optional<std::string_view> line = input_.next_line();
    if (!line || row.text.size() > kLongestQuote) {
      input_.refuse_at(row.line, "a quote opens here and is not closed{}; close or remove it",
                       line ? " within the limit of " + in_bytes(kLongestQuote) : ", as in a file cut short");
    }
    row.text.append("\n").append(*line);
    open = ends_in_quote(*line, true);
  }
}

RowSample RowReader::sample() {
  RowSample sample;
  for (std::size_t rows = 0, bytes = 0; rows < kSampleRows && bytes < kSampleBytes;) {
    Row row;
    sample.complete = !next(row);
    if (sample.complete) break;
    rows += is_marked_row(row.text) ? 0 : 1;
    bytes += row.text.size();
    sample.rows.push_back(std::move(row));
  }
  return sample;
}

void RowReader::note_doubtful_comments() const {
  if (doubtful_comments_ == 0) return;
  input_.note(fmt::format("skipped {} from {} on; a label that starts with # or % needs quotes",
                          counted(doubtful_comments_, "comment line"),
                          input_.origin().mention(first_doubtful_line_)));
}

}  // namespace tcim
