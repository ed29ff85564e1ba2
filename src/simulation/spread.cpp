#include "simulation/spread.hpp"

#include "problem/models/built_in.hpp"
#include "simulation/out_edges.hpp"
#include "simulation/tallies.hpp"
#include "simulation/time_forecast.hpp"

namespace tcim {
namespace {

// Quantiles come from the first runs alone, which place them to about a thousandth of a share.
constexpr std::uint64_t kMostRunsKept = 1 << 18;

// What is known of the worlds at one stage: without the new seeds, or with them.
struct Stage {
  NodeTally nodes;
  Timeline timeline = {};
};

// What one thread has found in its worlds.
struct Findings {
  std::vector<Moments> moments;
  Stage before;
  Stage after;

  void add_stages(const Findings& other) {
    for (Stage Findings::*const stage : {&Findings::before, &Findings::after}) {
      (this->*stage).nodes.add((other.*stage).nodes);
      (this->*stage).timeline.add((other.*stage).timeline);
    }
  }
};

// A simulator for each thread that has room for one, and for `more_bytes` beside it.
PerThread<std::unique_ptr<Simulator>> simulators_for(const Call& call, const SimulatorPlan& plan,
                                                     double more_bytes) {
  SimulatorFactory make = plan.prepare(call);
  return {MemoryBudget(call).threads_that_fit(plan.own_bytes + more_bytes), std::move(make)};
}

// The least of the `runs` that each share of them does not exceed. Holdings of kWholeNode are worth `unit`.
std::vector<double> quantiles_of(std::span<std::int64_t> runs, std::span<const double> levels, double unit,
                                 bool may_be_negative) {
  std::vector<double> amounts;
  for (const double level : levels) {
    const auto percent = static_cast<std::size_t>(std::lround(100 * level));
    const auto place = runs.begin() + static_cast<std::ptrdiff_t>((percent * runs.size() - 1) / 100);
    std::nth_element(runs.begin(), place, runs.end());
    const double amount =
        *place < 0 && !may_be_negative ? 0 : unit * (static_cast<double>(*place) / kWholeNode);
    amounts.push_back(
        parse_real(fmt::format("{:.12g}", amount)).value_or(amount));  // 7, and not 6.999999999999999
  }
  return amounts;
}

// Runs that all agree prove nothing, unless chance plays no part. Otherwise the error is at least that of one
// run in which an average node had gone the other way.
double least_error(const GraphData& graph, const Question& question, std::uint64_t runs) {
  const auto is_chance = [](double probability) { return probability > 0 && probability < 1; };
  bool has_chance = question.rival.chances().has_value();
  for (NodeId node = 0; node < graph.nodes() && !has_chance; ++node) {
    for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1] && !has_chance; ++edge)
      has_chance = is_chance(graph.probability(node, edge));
  }
  return has_chance ? question.total_value() / graph.nodes() / static_cast<double>(runs) : 0;
}

}  // namespace

Evaluation simulate_spread(const Problem& problem, std::span<const NodeId> seeds, const Details& wanted) {
  const Call& call = problem.call;
  const GraphData& graph = problem.graph;
  const Question& question = problem.question;
  enum Measure { Ours, Rivals, Gain, RivalsBefore };
  // A removal may cut off our own seeds, so its gain can be below 0. Otherwise only rounding or chance makes
  // it so.
  const bool removes = !wanted.removed.empty();
  const std::size_t tallied = wanted.adoption || wanted.grouping != nullptr ? graph.nodes() : 0;
  const std::uint64_t kept_runs = std::min(problem.method.runs, kMostRunsKept);
  const auto counts_bytes =
      static_cast<double>(2 * tallied * NodeTally::kNodeBytes +
                          (wanted.adoption && call.cluster.is_root() ? sizeof(Adoption) * graph.nodes() : 0) +
                          (question.values ? sizeof(std::uint64_t) * graph.nodes() : 0));
  const SimulatorPlan plan = question.diffusion.plan_simulator(graph, question);
  const MemoryAdvice advice(
      call, limit_for_simulating(call, problem.memory, plan.shared_bytes, plan.own_bytes + counts_bytes) +
                (call.cluster.machines() > 1 ? ", or pass <<placement=partitioned>>" : ""));
  auto simulators = simulators_for(call, plan, counts_bytes);
  problem.memory.require(counts_bytes, "the simulations");

  const std::uint64_t key = problem.key_of(Stream::Simulate);
  const Weights weights(question);
  const auto record = [&](Simulator& simulator, Stage& stage) {
    for (const Adopter& adopter : simulator.adopters()) {
      if (wanted.timeline) stage.timeline.add(adopter.tick, weights.of(adopter));
      if (tallied > 0) stage.nodes.add(adopter);
    }
  };
  const auto simulate = [&](std::uint64_t world, Simulator& simulator, Findings* details) {
    simulator.enter(key, world, {});
    const Holdings before = weights.after_adding(question.own, simulator);
    if (details != nullptr) record(simulator, details->before);
    if (removes) {
      simulator.enter(key, world, wanted.removed);
      simulator.add(question.own);
    }
    const Holdings after = weights.after_adding(seeds, simulator);
    if (details != nullptr) record(simulator, details->after);
    const std::uint64_t gain =
        question.objective.gain(after.ours - before.ours, before.rivals - after.rivals);
    return std::bit_cast<std::array<std::int64_t, 4>>(
        std::array{after.ours, after.rivals, gain, before.rivals});
  };
  const auto first = simulate(0, *simulators[0], nullptr);
  PerThread<Findings> findings(simulators.threads(), [&] {
    return Findings{
        std::vector<Moments>(first.begin(), first.end()), {NodeTally(tallied)}, {NodeTally(tallied)}};
  });
  Buffer<std::int64_t> by_run(RivalsBefore * kept_runs);  // The measures before that one, each for all runs.
  TimeForecast forecast(call, "simulating", static_cast<double>(problem.method.runs), kRunsAdvice);
  const auto simulate_all = [&](IndexRange range) {
    SharedWork worlds(call, range);
    // On a small graph, threads that took one world at a time would mostly wait for the counter.
    const std::uint64_t at_once = 1 + 8192 / (graph.nodes() + graph.edges());
    call.for_each(simulators.threads(), simulators.threads(), [&](std::size_t, unsigned thread) {
      for (IndexRange next; !(next = worlds.take(at_once)).empty(); forecast.advance(next.size())) {
        Findings& own = findings[thread];
        for (std::uint64_t world = next.begin; world < next.end; ++world) {
          const auto measures =
              simulate(world, *simulators[thread], tallied > 0 || wanted.timeline ? &own : nullptr);
          for (std::size_t i = 0; i < measures.size(); ++i) own.moments[i].add(measures[i]);
          for (std::size_t i = 0; i < RivalsBefore && world < kept_runs; ++i)
            by_run[i * kept_runs + world] = measures[i];
        }
      }
    });
  };
  const auto totals_of = [&](std::uint64_t runs) {
    std::vector<Moments> moments(first.begin(), first.end());
    for (std::size_t i = 0; i < moments.size(); ++i) {
      findings.for_each([&](const Findings& own) { moments[i].add(own.moments[i]); });
      moments[i].sum_over(call.cluster);
    }
    const auto mean = [&](Measure measure) { return moments[measure].mean(runs) * weights.unit(); };
    const auto error = [&](Measure measure) {
      const bool has_ours = !seeds.empty() || ((measure == Ours || removes) && !question.own.empty());
      const bool counts_rivals =
          measure == Rivals || (measure == Gain && removes && !question.objective.counts(false));
      const bool has_seeds = counts_rivals ? !question.rival.empty() : has_ours;
      const double found = moments[measure].standard_error(runs) * weights.unit();
      return found == 0 && has_seeds ? least_error(graph, question, runs) : found;
    };
    Evaluation totals{mean(Ours),
                      error(Ours),
                      mean(Rivals),
                      error(Rivals),
                      {},
                      {},
                      removes ? mean(Gain) : std::max(0.0, mean(Gain)),
                      error(Gain),
                      mean(RivalsBefore)};
    totals.runs = runs;
    return totals;
  };
  Evaluation evaluation;
  std::uint64_t runs = 0;
  do {
    const std::uint64_t before = std::exchange(runs, next_runs(problem.method, runs));
    simulate_all({before, runs});
    evaluation = totals_of(runs);
  } while (runs < problem.method.runs && !is_precise(problem, !seeds.empty() || removes, evaluation));

  Findings& all = findings[0];
  findings.for_each([&](const Findings& more) {
    if (&more != &all) all.add_stages(more);
  });
  call.cluster.sum(by_run);
  const std::vector<double> levels{0.05, 0.25, 0.5, 0.75, 0.95};
  const auto quantiles = [&](Measure measure) {
    return quantiles_of({&by_run[measure * kept_runs], std::min(runs, kept_runs)}, levels, weights.unit(),
                        removes);
  };
  evaluation.quantiles = {
      levels, question.diffusion.traits.gains_in_every_run ? quantiles(Gain) : std::vector<double>(),
      quantiles(Ours), quantiles(Rivals)};
  if (tallied > 0) {
    for (Stage* const stage : {&all.before, &all.after}) stage->nodes.sum_over(call.cluster);
    const NodeChances chances{question, all.before.nodes, all.after.nodes, runs,
                              question.diffusion.traits.gains_in_every_run && !removes};
    if (wanted.adoption && call.cluster.is_root()) chances.list_nodes(graph.labels, evaluation);
    if (wanted.grouping != nullptr) evaluation.groups = chances.by_group(*wanted.grouping);
  }
  if (wanted.timeline)
    evaluation.timeline =
        all.after.timeline.finish(all.before.timeline, call.cluster, question.timing, runs, weights.unit());
  return evaluation;
}

bool can_simulate(const Problem& problem) {
  if (problem.graph.partitioning || !is_built_in(problem.question.rule)) return false;
  const SimulatorPlan plan = problem.question.diffusion.plan_simulator(problem.graph, problem.question);
  Cluster& cluster = problem.call.cluster;
  return !cluster.any(plan.shared_bytes / cluster.machine_ranks() + plan.own_bytes >
                      static_cast<double>(problem.memory.own_spare()));
}

void simulate_gains(const Problem& problem, std::optional<std::uint64_t> asked_runs, Answer& answer) {
  const Call& call = problem.call;
  const GraphData& graph = problem.graph;
  const Question& question = problem.question;
  const std::span<const NodeId> seeds = answer.picked;
  constexpr std::uint64_t kFirstRuns = 32;
  constexpr std::uint64_t kMostRuns = 1 << 17;
  constexpr std::uint64_t kEnoughAdoptions = 1 << 22;
  struct Sums {
    std::vector<Total> holdings;  // Of both sides, after each prefix of the seeds.
    Moments gain{0};
  };
  auto simulators = simulators_for(call, question.diffusion.plan_simulator(graph, question), 0);
  const Weights weights(question);
  const auto none = [&] { return Sums{std::vector<Total>(2 * (seeds.size() + 1))}; };
  PerThread<Sums> of_threads(simulators.threads(), none);
  std::uint64_t runs = 0;
  std::atomic<std::uint64_t> adoptions = 0;
  const auto run_until = [&](std::uint64_t count) {
    const IndexRange worlds = call.cluster.share({std::exchange(runs, count), count});
    parallel_for(worlds.size(), simulators.threads(), [&](std::size_t world, unsigned thread) {
      call.progress("scoring the seeds", world, worlds.size());
      Simulator& simulator = *simulators[thread];
      simulator.enter(problem.key_of(Stream::Simulate), worlds.begin + world, {});
      const Holdings before = weights.after_adding(question.own, simulator);
      Holdings held = before;
      Sums& own = of_threads[thread];
      for (std::size_t i = 0; i <= seeds.size(); ++i) {
        if (i > 0) held = weights.after_adding(seeds.subspan(i - 1, 1), simulator);
        own.holdings[2 * i] += held.ours;
        own.holdings[2 * i + 1] += held.rivals;
      }
      own.gain.add(static_cast<std::int64_t>(
          question.objective.gain(held.ours - before.ours, before.rivals - held.rivals)));
      if (!asked_runs) adoptions += (seeds.size() + 1) * simulator.adopters().size();
    });
  };
  const auto summed = [&] {
    Sums all = none();
    of_threads.for_each([&](const Sums& more) {
      std::ranges::transform(all.holdings, more.holdings, all.holdings.begin(), std::plus());
      all.gain.add(more.gain);
    });
    call.cluster.sum(all.holdings);
    all.gain.sum_over(call.cluster);
    return all;
  };
  run_until(asked_runs.value_or(kFirstRuns));
  while (!asked_runs && runs < kMostRuns && call.cluster.sum_of(adoptions) < kEnoughAdoptions)
    run_until(2 * runs);
  Sums all = summed();
  const double excess = all.gain.standard_error(runs) / (kGainPrecision * all.gain.mean(runs));
  if (excess >= 1 && excess * excess < 2 && 2 * runs < kWholeNode) {
    run_until(2 * runs);
    all = summed();
  }

  const auto mean = [&](std::size_t i) { return mean_nodes(all.holdings[i], runs) * weights.unit(); };
  const double error = all.gain.standard_error(runs) * weights.unit();
  answer.gain_standard_error = error == 0 ? least_error(graph, question, runs) : error;
  answer.gain_samples = runs;
  answer.gains_are_simulated = true;
  answer.gains.resize(seeds.size());
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    answer.gains[i] = std::max(
        0.0, question.objective.gain(mean(2 * i + 2) - mean(2 * i), mean(2 * i + 1) - mean(2 * i + 3)));
    answer.gain += answer.gains[i];
  }
  const double rival_seeds = question.rival_value();
  answer.set_spreads(question,
                     {mean(0) + answer.gain, mean(1) - rival_seeds, mean(1) - rival_seeds - answer.gain});
}

}  // namespace tcim
