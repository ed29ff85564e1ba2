#include "simulation/spread.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "cluster/shared_work.hpp"
#include "models/built_in.hpp"
#include "simulation/time_forecast.hpp"
#include "simulation/timeline.hpp"

namespace tcim {
namespace {

// Exact sums for the mean and variance of one side's nodes. Squares are taken about the first world's value,
// which every rank knows, so that the variance loses no digits to a large mean.
class Moments {
 public:
  explicit Moments(std::int64_t first) : first_(first) {}

  // A gain may be negative in one world; the sum of such values wraps around, and back.
  void add(std::int64_t value) {
    const auto gap = static_cast<Total>(__int128_t{value} - first_);
    sums_[kValues] += static_cast<Total>(value);
    sums_[kSquaresHigh] += (gap * gap) >> 64;
    sums_[kSquaresLow] += static_cast<std::uint64_t>(gap * gap);
  }

  void sum_over(Cluster& cluster) { sum_over_ranks(cluster, sums_); }

  double mean(std::uint64_t runs) const {
    return static_cast<double>(static_cast<__int128_t>(sums_[kValues])) / kWholeNode /
           static_cast<double>(runs);
  }

  double standard_error(std::uint64_t runs) const {
    if (runs < 2) return std::numeric_limits<double>::quiet_NaN();
    const auto count = static_cast<double>(runs);
    const auto gaps =
        static_cast<double>(static_cast<__int128_t>(sums_[kValues] - static_cast<Total>(first_) * runs));
    const double squares =
        static_cast<double>(sums_[kSquaresHigh]) * 0x1p64 + static_cast<double>(sums_[kSquaresLow]);
    return std::sqrt(std::max(0.0, squares - gaps * gaps / count) / (count - 1) / count) / kWholeNode;
  }

 private:
  enum Sum { kValues, kSquaresHigh, kSquaresLow, kSums };

  std::int64_t first_;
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

  Holdings of(const Adopter& adopter) const {
    const std::uint64_t weight = weights_.empty() ? kWholeNode : weights_[adopter.node];
    const auto ours = static_cast<std::uint64_t>(Total{weight} * adopter.our_share / kWholeNode);
    return {ours, weight - ours};
  }

  Holdings after_adding(std::span<const NodeId> seeds, Simulator& simulator) const {
    const Holdings in_nodes = simulator.add(seeds);
    if (weights_.empty()) return in_nodes;
    Holdings all;
    for (const Adopter& adopter : simulator.adopters()) {
      const Holdings one = of(adopter);
      all = {all.ours + one.ours, all.rivals + one.rivals};
    }
    return all;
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
  const SimulatorPlan plan = question.diffusion.plan_simulator(graph, question);
  const MemoryAdvice advice(
      call, limit_for_simulating(call, budget, plan.shared_bytes, plan.own_bytes + counts_bytes) +
                (call.cluster.machines() > 1 ? ", or pass <<placement=partitioned>>" : ""));
  const std::unique_ptr<Simulator> simulator = plan.make(call);
  budget.require(counts_bytes, "the simulations");
  const std::uint64_t key = question.key_of(Stream::Simulate, options.seed);
  const Weights weights(question);
  enum Measure { Ours, Rivals, RivalsBefore, Gain };
  const auto simulate = [&](std::uint64_t world) {
    simulator->enter(key, world);
    const Holdings before = weights.after_adding(question.own, *simulator);
    const Holdings after = weights.after_adding(seeds, *simulator);
    const std::uint64_t gain =
        question.objective.gain(after.ours - before.ours, before.rivals - after.rivals);
    return std::bit_cast<std::array<std::int64_t, 4>>(
        std::array{after.ours, after.rivals, before.rivals, gain});
  };

  const auto first = simulate(0);
  std::vector<Moments> moments(first.begin(), first.end());
  AdoptionCounts counts{Buffer<std::uint64_t>(counted_nodes), Buffer<std::uint32_t>(counted_nodes)};
  Timeline timeline;
  TimeForecast forecast(call, "simulating", static_cast<double>(options.runs), kRunsAdvice);
  SharedWork worlds(call, {0, options.runs});
  while (const std::optional<std::uint64_t> world = worlds.take()) {
    const auto measures = simulate(*world);
    for (std::size_t i = 0; i < measures.size(); ++i) moments[i].add(measures[i]);
    forecast.advance(1);
    if (!options.adoption && !options.timeline) continue;
    for (const Adopter& adopter : simulator->adopters()) {
      if (options.timeline) timeline.add(adopter.tick, weights.of(adopter));
      if (!options.adoption) continue;
      counts.ours[adopter.node] += adopter.our_share;
      ++counts.reached[adopter.node];
    }
  }
  for (Moments& measure : moments) measure.sum_over(call.cluster);

  const auto mean = [&](Measure measure) { return moments[measure].mean(options.runs) * weights.unit(); };
  const auto error = [&](Measure measure) {
    return moments[measure].standard_error(options.runs) * weights.unit();
  };
  Evaluation evaluation{
      mean(Ours),  error(Ours),       mean(Rivals), error(Rivals), {}, {}, std::max(0.0, mean(Gain)),
      error(Gain), mean(RivalsBefore)};
  if (options.adoption) {
    evaluation.adoption = adoption_of(call.cluster, graph.labels, std::move(counts), options.runs);
  }
  if (options.timeline)
    evaluation.timeline = timeline.finish(call.cluster, question.timing, options, weights.unit());
  return evaluation;
}

bool can_simulate(const Call& call, const GraphData& graph, const Question& question) {
  if (graph.partitioning || !is_built_in(question.rule)) return false;
  const SimulatorPlan plan = question.diffusion.plan_simulator(graph, question);
  return !call.cluster.any(plan.shared_bytes / call.cluster.machine_ranks() + plan.own_bytes >
                           static_cast<double>(MemoryBudget(call).own_spare()));
}

void simulate_gains(const Call& call, const GraphData& graph, const Question& question,
                    std::span<const NodeId> seeds, std::uint64_t seed, Selection& selection) {
  constexpr std::uint64_t kFirstRuns = 32;
  constexpr std::uint64_t kMostRuns = 1 << 17;
  constexpr std::uint64_t kEnoughAdoptions = 1 << 22;
  const std::unique_ptr<Simulator> simulator = question.diffusion.plan_simulator(graph, question).make(call);
  const Weights weights(question);
  std::vector<Total> sums(2 * (seeds.size() + 1));  // Both sides' holdings, after each prefix of the seeds.
  std::uint64_t runs = 0;
  for (std::uint64_t adoptions = 0; runs < kMostRuns && call.cluster.sum_of(adoptions) < kEnoughAdoptions;) {
    const std::uint64_t first = std::exchange(runs, std::max(kFirstRuns, 2 * runs));
    for (IndexRange worlds = call.cluster.share({first, runs}); !worlds.empty(); ++worlds.begin) {
      call.progress("simulating", worlds.begin, 0);
      simulator->enter(question.key_of(Stream::Simulate, seed), worlds.begin);
      for (std::size_t i = 0; i <= seeds.size(); ++i) {
        const Holdings held =
            weights.after_adding(i == 0 ? question.own : seeds.subspan(i - 1, 1), *simulator);
        sums[2 * i] += held.ours;
        sums[2 * i + 1] += held.rivals;
      }
      adoptions += (seeds.size() + 1) * simulator->adopters().size();
    }
  }
  sum_over_ranks(call.cluster, sums);
  const auto mean = [&](std::size_t i) { return mean_nodes(sums[i], runs) * weights.unit(); };
  selection.gain = 0;
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    selection.gains[i] = std::max(
        0.0, question.objective.gain(mean(2 * i + 2) - mean(2 * i), mean(2 * i + 1) - mean(2 * i + 3)));
    selection.gain += selection.gains[i];
  }
  const double rival_seeds = question.value_of(question.rival.members());
  question.objective.record(
      question, {mean(0) + selection.gain, mean(1) - rival_seeds, mean(1) - rival_seeds - selection.gain},
      selection);
}

}  // namespace tcim
