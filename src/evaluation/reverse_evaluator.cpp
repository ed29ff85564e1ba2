#include "evaluation/reverse_evaluator.hpp"

#include <cmath>
#include <map>

#include "sampling/parallel_sampler.hpp"
#include "selection/tie_scorer.hpp"
#include "simulation/shares.hpp"

namespace tcim {
namespace {

// A simulation looks at every node, and a sample at one.
constexpr std::uint64_t kSamplesPerRun = 100;

struct Estimate {
  double mean;
  double standard_error;
};

// How the samples that count for one objective are divided, as in SampleTotals.
struct Estimates {
  Estimate won;
  Estimate unwon_before;
  Estimate unwon;
  Estimate gain;
};

Question with_objective(const Question& asked, Objective objective) {
  Terms terms{.objective = objective,
              .own = asked.own,
              .timing = asked.timing,
              .diffusion = asked.diffusion.traits.id};
  if (asked.values)
    terms.values.emplace(asked.rival.graph_nodes(), asked.values->nodes(), asked.values->numbers());
  return {asked.rival.with({}), asked.rule, std::move(terms)};
}

Estimates estimate(const Problem& problem, std::span<const NodeId> seeds, std::uint64_t seed,
                   std::uint64_t samples) {
  const Question& question = problem.question;
  Cluster& cluster = problem.call.cluster;
  const NodeSet own(problem.graph.nodes(), question.own);
  const NodeSet all = own.with(seeds);
  const TieScorer scorer(problem);
  const auto score_of = [&](const SampleView& sample, const NodeSet& ours,
                            std::vector<std::uint8_t>& seeded) {
    const auto is_ours = [&](NodeId node) { return ours.contains(node); };
    if (sample.has_sure_node(is_ours)) return kWholeScore;
    if (!sample.has_tied_node(is_ours)) return Score{0};
    seeded.clear();
    for (const NodeId node : sample.tied_nodes()) seeded.push_back(is_ours(node) ? 1 : 0);
    return scorer.score(sample.tie(), seeded);
  };
  using Sums = std::array<Total, 8>;  // of each of the Estimates, and of its square
  ParallelSampler sampler(problem.call, problem.graph, question, seeds,
                          std::min(problem.scoring_threads(), problem.sampling_threads()));
  std::vector<Sums> of_threads(sampler.threads());
  std::atomic<std::uint64_t> done = 0;
  const auto add = [&](SampleBlock& block, unsigned thread) {
    std::vector<std::uint8_t> seeded;
    Sums own_sums = of_threads[thread];
    block.for_each_sample([&](const SampleView& sample) {
      if (sample.blanks() > 0) return;
      const Score before = score_of(sample, own, seeded);
      const Score after = std::max(before, score_of(sample, all, seeded));
      Total* sum = own_sums.data();
      for (const Score score : {after, kWholeScore - before, kWholeScore - after, after - before}) {
        *sum++ += static_cast<Total>(score);
        *sum++ += static_cast<Total>(score) * static_cast<Total>(score);
      }
    });
    of_threads[thread] = own_sums;
    done += block.range.size();
    block.nodes.clear();
    block.ties.clear();
  };
  const auto report = [&] {
    problem.call.progress("scoring by reverse samples", std::min(samples, done * cluster.ranks()), samples);
    return true;
  };
  const ParallelSampler::Sink sink{add, 1};
  sampler.draw({question.key_of(Stream::Score, seed), {cluster.share({0, samples})}, report}, sink);
  sampler.flush(sink);
  Sums sums{};
  for (const Sums& part : of_threads) std::ranges::transform(sums, part, sums.begin(), std::plus());
  sum_over_ranks(cluster, sums);
  const auto at = [&, count = static_cast<double>(samples)](std::size_t i) {
    const double mean = static_cast<double>(sums[i]) / kWholeScore / count;
    const double variance =
        static_cast<double>(sums[i + 1]) / kWholeScore / kWholeScore / count - mean * mean;
    return Estimate{mean * question.total_value(),
                    std::sqrt(std::max(variance, 0.0) / (count - 1)) * question.total_value()};
  };
  return {at(0), at(2), at(4), at(6)};
}

}  // namespace

Evaluation score_in_reverse(const Call& call, const GraphData& graph, const Question& question,
                            std::span<const NodeId> seeds, const EvaluateOptions& options) {
  const GraphData drawable = question.diffusion.prepare_for_sampling(call, graph);
  const std::uint64_t samples = kSamplesPerRun * options.runs;
  std::map<Objective, Estimates> estimates;
  for (const Objective objective : {Objective::Spread, Objective::Block, question.objective.traits.id}) {
    const auto [found, is_new] = estimates.try_emplace(objective);
    if (!is_new) continue;
    const Question asked = with_objective(question, objective);
    const bool is_zero =
        question.rival.empty() && (!asked.objective.counts(false) || question.timing.starts_too_late());
    const Problem problem{call, drawable, asked, Constraint::cardinality(asked, 1), MemoryBudget(call)};
    if (!is_zero) found->second = estimate(problem, seeds, options.seed, samples);
  }
  const Estimates& ours = estimates[Objective::Spread];
  const Estimates& rivals = estimates[Objective::Block];
  const Estimate gain = estimates[question.objective.traits.id].gain;
  const double rival_seeds = question.value_of(question.rival.members());
  return {.spread = ours.won.mean,
          .standard_error = ours.won.standard_error,
          .rival_spread = rival_seeds + rivals.unwon.mean,
          .rival_standard_error = rivals.unwon.standard_error,
          .adoption = {},
          .gain = gain.mean,
          .gain_standard_error = gain.standard_error,
          .rival_spread_before = rival_seeds + rivals.unwon_before.mean,
          .samples = samples};
}

}  // namespace tcim
