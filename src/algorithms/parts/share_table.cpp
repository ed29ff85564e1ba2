#include "algorithms/parts/parts.hpp"
#include "coverage/formulas.hpp"
#include "coverage/list_scorer.hpp"

namespace tcim {
namespace {

constexpr std::uint64_t kFewestToMeasure = 1024;

std::uint64_t samples_for_each(std::uint64_t samples, std::size_t parts) {
  return std::max(samples, std::uint64_t{1} << 22) / parts;
}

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
ShareTable::ShareTable(const Problem& whole, std::vector<Seeds> lists, std::size_t parts, double precision,
                       std::uint64_t most_samples)
    : whole_(whole),
      lists_(std::move(lists)),
      precision_(precision),
      most_samples_(std::clamp(most_samples, kFewestToMeasure, kMostSamples)),
      a_(log_odds(whole) +
         portable::log(4.0 * static_cast<double>(parts * lists_.size() * std::bit_width(most_samples_)))),
      shares_(lists_.size()),
      lower_(lists_.size(), INFINITY) {}

void ShareTable::add(const Part& part, Answer* answer) {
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
  for (std::uint64_t wanted = kFewestToMeasure; scorer.samples() < std::min(wanted, most_samples_);) {
    scorer.grow_to(std::min(wanted, most_samples_), "measuring the shares");
    std::size_t leader = 0;
    for (std::size_t list = 1; list < lists.size(); ++list)
      leader = scorer.samples_won(list) > scorer.samples_won(leader) ? list : leader;
    if (is_negligible(problem, scorer.samples_won(leader), scorer.samples())) break;
    const double growth = square(error_of(leader) / (precision_ * scorer.gain(leader).mean));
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

ShareTable shares_of_groups(const Problem& problem, const Grouping& grouping, std::vector<Seeds> lists,
                            std::uint64_t samples) {
  const std::size_t groups = grouping.names.size() - 1;
  ShareTable table(problem, std::move(lists), groups, kGainPrecision, samples_for_each(samples, groups));
  for_each_group(problem.for_sampling(), grouping, [&](const Part& group) { table.add(group); });
  return table;
}

ShareTable shares_in_scenarios(const Problem& problem, std::span<const Part> scenarios,
                               std::vector<Seeds> lists, std::uint64_t samples) {
  ShareTable table(problem, std::move(lists), scenarios.size(), kGainPrecision, samples_for_each(samples, 1));
  for (const Part& scenario : scenarios) table.add(scenario);
  return table;
}

ComparisonAnswer compare_with_shares(const Problem& problem, std::span<SeedList> lists,
                                     const ComparisonGoal& goal, std::span<const ScenarioProblem> scenarios,
                                     const Grouping* grouping) {
  InnerRuns runs(problem);
  const std::vector<Part> parts = scenario_parts(runs, scenarios);
  for (SeedList& list : lists) {
    if (parts.empty() || list.algorithm != Algorithm::Tcim) continue;
    list.seeds = select_for_scenarios(runs, parts).picked;
    list.algorithm.reset();
  }
  ComparisonAnswer answer = compare_lists(problem, lists, goal);
  std::vector<Seeds> seeds;
  for (const SeedList& list : lists) seeds.push_back(list.seeds);
  const auto fill_in = [&](std::vector<Share> ContenderScore::*shares, const ShareTable& table) {
    for (std::size_t list = 0; list < lists.size(); ++list) {
      answer.contenders[list].*shares = table.shares(list);
      answer.contenders[list].worst = table.worst(list);
    }
  };
  if (grouping != nullptr)
    fill_in(&ContenderScore::groups, shares_of_groups(problem, *grouping, seeds, answer.samples));
  if (!parts.empty())
    fill_in(&ContenderScore::scenarios, shares_in_scenarios(problem, parts, seeds, answer.samples));
  return answer;
}

}  // namespace tcim
