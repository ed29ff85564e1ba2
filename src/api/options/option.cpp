#include "api/options/option.hpp"

#include <cctype>
#include <sstream>

#include "api/options/scenarios.hpp"
#include "api/options/table.hpp"

namespace tcim {
namespace {

void check_range(const Option& option) {
  const ValueView value = option.get();
  const auto* const count = std::get_if<std::uint64_t>(&value);
  const auto* const number = std::get_if<double>(&value);
  const Rules::Range range = option.rules.range;
  if (range.holds == nullptr || (count == nullptr && number == nullptr)) return;
  const double given = count != nullptr ? static_cast<double>(*count) : *number;
  if (range.holds(given)) return;
  const bool is_percentage = range.is_share && given >= 1 && given < 100;
  refuse("<<{}={}>> is out of range; give {}{}", option.name, text_of(value), range.wanted,
         is_percentage ? fmt::format("; {:g}% is {:g}", given, given / 100) : "");
}

bool is_asked_for(const Option* option) {
  return option != nullptr && (option->is_given || option->is_set());
}

}  // namespace

std::string text_of(const ValueView& value) {
  if (const auto* const count = std::get_if<std::uint64_t>(&value)) return std::to_string(*count);
  if (const auto* const number = std::get_if<double>(&value)) return fmt::format("{}", *number);
  const auto* const text = std::get_if<std::string>(&value);
  return text != nullptr ? *text : "";
}

std::string Option::full_help() const {
  if (has(Required)) return fmt::format("{} (required)", help);
  const std::string usual = text_of(default_value);
  return usual.empty() ? std::string(help) : fmt::format("{} (default {})", help, usual);
}

void Option::give(OptionValue value) {
  is_given = true;
  if (const auto* const given = std::get_if<GivenScenario>(&value)) files.push_back(given->rival_file);
  set(std::move(value));
}

bool Option::means_none(std::string_view text) const {
  if (kind == Kind::Flag) return text == "none" || text == "no" || text == "false" || text == "0";
  // For two options, "none" is a value of its own.
  return has(Inherited) && text == "none" && name != "lengths" && name != "missing";
}

void Option::give_text(const std::string& text, std::string_view shown) {
  if (means_none(text)) {
    is_none = true;
    return;
  }
  OptionValue value = parse(text, shown);
  takes_path() ? give_file(text) : give(std::move(value));
}

void Option::give_file(const std::filesystem::path& file) {
  files.push_back(file);
  is_given = true;
  if (!names_nodes()) set(file.string());
}

const Option* OptionTable::find(std::string_view name) const {
  const auto found = std::ranges::find(*this, name, &Option::name);
  return found == end() ? nullptr : &*found;
}

bool OptionTable::is_used(const Option& option) const {
  const std::vector<std::string>& algorithms = option.rules.algorithms;
  return algorithms.empty() || std::ranges::count(algorithms, text_of(find("algorithm")->get())) > 0;
}

const Option* OptionTable::beyond_the_paper() const {
  const auto found = std::ranges::find_if(
      *this, [](const Option& option) { return option.has(BeyondThePaper) && option.is_set(); });
  return found == end() ? nullptr : &*found;
}

void OptionTable::check() const {
  std::ranges::for_each(*this, check_range);
  for (const Option& option : *this) {
    if (is_asked_for(&option) && is_asked_for(find(option.rules.replaces.other)))
      refuse(fmt::runtime(option.rules.replaces.error), option.name, option.rules.replaces.other);
  }
  for (const Option& option : *this) {
    if (!is_asked_for(&option)) continue;
    const Rules& rules = option.rules;
    if (!is_used(option)) {
      refuse("<<{}>> does not apply to <<algorithm={}>>, only to {}; leave it out", option.name,
             text_of(find("algorithm")->get()), fmt::join(rules.algorithms, ", "));
    }
    if (!rules.needs.other.empty() && !is_asked_for(find(rules.needs.other))) refuse("{}", rules.needs.error);
  }
}

namespace {

// Values are parsed here and not by CLI11, which reads 010 as 8, wraps -1 around and lets nan through.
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

}  // namespace

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> names;
  std::istringstream stream(text + ',');
  for (std::string one; std::getline(stream, one, ',');) names.push_back(one);
  return names;
}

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
    case Kind::Scenarios:
      return parse_scenario(text, shown);
    default:
      if (takes_path() && text.empty()) refuse("{} is empty; give a path", shown);
      return text;
  }
}

namespace {

std::string in_cpp(std::string_view option, std::string_view value) {
  return fmt::format("`{}{}{}`", option, value.empty() ? "" : " = ", value);
}

}  // namespace

std::string spell_options(std::string_view message, const Spelling& spelling) {
  std::string spelled;
  for (std::size_t open = 0; (open = message.find("<<")) != std::string_view::npos;) {
    const std::size_t close = message.find(">>", open);
    if (close == std::string_view::npos) break;
    const std::string_view mark = message.substr(open + 2, close - open - 2);
    const std::string_view option = mark.substr(0, mark.find('='));
    const std::string_view value = mark.substr(std::min(option.size() + 1, mark.size()));
    // Messages quote labels and file names, in which nothing but an option's name may pass for a mark.
    const bool is_mark = all_options().find(option) != nullptr;
    spelled += message.substr(0, is_mark ? open : open + 1);
    if (is_mark) spelled += spelling ? spelling(option, value) : in_cpp(option, value);
    message.remove_prefix(is_mark ? close + 2 : open + 1);
  }
  return escaped(spelled.append(message));
}

std::string as_mark(std::string_view option, std::string_view value) {
  return fmt::format("<<{}{}{}>>", option, value.empty() ? "" : "=", value);
}

Error::Error(const std::string& message)
    : std::runtime_error(spell_options(message, {})), unspelled_(message) {}

std::string Error::spelled(const Spelling& spelling) const {
  return spell_options(unspelled_.what(), spelling);
}

}  // namespace tcim
