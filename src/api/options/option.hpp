// An option is a row of options/table.cpp that is bound to its field. The command line, job files, Python's
// keywords, the JSON's `parameters`, the man page and the checks are all made from these rows.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "tcim/graph.hpp"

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
  InputFile,
  OutputFile,
  Folder,
  Nodes,
  Table,
  Groups
};

// A value that is given, and one that is read from its field without a copy. The first alternative means
// none.
using OptionValue = std::variant<std::monostate, bool, std::uint64_t, double, std::string,
                                 std::vector<std::string>, NodeTable, NodeGroups>;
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
  Inherited =
      1 << 7,       // Unless it is given, it is taken from the result that holds the seeds; "none" unsets it.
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
    std::string_view error = {};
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
  std::vector<std::filesystem::path> files = {};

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

}  // namespace tcim
