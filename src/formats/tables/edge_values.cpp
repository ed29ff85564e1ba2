#include "formats/tables/edge_values.hpp"

#include "base/numbers.hpp"
#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

bool may_group_thousands(std::string_view field, std::size_t mark) {
  return mark >= 1 && mark <= 3 && field.size() == mark + 4 && field[0] != '0' && is_digit(field[0]) &&
         std::all_of(field.begin() + mark + 1, field.end(), is_digit);
}

std::optional<Attribute> parse_attribute(std::string_view entry) {
  const std::size_t colon = entry.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::string_view name = trimmed(entry.substr(0, colon));
  std::string_view number = trimmed(entry.substr(colon + 1));
  if (number.starts_with("np.") && number.ends_with(')')) {  // NumPy 2 prints np.float64(0.5)
    number.remove_suffix(1);
    number.remove_prefix(number.find('(') + 1);
  }
  if (number.size() > 2 && number.front() == '\'' && number.back() == '\'') {
    number = number.substr(1, number.size() - 2);
  }
  const std::optional<double> value = parse_real(number);
  if (!value || name.size() < 3) return std::nullopt;
  return Attribute{name.substr(1, name.size() - 2), *value};
}

}  // namespace

std::optional<double> parse_value(std::string_view field, char decimal_mark) {
  const bool percent = field.ends_with('%');
  if (percent) field = trimmed(field.substr(0, field.size() - 1));
  std::optional<double> value = parse_real(field, decimal_mark);
  const char other_mark = decimal_mark == '.' ? ',' : '.';
  if (!value && !may_group_thousands(field, field.find(other_mark))) value = parse_real(field, other_mark);
  return value && percent ? *value / 100 : value;
}

std::optional<char> decimal_mark_of(std::string_view field) {
  const std::size_t mark = field.find_first_of(".,");
  if (mark == std::string_view::npos || may_group_thousands(field, mark) || !is_number(field))
    return std::nullopt;
  return field[mark];
}

bool is_number(std::string_view field) { return parse_value(field, '.') || parse_value(field, ','); }

bool is_missing(std::string_view field) {
  return field.empty() ||
         (field.size() <= 4 && is_listed(lower_case(field), "na n/a #n/a nan null none - ?"));
}

bool is_matrix_cell(std::string_view field) {
  return is_number(field) || is_missing(field) || is_listed(lower_case(field), "true false");
}

bool is_arrow(std::string_view field) { return is_listed(field, "-> --> <- <-- -- - => > < \u2192 \u2190"); }

std::vector<Attribute> numeric_attributes(std::string_view list) {
  std::vector<Attribute> attributes;
  std::size_t start = 1;
  std::ptrdiff_t depth = 0;
  char quote = 0;
  for (std::size_t i = 1; i < list.size(); ++i) {
    const char c = list[i];
    if (quote != 0) {
      if (c == '\\') ++i;
      if (c == quote) quote = 0;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else if (depth == 0 && (c == ',' || c == '}')) {
      if (const auto attribute = parse_attribute(list.substr(start, i - start)))
        attributes.push_back(*attribute);
      start = i + 1;
    } else {
      depth += static_cast<int>(c == '{' || c == '[' || c == '(') -
               static_cast<int>(c == '}' || c == ']' || c == ')');
    }
  }
  return attributes;
}

}  // namespace tcim
