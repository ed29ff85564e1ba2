#include "io/tables/table.hpp"

namespace tcim {
namespace {

bool is_surely_an_edge(const Row& row, char separator) {
  const Fields fields(row.text, separator);
  return (is_whole_number(fields[0]) && is_whole_number(fields[1])) || is_attribute_list(fields[2]);
}

// Whether the separator occurs outside quotes, and outside a tuple such as "(0,1)".
bool occurs_outside_quotes(std::string_view text, char separator) {
  bool quoted = false;
  bool in_tuple = false;
  for (const char c : text) {
    if (c == separator && !quoted && !in_tuple) return true;
    if (c == '"') quoted = !quoted;
    if (c == '(' || c == ')') in_tuple = c == '(' && separator == ',' && text.starts_with('(');
  }
  return quoted || in_tuple;  // one that never closes is none
}

bool is_split(const Row& row, char separator) {
  if (separator != kBlanks && !occurs_outside_quotes(row.text, separator)) return false;
  const Fields fields(row.text, separator);
  if (separator == '\t' && (fields[0].ends_with(',') || fields[0].ends_with(';'))) return false;  // padding
  if (separator == ',' && fields.written() == 2) {
    const Fields words(row.text, kBlanks);
    if (words[2].find(',') != std::string_view::npos && is_number(words[2])) return false;  // a decimal comma
  }
  return fields.size() >= 2;
}

// The first separator for which most rows pass the test.
std::optional<char> by_majority(std::span<const Row> rows, bool (*test)(const Row&, char)) {
  for (const char separator : kSeparators) {
    const std::size_t passed =
        std::ranges::count_if(rows, [&](const Row& row) { return test(row, separator); });
    if (2 * passed > rows.size()) return separator;
  }
  return std::nullopt;
}

// Text within a field, such as "sent from desk to phone", is no header.
std::optional<char> separator_of_header(std::span<const Row> rows, std::optional<char> usual) {
  for (std::size_t i = 0; i + 1 < rows.size() && i <= kMostTitleRows; ++i) {
    for (const char separator : kSeparators) {
      const Fields header(rows[i].text, separator);
      if (names_both_ends(header) && Fields(rows[i + 1].text, separator).written() >= header.size())
        return separator;
      if (separator == usual && is_split(rows[i], separator)) break;
    }
  }
  return std::nullopt;
}

// Tabs that line columns up, or take turns with spaces, do not each end a field.
bool tabs_are_blanks(std::span<const Row> rows) {
  bool uneven_at_tabs = false;
  const std::size_t width = Fields(rows.back().text, kBlanks).size();
  const std::size_t tab_width = Fields(rows.back().text, '\t').size();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Fields words(rows[i].text, kBlanks);
    const bool is_title = !is_number(words[0]) && rows[i].text.find('\t') == std::string::npos;
    if (i == 0 && (is_title || (words.size() == 2 && words.size() < width))) continue;  // or an `n m` line
    if (words.size() != width) return false;
    const Fields fields(rows[i].text, '\t');
    uneven_at_tabs = uneven_at_tabs || fields.size() != tab_width || fields[0].empty() || fields[1].empty();
  }
  return uneven_at_tabs;
}

}  // namespace

char detect_separator(std::span<const Row> rows) {
  const std::optional<char> usual = by_majority(rows, is_split);
  std::optional<char> separator = separator_of_header(rows, usual);
  if (!separator) separator = by_majority(rows, is_surely_an_edge);
  if (!separator) separator = usual;
  // Too few rows for a majority: the last is the least likely to be a title.
  if (!separator && !rows.empty()) separator = by_majority(rows.last(1), is_split);
  return !separator || (separator == '\t' && tabs_are_blanks(rows)) ? kBlanks : *separator;
}

namespace {

std::optional<std::string> take_quoted_item(std::string_view& text) {
  std::string item;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == text[0]) {
      text.remove_prefix(i + 1);
      return item;
    }
    if (text[i] == '\\' && i + 1 < text.size() && (text[i + 1] == text[0] || text[i + 1] == '\\')) ++i;
    item += text[i];
  }
  return std::nullopt;
}

std::optional<std::string> take_item(std::string_view& text, std::string_view ends) {
  // NumPy 2 prints np.int64(3) and np.str_('ash').
  const bool wrapped = text.starts_with("np.") && text.find('(') < text.find_first_of(ends);
  if (wrapped) text.remove_prefix(text.find('(') + 1);
  std::optional<std::string> item;
  if (text.starts_with('\'') || text.starts_with('"')) {
    item = take_quoted_item(text);
  } else {
    const std::string_view bare = text.substr(0, text.find_first_of(wrapped ? ")" : ends));
    if (bare.empty() || bare.find_first_of("[](){}:'\"") != std::string_view::npos) return std::nullopt;
    item = trimmed(bare);
    text.remove_prefix(bare.size());
  }
  if (wrapped && !text.starts_with(')')) return std::nullopt;
  text.remove_prefix(wrapped ? 1 : 0);
  return item;
}

}  // namespace

std::optional<std::vector<std::string>> parse_printed_list(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with("array([") && text.ends_with(')'))
    text = text.substr(0, text.rfind(']') + 1).substr(std::min(text.find('['), text.rfind(']') + 1));
  if (text.size() < 2 || !is_listed(std::string{text.front(), text.back()}, "[] () {}")) return std::nullopt;
  text = trimmed(text.substr(1, text.size() - 2));
  const std::string_view ends = text.find(',') != std::string_view::npos ? "," : " \t\r\n";
  std::vector<std::string> items;
  while (!text.empty()) {
    std::optional<std::string> item = take_item(text, ends);
    if (!item) return std::nullopt;
    items.push_back(std::move(*item));
    text = trimmed(text);
    if (text.starts_with(',')) text = trimmed(text.substr(1));
  }
  return items;
}

std::vector<Attribute> numeric_attributes(std::string_view list) {
  std::vector<Attribute> attributes;
  std::ptrdiff_t depth = 0;
  while (!list.empty()) {
    const std::string_view start = list;
    if (list[0] != '\'' && list[0] != '"') {
      depth += static_cast<int>(contains("{[(", list.substr(0, 1))) -
               static_cast<int>(contains("}])", list.substr(0, 1)));
      list.remove_prefix(1);
    } else if (!take_quoted_item(list)) {
      break;
    } else if (depth == 1 && list.starts_with(':')) {
      std::string_view value = trimmed(list.substr(1, list.find_first_of(",}") - 1));
      if (value.size() > 2 && value[0] == '\'') value = value.substr(1, value.size() - 2);
      const std::optional<double> number = parse_value(value, '.');
      if (number) attributes.push_back({start.substr(1, start.size() - list.size() - 2), *number});
    }
  }
  return attributes;
}

}  // namespace tcim
