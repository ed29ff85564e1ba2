#include "simulation/node_tally.hpp"

#include <algorithm>

namespace tcim {

void NodeTally::add(const NodeTally& other) {
  std::ranges::transform(ours_, other.ours_, ours_.begin(), std::plus());
  std::ranges::transform(reached_, other.reached_, reached_.begin(), std::plus());
}

void NodeTally::sum_over(Cluster& cluster) {
  cluster.sum(ours_);
  cluster.sum(reached_);
}

double NodeChances::gain_of(NodeId node) const {
  const Holdings then = before.of(node);
  const Holdings now = after.of(node);
  const __int128_t gain =
      question.objective.gain(__int128_t{now.ours} - then.ours, __int128_t{then.rivals} - now.rivals);
  // Where no run can lose a node, a loss comes from the rounding of shares.
  if (gain < 0 && question.diffusion.traits.gains_in_every_run) return 0;
  return static_cast<double>(gain) / kWholeNode / static_cast<double>(runs);
}

void NodeChances::list_nodes(const Labels& labels, Evaluation& evaluation) const {
  MemoryCeiling::make_room(labels.count * sizeof(Adoption) + 2 * labels.text.size());
  evaluation.adoption.reserve(labels.count);
  for (NodeId node = 0; node < labels.count; ++node) {
    evaluation.adoption.push_back(
        {{}, mean_nodes(after.of(node).ours, runs), mean_nodes(after.of(node).rivals, runs), gain_of(node)});
  }
}

std::vector<GroupScore> NodeChances::by_group(const Grouping& grouping) const {
  std::vector<GroupScore> groups = grouping.rows(question);
  for (NodeId node = 0; node < grouping.group_of.size(); ++node) {
    GroupScore& group = groups[grouping.group_of[node]];
    const double value = question.value_of({&node, 1});
    group.spread += value * mean_nodes(after.of(node).ours, runs);
    group.rival_spread += value * mean_nodes(after.of(node).rivals, runs);
    group.gain += value * gain_of(node);
  }
  return groups;
}

}  // namespace tcim
