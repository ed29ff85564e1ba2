#include "library/parameters.hpp"

#include "base/option_words.hpp"
#include "formats/bytes/words.hpp"
#include "library/terms.hpp"

namespace tcim {
namespace {

Json summary_of(std::size_t size, std::uint64_t checksum) {
  return {{"size", size}, {"checksum", fmt::format("{:016x}", checksum)}};
}

Json json_of(const GraphState& graph, const Option& option) {
  constexpr std::size_t kLongestList = 1000;
  const auto convert = [&]<class T>(const T& value) -> Json {
    if constexpr (std::is_same_v<T, std::monostate>) {
      return Json::array();  // Only an empty list is both unset and in the JSON.
    } else if constexpr (std::is_same_v<T, const NodeTable*>) {
      const NodeNumbers table = numbers_in(graph, *value, option.name);
      return summary_of(table.nodes().size(), table.checksum());
    } else if constexpr (std::is_pointer_v<T>) {
      const std::vector<NodeId> nodes = nodes_in(graph, *value, option.rules.role);
      if (nodes.size() <= kLongestList || option.has(AlwaysInJson)) return graph.data.labels.of(nodes);
      return summary_of(nodes.size(), Checksum().add_array(nodes).value());
    } else {
      return value;
    }
  };
  return std::visit(convert, option.get());
}

// How the seeds were picked, and what would score them likewise.
using Difference = std::pair<std::string, std::string>;

Difference difference_in(std::string_view name, const nlohmann::json& then, const nlohmann::json& now) {
  const std::string mark = as_mark(name, "");
  if (then.empty()) return {"without " + mark, "leave it out"};
  const std::string value = then.is_number()   ? fmt::format("{}", then.get<double>())
                            : then.is_string() ? excerpt(then.get<std::string>())
                                               : "";
  const std::string remedy = value.empty() ? "pass the same " + mark : "pass " + as_mark(name, value);
  if (name == "rival") return {now.empty() ? "against a rival" : "against another rival", remedy};
  return {(now.empty() ? "with " : "with another ") + mark, remedy};
}

std::vector<Difference> differences_from(const nlohmann::json& picked, const GraphState& graph,
                                         const OptionTable& options) {
  std::vector<Difference> found;
  const std::uint64_t nodes = picked.at("graph").at("nodes");
  const std::uint64_t edges = picked.at("graph").at("edges");
  if (nodes != graph.data.nodes() || edges != graph.data.edges()) {
    found.emplace_back(
        fmt::format("on {} and {}, not {} and {}", counted(nodes, "node"), counted(edges, "directed edge"),
                    with_commas(graph.data.nodes()), with_commas(graph.data.edges())),
        "read the same graph with the same options, such as <<directed=false>>");
  }
  const nlohmann::json& read = picked.at("run").at("read");
  if (const std::string rule = read.at("probability"); rule != graph.data.report.probability_rule)
    found.emplace_back("with other probabilities", "pass " + as_mark("probability", excerpt(rule)));
  if (read.contains("lengths") && !graph.data.length_scale.exists())
    found.emplace_back("with the edges' lengths", "pass <<lengths>>");

  nlohmann::json then = picked.at("parameters");
  nlohmann::json now = parameters_of(graph, options);
  // The model matters only against the same rival.
  if (then.at("rival").empty() || then["rival"] != now["rival"]) then["model"] = now["model"];
  for (const Option& option : options) {
    const std::string name(option.name);
    if (option.has(Compared) && then[name] != now[name])
      found.push_back(difference_in(name, then[name], now[name]));
  }
  return found;
}

}  // namespace

Json parameters_of(const GraphState& graph, const OptionTable& options) {
  Json parameters;
  for (const Option& option : options) {
    const bool matters = option.has(IgnoredIfUnused) ? options.is_used(option) : option.is_set();
    if (!option.has(AlwaysInJson) && !(option.has(InJson) && matters)) continue;
    parameters[std::string(option.name)] = json_of(graph, option);
    parameters.erase(std::string(option.rules.replaces.other));
  }
  return parameters;
}

std::string timing_in_words(Diffusion diffusion, double head_start, std::optional<double> deadline) {
  std::string words(find_diffusion(diffusion)->traits.in_report);
  if (head_start > 0) words += fmt::format(", starting at time {}", head_start);
  if (deadline) words += fmt::format(", by time {}", *deadline);
  return words;
}

void warn_of_differences(const Call& call, std::string_view source, const std::string& select_json,
                         const GraphState& graph, const EvaluateOptions& options) {
  try {
    for (const auto& [how, remedy] :
         differences_from(nlohmann::json::parse(select_json), graph, options_of(options)))
      call.warn(
          fmt::format("the seeds in {} were picked {}; to score them likewise, {}", source, how, remedy));
  } catch (const nlohmann::json::exception&) {
    return;  // Not every JSON with seeds comes from select.
  }
}

}  // namespace tcim
