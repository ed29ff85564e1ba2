#include "library/parameters.hpp"

#include "base/option_words.hpp"
#include "cluster/memory_budget.hpp"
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
    // An algorithm's own option is stated even at its default value.
    const bool matters = option.is_set() || (!option.rules.algorithms.empty() && options.is_used(option) &&
                                             !text_of(option.get()).empty());
    if (!option.has(AlwaysInJson) && !(option.has(InJson) && matters)) continue;
    parameters[std::string(option.name)] = value_of(option);
    parameters.erase(std::string(option.rules.replaces.other));
  }
  return parameters;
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

}  // namespace tcim
