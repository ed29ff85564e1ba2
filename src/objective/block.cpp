// Influence blocking: lower the number, or the value, of the nodes that end up the rival's. Only a root that
// the rival would get can be saved, so only those samples count.
#include "base/text.hpp"
#include "graph/shared_graph.hpp"
#include "question/question.hpp"

namespace tcim {
namespace {

class BlockObjective : public ObjectiveRule {
 public:
  BlockObjective()
      : ObjectiveRule({.id = Objective::Block,
                       .name = "block",
                       .counts_with_rival = true,
                       .counts_without_rival = false},
                      {"to block", "save", "save", "saved", "saved", "Saved",
                       "The rival can reach nobody who counts, so there is nothing to block."}) {}

  // Samples are needed if an edge could carry the rival to a node that is no seed. That holds even if our
  // seeds start too late, because the result says how far the rival gets.
  bool needs_samples(const Call& call, const GraphData& graph, const Question& question) const override {
    const IndexRange share = share_of_held(call.cluster, graph, graph.sources.size());
    bool can = false;
    for (std::uint64_t edge = share.begin; edge < share.end && !can; ++edge) {
      if (!question.rival.contains(graph.sources[edge]) || question.rival.chance_of(graph.sources[edge]) == 0)
        continue;
      const auto target =
          static_cast<NodeId>(std::ranges::upper_bound(graph.offsets, edge) - graph.offsets.begin() - 1);
      can = graph.probability(target, edge) > 0 && !question.rival.is_certain(graph.first_held + target) &&
            !std::ranges::binary_search(question.safe_own(), graph.first_held + target);
    }
    return call.cluster.max_of(can ? 1 : 0) > 0;
  }

  void record(const Question& question, const SampleTotals& totals, Selection& selection) const override {
    const double rival_seeds = question.rival_value();
    selection.rival_spread_before = rival_seeds + totals.unwon_before;
    selection.rival_spread = rival_seeds + totals.unwon;
  }

  NamedAmounts fields_of(const Selection& selection) const override {
    return {{"rival_spread_before", selection.rival_spread_before}, {"rival_spread", selection.rival_spread}};
  }

  NamedAmounts fields_of(const Evaluation& evaluation) const override {
    return {{"rival_spread_before", evaluation.rival_spread_before}};
  }

  std::string remark_on(const Evaluation& evaluation, std::string_view unit) const override {
    return fmt::format("Without the new seeds, the rival would reach {} {}.\n",
                       rounded_by(evaluation.rival_spread_before, evaluation.rival_standard_error), unit);
  }

  std::string summary(const Selection& selection, const SelectOptions& options,
                      std::uint64_t /*nodes*/) const override {
    return fmt::format("Saved: {} of the {} {} that the rival would reach, which leaves it {}",
                       with_error(selection.gain, selection.gain_standard_error),
                       beside_gain(selection.rival_spread_before, selection),
                       options.values ? "in value" : "nodes", beside_gain(selection.rival_spread, selection));
  }
};

}  // namespace

const ObjectiveRule& block_objective() {
  static const BlockObjective objective;
  return objective;
}

}  // namespace tcim
