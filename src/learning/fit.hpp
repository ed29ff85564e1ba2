// The model of docs/learning.md, and its two steps. All ranks make each call together.
#pragma once

#include "learning/trials.hpp"
#include "tcim/learn.hpp"

namespace tcim {

// 1 - exp(-rate), which is quick and precise for small rates.
inline double chance_at(double rate) {
  if (rate > 0.25) return 1 - portable::exp(-rate);
  constexpr std::array kInverses{1. / 11, 1. / 10, 1. / 9, 1. / 8, 1. / 7,
                                 1. / 6,  1. / 5,  1. / 4, 1. / 3, 1. / 2};
  double series = 1;
  for (const double inverse : kInverses) series = 1 - series * (rate * inverse);
  return rate * series;
}

inline constexpr double kHighestProbability = 0.999;

class PriorFit {
 public:
  // The intercept, the slopes for the in-degree and the out-degree, and the logarithm of the outside's rate.
  using Weights = std::array<double, 4>;

  PriorFit(const Trials& trials, const Weights& weights);

  // By maximum likelihood. Without `slopes`, all edges get one probability.
  static PriorFit of(const Trials& trials, unsigned held_out, bool slopes, const PriorFit* start);

  const Weights& weights() const { return weights_; }
  double outside() const { return chance_at(portable::exp(weights_[3])); }
  double rate(std::uint32_t in_class, std::uint32_t out_class) const {
    return in_factors_[in_class] * out_factors_[out_class];
  }
  double mean(std::uint32_t in_class, std::uint32_t out_class) const {
    return std::clamp(chance_at(rate(in_class, out_class)), 1e-12, kHighestProbability);
  }

 private:
  Weights weights_;
  std::vector<double> in_factors_;
  std::vector<double> out_factors_;
};

// Expectation maximisation, from the prior.
struct EdgeFit {
  EdgeFit(const Trials& trials, unsigned fold, PriorFit fitted, double prior_strength);

  // Of an edge that is no link.
  double probability(std::uint32_t in_class, const Trials::User& source) const {
    const double mean = prior.mean(in_class, source.out_class);
    return strength * mean / (static_cast<double>(source.adoptions.without(held_out)) * mean + strength);
  }

  unsigned held_out;
  PriorFit prior;
  double strength;
  double outside;
  std::vector<Buffer<float>> links;  // Their probabilities, part by part.
};

// One way to predict, with a fit for each of the first folds.
struct Forecast {
  enum Kind { Learned, PriorAlone, WeightedCascade, NoGraph };

  std::string_view name;
  Kind kind;
  std::span<const EdgeFit> fits = {};
  std::span<const PriorFit> priors = {};
};

struct HeldOut {
  std::vector<HeldOutScore> scores;  // by forecast
  std::vector<double> by_item;       // The first forecast's log-likelihood of all users, exposed or not.
};

// Takes five forecasts at most. The first is Learned, and the folds that it has are scored.
HeldOut score_held_out(const Trials& trials, std::span<const Forecast> forecasts);

}  // namespace tcim
