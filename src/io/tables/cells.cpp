#include "io/tables/cells.hpp"

#include <charconv>
#include <cmath>
#include <cstring>
#include <set>

#include "io/bytes/byte_stream.hpp"

namespace tcim {

bool is_attribute_list(std::string_view field) {
  return field.ends_with('}') && (field == "{}" || field.starts_with("{'") || field.starts_with("{\""));
}

std::string_view name_of_separator(char separator) {
  constexpr std::array<std::string_view, kSeparators.size()> kNames{"Ctrl-A", "tabs", "semicolons",
                                                                    "commas", "bars", "spaces"};
  return kNames[std::ranges::find(kSeparators, separator) - kSeparators.begin()];
}

bool Fields::ends_field(std::size_t place) const {
  return place == row_.size() || row_[place] == separator_ || (separator_ == kBlanks && row_[place] == '\t');
}

bool Fields::starts_comment(std::size_t place) const {
  return place < row_.size() && row_[place] == '#' && place > 0 && is_blank(row_[place - 1]) &&
         (place + 1 == row_.size() || is_blank(row_[place + 1]));
}

std::size_t Fields::skip_padding(std::size_t place) const {
  while (place < row_.size() && is_blank(row_[place]) && (separator_ != '\t' || row_[place] != '\t')) ++place;
  return place;
}

// A quote that does not close at the field's end, as in `"Big" Jim`, is part of the text.
// A quote within follows the `escape`, which is a quote by RFC 4180, and a backslash in Spark.
bool Fields::take_quoted(std::size_t& place, char escape) {
  if (place == row_.size() || row_[place] != '"') return false;
  const auto step_at = [&](std::size_t i) {
    return row_[i] == escape && i + 1 < row_.size() && (row_[i + 1] == '"' || row_[i + 1] == escape) ? 2 : 1;
  };
  std::size_t close = place + 1;
  while (close < row_.size() && (row_[close] != '"' || step_at(close) == 2)) close += step_at(close);
  if (close == row_.size()) return false;
  const std::size_t end = separator_ == kBlanks ? close + 1 : skip_padding(close + 1);
  if (!ends_field(end) && !starts_comment(end)) return false;

  unquoted_.reserve(row_.size());
  const std::size_t start = unquoted_.size();
  for (std::size_t i = place + 1; i < close; i += step_at(i)) unquoted_.push_back(row_[i + step_at(i) - 1]);
  fields_.emplace_back(unquoted_.data() + start, unquoted_.size() - start);
  place = end;
  return true;
}

void Fields::take_plain(std::size_t& place) {
  const std::size_t start = place;
  if (fields_.size() == 2 && row_.substr(start).starts_with('{')) {
    const std::string_view list = row_.substr(start, row_.substr(start).rfind('}') + 1);
    if (is_attribute_list(list)) place += list.size();
  }
  while (!ends_field(place) && (row_[place] != '#' || !starts_comment(place))) ++place;
  fields_.push_back(trimmed(row_.substr(start, place - start)));
}

[[gnu::flatten]] void Fields::split(std::string_view row, char separator) {
  row_ = row;
  separator_ = separator;
  fields_.clear();
  unquoted_.clear();
  rest_ = {};
  for (std::size_t place = 0;; ++place) {
    if (fields_.size() > kMostFields) {
      rest_ = row.substr(place);
      break;
    }
    place = skip_padding(place);
    if (separator == kBlanks && (place == row.size() || starts_comment(place))) break;
    if (!take_quoted(place, '"') && !take_quoted(place, '\\')) take_plain(place);
    if (place == row.size() || starts_comment(place)) break;
  }
  size_ = fields_.size();
  while (size_ > 0 && fields_[size_ - 1].empty()) --size_;
}

namespace {

bool may_group_thousands(std::string_view field, std::size_t mark) {
  return mark >= 1 && mark <= 3 && field.size() == mark + 4 && field[0] != '0' && is_digit(field[0]) &&
         std::all_of(field.begin() + mark + 1, field.end(), is_digit);
}

constexpr std::string_view kCurrencies =
    "US$ R$ C$ A$ $ \u20AC \u00A3 \u00A5 \u20B9 \u20A9 \u20BD \u20BA \u20AA USD EUR GBP JPY CHF CNY INR CAD "
    "AUD SEK NOK DKK PLN kr. kr z\u0142";

// Without a currency, and without the spaces or apostrophes between thousands.
std::string bare_amount(std::string_view field) {
  const bool negative = field.starts_with('-');
  field = trimmed(field.substr(negative ? 1 : 0));
  const bool is_plain = !field.empty() && is_digit(field.front()) && is_digit(field.back());
  for (std::string_view rest = is_plain ? "" : kCurrencies, sign; !(sign = take_word(rest)).empty();) {
    if (!field.starts_with(sign) && !field.ends_with(sign)) continue;
    field = trimmed(field.substr(field.starts_with(sign) ? sign.size() : 0, field.size() - sign.size()));
    break;
  }
  std::string bare = negative ? "-" : "";
  while (!field.empty()) {
    for (const std::string_view gap : {" ", "'", "\u00A0", "\u202F", "\u2019"}) {
      const std::string_view after = field.substr(std::min(gap.size(), field.size()));
      const bool parts_thousands = field.starts_with(gap) && !bare.empty() && is_digit(bare.back()) &&
                                   std::min(after.find_first_not_of("0123456789"), after.size()) == 3;
      if (parts_thousands) field = after;
    }
    bare += field.front();
    field.remove_prefix(1);
  }
  return bare;
}

std::optional<char> mark_shown_by(std::string_view bare) {
  const std::size_t first = bare.find_first_of(".,");
  const std::size_t last = bare.find_last_of(".,");
  if (first == last) return decimal_mark_of(bare);
  return bare[first] != bare[last] ? bare[last] : bare[last] == ',' ? '.' : ',';
}

}  // namespace

std::optional<double> parse_value(std::string_view field, char decimal_mark) {
  if (field.ends_with(')') && lower_case(field.substr(0, 3)) == "np.")
    field = field.substr(0, field.size() - 1).substr(field.find('(') + 1);
  if (double hexadecimal = 0; field.starts_with("0x") && contains(field, "p")) {
    const auto [end, error] = std::from_chars(&field[2], field.end(), hexadecimal, std::chars_format::hex);
    if (end == field.end() && error == std::errc()) return hexadecimal;
  }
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
  return field.empty() || is_missing_marker(field) ||
         (field.size() <= 4 && is_listed(lower_case(field), "na n/a nan null none - ?"));
}

bool is_missing_marker(std::string_view field) {
  static constexpr std::array<std::string_view, 19> kMarkers{
      "NA",  "N/A",  "n/a", "<NA>", "#NA", "#N/A",   "#N/A N/A", "NULL",    "null",    "None",
      "NaN", "-NaN", "nan", "-nan", "\\N", "1.#IND", "-1.#IND",  "1.#QNAN", "-1.#QNAN"};
  // Every label is asked, and most fail by their first byte.
  return !field.empty() && std::strchr("Nn<#-\\1", field[0]) != nullptr &&
         std::ranges::count(kMarkers, field) > 0;
}

bool has_lost_digits(std::string_view label) {
  const std::size_t mark = is_digit(label[0]) ? label.find_first_of(".,+") : std::string_view::npos;
  if (mark == std::string_view::npos) return false;
  const double number = parse_real(label, label[mark] == ',' ? ',' : '.').value_or(0);
  return number >= 0x1p53 ||
         (number >= 1e11 && static_cast<double>(label.find_first_of("eE")) <= std::log10(number) + 1);
}

bool is_id(std::string_view field) {
  return is_whole_number(field.substr(field.starts_with('-') ? 1 : 0)) || whole_from_decimal(field);
}

bool is_date(std::string_view field) {
  std::string shape(field.substr(0, std::min<std::size_t>(field.find_first_of(" T"), 11)));
  std::ranges::replace_if(shape, is_digit, '9');
  return is_listed(
      shape, "9999-99-99 9999/99/99 99.99.9999 99/99/9999 9/99/9999 99/9/9999 9/9/9999 99:99:99 9:99:99");
}

bool is_unix_time(std::string_view field) {
  const double time = parse_real(field).value_or(0);
  return (time >= 8e8 && time < 2.2e9) || (time >= 8e11 && time < 2.2e12);
}

std::optional<bool> truth_of(std::string_view field) {
  const std::string word = lower_case(field.substr(0, 6));
  if (is_listed(word, "1 1.0 1,0 true yes")) return true;
  return is_listed(word, "0 0.0 0,0 false no") ? std::optional(false) : std::nullopt;
}

std::optional<bool> is_directed_type(std::string_view type) {
  if (plain_name(type) == "directed") return true;
  return is_listed(plain_name(type), "undirected mutual") ? std::optional(false) : std::nullopt;
}

bool is_matrix_cell(std::string_view field) {
  return is_number(field) || is_missing(field) || is_listed(lower_case(field), "true false");
}

std::optional<char> decimal_mark_of_amount(std::string_view field) {
  return parse_amount(field, '.') ? mark_shown_by(bare_amount(field)) : std::nullopt;
}

std::optional<double> parse_amount(std::string_view field, char decimal_mark) {
  std::string bare = bare_amount(field);
  decimal_mark = mark_shown_by(bare).value_or(decimal_mark);
  const char thousands = decimal_mark == '.' ? ',' : '.';
  for (std::size_t place = 0; (place = bare.find(thousands)) != std::string::npos; bare.erase(place, 1)) {
    const std::size_t end = std::min(bare.find_first_not_of("0123456789", place + 1), bare.size());
    if (place == 0 || end != place + 4 || bare.find(decimal_mark) < place) return std::nullopt;
  }
  return parse_value(bare, decimal_mark);
}

}  // namespace tcim
