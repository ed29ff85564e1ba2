#include "support/small_graphs.hpp"

#include <algorithm>
#include <bit>
#include <deque>
#include <fstream>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>
#include <tuple>

namespace tcim {
namespace {

double spread_in_world(NodeId nodes, const std::vector<TestEdge>& live, const std::vector<NodeId>& seeds,
                       const std::vector<NodeId>& rival, const std::string& model) {
  std::vector<int> step(nodes, -1);
  std::vector<std::uint64_t> nearest(nodes);  // a bit for each nearest seed
  std::vector<double> wave(nodes);
  std::uint64_t ours = 0;
  for (const NodeId node : rival) step[node] = 0, nearest[node] = std::uint64_t{1} << node;
  for (const NodeId node : seeds) {
    step[node] = 0, nearest[node] = std::uint64_t{1} << node, wave[node] = 1;
    ours |= nearest[node];
  }
  for (int now = 0; std::find(step.begin(), step.end(), now) != step.end(); ++now) {
    std::vector<int> senders(nodes);
    for (const TestEdge& edge : live) {
      if (step[edge.source] != now || (step[edge.target] >= 0 && step[edge.target] <= now)) continue;
      step[edge.target] = now + 1;
      nearest[edge.target] |= nearest[edge.source];
      wave[edge.target] += wave[edge.source];
      ++senders[edge.target];
    }
    for (NodeId node = 0; node < nodes; ++node) wave[node] /= std::max(1, senders[node]);
  }
  double spread = 0;
  for (NodeId node = 0; node < nodes; ++node) {
    const double share =
        std::popcount(nearest[node] & ours) / std::max(1.0, 1.0 * std::popcount(nearest[node]));
    spread += model == "wave" ? wave[node] : model == "distance" ? share : share > 0 ? 1 : 0;
  }
  return spread;
}

double fraction(const std::string& text) {
  const std::size_t slash = text.find('/');
  return std::stod(text) / (slash == std::string::npos ? 1 : std::stod(text.substr(slash + 1)));
}

}  // namespace

GraphData make_graph(NodeId nodes, std::vector<TestEdge> edges, ProbabilityKind kind) {
  const bool per_edge = kind == ProbabilityKind::PerEdge;
  const float constant = edges.empty() ? 0 : static_cast<float>(edges[0].probability);
  const auto order = [&](const TestEdge& edge) {
    return std::tuple(edge.target, per_edge ? -static_cast<float>(edge.probability) : 0, edge.source);
  };
  std::sort(edges.begin(), edges.end(), [&](const auto& a, const auto& b) { return order(a) < order(b); });
  GraphArrays arrays;
  arrays.offsets.resize(nodes + 1);
  for (const TestEdge& edge : edges) {
    ++arrays.offsets[edge.target + 1];
    arrays.sources.push_back(edge.source);
    if (per_edge) arrays.probabilities.push_back(static_cast<float>(edge.probability));
  }
  std::partial_sum(arrays.offsets.begin(), arrays.offsets.end(), arrays.offsets.begin());
  GraphData graph = GraphData::holding(std::move(arrays));
  graph.kind = kind;
  if (kind == ProbabilityKind::Constant) graph.constant_probability = constant;
  return graph;
}

GraphData random_graph(std::mt19937_64& random, NodeId nodes, std::size_t edges, ProbabilityKind kind) {
  std::set<std::pair<NodeId, NodeId>> seen;
  std::vector<TestEdge> list;
  for (std::size_t i = 0; i < edges; ++i) {
    const auto source = static_cast<NodeId>(random() % nodes);
    const auto target = static_cast<NodeId>(random() % nodes);
    const double probability = static_cast<double>(1 + random() % 20) / 20;
    if (source != target && seen.emplace(source, target).second)
      list.push_back({source, target, probability});
  }
  return make_graph(nodes, list, kind);
}

std::vector<NodeId> random_nodes(std::mt19937_64& random, NodeId nodes, std::size_t count,
                                 const std::vector<NodeId>& taken) {
  std::set<NodeId> picked;
  while (picked.size() < std::min(count, nodes - taken.size())) {
    const auto node = static_cast<NodeId>(random() % nodes);
    if (std::find(taken.begin(), taken.end(), node) == taken.end()) picked.insert(node);
  }
  return {picked.begin(), picked.end()};
}

double exact_spread(const GraphData& graph, const std::vector<NodeId>& seeds,
                    const std::vector<NodeId>& rival, const std::string& model) {
  std::vector<TestEdge> certain;
  std::vector<TestEdge> uncertain;
  for (NodeId target = 0; target < graph.nodes(); ++target) {
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      const double probability = graph.probability(target, edge);
      (probability == 1 ? certain : uncertain).push_back({graph.sources[edge], target, probability});
    }
  }
  double spread = 0;
  for (std::uint64_t world = 0; world < std::uint64_t{1} << uncertain.size(); ++world) {
    std::vector<TestEdge> live = certain;
    double chance = 1;
    for (std::size_t i = 0; i < uncertain.size(); ++i) {
      const bool is_live = (world >> i & 1) != 0;
      chance *= is_live ? uncertain[i].probability : 1 - uncertain[i].probability;
      if (is_live) live.push_back(uncertain[i]);
    }
    spread += chance * spread_in_world(graph.nodes(), live, seeds, rival, model);
  }
  return spread;
}

const Question& question_on(const GraphData& graph, const std::vector<NodeId>& rival,
                            const std::string& model) {
  static std::deque<Question> asked;
  return asked.emplace_back(NodeSet(graph.nodes(), rival), *built_in_model(model));
}

std::vector<ExactValue> exact_values() {
  std::vector<ExactValue> values;
  for (const auto& entry : nlohmann::json::parse(std::ifstream(TCIM_TEST_DIR "/support/exact.json"))) {
    std::vector<TestEdge> edges;
    NodeId nodes = 0;
    for (const auto& edge : entry["edges"]) {
      edges.push_back({edge[0], edge[1], edge[2]});
      nodes = std::max({nodes, edges.back().source + 1, edges.back().target + 1});
    }
    const GraphData graph = make_graph(nodes, edges);
    for (const auto& value : entry["values"]) {
      for (const std::string& model : kModels) {
        values.push_back({entry["name"], graph, model, entry["rival"], value["seeds"],
                          fraction(value[model]["spread"]), fraction(value[model]["rival_spread"])});
      }
    }
  }
  return values;
}

}  // namespace tcim
