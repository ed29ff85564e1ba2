#include "api/inheritance.hpp"

#include <fstream>
#include <set>

#include "api/options/table.hpp"
#include "io/bytes/words.hpp"
#include "report/document.hpp"

namespace tcim {
namespace fs = std::filesystem;
namespace {

// Null where there is nothing at that place.
const Json& part_of(const Json& document, std::initializer_list<std::string_view> keys) {
  static const Json nothing;
  const Json* part = &document;
  for (const std::string_view key : keys) part = part->contains(key) ? &(*part)[key] : &nothing;
  return *part;
}

// The depth is limited, as copying and comparing recurse.
template <class Input>
Json parsed(Input&& input) {
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) { return depth < 8; };
  return Json::parse(std::forward<Input>(input), is_shallow, false);
}

bool is_a_selection(const Json& document) {
  return document.contains("seeds") && part_of(document, {"parameters"}).contains("model");
}

std::string plain_text(const Json& value) {
  if (value.is_boolean()) return value ? "yes" : "no";
  return value.is_string() ? value.get<std::string>() : value.dump();
}

struct Statement {
  std::string_view source;
  Json value;  // Null stands for the default.
};

void take(const Statement& stated, Option& option) {
  if (stated.value.is_object()) {
    refuse("the seeds in {} were picked with {}, of which it holds only a checksum; give that again, or {}",
           stated.source, as_mark(option.name, ""), as_mark(option.name, "none"));
  }
  if (stated.value.is_boolean() && option.kind <= Kind::YesNo) return option.give(stated.value.get<bool>());
  const std::string shown = fmt::format("{} in {}", as_mark(option.name, ""), stated.source);
  if (option.kind == Kind::Scenarios) {
    for (const Json& entry : stated.value) option.give(option.parse(plain_text(entry), shown));
    return;
  }
  if (option.is_table() ||
      stated.value.is_array() != (option.kind == Kind::Nodes || option.kind == Kind::Texts))
    refuse("{} is not as tcim wrote it; give that option yourself", shown);
  if (!stated.value.is_array()) return option.give(option.parse(plain_text(stated.value), shown));
  std::vector<std::string> texts;
  for (const Json& entry : stated.value) texts.push_back(plain_text(entry));
  option.give(std::move(texts));
}

bool is_decided(const Option* option) {
  return option != nullptr && (option->is_given || option->is_none || option->is_set());
}

// Suspects are listed with the rival's certain seeds, and their chances would contradict that.
void drop_suspects(const Option* chances, Json& rival) {
  const ValueView given = chances != nullptr ? chances->get() : ValueView();
  const auto* const table = std::get_if<const NodeTable*>(&given);
  if (table == nullptr || !rival.is_array()) return;
  const std::set<std::string_view> suspects((*table)->labels.begin(), (*table)->labels.end());
  std::erase_if(rival.get_ref<Json::array_t&>(),
                [&](const Json& label) { return suspects.contains(plain_text(label)); });
}

}  // namespace

void inherit(const Call& call, std::span<const EarlierResult> results, const std::string& file_mark,
             OptionTable& options) {
  std::vector<std::pair<std::string_view, Json>> selections;
  for (const EarlierResult& result : results) {
    if (Json document = parsed(result.json); is_a_selection(document))
      selections.emplace_back(result.name, std::move(document));
  }
  const ReadOptions usual;
  const OptionTable reading = options_of(usual);
  // The program has no option for the chances, as they are in the rival's file.
  const bool has_rival = is_decided(options.find("rival"));
  std::vector<std::string> taken;
  for (Option& option : options) {
    if (!option.has(Inherited) || is_decided(&option) ||
        is_decided(options.find(option.rules.replaces.other)) || option.name == "rival_chances")
      continue;
    std::optional<Statement> agreed;
    for (const auto& [source, document] : selections) {
      const bool is_reading = reading.find(option.name) != nullptr;
      if (is_reading && (file_mark.empty() || part_of(document, {"run", "read", "file"}) != file_mark))
        continue;
      const Json& value = is_reading ? part_of(document, {"run", "read", "options", option.name})
                                     : part_of(document, {"parameters", option.name});
      if (agreed && agreed->value != value) {
        refuse("the seeds in {} and in {} were picked with different {}; give it, or {}", agreed->source,
               source, as_mark(option.name, ""), as_mark(option.name, "none"));
      }
      agreed = {source, value};
    }
    if (!agreed || agreed->value.empty()) continue;
    if (option.name == "rival") drop_suspects(options.find("rival_chances"), agreed->value);
    take(*agreed, option);
    const std::string value = agreed->value.is_boolean()       ? agreed->value.dump()
                              : option.kind == Kind::Scenarios ? ""
                                                               : text_of(option.get());
    if (option.is_set()) taken.push_back(as_mark(option.name, excerpt(value)));
  }
  for (const auto& [source, document] : selections) {
    if (has_rival || is_decided(options.find("rival_chances")) ||
        !document["parameters"].contains("rival_chances"))
      continue;
    refuse(
        "the seeds in {} were picked against suspects, of whose chances it holds only a checksum; give "
        "<<rival>> again, or <<rival=none>>",
        source);
  }
  if (!taken.empty()) call.note(fmt::format("taken from the seeds' result: {}", fmt::join(taken, ", ")));
}

void warn_of_another_graph(const Call& call, const EarlierResult& result, const GraphState& graph) {
  const Json picked = parsed(result.json);
  const Json& read = part_of(picked, {"run", "read"});
  if (!is_a_selection(picked)) return;
  const auto warn = [&](const std::string& how, const std::string& remedy) {
    call.warn(
        fmt::format("the seeds in {} were picked {}; to score them likewise, {}", result.name, how, remedy));
  };
  const Json& nodes = part_of(picked, {"graph", "nodes"});
  const Json& edges = part_of(picked, {"graph", "edges"});
  if (nodes.is_number_unsigned() && edges.is_number_unsigned() &&
      (nodes != graph.data.nodes() || edges != graph.data.edges())) {
    warn(fmt::format("on {} and {}, not {} and {}", counted(nodes, "node"), counted(edges, "directed edge"),
                     with_commas(graph.data.nodes()), with_commas(graph.data.edges())),
         "read the same graph with the same options, such as <<directed=false>>");
  }
  if (const Json& rule = part_of(read, {"probability"});
      rule.is_string() && rule != graph.data.report.probability_rule)
    warn("with other probabilities", "pass " + as_mark("probability", excerpt(plain_text(rule))));
  if (read.contains("lengths") && !graph.data.length_scale.exists())
    warn("with the edges' lengths", "pass <<lengths>>");
  if (part_of(read, {"options", "reverse"}) == true && !graph.reading.reverse &&
      graph.data.report.format != "hdf5")
    warn("on reversed edges", "pass <<reverse=true>>");
}

std::string mark_of(const fs::path& file) {
  std::error_code ignored;
  std::uint64_t mark = 0;
  if (file != "-" && fs::is_regular_file(file, ignored)) {
    std::string start(std::size_t{1} << 16, '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    mark = Checksum().add_number(fs::file_size(file, ignored)).add_array(start).value();
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(file, ignored))
    mark +=
        Checksum().add_number(entry.file_size(ignored)).add_array(entry.path().filename().native()).value();
  return mark == 0 ? "" : fmt::format("{:016x}", mark);
}

std::string command_that_wrote(const fs::path& file) {
  if (std::error_code ignored; !fs::is_regular_file(file, ignored)) return "";
  const Json document = parsed(std::ifstream(file));
  if (!document.contains("run")) return "";
  if (document.contains("contenders")) return "compare";
  if (document.contains("seeds")) return "select";
  if (document.contains("runs")) return "evaluate";
  if (document.contains("outside_rate")) return "learn";
  if (!document["run"].contains("output")) return "info";
  return document.contains("parameters") ? "generate" : "convert";
}

}  // namespace tcim
