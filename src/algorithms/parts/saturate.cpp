#include "algorithms/parts/saturate.hpp"

namespace tcim {
namespace {

// The total with this weight only breaks ties, and so gets the seeds that are left once all levels are
// reached.
constexpr double kTieBreak = 1e-9;

std::vector<const Problem*> problems_of(std::span<const Part> parts) {
  std::vector<const Problem*> problems;
  for (const Part& part : parts) problems.push_back(&part.problem);
  return problems;
}

}  // namespace

Saturate::Saturate(std::span<const Part> parts, std::span<const SamplePool> pools,
                   std::span<const NodeId> sentinels)
    : parts_(parts),
      pools_(pools),
      sentinels_(sentinels),
      rows_(parts.size() - (parts[0].size > 0 ? 1 : 0)),
      greedy_(problems_of(parts), pools) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Problem& problem = parts[i].problem;
    const Seeds& own = problem.question.own;
    if (parts[i].size == 0) {
      // On the same samples, much of the noise cancels. Those that ended at sentinels count as won by both.
      const NodeSet reference = NodeSet(problem.graph.nodes(), parts[i].reference).with(sentinels);
      const double best = in_samples(sum_of(score_seeds(problem, pools[i], reference.members(), own)));
      scales_.push_back({0, 1 / std::max(best, 1.0), 0, 1});
      continue;
    }
    const double won = own.empty() ? 0 : in_samples(sum_of(score_seeds(problem, pools[i], own, {})));
    const double unwon =
        static_cast<double>(problem.call.cluster.sum_of(pools[i].held() - pools[i].blanks())) - won;
    const double each = problem.spread_of(1, pools[i].size());
    const bool counts_all = problem.question.objective.counts_every_sample();
    scales_.push_back({parts[i].held({each * won, 0, each * unwon}) / parts[i].value, each / parts[i].value,
                       counts_all ? won : unwon, counts_all ? 1.0 : -1.0});
  }
}

double Saturate::standard_error(std::size_t part, double score) const {
  const auto samples = static_cast<double>(pools_[part].size());
  const double chance =
      (std::clamp(scales_[part].varying + scales_[part].sign * score, 0.0, samples) + 1) / (samples + 2);
  return added(part, std::sqrt(samples * chance * (1 - chance)));
}

double Saturate::shortfall(const Candidate& candidate, std::span<const double> levels) const {
  double least = INFINITY;
  for (std::size_t i = 0; i < rows_; ++i) least = std::min(least, share(i, candidate.scores[i]) - levels[i]);
  return least;
}

Saturate::Candidate Saturate::scored(Seeds seeds) {
  Candidate candidate{{}, greedy_.scores_of(seeds)};
  candidate.seeds = std::move(seeds);
  for (std::size_t i = 0; i < parts_.size(); ++i)
    candidate.total += parts_[i].size == 0 ? added(i, candidate.scores[i]) : 0;
  return candidate;
}

const Saturate::Candidate& Saturate::pick(std::span<const double> weights, std::span<const double> levels,
                                          double weight_of_total) {
  std::vector<SeveralPools::Term> terms(parts_.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (i < rows_) terms[i] = {added(i, weights[i]), (levels[i] - scales_[i].base) / scales_[i].per_sample};
    if (parts_[i].size == 0) terms[i].plain = added(i, weight_of_total);
  }
  return candidates_.emplace_back(scored(greedy_.pick(terms, sentinels_)));
}

const Saturate::Candidate& Saturate::best_for(std::span<const double> levels, double enough) const {
  return *std::ranges::max_element(candidates_, {}, [&](const Candidate& candidate) {
    return std::pair(std::min(shortfall(candidate, levels), enough), candidate.total);
  });
}

std::vector<double> Saturate::balance(int rounds) {
  constexpr double kStep = 0.5;
  const std::vector<double> no_levels(rows_, INFINITY);
  // A group's share costs about as much as it has nodes, and that is where its weight ends up.
  std::vector<double> logs(rows_);
  for (std::size_t i = 0; i < rows_; ++i)
    logs[i] = portable::log(static_cast<double>(std::max<std::uint64_t>(parts_[i].size, 1)));
  std::vector<double> mean(rows_);
  for (int round = 1; round <= rounds; ++round) {
    std::vector<double> weights(rows_);
    const double largest = std::ranges::max(logs);
    for (std::size_t i = 0; i < rows_; ++i) weights[i] = portable::exp(std::max(logs[i] - largest, -15.0));
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= sum;
    const std::vector<double>& scores = pick(weights, no_levels, kTieBreak).scores;
    double level = 0;
    double gain = 0;
    for (std::size_t i = 0; i < rows_; ++i) {
      level += weights[i] * share(i, scores[i]);
      gain += weights[i] * added(i, std::max(scores[i], 1.0));
      if (2 * round > rounds) mean[i] += weights[i] / (rounds / 2.0);
    }
    if (level < highest_level_) std::tie(highest_level_, usual_gain_) = std::pair(level, gain);
    for (std::size_t i = 0; i < rows_; ++i)
      logs[i] -= kStep / std::sqrt(round) * (share(i, scores[i]) - level) / gain;
  }
  return mean;
}

Saturate::Candidate Saturate::raise_worst(int steps) {
  const std::vector<double> ones(rows_, 1);
  double low = std::ranges::min(std::span(scales_).first(rows_), {}, &Scale::base).base;
  // No weighted mean is below the worst share, but the greedy may have missed the best one.
  double high = highest_level_ + usual_gain_ / 4;
  for (int step = 0; step < steps; ++step) {
    const std::vector<double> levels(rows_, (low + high) / 2);
    (shortfall(pick(ones, levels, kTieBreak), levels) >= 0 ? low : high) = levels[0];
  }
  return best_for(std::vector<double>(rows_), INFINITY);
}

Saturate::Candidate Saturate::meet(double least, double errors, int steps) {
  std::vector<double> levels(rows_);
  for (std::size_t i = 0; i < rows_; ++i)
    levels[i] =
        least + errors * standard_error(i, std::max(0.0, least - scales_[i].base) / scales_[i].per_sample);
  // The ordinary seeds were picked on more samples, so they are better than these pools show.
  const Seeds& ordinary = parts_.back().reference;
  if (std::ranges::all_of(sentinels_, [&](NodeId node) { return std::ranges::count(ordinary, node) > 0; })) {
    Candidate candidate = scored(ordinary);
    if (shortfall(candidate, levels) >= 0) return candidate;
  }
  // Filling the groups first may waste seeds, so the total gets the largest weight at which they are still
  // filled.
  const std::vector<double> ones(rows_, 1);
  const bool is_possible = shortfall(pick(ones, levels, kTieBreak), levels) >= 0;
  double exponent = portable::log(usual_gain_ * static_cast<double>(rows_));
  for (int step = 0; step < steps && is_possible; ++step)
    exponent +=
        std::ldexp(shortfall(pick(ones, levels, portable::exp(exponent)), levels) >= 0 ? 2.5 : -2.5, -step);
  return best_for(levels, 0);
}

}  // namespace tcim
