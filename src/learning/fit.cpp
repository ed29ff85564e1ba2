#include "learning/fit.hpp"

namespace tcim {
namespace {

using Weights = PriorFit::Weights;

// The log-likelihood, its gradient, and a curvature that is positive everywhere: the outer products of the
// adoptions' gradients (Berndt, Hall, Hall and Hausman, 1974).
struct Slope {
  static constexpr std::size_t kSums = 21;

  std::span<double> sums;

  double& likelihood() const { return sums[0]; }
  double& gradient(std::size_t i) const { return sums[1 + i]; }
  double& curvature(std::size_t i, std::size_t j) const { return sums[5 + 4 * i + j]; }  // for i <= j

  // `growth` has the derivatives of the adoption's total rate. Returns its chance.
  double add_adoptions(double count, const Weights& growth) const {
    const double chance = std::max(chance_at(growth[0] + growth[3]), 1e-50);
    const double odds = count * (1 - chance) / chance;
    for (std::size_t i = 0; i < 4; ++i) {
      gradient(i) += odds * growth[i];
      for (std::size_t j = i; j < 4; ++j) curvature(i, j) += odds / chance * growth[i] * growth[j];
    }
    return chance;
  }

  void add_failures(const Weights& growth) const {
    likelihood() -= growth[0] + growth[3];
    for (std::size_t i = 0; i < 4; ++i) gradient(i) -= growth[i];
  }

  // Newton's step, by Gaussian elimination.
  Weights step(bool slopes) const {
    std::array<std::array<double, 5>, 4> rows{};
    const auto is_free = [&](std::size_t i) { return slopes || i % 3 == 0; };
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < 4; ++j)
        rows[i][j] = is_free(i) && is_free(j) ? curvature(std::min(i, j), std::max(i, j)) : 0;
      rows[i][4] = is_free(i) ? gradient(i) : 0;
      // This keeps the step short where a rate heads for 0, or all degrees are alike.
      rows[i][i] += std::abs(rows[i][4]) + 1e-9 * (1 + rows[i][i]);
    }
    for (std::size_t pivot = 0; pivot < 4; ++pivot) {
      for (std::size_t i = 0; i < 4; ++i) {
        const double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
        for (std::size_t j = 0; j < 5; ++j) rows[i][j] -= factor * rows[pivot][j];
      }
    }
    Weights step{};
    for (std::size_t i = 0; i < 4; ++i) step[i] = std::clamp(rows[i][4] / rows[i][i], -1e9, 1e9);
    return step;
  }
};

std::vector<double> slope_at(const Trials& trials, unsigned held_out, const PriorFit& prior) {
  const double outside = portable::exp(prior.weights()[3]);
  const std::vector<double>& logs = trials.log_degrees;
  std::vector<double> all =
      trials.sum_parts(Slope::kSums, [&](std::size_t number, unsigned, std::span<double> sums) {
        const Trials::Part& part = trials.parts[number];
        std::array<double, Slope::kSums> own{};  // The compiler can keep these in registers.
        const Slope slope{own};
        for (const auto& [in_class, out_class, failed] : part.failures) {
          const double rate = static_cast<double>(failed.without(held_out)) * prior.rate(in_class, out_class);
          slope.add_failures({rate, rate * logs[in_class], rate * logs[out_class], 0});
        }
        LogSum adopted;
        part.for_each_success(held_out, [&](std::span<const std::uint32_t> parents) {
          Weights growth{0, 0, 0, outside};
          for (const std::uint32_t parent : parents) {
            const Trials::Link& link = part.links[parent];
            const double rate = prior.rate(link.in_class, link.out_class);
            growth = {growth[0] + rate, growth[1] + rate * logs[link.in_class],
                      growth[2] + rate * logs[link.out_class], outside};
          }
          adopted.add(slope.add_adoptions(1, growth));
        });
        slope.likelihood() += adopted.value();
        std::ranges::copy(own, sums.begin());
      });
  const Slope slope{all};
  const std::uint64_t adoptions = trials.adoptions.without(held_out);
  const auto unexposed = static_cast<double>(adoptions - trials.successes.without(held_out));
  slope.likelihood() += unexposed * portable::log(slope.add_adoptions(unexposed, {0, 0, 0, outside}));
  slope.add_failures({0, 0, 0, outside * static_cast<double>(trials.chances.without(held_out) - adoptions)});
  return all;
}

Weights first_guess(const Trials& trials, unsigned held_out) {
  const double failures = trials.sum_parts(1, [&](std::size_t number, unsigned, std::span<double> sum) {
    for (const Trials::Failures& failed : trials.parts[number].failures)
      sum[0] += static_cast<double>(failed.trials.without(held_out));
  })[0];
  const auto successes = static_cast<double>(trials.successes.without(held_out));
  const double unexposed = static_cast<double>(trials.adoptions.without(held_out)) - successes;
  return {portable::log((successes + 1) / (failures + successes + 2)), 0, 0,
          portable::log((unexposed + 1) / static_cast<double>(trials.chances.without(held_out) + 2))};
}

}  // namespace

PriorFit::PriorFit(const Trials& trials, const Weights& weights) : weights_(weights) {
  for (const double log_degree : trials.log_degrees) {
    in_factors_.push_back(portable::exp(std::min(weights[0] + weights[1] * log_degree, 300.0)));
    out_factors_.push_back(portable::exp(std::min(weights[2] * log_degree, 300.0)));
  }
}

PriorFit PriorFit::of(const Trials& trials, unsigned held_out, bool slopes, const PriorFit* start) {
  PriorFit best(trials, start != nullptr ? start->weights() : first_guess(trials, held_out));
  std::vector<double> sums = slope_at(trials, held_out, best);
  double caution = 1;
  for (int pass = 0; pass < 200 && caution < 1e6; ++pass) {
    const Slope slope{sums};
    const Weights step = slope.step(slopes);
    double gain = 0;
    double longest = 1;
    for (std::size_t i = 0; i < 4; ++i) {
      gain += step[i] * slope.gradient(i);
      longest = std::max(longest, std::abs(step[i]));
    }
    if (gain < (held_out < kFolds ? 1e-7 : 1e-10) * (1 - slope.likelihood())) break;
    Weights weights = best.weights();
    for (std::size_t i = 0; i < 4; ++i) weights[i] += step[i] / longest / caution;
    PriorFit next(trials, weights);
    std::vector<double> next_sums = slope_at(trials, held_out, next);
    if (Slope{next_sums}.likelihood() <= slope.likelihood()) {
      caution *= 4;
      continue;
    }
    caution = std::max(1.0, caution / 2);
    best = std::move(next);
    sums = std::move(next_sums);
  }
  return best;
}

EdgeFit::EdgeFit(const Trials& trials, unsigned fold, PriorFit fitted, double prior_strength)
    : held_out(fold),
      prior(std::move(fitted)),
      strength(prior_strength),
      outside(prior.outside()),
      links(trials.parts.size()) {
  std::vector<Buffer<float>> divisors(links.size());
  trials.for_each_part([&](std::size_t number, unsigned) {
    const Buffer<Trials::Link>& all = trials.parts[number].links;
    links[number].resize(all.size());
    divisors[number].resize(all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      const double mean = prior.mean(all[i].in_class, all[i].out_class);
      links[number][i] = static_cast<float>(mean);
      divisors[number][i] =
          static_cast<float>(static_cast<double>(all[i].trials.without(fold)) + strength / mean);
    }
  });

  // Returns the outside's credit, and about twice what the pass adds to the log-likelihood.
  PerThread<Buffer<double>> scratch(thread_count(), [] { return Buffer<double>(); });
  const auto improve = [&](std::size_t number, unsigned thread, std::span<double> sums) {
    Buffer<float>& probabilities = links[number];
    Buffer<double>& credits = scratch[thread];
    credits.assign(probabilities.size(), 0);
    double outside_credit = 0;
    trials.parts[number].for_each_success(fold, [&](std::span<const std::uint32_t> parents) {
      double chance = outside;
      for (const std::uint32_t parent : parents) chance += (1 - chance) * probabilities[parent];
      const double share = 1 / chance;
      for (const std::uint32_t parent : parents) credits[parent] += share;
      outside_credit += outside * share;
    });
    double gain = 0;
    for (std::size_t i = 0; i < probabilities.size(); ++i) {
      const double before = probabilities[i];
      const double after =
          std::min(kHighestProbability, (credits[i] * before + strength) / divisors[number][i]);
      gain += divisors[number][i] * (after - before) * (after - before) / after;
      probabilities[i] = static_cast<float>(after);
    }
    sums[0] = outside_credit;
    sums[1] = gain;
  };
  const auto adoptions = static_cast<double>(trials.adoptions.without(fold));
  const double unexposed = adoptions - static_cast<double>(trials.successes.without(fold));
  const auto chances = static_cast<double>(std::max<std::uint64_t>(trials.chances.without(fold), 1));
  for (int pass = 0; pass < 100; ++pass) {
    const std::vector<double> sums = trials.sum_parts(2, improve);
    const double before =
        std::exchange(outside, std::clamp((sums[0] + unexposed) / chances, 1e-15, kHighestProbability));
    const double gain = sums[1] + chances * (outside - before) * (outside - before) / outside;
    if (gain <= (fold < kFolds ? 1e-5 : 1e-9) * adoptions) break;
  }
}

}  // namespace tcim
