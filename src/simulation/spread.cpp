#include "simulation/spread.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "cluster/shared_work.hpp"
#include "simulation/cascade.hpp"
#include "simulation/time_forecast.hpp"

namespace tcim {
namespace {

// Exact sums for the mean and variance of one side's nodes. Squares are taken about the first world's value,
// which every rank knows, so that the variance loses no digits to a large mean.
class Moments {
 public:
  explicit Moments(std::uint64_t first) : first_(first) {}

  void add(std::uint64_t value) {
    const Total gap = value > first_ ? value - first_ : first_ - value;
    sums_[kValues] += value;
    sums_[kSquaresHigh] += (gap * gap) >> 64;
    sums_[kSquaresLow] += static_cast<std::uint64_t>(gap * gap);
  }

  void sum_over(Cluster& cluster) { sum_over_ranks(cluster, sums_); }

  double mean(std::uint64_t runs) const { return mean_nodes(sums_[kValues], runs); }

  double standard_error(std::uint64_t runs) const {
    if (runs < 2) return std::numeric_limits<double>::quiet_NaN();
    const auto count = static_cast<double>(runs);
    const auto gaps = static_cast<double>(static_cast<__int128_t>(sums_[kValues] - Total{first_} * runs));
    const double squares =
        static_cast<double>(sums_[kSquaresHigh]) * 0x1p64 + static_cast<double>(sums_[kSquaresLow]);
    return std::sqrt(std::max(0.0, squares - gaps * gaps / count) / (count - 1) / count) / kWholeNode;
  }

 private:
  enum Sum { kValues, kSquaresHigh, kSquaresLow, kSums };

  std::uint64_t first_;
  std::array<Total, kSums> sums_{};
};

// Values in fixed point, as shares of their total; or none.
class Weights {
 public:
  explicit Weights(const Question& question)
      : unit_(question.values ? question.total_value() / kTotal * kWholeNode : 1) {
    if (!question.values) return;
    weights_.resize(question.rival.graph_nodes());
    for (const NodeId node : question.values->nodes())
      weights_[node] =
          static_cast<std::uint64_t>(question.values->of(node) / question.total_value() * kTotal);
  }

  // `all` is the sum of the changes so far.
  Holdings holdings(const Cascade& cascade, const Change& all) const {
    return weights_.empty() ? Holdings{all.won, all.reached * kWholeNode - all.won} : cascade.weigh(weights_);
  }

  // What holdings of kWholeNode are worth.
  double unit() const { return unit_; }

 private:
  static constexpr double kTotal = 0x1p62;

  Buffer<std::uint64_t> weights_;
  double unit_;
};

struct AdoptionCounts {
  static constexpr std::size_t kNodeBytes = sizeof(std::uint64_t) + sizeof(std::uint32_t);

  Buffer<std::uint64_t> ours;
  Buffer<std::uint32_t> reached;
};

std::vector<Adoption> adoption_of(Cluster& cluster, const Labels& labels, AdoptionCounts counts,
                                  std::uint64_t runs) {
  cluster.sum(counts.ours);
  cluster.sum(counts.reached);
  std::vector<Adoption> adoption;
  if (!cluster.is_root()) return adoption;
  MemoryCeiling::make_room(labels.count * sizeof(Adoption) + 2 * labels.text.size());
  adoption.reserve(labels.count);
  for (NodeId node = 0; node < labels.count; ++node) {
    const std::uint64_t rival = counts.reached[node] * kWholeNode - counts.ours[node];
    adoption.push_back({labels[node], mean_nodes(counts.ours[node], runs), mean_nodes(rival, runs)});
  }
  return adoption;
}

}  // namespace

Evaluation simulate_spread(const Call& call, const GraphData& graph, const Question& question,
                           std::span<const NodeId> seeds, const EvaluateOptions& options) {
  const std::size_t counted_nodes = options.adoption ? graph.nodes() : 0;
  const auto counts_bytes = static_cast<double>(
      counted_nodes * (AdoptionCounts::kNodeBytes + (call.cluster.is_root() ? sizeof(Adoption) : 0)) +
      (question.values ? sizeof(std::uint64_t) * graph.nodes() : 0));
  const MemoryBudget budget(call);
  const Remedy remedy(call, limit_for_simulating(call, graph, budget,
                                                 Cascade::kMostBytesPerCell * graph.nodes() + counts_bytes));
  const OutEdges edges(call, graph);
  const std::unique_ptr<Cascade> cascade = Cascade::make(edges, question.identity.model, 0);
  budget.require(static_cast<double>(cascade->standings_bytes()) + counts_bytes, "the simulations");
  Buffer<std::byte> standings(cascade->standings_bytes());
  const std::uint64_t key = question.key_of(Stream::Simulate, options.seed);
  const Weights weights(question);
  enum Measure { Ours, Rivals, RivalsBefore, Gain };
  const auto simulate = [&](std::uint64_t world) {
    cascade->undo(0);
    cascade->enter({key, {world, world + 1}, 0}, standings.data());
    Change all = cascade->add(question.rival.members(), Side::Rival);
    const auto after_adding = [&](std::span<const NodeId> nodes) {
      const Change change = cascade->add(nodes, Side::Ours);
      all.won += change.won;
      all.reached += change.reached;
      return weights.holdings(*cascade, all);
    };
    const Holdings before = after_adding(question.own);
    const Holdings after = after_adding(seeds);
    // Rounding may turn no change into a tiny loss.
    const std::uint64_t gain = question.blocks ? before.rivals - std::min(before.rivals, after.rivals)
                                               : after.ours - std::min(after.ours, before.ours);
    return std::array{after.ours, after.rivals, before.rivals, gain};
  };

  const auto first = simulate(0);
  std::vector<Moments> moments(first.begin(), first.end());
  AdoptionCounts counts{Buffer<std::uint64_t>(counted_nodes), Buffer<std::uint32_t>(counted_nodes)};
  TimeForecast forecast(call, "simulating", static_cast<double>(options.runs), kRunsRemedy);
  SharedWork worlds(call, {0, options.runs});
  while (const std::optional<std::uint64_t> world = worlds.take()) {
    const auto measures = simulate(*world);
    for (std::size_t i = 0; i < measures.size(); ++i) moments[i].add(measures[i]);
    if (options.adoption) cascade->count_adoption(counts.ours, counts.reached);
    forecast.advance(1);
  }
  for (Moments& measure : moments) measure.sum_over(call.cluster);

  const auto mean = [&](Measure measure) { return moments[measure].mean(options.runs) * weights.unit(); };
  const auto error = [&](Measure measure) {
    return moments[measure].standard_error(options.runs) * weights.unit();
  };
  Evaluation evaluation{mean(Ours), error(Ours), mean(Rivals), error(Rivals),     {},
                        {},         mean(Gain),  error(Gain),  mean(RivalsBefore)};
  if (options.adoption) {
    evaluation.adoption = adoption_of(call.cluster, graph.labels, std::move(counts), options.runs);
  }
  return evaluation;
}

}  // namespace tcim
