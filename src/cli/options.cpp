#include "cli/options.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace tcim {

std::string_view without_dashes(std::string_view name) {
  return name.substr(std::min(name.find_first_not_of('-'), name.size()));
}

std::string as_flag(std::string_view option, std::string_view value) {
  if (option == "directed") return value == "false" ? "--undirected" : "--directed";
  if (option == "reverse") return "--reverse";
  if (value == "true" || value == "false") value = value == "true" ? "yes" : "no";
  std::string flag = (option.size() == 1 ? "-" : "--") + std::string(option);
  std::replace(flag.begin(), flag.end(), '_', '-');
  return value.empty() ? flag : fmt::format("{} {}", flag, value);
}

std::uint64_t parse_count(const std::string& option, const std::string& text) {
  if (const auto whole = parse_whole(text)) return *whole;
  // Such as 1e6.
  const auto real = parse_real(text);
  if (!real || *real < 0 || *real > 0x1p53 || *real != std::floor(*real)) {
    refuse("{} '{}' is not a count; give a whole number that is not negative", option, text);
  }
  return static_cast<std::uint64_t>(*real);
}

double parse_number(const std::string& option, const std::string& text) {
  const auto real = parse_real(text);
  if (!real) refuse("{} '{}' is not a number; give one such as 0.5", option, text);
  return *real;
}

std::uint64_t parse_size(const std::string& option, const std::string& text) {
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
  if (bytes < 0 || bytes > 0x1p62) refuse("{} '{}' is not a size; give one such as 512M or 8G", option, text);
  return static_cast<std::uint64_t>(bytes);
}

Option flag_option(const std::string& name, bool& target, const std::string& help) {
  return {name, "", help, [&target](const std::string&) { target = true; }, Option::Role::Flag};
}

Option choice_option(const std::string& name, const std::string& choices,
                     const std::function<void(const std::string&)>& take, const std::string& help) {
  return {name, choices, help, [=](const std::string& text) {
            const std::string choice = lower_case(text);
            if (choice.find('|') != std::string::npos ||
                ('|' + choices + '|').find('|' + choice + '|') == std::string::npos) {
              refuse("{} '{}' is unknown; give one of {}", name, text, choices);
            }
            take(choice);
          }};
}

Option path_option(const std::string& name, Option::Role role, std::filesystem::path& target,
                   const std::string& help) {
  const auto take = [name, &target](const std::string& text) {
    if (text.empty()) refuse("{} is empty; give a path", name);
    target = text;
  };
  return {name, role == Option::Role::OutputFolder ? "DIR" : "FILE", help, take, role};
}

}  // namespace tcim
