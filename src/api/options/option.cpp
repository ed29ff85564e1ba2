#include "api/options/option.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.hpp"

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
      refuse("{}", option.rules.replaces.error);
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

}  // namespace tcim
