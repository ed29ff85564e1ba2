#include "evaluation/reverse_evaluator.hpp"

#include <cmath>

#include "sampling/sampler.hpp"
#include "sampling/threshold_draw.hpp"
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

// For the side whose spread the question is about.
struct Estimates {
  Estimate before;
  Estimate after;
  Estimate gain;
};

Question about_side(const Question& asked, bool rivals) {
  Terms terms{.blocks = rivals, .own = asked.own, .timing = asked.timing, .diffusion = asked.diffusion};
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
  std::vector<std::uint8_t> seeded;
  const auto score_of = [&](const SampleView& sample, const NodeSet& ours) {
    const auto is_ours = [&](NodeId node) { return ours.contains(node); };
    if (sample.has_sure_node(is_ours)) return kWholeScore;
    if (!sample.has_tied_node(is_ours)) return Score{0};
    seeded.clear();
    for (const NodeId node : sample.tied_nodes()) seeded.push_back(is_ours(node) ? 1 : 0);
    return scorer.score(sample.tie(), seeded);
  };
  std::array<Total, 6> sums{};  // of each of the Estimates, and of its square
  const auto add = [&](const SampleView& sample) {
    if (sample.blanks() > 0) return;
    const Score before = score_of(sample, own);
    const Score after = std::max(before, score_of(sample, all));
    Total* sum = sums.data();
    for (const Score score : {question.blocks ? kWholeScore - before : before,
                              question.blocks ? kWholeScore - after : after, after - before}) {
      *sum++ += static_cast<Total>(score);
      *sum++ += static_cast<Total>(score) * static_cast<Total>(score);
    }
  };

  Sampler sampler(problem.graph, question, seeds, &cluster);
  IndexRange left = cluster.share({0, samples});
  SampleBlock block;
  sampler.keep_drawing([&] { return !left.empty(); },
                       [&] {
                         problem.call.progress("scoring by reverse samples",
                                               samples - std::min(samples, left.size() * cluster.ranks()),
                                               samples);
                         if (left.empty()) return;
                         block.range = {left.begin, left.begin};
                         block.nodes.clear();
                         block.ties.clear();
                         sampler.draw_batch(question.key_of(Stream::Score, seed), left.end, block);
                         block.for_each_sample(add);
                         left.begin = block.range.end;
                       });
  sum_over_ranks(cluster, sums);
  const auto at = [&, count = static_cast<double>(samples)](std::size_t i) {
    const double mean = static_cast<double>(sums[i]) / kWholeScore / count;
    const double variance =
        static_cast<double>(sums[i + 1]) / kWholeScore / kWholeScore / count - mean * mean;
    return Estimate{mean * question.total_value(),
                    std::sqrt(std::max(variance, 0.0) / (count - 1)) * question.total_value()};
  };
  return {at(0), at(2), at(4)};
}

}  // namespace

Evaluation score_in_reverse(const Call& call, const GraphData& graph, const Question& question,
                            std::span<const NodeId> seeds, const EvaluateOptions& options) {
  const GraphData drawable = ready_to_draw(call, graph, question);
  const std::uint64_t samples = kSamplesPerRun * options.runs;
  const auto of_side = [&](bool rivals) {
    const Question asked = about_side(question, rivals);
    return estimate({call, drawable, asked, 1, MemoryBudget(call)}, seeds, options.seed, samples);
  };
  const Estimates ours =
      question.rival.empty() && question.timing.start > question.timing.last ? Estimates{} : of_side(false);
  const Estimates rivals = question.rival.empty() ? Estimates{} : of_side(true);
  const Estimate gain = (question.blocks ? rivals : ours).gain;
  const double rival_seeds = question.value_of(question.rival.members());
  return {ours.after.mean,
          ours.after.standard_error,
          rival_seeds + rivals.after.mean,
          rivals.after.standard_error,
          {},
          {},
          gain.mean,
          gain.standard_error,
          rival_seeds + rivals.before.mean,
          {},
          samples};
}

}  // namespace tcim
