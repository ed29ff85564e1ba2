#include "library/terms.hpp"

#include "base/option_words.hpp"
#include "formats/bytes/words.hpp"
#include "library/checks.hpp"

namespace tcim {
namespace {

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
  check_rival(options.objective, !rival.empty());
  terms.own = nodes_in(graph, options.own, "own seeds");
  check_apart(terms.own, "<<own>>", rival, graph.data.labels);
  if (options.values) {
    terms.values = numbers_in(graph, *options.values, "values");
    note_unlisted(call, graph, *options.values, "<<values>>, and are worth 0");
  }
  terms.timing = Timing::of(graph.data.length_scale, options.deadline, options.head_start);
  terms.diffusion = options.diffusion;
  find_diffusion(terms.diffusion)->check_weights(call, graph.data);
  if (terms.timing.starts_too_late())
    call.warn("<<head_start>> is past <<deadline>>, so no seed of ours can count");
  return {std::move(rival), *options.model, std::move(terms)};
}

template <class Options>
Question with_all_terms(const Call& call, const GraphState& graph, const Options& options) {
  Terms terms;
  if (options.candidates) terms.candidates = nodes_in(graph, *options.candidates, "candidates");
  terms.excluded = nodes_in(graph, options.exclude, "excluded nodes");
  if (options.costs) {
    terms.costs = numbers_in(graph, *options.costs, "costs");
    note_unlisted(call, graph, *options.costs, "<<costs>>, and cannot be picked");
  }
  return with_shared_terms(call, graph, options, std::move(terms));
}

}  // namespace

std::vector<NodeId> nodes_in(const GraphState& graph, std::span<const std::string> labels,
                             std::string_view role) {
  if (labels.empty()) return {};
  const NodeSet nodes = graph.nodes_named(labels, role);
  return {nodes.members().begin(), nodes.members().end()};
}

NodeNumbers numbers_in(const GraphState& graph, const NodeTable& table, std::string_view name) {
  const bool are_costs = name == "costs";
  const std::string option = as_mark(name, "");
  if (table.labels.size() != table.numbers.size()) {
    refuse("{} has {} and {}; give one for each", option, counted(table.labels.size(), "label"),
           counted(table.numbers.size(), "number"));
  }
  MemoryCeiling::make_room(table.labels.size() * sizeof(std::pair<NodeId, double>));
  std::vector<std::pair<NodeId, double>> rows(table.labels.size());
  double total = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = {graph.node_named(table.labels[i], name), table.numbers[i]};
    total += table.numbers[i];
    if ((are_costs ? table.numbers[i] > 0 : table.numbers[i] >= 0) && total < 1e280) continue;
    refuse("{} gives '{}' the number {}; give one {}{}", option, excerpt(table.labels[i]), table.numbers[i],
           are_costs ? "above 0" : "of 0 or more", total >= 1e280 ? ", and not above 1e280 in all" : "");
  }
  if (total == 0) refuse("{} gives no node a number above 0; give some node one", option);
  std::sort(rows.begin(), rows.end());
  Buffer<NodeId> nodes;
  Buffer<double> numbers;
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

Question question_of(const Call& call, const GraphState& graph, const SelectOptions& options) {
  return with_all_terms(call, graph, options);
}

Question question_of(const Call& call, const GraphState& graph, const CompareOptions& options) {
  return with_all_terms(call, graph, options);
}

Question question_of(const Call& call, const GraphState& graph, const EvaluateOptions& options) {
  return with_shared_terms(call, graph, options, {});
}

}  // namespace tcim
