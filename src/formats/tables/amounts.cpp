#include "formats/tables/amounts.hpp"

#include <string>

#include "formats/bytes/words.hpp"
#include "formats/tables/edge_values.hpp"

namespace tcim {
namespace {

constexpr std::string_view kCurrencies =
    "US$ R$ C$ A$ $ \u20AC \u00A3 \u00A5 \u20B9 \u20A9 \u20BD \u20BA \u20AA USD EUR GBP JPY CHF CNY INR CAD "
    "AUD SEK NOK DKK PLN kr. kr z\u0142";

// Without a currency, and without the spaces or apostrophes between thousands.
std::string bare_amount(std::string_view field) {
  // Accountants put a debt in brackets.
  const bool bracketed = field.size() > 2 && field.starts_with('(') && field.ends_with(')');
  const bool negative = bracketed || field.starts_with('-');
  field = trimmed(field.substr(negative ? 1 : 0, field.size() - (bracketed ? 2 : 0)));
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
