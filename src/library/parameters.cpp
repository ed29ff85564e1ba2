#include "library/parameters.hpp"

#include "base/option_words.hpp"
#include "cluster/memory_budget.hpp"
#include "formats/bytes/words.hpp"
#include "library/terms.hpp"

namespace tcim {
namespace {

Json summary_of(std::size_t size, std::uint64_t checksum) {
  return {{"size", size}, {"checksum", fmt::format("{:016x}", checksum)}};
}

Json json_of(const GraphState& graph, const Option& option, const Rival& rival) {
  if (option.name == "rival") return graph.data.labels.of(rival.members());
  if (option.name == "rival_chances")
    return summary_of(rival.chances().value().nodes().size(), rival.chances().value().checksum());
  constexpr std::size_t kLongestList = 1000;
  const auto convert = [&]<class T>(const T& value) -> Json {
    if constexpr (std::is_same_v<T, std::monostate>) {
      return Json::array();  // Only an empty list is both unset and in the JSON.
    } else if constexpr (std::is_same_v<T, const NodeTable*>) {
      const NodeNumbers table = numbers_in(graph, *value, option.name);
      return summary_of(table.nodes().size(), table.checksum());
    } else if constexpr (std::is_same_v<T, const NodeGroups*>) {
      const Grouping grouping = grouping_in(graph, *value);
      return summary_of(graph.data.nodes() - std::ranges::count(grouping.group_of, 0U), grouping.checksum());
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

// The labels of an option that the JSON lists in full, or null.
const std::vector<std::string>* whole_list_of(const Option& option) {
  const ValueView value = option.get();
  const auto* const labels = std::get_if<const std::vector<std::string>*>(&value);
  return labels != nullptr && option.has(AlwaysInJson) ? *labels : nullptr;
}

Json parameters_of(const OptionTable& options, const std::function<Json(const Option&)>& value_of) {
  Json parameters;
  for (const Option& option : options) {
    const bool matters = option.has(IgnoredIfUnused) ? options.is_used(option) : option.is_set();
    if (!option.has(AlwaysInJson) && !(option.has(InJson) && matters)) continue;
    parameters[std::string(option.name)] = value_of(option);
    parameters.erase(std::string(option.rules.replaces.other));
  }
  return parameters;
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
                                         const EvaluateOptions& given) {
  const OptionTable options = options_of(given);
  const Rival rival = rival_in(graph, given.rival, given.rival_chances);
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
  nlohmann::json now =
      parameters_of(options, [&](const Option& option) { return json_of(graph, option, rival); });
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

void add_parameters(const GraphState& graph, const OptionTable& options, Rival rival,
                    ReportBuilder& builder) {
  builder.json["parameters"] = parameters_of(options, [&](const Option& option) {
    if (option.name == "rival") return Json::array();
    const std::vector<std::string>* const labels = whole_list_of(option);
    if (labels == nullptr) return json_of(graph, option, rival);
    builder.lists.emplace(option.name, graph.nodes_named(*labels, option.rules.role));
    return Json::array();
  });
  if (!rival.empty()) builder.lists.emplace("rival", std::move(rival));
}

void require_room_for_parameters(const Call& call, const OptionTable& options) {
  constexpr std::size_t kBytesBesideLabel = 18;
  std::size_t bytes = 0;
  for (const Option& option : options) {
    if (!whole_list_of(option) || !call.cluster.is_root()) continue;
    for (const std::string& label : *whole_list_of(option)) bytes += label.size() + kBytesBesideLabel;
  }
  MemoryBudget(call).require(static_cast<double>(bytes), "the lists of seeds in its report");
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
    for (const auto& [how, remedy] : differences_from(nlohmann::json::parse(select_json), graph, options))
      call.warn(
          fmt::format("the seeds in {} were picked {}; to score them likewise, {}", source, how, remedy));
  } catch (const nlohmann::json::exception&) {
    return;  // Not every JSON with seeds comes from select.
  }
}

}  // namespace tcim
