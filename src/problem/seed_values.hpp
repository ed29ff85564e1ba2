#pragma once

#include "problem/question.hpp"

namespace tcim {

// Two tables whose sum is a question's values.
struct SplitValues {
  // In this one, the seeds of both sides are together worth no more than all other nodes.
  NodeNumbers capped;
  NodeNumbers rest;  // This one holds only seeds.
};

// Returns nothing unless the seeds are worth more than all other nodes together.
inline std::optional<SplitValues> split_values_of_seeds(const Question& question) {
  const double open = question.open_value();
  if (!question.values || open == 0 || question.total_value() <= 2 * open) return std::nullopt;
  const NodeSet seeds = question.rival.certain_with(question.own);
  const std::span<const NodeId> nodes = question.values->nodes();
  std::vector<double> capped(question.values->numbers().begin(), question.values->numbers().end());
  double cap = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    cap = std::max(cap, seeds.contains(nodes[i]) ? 0 : capped[i]);
  cap = std::min(cap, open / seeds.size());
  std::vector<NodeId> dear;
  std::vector<double> rest;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (!seeds.contains(nodes[i]) || capped[i] <= cap) continue;
    dear.push_back(nodes[i]);
    rest.push_back(std::exchange(capped[i], cap) - cap);
  }
  if (dear.empty()) return std::nullopt;
  return SplitValues{{seeds.graph_nodes(), nodes, capped}, {seeds.graph_nodes(), dear, rest}};
}

}  // namespace tcim
