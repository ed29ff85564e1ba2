// Values are parsed here and not by CLI11, which reads 010 as 8, wraps -1 around and lets nan through.
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <sstream>

#include "api/options/option.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"

namespace tcim {
namespace {

std::uint64_t parse_count(const std::string& text, std::string_view shown) {
  if (const auto whole = parse_whole(text)) return *whole;
  // Such as 1e6.
  const auto real = parse_real(text);
  if (!real || *real < 0 || *real > 0x1p53 || *real != std::floor(*real)) {
    refuse("{} is not a count; give a whole number that is not negative", shown);
  }
  return static_cast<std::uint64_t>(*real);
}

double parse_number(const std::string& text, std::string_view shown) {
  const auto real = parse_real(text);
  if (!real) refuse("{} is not a number; give one such as 0.5", shown);
  return *real;
}

std::uint64_t parse_size(const std::string& text, std::string_view shown) {
  std::string number;
  for (const unsigned char character : text) {
    if (character != ' ') number += static_cast<char>(std::toupper(character));
  }
  for (const char suffix : {'B', 'I'}) {
    if (number.ends_with(suffix)) number.pop_back();
  }
  const std::size_t unit = number.empty() ? std::string::npos : std::string_view("KMGTP").find(number.back());
  if (unit != std::string::npos) number.pop_back();
  const double bytes = std::ldexp(parse_real(number).value_or(-1), 10 * static_cast<int>(unit + 1));
  if (bytes < 0 || bytes > 0x1p62) refuse("{} is not a size; give one such as 512M or 8G", shown);
  return static_cast<std::uint64_t>(bytes);
}

std::string parse_choice(const std::string& text, std::string_view shown,
                         const std::vector<std::string>& choices) {
  if (std::ranges::count(choices, lower_case(text)) == 0)
    refuse("{} is not one of '{}'; give one of those", shown, fmt::join(choices, "', '"));
  return lower_case(text);
}

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> names;
  std::istringstream stream(text + ',');
  for (std::string one; std::getline(stream, one, ',');) names.push_back(one);
  return names;
}

}  // namespace

OptionValue Option::parse(const std::string& text, std::string_view shown) const {
  switch (kind) {
    case Kind::Flag:
      if (text != "true" && text != "yes" && text != "1") refuse("{} is neither yes nor no; give one", shown);
      return true;
    case Kind::YesNo:
      return parse_choice(text, shown, choices) == "auto" ? OptionValue()
                                                          : OptionValue(lower_case(text) == "yes");
    case Kind::Count:
      return parse_count(text, shown);
    case Kind::Size:
      return parse_size(text, shown);
    case Kind::Number:
      return parse_number(text, shown);
    case Kind::Texts:
      return split_at_commas(text);
    case Kind::Choice:
      return parse_choice(text, shown, choices);
    default:
      if (takes_path() && text.empty()) refuse("{} is empty; give a path", shown);
      return text;
  }
}

}  // namespace tcim
