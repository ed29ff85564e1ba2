// Certified stopping by the OPIM-C rule (Tang, Tang, Xiao and Yuan, SIGMOD 2018). One pool picks the seeds
// and bounds the optimum from above; an independent one bounds the seeds' spread from below. Both double
// until the ratio of the bounds is high enough.
#include <cmath>
#include <numeric>

#include "base/portable_math.hpp"
#include "base/text.hpp"
#include "selection/algorithms.hpp"
#include "selection/greedy.hpp"

namespace tcim {
namespace {

constexpr double kGreedyRatio = 0.6321205588285577;  // 1 - 1/e

double square(double x) { return x * x; }

double in_samples(std::span<const Score> gains) {
  return static_cast<double>(std::accumulate(gains.begin(), gains.end(), Score{0})) / kWholeScore;
}

// The pool size of each round, and the confidence term that they share.
struct Schedule {
  Schedule(const Problem& problem, const SelectOptions& options) {
    const NodeId n = problem.graph.nodes();
    const double ln_inverse_delta = options.ell * portable::log(n);
    const double ln_six = portable::log(6) + ln_inverse_delta;
    const double x = kGreedyRatio * std::sqrt(ln_six) +
                     std::sqrt(kGreedyRatio * (portable::log_choose(n, problem.k) + ln_six));
    const double first = 2 * square(x);
    const double enough = first * n / (problem.k * square(options.epsilon));
    const std::uint64_t most =
        options.max_samples.value_or(sample_count(std::min<double>(enough, kMostSamples)));
    sizes.push_back(std::min(sample_count(first), most));
    while (sizes.back() < most) sizes.push_back(std::min(2 * sizes.back(), most));
    a = portable::log(3 * static_cast<double>(sizes.size())) + ln_inverse_delta;
  }

  double lower(double score) const {
    return std::max(0.0, square(std::sqrt(score + 2 * a / 9) - std::sqrt(a / 2)) - a / 18);
  }

  double upper(double bound) const { return square(std::sqrt(bound + a / 2) + std::sqrt(a / 2)); }

  std::vector<std::uint64_t> sizes;
  double a;
};

// As the pools grow, the certified ratio tends to greedy / U from below. That quotient has settled under the
// goal when the goal is farther off than both bounds' margins, and those margins are small.
bool is_out_of_reach(double goal, double limit, double certified) {
  const double margin = std::abs(limit - certified);
  return margin < 0.02 && limit + margin < goal;
}

}  // namespace

Selection select_by_opim(const Problem& problem, SampleSupply& supply, const SelectOptions& options) {
  const Schedule schedule(problem, options);
  const double goal = options.certify.value_or(kGreedyRatio - options.epsilon);
  Selection selection;
  SamplePool picking;
  SamplePool checking;
  for (const std::uint64_t size : schedule.sizes) {
    Stopwatch clock;
    supply.grow(picking, Stream::Select, size, "sampling", 2);
    supply.grow(checking, Stream::Validate, size, "sampling to certify");
    selection.effort.sample_seconds += clock.lap();

    const GreedyResult picked = pick_greedily(problem, picking, {.bound_optimum = true});
    const std::vector<Score> gains = score_seeds(problem, checking, picked.seeds);
    selection.effort.select_seconds += clock.lap();

    const double bound = in_samples({&picked.optimum_bound, 1});
    const double nodes_per_sample = problem.graph.nodes() / static_cast<double>(size);
    const double lower = schedule.lower(in_samples(gains)) * nodes_per_sample;
    const double upper = schedule.upper(bound) * nodes_per_sample;
    const Certificate certificate{lower, upper, lower / upper, lower / upper >= goal};
    const double limit = bound > 0 ? in_samples(picked.gains) / bound : 1;
    const bool gives_up = options.certify && is_out_of_reach(goal, limit, certificate.ratio);
    if (!certificate.reached && !gives_up && size != schedule.sizes.back()) continue;

    if (gives_up) {
      problem.call.note(fmt::format(
          "a ratio of {} is out of reach: more samples would certify about {:.3f} at best", goal, limit));
    } else if (!certificate.reached) {
      problem.call.note(
          fmt::format("a ratio of {:.3g} was not reached with {} in each pool; --max-samples allows more",
                      goal, counted(size, "sample")));
    }
    report_seeds(problem, checking, picked.seeds, gains, selection);
    selection.certificate = certificate;
    break;
  }
  selection.samples = picking.count + checking.count;
  selection.effort.sample_bytes = problem.call.cluster.sum_of(picking.bytes() + checking.bytes());
  return selection;
}

}  // namespace tcim
