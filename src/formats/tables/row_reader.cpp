#include "formats/tables/row_reader.hpp"

#include "formats/bytes/limits.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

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
         (text.starts_with("```") && text.find_first_of(" \t,;|") == std::string_view::npos);
}

// Whether a quoted field is open at the end of `line`. The separator is not known yet, so any will do.
bool ends_in_quote(std::string_view line, bool open) {
  bool at_field_start = !open;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (open) {
      if (line.substr(i).starts_with("\"\"")) {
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

bool RowReader::next(Row& row) {
  row.after_gap = false;
  while (const std::optional<std::string_view> line = input_.next_line()) {
    const std::string_view text = trimmed(*line);
    const bool literal = is_data_ && is_data_(*line);
    if (!literal && is_empty_row(text)) {
      row.after_gap = true;
    } else if (!literal && (text[0] == '#' || text[0] == '%')) {
      pass_comment(text);
    } else if (literal || !is_markup(text)) {
      any_row_ = true;
      row.text = *line;
      row.line = input_.line();
      if (!literal && row.text.find('"') != std::string::npos) join_quoted_lines(row);
      return true;
    }
  }
  return false;
}

void RowReader::pass_comment(std::string_view comment) {
  if (!any_row_ && opening_comment_.empty()) opening_comment_ = comment.substr(0, 100);
  const bool like_label = comment.size() > 1 && !is_blank(comment[1]) && comment[1] != comment[0] &&
                          comment.find_first_of(" \t,;") != std::string_view::npos;
  if (like_label && doubtful_comments_++ == 0) first_doubtful_line_ = input_.line();
}

void RowReader::join_quoted_lines(Row& row) {
  for (bool open = ends_in_quote(row.text, false); open;) {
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
  for (std::size_t bytes = 0; sample.rows.size() < kSampleRows && bytes < kSampleBytes;) {
    Row row;
    sample.complete = !next(row);
    if (sample.complete) break;
    bytes += row.text.size();
    sample.rows.push_back(std::move(row));
  }
  return sample;
}

void RowReader::note_doubtful_comments() const {
  if (doubtful_comments_ == 0) return;
  input_.origin().callbacks.note(
      fmt::format("{}: skipped {} from line {} on; a label that starts with # or % needs quotes",
                  input_.name(), counted(doubtful_comments_, "comment line"), first_doubtful_line_));
}

}  // namespace tcim
