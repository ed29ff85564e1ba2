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

  void add(const Moments& other) { std::ranges::transform(sums_, other.sums_, sums_.begin(), std::plus()); }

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

// What one thread has found in its worlds.
struct Findings {
  std::vector<Moments> moments;
  AdoptionCounts counts;
  Timeline timeline = {};

  void add(const Findings& other) {
    for (std::size_t i = 0; i < moments.size(); ++i) moments[i].add(other.moments[i]);
    std::ranges::transform(counts.ours, other.counts.ours, counts.ours.begin(), std::plus());
    std::ranges::transform(counts.reached, other.counts.reached, counts.reached.begin(), std::plus());
    timeline.add(other.timeline);
  }
};

// A simulator for each thread that has room for one, and for `more_bytes` beside it.
PerThread<std::unique_ptr<Simulator>> simulators_for(const Call& call, const SimulatorPlan& plan,
                                                     double more_bytes) {
  SimulatorFactory make = plan.prepare(call);
  return {MemoryBudget(call).threads_that_fit(plan.own_bytes + more_bytes), std::move(make)};
}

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
  auto simulators = simulators_for(call, plan, counts_bytes);
  budget.require(counts_bytes, "the simulations");
  const std::uint64_t key = question.key_of(Stream::Simulate, options.seed);
  const Weights weights(question);
  enum Measure { Ours, Rivals, RivalsBefore, Gain };
  const auto simulate = [&](std::uint64_t world, Simulator* simulator) {
    simulator->enter(key, world);
    const Holdings before = weights.after_adding(question.own, *simulator);
    const Holdings after = weights.after_adding(seeds, *simulator);
    const std::uint64_t gain =
        question.objective.gain(after.ours - before.ours, before.rivals - after.rivals);
    return std::bit_cast<std::array<std::int64_t, 4>>(
        std::array{after.ours, after.rivals, before.rivals, gain});
  };

  const auto first = simulate(0, simulators[0].get());
  PerThread<Findings> findings(simulators.threads(), [&] {
    return Findings{std::vector<Moments>(first.begin(), first.end()),
                    {Buffer<std::uint64_t>(counted_nodes), Buffer<std::uint32_t>(counted_nodes)}};
  });
  TimeForecast forecast(call, "simulating", static_cast<double>(options.runs), kRunsAdvice);
  SharedWork worlds(call, {0, options.runs});
  // On a small graph, threads that took one world at a time would mostly wait for the counter.
  const std::uint64_t worlds_at_once = 1 + 8192 / (graph.nodes() + graph.edges());
  call.for_each(simulators.threads(), simulators.threads(), [&](std::size_t, unsigned thread) {
    for (IndexRange next; !(next = worlds.take(worlds_at_once)).empty(); forecast.advance(next.size())) {
      Simulator* const simulator = simulators[thread].get();
      auto& [moments, counts, timeline] = findings[thread];
      for (std::uint64_t world = next.begin; world < next.end; ++world) {
        const auto measures = simulate(world, simulator);
        for (std::size_t i = 0; i < measures.size(); ++i) moments[i].add(measures[i]);
        if (!options.adoption && !options.timeline) continue;
        for (const Adopter& adopter : simulator->adopters()) {
          if (options.timeline) timeline.add(adopter.tick, weights.of(adopter));
          if (!options.adoption) continue;
          counts.ours[adopter.node] += adopter.our_share;
          ++counts.reached[adopter.node];
        }
      }
    }
  });
  Findings& all = findings[0];
  findings.for_each([&](const Findings& more) {
    if (&more != &all) all.add(more);
  });
  std::vector<Moments>& moments = all.moments;
  for (Moments& measure : moments) measure.sum_over(call.cluster);

  const auto mean = [&](Measure measure) { return moments[measure].mean(options.runs) * weights.unit(); };
  const auto error = [&](Measure measure) {
    return moments[measure].standard_error(options.runs) * weights.unit();
  };
  Evaluation evaluation{
      mean(Ours),  error(Ours),       mean(Rivals), error(Rivals), {}, {}, std::max(0.0, mean(Gain)),
      error(Gain), mean(RivalsBefore)};
  if (options.adoption) {
    evaluation.adoption = adoption_of(call.cluster, graph.labels, std::move(all.counts), options.runs);
  }
  if (options.timeline)
    evaluation.timeline = all.timeline.finish(call.cluster, question.timing, options, weights.unit());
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
  auto simulators = simulators_for(call, question.diffusion.plan_simulator(graph, question), 0);
  const Weights weights(question);
  std::vector<Total> sums(2 * (seeds.size() + 1));  // Both sides' holdings, after each prefix of the seeds.
  PerThread<std::vector<Total>> of_threads(simulators.threads(), [&] { return sums; });
  std::uint64_t runs = 0;
  std::atomic<std::uint64_t> adoptions = 0;
  while (runs < kMostRuns && call.cluster.sum_of(adoptions) < kEnoughAdoptions) {
    const std::uint64_t first = std::exchange(runs, std::max(kFirstRuns, 2 * runs));
    const IndexRange worlds = call.cluster.share({first, runs});
    parallel_for(worlds.size(), simulators.threads(), [&](std::size_t world, unsigned thread) {
      call.progress("simulating", worlds.begin + world, 0);
      Simulator& simulator = *simulators[thread];
      simulator.enter(question.key_of(Stream::Simulate, seed), worlds.begin + world);
      for (std::size_t i = 0; i <= seeds.size(); ++i) {
        const Holdings held =
            weights.after_adding(i == 0 ? question.own : seeds.subspan(i - 1, 1), simulator);
        of_threads[thread][2 * i] += held.ours;
        of_threads[thread][2 * i + 1] += held.rivals;
      }
      adoptions += (seeds.size() + 1) * simulator.adopters().size();
    });
  }
  of_threads.for_each(
      [&](const auto& more) { std::ranges::transform(sums, more, sums.begin(), std::plus()); });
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
