#include "cli/shared_options.hpp"

#include <fmt/ranges.h>
#include <unistd.h>

#include <sstream>

#include "base/option_words.hpp"
#include "base/text.hpp"

namespace tcim {
namespace {

void check_readable(const Context& context, const std::filesystem::path& file, std::string_view remedy,
                    std::string_view wanted) {
  if (file.empty() || file == "-") return;
  on_rank_zero(context, [&] {
    if (access(file.c_str(), R_OK) != 0)
      refuse("cannot read {}: {}; {}", file.string(), system_reason(), remedy);
    if (std::error_code ignored; std::filesystem::is_directory(file, ignored))
      refuse("{} is a folder; name {}", file.string(), wanted);
    return "";
  });
}

}  // namespace

std::vector<Option> GraphInput::around(std::vector<Option> own) {
  const std::string formats = fmt::format("{}", fmt::join(kFormatNames, "|"));
  const auto direction = [this](const char* name, bool directed, const char* help) {
    return Option{name, "", help, [this, directed](const std::string&) { reading.directed = directed; },
                  Option::Role::Flag};
  };
  const auto take_header = [this](const std::string& text) {
    reading.header = text == "auto" ? std::nullopt : std::optional(text == "yes");
  };
  const auto take_columns = [this](const std::string& text) {
    reading.columns.clear();
    std::istringstream names(text + ',');
    for (std::string name; std::getline(names, name, ',');) reading.columns.push_back(name);
  };
  own.insert(own.begin(),
             path_option("GRAPH", Option::Role::InputPath, file, "The graph file, or - for standard input")
                 .require());
  own.insert(
      own.end(),
      {direction("--undirected", false, "Each edge goes both ways, whatever the file declares"),
       direction("--directed", true, "Each edge goes one way, whatever the file declares"),
       flag_option("--reverse", reading.reverse, "Turn every edge around, as for a file of who follows whom"),
       {"--probability", "P",
        "auto (default), weighted-cascade, column, normalized, trivalency, or one number for all edges",
        [this](const std::string& text) { reading.probability = text; }},
       choice_option(
           "--repeats", "merge|independent",
           [this](const std::string& text) {
             reading.repeats = text == "merge" ? Repeats::Merge : Repeats::Independent;
           },
           "A repeated edge is one edge (default), or a chance of its own"),
       choice_option(
           "--format", formats, [this](const std::string& text) { reading.format = text; },
           "The file's format, if detection fails"),
       choice_option("--header", "auto|yes|no", take_header, "Whether the first row is a header"),
       {"--columns", "SOURCE,TARGET[,VALUE]", "The columns to read, by name or by number from 1",
        take_columns},
       {"--lengths", "C", "The column or attribute with each edge's length; none ignores a stored graph's",
        [this](const std::string& text) { reading.lengths = text; }},
       memory_option(reading.memory)});
  return own;
}

Option GraphInput::placement_option() {
  return choice_option(
      "--placement", "auto|replicated|partitioned",
      [this](const std::string& text) {
        reading.placement = text == "auto"         ? Placement::Auto
                            : text == "replicated" ? Placement::Replicated
                                                   : Placement::Partitioned;
      },
      "Each machine holds the whole graph, or a part (default: the whole, where it fits)");
}

Option memory_option(std::optional<std::uint64_t>& memory) {
  return {"--memory", "SIZE", "The most that one machine may use, such as 8G (default: what it allows)",
          [&memory](const std::string& text) { memory = parse_size("--memory", text); }};
}

Option seed_option(std::uint64_t& seed) {
  return count_option("--seed", seed, "The random seed (default 1)");
}

void check_seed_file(const Context& context, const std::filesystem::path& file) {
  check_readable(context, file, "seeds are given as a file, with one label on each line", "a file of seeds");
}

void check_table_file(const Context& context, const std::filesystem::path& file) {
  check_readable(context, file, "give a table with a label and a number on each line", "a table");
}

}  // namespace tcim
