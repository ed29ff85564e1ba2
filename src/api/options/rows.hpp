// Makes a row of the table of options from a field. The field's type must suit the kind.
#pragma once

#include <algorithm>

#include "api/options/option.hpp"

namespace tcim::row {

template <class T>
ValueView view_of(const T& field) {
  return field;
}
inline ValueView view_of(const std::string& text) { return text.empty() ? ValueView() : text; }
inline ValueView view_of(const std::filesystem::path& path) { return view_of(path.string()); }
inline ValueView view_of(const std::vector<std::string>& list) { return list.empty() ? ValueView() : &list; }

template <class T>
ValueView view_of(const std::optional<T>& field) {
  if (!field) return {};
  if constexpr (std::is_class_v<T>) {
    return &*field;
  } else {
    return *field;
  }
}

// `Given` is the alternative of OptionValue that the field takes.
template <Kind kKind, class Given>
struct Maker {
  template <class Field>
  Option operator()(std::string_view name, Field& field, std::string_view help, Rules rules = {}) const {
    const auto set = [&field](OptionValue value) {
      field = value.index() == 0 ? Field() : Field(std::get<Given>(std::move(value)));
    };
    return {name, kKind, help, std::move(rules), set, [&field] { return view_of(field); }};
  }
};

inline constexpr Maker<Kind::Flag, bool> flag;
inline constexpr Maker<Kind::Count, std::uint64_t> count;
inline constexpr Maker<Kind::Size, std::uint64_t> size;
inline constexpr Maker<Kind::Number, double> number;
inline constexpr Maker<Kind::Text, std::string> text;
inline constexpr Maker<Kind::Texts, std::vector<std::string>> texts;
inline constexpr Maker<Kind::InputFile, std::string> input_file;
inline constexpr Maker<Kind::OutputFile, std::string> output_file;
inline constexpr Maker<Kind::Folder, std::string> folder;
inline constexpr Maker<Kind::Nodes, std::vector<std::string>> nodes;
inline constexpr Maker<Kind::Table, NodeTable> table;
inline constexpr Maker<Kind::Groups, NodeGroups> groups;

inline Option with_choices(Option option, Kind kind, std::vector<std::string> choices) {
  option.kind = kind;
  option.choices = std::move(choices);
  return option;
}

// The `names` are in the order of the enumeration. The field may be an optional one.
template <class Enum, class Field>
Option choice(std::string_view name, Field& field, std::vector<std::string> names, std::string_view help,
              Rules rules = {}) {
  const auto set = [&field, names](const OptionValue& value) {
    field = static_cast<Enum>(std::ranges::find(names, std::get<std::string>(value)) - names.begin());
  };
  const auto get = [&field, names] {
    const std::optional<Enum> value = field;
    return value ? ValueView(names.at(static_cast<std::size_t>(*value))) : ValueView();
  };
  return {name, Kind::Choice, help, std::move(rules), set, get, std::move(names)};
}

}  // namespace tcim::row
