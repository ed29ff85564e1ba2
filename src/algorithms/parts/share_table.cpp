#include "algorithms/parts/parts.hpp"
#include "coverage/formulas.hpp"
#include "coverage/list_scorer.hpp"

namespace tcim {
namespace {

constexpr std::uint64_t kFewestToMeasure = 1024;

// By the delta method. Both lists win mostly the same samples, so the error is far below that of either gain.
double error_of_ratio(const ListScorer& scorer, std::size_t list, std::size_t reference) {
  const Estimate gain = scorer.gain(list);
  const Estimate best = scorer.gain(reference);
  const double ratio = gain.mean / best.mean;
  const Estimate apart = ratio > 1 ? scorer.difference(list, reference) : scorer.difference(reference, list);
  const double variance = ratio * square(apart.standard_error) +
                          (1 - ratio) * (square(gain.standard_error) - ratio * square(best.standard_error));
  return std::sqrt(std::max(0.0, variance)) / best.mean;
}

}  // namespace

// The bounds of each part, two at most, at each number of samples, share half of the chance to fail.
ShareTable::ShareTable(const Problem& whole, std::vector<Seeds> lists, std::size_t parts, double precision)
    : whole_(whole),
      lists_(std::move(lists)),
      precision_(precision),
      a_(log_odds(whole) +
         portable::log(4.0 * static_cast<double>(parts * lists_.size() * std::bit_width(kMostSamples)))),
      shares_(lists_.size()),
      lower_(lists_.size(), INFINITY) {}

void ShareTable::add(const Part& part, std::uint64_t most_samples, Answer* answer) {
  most_samples = std::clamp(most_samples, kFewestToMeasure, kMostSamples);
  const Problem& problem = part.problem;
  std::vector<Seeds> lists = lists_;
  if (part.size == 0) lists.push_back(part.reference);
  // Seeds for another scenario may be the rival's in this one.
  for (Seeds& list : lists)
    std::erase_if(list, [&](NodeId node) { return problem.question.rival.contains(node); });
  const bool share_a_seed = !lists[0].empty() && std::ranges::all_of(lists, [&](const Seeds& list) {
    return std::ranges::count(list, lists[0][0]) > 0;
  });
  ListScorer scorer(problem, lists, problem.key_of(Stream::Shares),
                    std::span(lists[0]).first(share_a_seed ? 1 : 0));

  const bool counts_all = problem.question.objective.counts_every_sample();
  const auto error_of = [&](std::size_t list) {
    const ListScorer::Totals totals = scorer.totals(list);
    return (part.size == 0 ? scorer.gain(list) : counts_all ? totals.won : totals.unwon).standard_error;
  };
  for (std::uint64_t wanted = kFewestToMeasure; scorer.samples() < std::min(wanted, most_samples);) {
    scorer.grow_to(std::min(wanted, most_samples), "measuring the shares");
    double won = 0;
    double error = 0;
    for (std::size_t list = 0; list < lists.size(); ++list) {
      won = std::max(won, scorer.samples_won(list));
      error = std::max(error, error_of(list));
    }
    if (is_negligible(problem, won, scorer.samples())) break;
    const double growth = square(error / (precision_ * problem.spread_of(won, scorer.samples())));
    wanted *= std::bit_ceil(static_cast<std::uint64_t>(std::ceil(std::fmin(growth, 8))));
  }

  const double per_sample = problem.spread_of(1, scorer.samples());
  const auto least = [&](Estimate amount) {
    return per_sample * least_expected_score(amount.mean / per_sample, a_);
  };
  const auto most = [&](Estimate amount) {
    return per_sample * most_expected_score(amount.mean / per_sample, a_);
  };
  const auto of_group = [&](double won, double unwon) {
    return std::clamp(part.held({won, 0, unwon}) / part.value, 0.0, 1.0);
  };
  for (std::size_t list = 0; list < lists_.size(); ++list) {
    const ListScorer::Totals totals = scorer.totals(list);
    Share& share = shares_[list].emplace_back(
        Share{.name = part.name, .size = part.size, .gain = scorer.gain(list).mean});
    if (part.size > 0) {
      share.share = of_group(totals.won.mean, totals.unwon.mean);
      share.standard_error = error_of(list) / part.value;
      lower_[list] = std::min(lower_[list], of_group(least(totals.won), most(totals.unwon)));
      continue;
    }
    share.best = scorer.gain(lists_.size()).mean;
    share.share = share.best > 0 ? share.gain / share.best : 1;
    share.standard_error = share.best > 0 ? error_of_ratio(scorer, list, lists_.size()) : 1;
    lower_[list] = std::min(lower_[list], least(scorer.gain(list)) / most(scorer.gain(lists_.size())));
  }
  const ListScorer::Totals totals = scorer.totals(0);
  most_before_.push_back(of_group(
      most({std::max(0.0, totals.won.mean - scorer.gain(0).mean)}) * (problem.question.own.empty() ? 0 : 1),
      least(totals.unwon_before)));
  if (answer == nullptr) return;
  scorer.fill_in(*answer);
  answer->set_spreads(whole_.question,
                      {totals.won.mean + part.capped_off, totals.unwon_before.mean, totals.unwon.mean});
}

Worst ShareTable::worst(std::size_t list) const {
  const Share& lowest = *std::ranges::min_element(shares_[list], {}, &Share::share);
  return {lowest.name, lowest.share, lower_[list]};
}

}  // namespace tcim
