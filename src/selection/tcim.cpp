// TCIM (Lin and Lui, 2014): estimate a lower bound on the optimum, refine it, then draw as many samples as
// the guarantee needs at that bound and pick greedily. Each step has a random stream of its own.
#include "base/portable_math.hpp"
#include "selection/algorithms.hpp"
#include "selection/greedy.hpp"
#include "selection/width.hpp"

namespace tcim {
namespace {

using portable::kLn2;

struct Formulas {
  Formulas(const Problem& problem, const SelectOptions& options)
      : nodes(problem.graph.nodes()),
        k(problem.k),
        n(nodes),
        ln_n(portable::log(std::max(n, 2.0))),  // A single node is sized as two: 1 / ln 1 has no value.
        epsilon(options.epsilon),
        ell(options.ell + portable::log(3) / ln_n) {}

  // EstimateLB's round i draws this times 2^i.
  double round_base() const { return 6 * ell * ln_n + 6 * portable::log(ln_n / kLn2); }

  double refine_epsilon() const { return 5 * portable::pow(ell * epsilon * epsilon / (ell + k), 1.0 / 3); }

  double refine_lambda() const {
    return (2 + refine_epsilon()) * ell * n * ln_n / (refine_epsilon() * refine_epsilon());
  }

  double lambda() const {
    return (8 + 2 * epsilon) * n * (ell * ln_n + portable::log_choose(nodes, k) + kLn2) / (epsilon * epsilon);
  }

  NodeId nodes;
  NodeId k;
  double n;
  double ln_n;
  double epsilon;
  double ell;  // the paper's l', which leaves each step a third of the chance to fail
};

double estimate_lower_bound(const Problem& problem, const Formulas& formulas, SampleSupply& supply,
                            SamplePool& pool) {
  const int rounds = static_cast<int>(std::bit_width(formulas.nodes)) - 2;  // log2(n) - 1, rounded down
  double power = 2;
  for (int round = 1; round <= rounds; ++round, power *= 2) {
    const std::uint64_t fresh = sample_count(formulas.round_base() * power);
    const std::size_t old_blocks = pool.blocks.size();
    supply.grow(pool, Stream::Estimate, pool.count + fresh, "estimating the lower bound");
    const double mean =
        sum_alpha(problem, std::span(pool.blocks).subspan(old_blocks)) / static_cast<double>(fresh);
    if (mean > 1 / power) return formulas.n * mean / 2;
  }
  return 1;
}

Bounds find_bounds(const Problem& problem, const Formulas& formulas, SampleSupply& supply) {
  SamplePool pool;
  const double estimated = estimate_lower_bound(problem, formulas, supply, pool);
  const std::vector<NodeId> seeds = pick_greedily(problem, pool).seeds;
  pool = {};
  const std::uint64_t samples = sample_count(formulas.refine_lambda() / estimated);
  const Score score = supply.score(seeds, Stream::Refine, samples, "refining the lower bound");
  return {estimated, std::max(problem.in_nodes(score, samples) / (1 + formulas.refine_epsilon()), estimated)};
}

}  // namespace

Selection select_by_tcim(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  Selection selection;
  Stopwatch clock;
  if (options.samples) {
    selection.samples = *options.samples;
  } else {
    const Formulas formulas(problem, options);
    sample_count(formulas.lambda() /
                 formulas.n);  // Too many at any bound? Then fail before the bounds' work.
    selection.bounds = find_bounds(problem, formulas, supply);
    selection.samples = sample_count(formulas.lambda() / selection.bounds->refined);
  }
  selection.effort.bounds_seconds = clock.lap();

  SamplePool pool;
  supply.grow(pool, Stream::Select, selection.samples, "sampling");
  selection.effort.sample_seconds = clock.lap();

  const GreedyResult picked = pick_greedily(problem, pool);
  report_seeds(problem, pool, picked.seeds, picked.gains, selection);
  selection.effort.sample_bytes = problem.call.cluster.sum_of(pool.bytes());
  selection.effort.select_seconds = clock.lap();
  return selection;
}

}  // namespace tcim
