#include "graph/read_options.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "base/numbers.hpp"
#include "base/option_words.hpp"
#include "base/text.hpp"

namespace tcim {
namespace {

// In the order of ProbabilityRule::Name.
constexpr std::array<std::string_view, 5> kRuleNames{"auto", "weighted-cascade", "column", "normalized",
                                                     "trivalency"};

void check_columns(const std::vector<std::string>& columns) {
  if (columns.size() == 1 || columns.size() > 3) {
    refuse("<<columns>> takes SOURCE,TARGET or SOURCE,TARGET,VALUE, not {}",
           counted(columns.size(), "column"));
  }
  for (const std::string& column : columns) {
    if (column.empty()) refuse("<<columns>> has an empty entry; give each column a name or a number from 1");
    if (std::ranges::count(columns, column) > 1) refuse("<<columns>> names '{}' twice", column);
  }
}

}  // namespace

ProbabilityRule ProbabilityRule::parse(std::string_view text) {
  const auto* const named = std::ranges::find(kRuleNames, text);
  if (named != kRuleNames.end()) return {static_cast<Name>(named - kRuleNames.begin())};
  const std::optional<double> number = parse_real(text);
  if (!number || *number < 0 || *number > 1) {
    refuse("<<probability>> must be {}, or a number in [0, 1], not '{}'", fmt::join(kRuleNames, ", "), text);
  }
  return {Constant, *number};
}

std::string ProbabilityRule::text() const {
  return name == Constant ? fmt::format("{}", constant) : std::string(kRuleNames[name]);
}

ReadOptions checked_options(ReadOptions options) {
  options.probability = lower_case(options.probability);
  options.format = lower_case(options.format);
  ProbabilityRule::parse(options.probability);
  if (std::ranges::find(kFormatNames, options.format) == kFormatNames.end()) {
    refuse("<<format>> must be one of {}, not '{}'", fmt::join(kFormatNames, ", "), options.format);
  }
  if (options.labels != "names" && options.labels != "ids")
    refuse("<<labels>> must be names or ids, not '{}'", options.labels);
  if (const std::string name = lower_case(options.encoding); name == "utf-8" || name == "utf8")
    options.encoding.clear();
  check_columns(options.columns);
  return options;
}

}  // namespace tcim
