// The paper's objective: raise the number, or the value, of the nodes that end up ours.
#include "base/text.hpp"
#include "question/question.hpp"

namespace tcim {
namespace {

class SpreadObjective : public ObjectiveRule {
 public:
  SpreadObjective()
      : ObjectiveRule({.id = Objective::Spread,
                       .name = "spread",
                       .counts_with_rival = true,
                       .counts_without_rival = true},
                      {"against", "win", "add", "spread", "value won", "Gain",
                       "All that is worth anything is a seed already, so there is nothing to win."}) {}

  bool needs_samples(const Call& /*call*/, const GraphData& /*graph*/,
                     const Question& question) const override {
    return !question.timing.starts_too_late();
  }

  void record(const Question& /*question*/, const SampleTotals& totals, Selection& selection) const override {
    selection.spread = totals.won;
  }

  NamedAmounts fields_of(const Selection& selection) const override { return {{"spread", selection.spread}}; }

  std::string summary(const Selection& selection, const SelectOptions& options,
                      std::uint64_t nodes) const override {
    const double percent = 100 * selection.spread / static_cast<double>(nodes);
    const std::string gain = with_error(selection.gain, selection.gain_standard_error);
    const std::string spread = options.own.empty() ? gain : beside_gain(selection.spread, selection);
    const std::string all = options.values
                                ? "Value won: " + spread
                                : fmt::format("Spread: {} nodes ({:.1f}% of the graph)", spread, percent);
    return options.own.empty() ? all : fmt::format("{}, of which the new seeds add {}", all, gain);
  }
};

}  // namespace

const ObjectiveRule& spread_objective() {
  static const SpreadObjective objective;
  return objective;
}

}  // namespace tcim
