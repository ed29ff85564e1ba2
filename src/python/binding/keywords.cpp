#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "python/binding/binding.hpp"
#include "session.hpp"

namespace tcim::python {
namespace {

// Text is parsed as the program parses it. A table comes as a pair of lists.
OptionValue value_of(const Option& option, nb::handle given) {
  if (nb::isinstance<nb::str>(given)) {
    const auto text = nb::cast<std::string>(given);
    return option.parse(text, std::string(option.name) + "='" + text + "'");
  }
  if (nb::isinstance<nb::bool_>(given)) return nb::cast<bool>(given);
  if (nb::isinstance<nb::int_>(given)) return nb::cast<std::uint64_t>(given);
  if (nb::isinstance<nb::float_>(given)) return nb::cast<double>(given);
  if (!option.is_table()) return nb::cast<std::vector<std::string>>(given);
  if (option.kind == Kind::Groups) {
    auto [labels, names] = nb::cast<std::pair<std::vector<std::string>, std::vector<std::string>>>(given);
    return NodeGroups{std::move(labels), std::move(names)};
  }
  auto [labels, numbers] = nb::cast<std::pair<std::vector<std::string>, std::vector<double>>>(given);
  return NodeTable{std::move(labels), std::move(numbers)};
}

}  // namespace

std::map<std::string, std::string> option_kinds() {
  constexpr std::array kNames{"flag",      "flag", "count", "size", "number", "text",  "texts", "text",
                              "scenarios", "path", "path",  "path", "nodes",  "table", "groups"};
  static_assert(kNames.size() == static_cast<std::size_t>(Kind::Groups) + 1);
  std::map<std::string, std::string> kinds;
  for (const Option& option : all_options())
    kinds.emplace(option.name, kNames[static_cast<std::size_t>(option.kind)]);
  return kinds;
}

std::vector<std::pair<std::string, std::string>> option_help(const std::string& command) {
  std::vector<std::pair<std::string, std::string>> help;
  for (const Option& option : Command(command, FrontEnd::Python).options)
    help.emplace_back(option.name, spell_options(option.full_help(), as_keyword));
  return help;
}

void give_keywords(OptionTable& options, const nb::dict& given) {
  for (Option& option : options) {
    const std::string name(option.name);
    if (!given.contains(name.c_str()) || given[name.c_str()].is_none()) continue;
    const nb::object value = given[name.c_str()];
    option.is_none = nb::isinstance<nb::str>(value) && option.means_none(nb::cast<std::string>(value));
    if (option.is_none) continue;
    if (option.kind == Kind::Scenarios) {
      for (const nb::handle scenario : value) option.give(value_of(option, scenario));
      continue;
    }
    nb::hasattr(value, "__fspath__") ? option.give_file(nb::cast<std::filesystem::path>(value))
                                     : option.give(value_of(option, value));
  }
}

Arguments arguments_from(std::string_view command, const nb::dict& given) {
  Arguments arguments;
  OptionTable options = options_of(command, arguments);
  give_keywords(options, given);
  return arguments;
}

}  // namespace tcim::python
