#include "library/terms.hpp"

#include <cmath>

#include "formats/bytes/words.hpp"

namespace tcim {
namespace {

std::vector<NodeId> nodes_in(const GraphState& graph, std::span<const std::string> labels,
                             std::string_view role) {
  if (labels.empty()) return {};
  const NodeSet nodes = graph.nodes_named(labels, role);
  return {nodes.members().begin(), nodes.members().end()};
}

// Leaves out the nodes that are worth 0, so that equal tables ask equal questions.
NodeNumbers numbers_in(const GraphState& graph, const NodeTable& table, bool are_costs) {
  const std::string_view option = are_costs ? "<<costs>>" : "<<values>>";
  if (table.labels.size() != table.numbers.size()) {
    refuse("{} has {} and {}; give one for each", option, counted(table.labels.size(), "label"),
           counted(table.numbers.size(), "number"));
  }
  std::vector<std::pair<NodeId, double>> rows(table.labels.size());
  double total = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = {graph.node_named(table.labels[i], are_costs ? "costs" : "values"), table.numbers[i]};
    total += table.numbers[i];
    if ((are_costs ? table.numbers[i] > 0 : table.numbers[i] >= 0) && total < 1e280) continue;
    refuse("{} gives '{}' the number {}; give one {}{}", option, excerpt(table.labels[i]), table.numbers[i],
           are_costs ? "above 0" : "of 0 or more", total >= 1e280 ? ", and not above 1e280 in all" : "");
  }
  if (total == 0) refuse("{} gives no node a number above 0; give some node one", option);
  std::sort(rows.begin(), rows.end());
  std::vector<NodeId> nodes;
  std::vector<double> numbers;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool repeats = i > 0 && rows[i].first == rows[i - 1].first;
    if (repeats && rows[i] != rows[i - 1]) {
      refuse("{} gives '{}' both {} and {}; keep one", option, excerpt(graph.data.labels[rows[i].first]),
             rows[i - 1].second, rows[i].second);
    }
    if (repeats || rows[i].second == 0) continue;
    nodes.push_back(rows[i].first);
    numbers.push_back(rows[i].second);
  }
  return {graph.data.nodes(), nodes, numbers};
}

void note_unlisted(const Call& call, const GraphState& graph, const NodeTable& table,
                   std::string_view consequence) {
  if (table.labels.size() >= graph.data.nodes()) return;
  call.note(fmt::format("{} of {} not in {}", with_commas(graph.data.nodes() - table.labels.size()),
                        counted(graph.data.nodes(), "node") + " are", consequence));
}

template <class Options>
Question with_shared_terms(const Call& call, const GraphState& graph, const Options& options, Terms terms) {
  NodeSet rival = graph.nodes_named(options.rival, "rival");
  terms.objective = options.objective;
  if (const ObjectiveRule& rule = *find_objective(options.objective); !rule.counts(false) && rival.empty())
    refuse("<<objective={0}>> needs a rival {1}; name its seeds with <<rival>>", rule.traits.name,
           rule.words.versus);
  terms.own = nodes_in(graph, options.own, "own seeds");
  check_apart(terms.own, "<<own>>", rival, graph.data.labels);
  if (options.values) {
    terms.values = numbers_in(graph, *options.values, false);
    note_unlisted(call, graph, *options.values, "<<values>>, and are worth 0");
  }
  terms.timing = Timing::of(graph.data.length_scale, options.deadline, options.head_start);
  terms.diffusion = options.diffusion;
  find_diffusion(terms.diffusion)->check_weights(call, graph.data);
  if (terms.timing.starts_too_late())
    call.warn("<<head_start>> is past <<deadline>>, so no seed of ours can count");
  return {std::move(rival), *options.model, std::move(terms)};
}

Json summary_of(std::size_t size, std::uint64_t checksum) {
  return {{"size", size}, {"checksum", fmt::format("{:016x}", checksum)}};
}

Json list_of(const GraphState& graph, std::span<const std::string> labels, std::string_view role) {
  constexpr std::size_t kLongestList = 1000;
  const std::vector<NodeId> nodes = nodes_in(graph, labels, role);
  return nodes.size() <= kLongestList ? Json(graph.data.labels.of(nodes))
                                      : summary_of(nodes.size(), Checksum().add_array(nodes).value());
}

Json summary_of(const NodeNumbers& table) { return summary_of(table.nodes().size(), table.checksum()); }

template <class Options>
void describe_shared_terms(const GraphState& graph, const Options& options, Json& parameters) {
  if (options.objective == Objective::Block) parameters["objective"] = "block";
  if (!options.own.empty()) parameters["own"] = list_of(graph, options.own, "own seeds");
  if (options.values) parameters["values"] = summary_of(numbers_in(graph, *options.values, false));
  if (options.deadline) parameters["deadline"] = *options.deadline;
  if (options.head_start > 0) parameters["head_start"] = options.head_start;
  if (options.diffusion == Diffusion::Threshold) parameters["diffusion"] = "threshold";
}

}  // namespace

void check_apart(std::span<const NodeId> seeds, std::string_view option, const NodeSet& rival,
                 const Labels& labels) {
  std::vector<NodeId> both(seeds.begin(), seeds.end());
  std::erase_if(both, [&](NodeId node) { return !rival.contains(node); });
  if (both.empty()) return;
  const std::string others =
      both.size() > 1 ? fmt::format(" (and {})", counted(both.size() - 1, "other")) : "";
  refuse("node '{}'{} is in both {} and <<rival>>; a node can seed one side only, so remove it from one",
         labels[both.front()], others, option);
}

void check_times(std::optional<double> deadline, double head_start, const TieRule& model) {
  for (const auto& [name, time] : {std::pair{"deadline", deadline.value_or(0)}, {"head_start", head_start}}) {
    if (!(time >= 0 && std::isfinite(time)))
      refuse("<<{}={}>> is out of range; give a time of 0 or more", name, time);
  }
  if (head_start > 0 && model.detail() == TieDetail::Paths) {
    refuse(
        "<<head_start>> is not defined for the model {}, which follows paths; pass <<model=distance>>, or "
        "leave it out",
        model.name());
  }
}

std::string timing_in_words(const Json& parameters) {
  std::string words = parameters.contains("diffusion") ? ", linear threshold" : "";
  if (parameters.contains("head_start"))
    words += fmt::format(", starting at time {}", parameters["head_start"].get<double>());
  if (parameters.contains("deadline"))
    words += fmt::format(", by time {}", parameters["deadline"].get<double>());
  return words;
}

Question question_of(const Call& call, const GraphState& graph, const SelectOptions& options) {
  Terms terms;
  if (options.candidates) terms.candidates = nodes_in(graph, *options.candidates, "candidates");
  terms.excluded = nodes_in(graph, options.exclude, "excluded nodes");
  if (options.costs) {
    terms.costs = numbers_in(graph, *options.costs, true);
    note_unlisted(call, graph, *options.costs, "<<costs>>, and cannot be picked");
  }
  return with_shared_terms(call, graph, options, std::move(terms));
}

Question question_of(const Call& call, const GraphState& graph, const EvaluateOptions& options) {
  return with_shared_terms(call, graph, options, {});
}

std::string_view first_further_term(const SelectOptions& options) {
  if (options.objective == Objective::Block) return "<<objective=block>>";
  if (!options.own.empty()) return "<<own>>";
  if (options.candidates) return "<<candidates>>";
  if (!options.exclude.empty()) return "<<exclude>>";
  if (options.values) return "<<values>>";
  if (options.deadline) return "<<deadline>>";
  if (options.head_start > 0) return "<<head_start>>";
  if (options.diffusion == Diffusion::Threshold) return "<<diffusion=threshold>>";
  return options.costs ? "<<costs>>" : "";
}

void describe_terms(const GraphState& graph, const SelectOptions& options, Json& parameters) {
  describe_shared_terms(graph, options, parameters);
  if (options.candidates) parameters["candidates"] = list_of(graph, *options.candidates, "candidates");
  if (!options.exclude.empty()) parameters["exclude"] = list_of(graph, options.exclude, "excluded nodes");
  if (options.costs) parameters["costs"] = summary_of(numbers_in(graph, *options.costs, true));
  if (!options.budget) return;
  parameters.erase("k");
  parameters["budget"] = *options.budget;
}

void describe_terms(const GraphState& graph, const EvaluateOptions& options, Json& parameters) {
  describe_shared_terms(graph, options, parameters);
}

}  // namespace tcim
