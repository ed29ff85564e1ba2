// An option is a row of a table that is bound to its field. The command line, job files, Python's
// keywords, the JSON's `parameters`, the man page and the checks are all made from these rows.
#pragma once

#include <algorithm>
#include <utility>
#include <variant>

#include "tcim/graph.hpp"
#include "tcim/options.hpp"

namespace tcim {

// How a user writes a value.
enum class Kind {
  Flag,
  YesNo,
  Count,
  Size,
  Number,
  Text,
  Texts,
  Choice,
  Scenarios,
  InputFile,
  OutputFile,
  Folder,
  Nodes,
  Table,
  Groups
};

// A scenario whose rival may still be in a file, which is read once there is a graph.
struct GivenScenario {
  Scenario scenario;
  std::filesystem::path rival_file = {};
};

// A value that is given, and one that is read from its field without a copy. The first alternative means
// none.
using OptionValue = std::variant<std::monostate, bool, std::uint64_t, double, std::string,
                                 std::vector<std::string>, NodeTable, NodeGroups, GivenScenario>;
using ValueView = std::variant<std::monostate, bool, std::uint64_t, double, std::string,
                               const std::vector<std::string>*, const NodeTable*, const NodeGroups*>;

enum Trait : unsigned {
  Required = 1 << 0,
  Positional = 1 << 1,
  ProgramOnly = 1 << 2,
  PythonOnly = 1 << 3,
  InJson = 1 << 4,          // The JSON's `parameters` has it if it is set.
  AlwaysInJson = 1 << 5,    // They have it even at its default value.
  BeyondThePaper = 1 << 6,  // Setting it asks a question that the paper does not cover.
  Inherited = 1 << 7,       // If not given, it comes from the result that holds the seeds; "none" unsets it.
  Once = 1 << 8,    // A second value would drop part of the input, so it is refused. Files are so too.
  AddsUp = 1 << 9,  // Its lists add up if it is given several times.
};

struct Rules {
  struct Range {
    bool (*holds)(double) = nullptr;
    std::string_view wanted = {};  // Completes "give ...".
    bool is_share = false;         // Whether a larger number was probably meant as a percentage.
  };

  struct Relation {
    std::string_view other = {};
    std::string_view error = {};  // Any braces stand for the names of this option and of the other.
  };

  unsigned traits = 0;
  // Stands for the value in the help; by default it follows from the kind.
  std::string_view placeholder = {};
  Range range = {};
  Relation needs = {};
  Relation replaces = {};
  std::vector<std::string> algorithms = {};  // The algorithms that use it; empty means all.
  std::string_view role = {};                // What an error calls a list of nodes.
  std::string_view column = {};              // The option that names a table's column.
  OptionValue (*read_table)(const Graph&, const std::filesystem::path&, const std::string& column) = nullptr;
};

struct Option {
  std::string_view name;  // The name of the field, such as "max_samples".
  Kind kind;
  std::string_view help;
  Rules rules;
  std::function<void(OptionValue)> set;
  std::function<ValueView()> get;
  std::vector<std::string> choices = {};
  ValueView default_value = {};

  // What a front end has given.
  bool is_given = false;
  bool is_none = false;
  std::vector<std::filesystem::path> files = {};  // Each scenario has one, which may be empty.

  bool has(Trait trait) const { return (rules.traits & trait) != 0; }
  bool takes_path() const { return kind >= Kind::InputFile; }
  bool is_table() const { return kind >= Kind::Table; }
  bool names_nodes() const { return kind >= Kind::Nodes; }
  bool is_set() const { return (names_nodes() && !files.empty()) || get() != default_value; }

  // The help with the default value. It may have marks.
  std::string full_help() const;

  void give(OptionValue value);

  // Takes a text as a user wrote it. An error quotes the option and the text as `shown`.
  void give_text(const std::string& text, std::string_view shown);
  bool means_none(std::string_view text) const;

  // Nodes and tables are read once there is a graph. Until then only `files` shows that they are set.
  void give_file(const std::filesystem::path& file);

  // Reads a value strictly. An error quotes the option and its text as `shown`.
  OptionValue parse(const std::string& text, std::string_view shown) const;
};

// A number or a name as a message shows it. It is empty for any other value.
std::string text_of(const ValueView& value);

// Empty entries are kept.
std::vector<std::string> split_at_commas(const std::string& text);

struct OptionTable : std::vector<Option> {
  using vector::vector;

  // Returns null if there is no such option.
  const Option* find(std::string_view name) const;
  Option* find(std::string_view name) { return const_cast<Option*>(std::as_const(*this).find(name)); }

  // Whether the chosen algorithm uses the option.
  bool is_used(const Option& option) const;

  // The first option that is set and goes beyond the paper's question, or null.
  const Option* beyond_the_paper() const;

  // Refuses values out of range, and options that do not go together.
  void check() const;
};

// These make a row of the table from a field, whose type must suit the kind.
namespace row {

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

}  // namespace row
}  // namespace tcim
