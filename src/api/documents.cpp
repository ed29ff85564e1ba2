#include "api/documents.hpp"

#include "api/labels.hpp"
#include "api/options/scenarios.hpp"

namespace tcim {
namespace {

Json summary_of(std::size_t size, std::uint64_t checksum) {
  return {{"size", size}, {"checksum", fmt::format("{:016x}", checksum)}};
}

Json json_of(const GraphState& graph, const Option& option, const Rival& rival) {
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

Json json_of_plain(const ValueView& value) {
  if (const auto* const texts = std::get_if<const std::vector<std::string>*>(&value)) return **texts;
  return std::holds_alternative<bool>(value) ? Json(std::get<bool>(value)) : Json(text_of(value));
}

template <class Options>
Document document_with_parameters(const GraphState& graph, const Options& given) {
  Document document = document_about(graph);
  Json& parameters = document.json["parameters"];
  Rival rival = rival_in(graph, given.rival, given.rival_chances);
  const OptionTable options = options_of(given);
  for (const Option& option : options) {
    // An algorithm's own option is stated even at its default value.
    const bool matters = option.is_set() || (!option.rules.algorithms.empty() && options.is_used(option) &&
                                             !text_of(option.get()).empty());
    if (!option.has(AlwaysInJson) && !(option.has(InJson) && matters)) continue;
    const std::vector<std::string>* const labels = whole_list_of(option);
    if (labels != nullptr && option.name != "rival")
      document.lists.emplace(option.name, graph.nodes_named(*labels, option.rules.role));
    parameters[std::string(option.name)] = labels != nullptr ? Json::array() : json_of(graph, option, rival);
    parameters.erase(std::string(option.rules.replaces.other));
  }
  if (!rival.empty()) document.lists.emplace("rival", std::move(rival));
  if (given.scenarios.empty()) return document;
  parameters["scenarios"] = json_of(given.scenarios);
  if (std::ranges::none_of(given.scenarios, [](const Scenario& one) {
        return one.probability.empty() || lower_case(one.probability) == "auto";
      }))
    document.run["read"].erase("assumed_probabilities");
  return document;
}

}  // namespace

Document document_about(const GraphState& graph) {
  Document document;
  const GraphShape shape = GraphShape::of(graph.data);
  document.add_size(shape);
  document.add_reading(shape, graph.data.report, graph.input, graph.load_seconds);
  if (graph.assumes_probabilities()) document.run["read"]["assumed_probabilities"] = true;
  if (!graph.file_mark.empty()) document.run["read"]["file"] = graph.file_mark;
  for (const Option& option : options_of(graph.reading)) {
    if (option.has(Inherited) && option.is_set())
      document.run["read"]["options"][std::string(option.name)] = json_of_plain(option.get());
  }
  document.run["graph_bytes"] = graph.data.bytes();
  document.run["placement"] = graph.data.partitioning ? "partitioned" : "replicated";
  document.labels = graph.data.labels;
  document.earlier = {.total_seconds = graph.load_seconds, .parallel_seconds = graph.parallel_load_seconds};
  return document;
}

Document document_of(const Selection& selection, const GraphState& graph, const SelectOptions& options) {
  Document document = document_with_parameters(graph, options);
  describe(selection, graph, document);
  return document;
}

Document document_of(const Evaluation& evaluation, const GraphState& graph, const EvaluateOptions& options) {
  Document document = document_with_parameters(graph, options);
  const NodeSet own = graph.nodes_named(options.own, "own seeds");
  describe(evaluation, graph, own.with(graph.nodes_named(options.seeds, "seeds").members()).size(),
           own.size(), document);
  return document;
}

Document document_of(const Comparison& comparison, const GraphState& graph, const CompareOptions& options) {
  Document document = document_with_parameters(graph, options);
  if (comparison.best_possible && !options.budget)
    document.json["parameters"]["k"] = options.k.value_or(SelectOptions().k);
  describe(comparison, graph, document);
  return document;
}

Document document_of(const Learning& learning, const GraphState& graph, const LearnOptions& options) {
  Document document = document_about(graph);
  document.run["read"].erase("assumed_probabilities");
  const Rival nobody = rival_in(graph, {}, {});
  for (const Option& option : options_of(options)) {
    if (option.has(AlwaysInJson) || (option.has(InJson) && option.is_set()))
      document.json["parameters"][std::string(option.name)] = json_of(graph, option, nobody);
  }
  describe(learning, graph, document);
  if (options.out.empty()) return document;
  document.run["output"] = options.out.string();
  document.text += fmt::format("Wrote the graph to {}.\n", options.out.string());
  return document;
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

}  // namespace tcim
