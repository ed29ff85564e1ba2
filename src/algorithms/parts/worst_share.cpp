// Picks the seeds that raise the worst share, on pools that grow until the shares near it are precise.
#include "algorithms/parts/saturate.hpp"
#include "algorithms/stopping.hpp"
#include "coverage/formulas.hpp"

namespace tcim {
namespace {

// The shares that picked the seeds are a little too high. So a least share is met with this many standard
// errors to spare, and with as many too few where fresh samples then show that it holds.
constexpr double kErrorsToSpare = 2.5;

struct Finalists {
  std::vector<Seeds> lists;  // A second is bolder than the first, and gains more.
  std::vector<double> weights;
  std::uint64_t largest_pool = 0;
};

// Sentinels are taken whatever the other parts need. So they are used only where the pools would otherwise be
// huge, and they leave at least half of the seeds free.
Seeds sentinels_for(std::span<const Part> parts) {
  constexpr double kUsualPool = 1 << 15;
  Seeds found;
  for (const Part& part : parts) {
    if (part.size > 0) continue;
    Problem unsaved = part.problem;
    unsaved.method.checkpoint.clear();
    ResumableSampler sampler(unsaved);
    Sentinels more(unsaved, sampler, Pilot::Quick, kMostSamples, found);
    const auto are_too_many = [&] {
      Constraint left = unsaved.constraint;
      for (const NodeId node : more.nodes()) left.take(node);
      return 2 * left.capacity() < unsaved.constraint.capacity();
    };
    while (more.last_is_cheap_to_drop(kUsualPool * static_cast<double>(parts.size())) || are_too_many())
      more.use_first(more.nodes().size() - 1);
    found.assign(more.nodes().begin(), more.nodes().end());
  }
  return found;
}

class PartRounds {
 public:
  PartRounds(InnerRuns& runs, std::span<const Part> parts, double least)
      : runs_(runs),
        parts_(parts),
        least_(least),
        sentinels_(sentinels_for(parts)),
        sizes_(parts.size(), std::min(kFirstPool, most_)) {
    for (std::size_t i = 0; i < parts.size(); ++i) pools_.emplace_back(SamplePool::Counts);
  }

  Finalists run() {
    const Call& call = parts_[0].problem.call;
    Answer& summary = runs_.summary;
    runs_.allow_until(2.0 / 3);
    Finalists picks;
    try {
      for (bool goes_on = true; goes_on; call.has_answer = true) {
        Finalists next;
        // A limit may come to one rank alone, and all must then agree that the round is unfinished.
        call.cluster.together([&] { goes_on = run_round(next); });
        picks = std::move(next);
        summary.samples = 0;
        for (const SamplePool& pool : pools_) summary.samples += pool.size();
      }
    } catch (const Stopped&) {
      if (!runs_.whole.method.checkpoint.empty() || picks.lists.empty()) throw;
      summary.ran_out_of_time = true;
    } catch (const OutOfMemory&) {
      if (picks.lists.empty()) throw;
      summary.effort.ran_out_of_memory = true;
    }
    call.has_answer = false;
    summary.sentinels = sentinels_.size();
    return picks;
  }

 private:
  static constexpr std::uint64_t kFirstPool = 4096;
  static constexpr double kMostGrowth = 8;

  // A sampler lives for one step, as its scratch space and its place on a GPU would add up over many parts.
  void grow(std::size_t part) {
    const Problem problem = runs_.adopt(parts_[part].problem, "pool " + std::to_string(part));
    SamplePool& pool = pools_[part];
    ResumableSampler sampler(problem);
    sampler.set_sentinels(sentinels_);
    // The first samples show it whether most can be kept as mere counts.
    sampler.run_and_save([&] {
      for (const std::uint64_t size : {std::min(pool.size() + kFirstPool, sizes_[part]), sizes_[part]})
        sampler.grow(pool, Stream::Select, size, "sampling");
    });
    runs_.summary.effort.resumed_samples += sampler.resumed().samples;
  }

  // Returns whether any pool is to grow.
  bool run_round(Finalists& picks) {
    Effort& effort = runs_.summary.effort;
    Stopwatch clock;
    std::uint64_t bytes = 0;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      if (pools_[part].size() < sizes_[part]) grow(part);
      bytes += pools_[part].bytes();
    }
    effort.sample_bytes = runs_.whole.call.cluster.sum_of(bytes);
    effort.sample_seconds += clock.lap();

    // A short search shows whether the pools are large enough to be worth a long one.
    Saturate search(parts_, pools_, sentinels_);
    const bool grows = search_and_plan(search, 4, 4, picks) || search_and_plan(search, 30, 10, picks);
    effort.select_seconds += clock.lap();
    return grows;
  }

  bool search_and_plan(Saturate& search, int rounds, int steps, Finalists& picks) {
    picks = {{}, search.balance(rounds), std::ranges::max(sizes_)};
    Saturate::Candidate best = search.raise_worst(steps);
    if (least_ != kLargestShare) best = search.meet(least_, kErrorsToSpare, steps);
    picks.lists = {best.seeds};
    if (least_ != kLargestShare) {
      const Saturate::Candidate bold = search.meet(least_, -kErrorsToSpare, steps);
      if (bold.total > (1 + kGainPrecision) * best.total) picks.lists.push_back(bold.seeds);
    }

    std::vector<double> growths;
    bool grows = false;
    runs_.summary.verdict = Verdict::Reached;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      if (growths.emplace_back(growth_of(search, best, part)) <= 1) continue;
      if (sizes_[part] == most_) runs_.summary.verdict = Verdict::OutOfSamples;
      grows |= sizes_[part] < most_;
    }
    // The next seeds will differ a little. So all pools get some samples to spare, or each would cause a
    // round.
    constexpr double kSpare = 1.3;
    for (std::size_t part = 0; part < parts_.size() && grows; ++part) {
      const double growth = std::clamp(kSpare * growths[part], 1.0, kMostGrowth);
      sizes_[part] = std::min(most_, static_cast<std::uint64_t>(growth * static_cast<double>(sizes_[part])));
    }
    return grows;
  }

  // A share needs a standard error under 1% of what the seeds add to it, unless it is above the worst even
  // without them. One far above the worst may owe that to a seed that the next round drops, so its pool is
  // sized for less.
  double growth_of(const Saturate& search, const Saturate::Candidate& best, std::size_t part) const {
    constexpr double kErrorsApart = 6;
    double score = best.scores[part];
    if (is_negligible(parts_[part].problem, score, sizes_[part])) return 0;
    const double to_go =
        part < search.rows() ? std::min(least_, search.worst_of(best)) - search.share(part, 0) : INFINITY;
    score = std::clamp(1.5 * to_go / search.added(part, 1), score / 4, score);
    return square(search.standard_error(part, score) /
                  std::max(kGainPrecision * search.added(part, score), -to_go / kErrorsApart));
  }

  InnerRuns& runs_;
  std::span<const Part> parts_;
  double least_;
  Seeds sentinels_;
  std::uint64_t most_ = runs_.whole.method.max_samples.value_or(kMostFruitlessSamples);
  std::vector<std::uint64_t> sizes_;
  std::vector<SamplePool> pools_;
};

// The measuring draws four times as many samples as the picking, unless time has run out.
ShareTable table_for(const InnerRuns& runs, const Finalists& picks, std::vector<Seeds> lists,
                     std::size_t parts) {
  const std::uint64_t times = runs.summary.ran_out_of_time ? 1 : 4;
  return {runs.whole, std::move(lists), parts, kGainPrecision / 2,
          times * std::max<std::uint64_t>(picks.largest_pool, 1 << 14)};
}

std::vector<Share> beside_ordinary(const ShareTable& table, std::size_t list, std::size_t ordinary) {
  std::vector<Share> shares = table.shares(list);
  for (std::size_t i = 0; i < shares.size(); ++i) shares[i].ordinary_share = table.shares(ordinary)[i].share;
  return shares;
}

// For any weights that sum to 1, the worst share is at most the weighted sum of the shares. That is an
// ordinary question with values, whose best gain a gap bounds on samples of its own.
double most_weighted_gain(InnerRuns& runs, const Problem& drawable, const Grouping& grouping,
                          std::span<const Part> groups, std::span<const double> weights) {
  Seeds nodes;
  std::vector<double> values;
  for (NodeId node = 0; node < grouping.group_of.size(); ++node) {
    const double value = drawable.question.value_of({&node, 1});
    if (grouping.group_of[node] == 0 || value == 0) continue;
    nodes.push_back(node);
    values.push_back(weights[grouping.group_of[node] - 1] *
                     (value / groups[grouping.group_of[node] - 1].value));
  }
  const Question weighted = drawable.question.with_values({drawable.graph.nodes(), nodes, values});
  Problem problem = runs.adopt(drawable.asking(weighted), "bound");
  problem.method.ell =
      (ShareTable::log_odds(runs.whole) + kLn2) / portable::log(std::max<double>(drawable.graph.nodes(), 2));
  if (problem.method.absolute_gap) *problem.method.absolute_gap /= drawable.question.total_value();

  return runs.select(problem, 1).certificate.value().upper;
}

}  // namespace

Answer select_for_groups(const Problem& problem, const Grouping& grouping, double least) {
  InnerRuns runs(problem);
  const Problem drawable = runs.adopt(problem.for_sampling());
  const Seeds ordinary = runs.select(drawable, 1.0 / 3).picked;
  std::vector<Part> parts;
  for_each_group(drawable, grouping, [&](Part group) { parts.push_back(std::move(group)); });
  const std::size_t groups = parts.size();
  parts.emplace_back("", drawable).reference = ordinary;
  const Finalists picks = ordinary.empty() ? Finalists{{ordinary}, {}} : PartRounds(runs, parts, least).run();

  Stopwatch clock;
  std::vector<Seeds> lists = picks.lists;
  lists.push_back(ordinary);
  ShareTable table = table_for(runs, picks, lists, groups);
  for (const Part& group : std::span(parts).first(groups)) table.add(group);
  const auto is_reached_by = [&](std::size_t list) {
    return std::ranges::all_of(table.shares(list),
                               [&](const Share& one) { return one.share + 2 * one.standard_error >= least; });
  };
  const std::size_t chosen = picks.lists.size() > 1 && is_reached_by(1) ? 1 : 0;
  Worst worst = table.worst(chosen);
  if (least != kLargestShare) worst.reached = is_reached_by(chosen);
  const double measuring_seconds = clock.lap();

  const std::span<const double> before = table.most_before();
  worst.upper = ordinary.empty()
                    ? std::ranges::min(before)
                    : std::min(1.0, std::inner_product(
                                        before.begin(), before.end(), picks.weights.begin(),
                                        most_weighted_gain(runs, drawable, grouping, parts, picks.weights)));
  Answer answer = runs.summary;
  answer.effort.prove_seconds = clock.lap();
  ShareTable totals = table_for(runs, picks, {answer.picked = lists[chosen]}, 1);
  totals.add(parts.back(), &answer);
  answer.effort.sample_seconds += measuring_seconds + clock.lap();
  answer.groups = beside_ordinary(table, chosen, lists.size() - 1);
  answer.worst = worst;
  answer.unconstrained = {totals.shares(0)[0].best, table.worst(lists.size() - 1).share};
  add_costs_and_value(problem, answer);
  return answer;
}

Answer select_for_scenarios(InnerRuns& runs, std::span<const Part> scenarios) {
  const Finalists picks = PartRounds(runs, scenarios, kLargestShare).run();
  Answer answer = runs.summary;
  answer.picked = picks.lists[0];

  const Stopwatch clock;
  ShareTable table = table_for(runs, picks, {answer.picked, scenarios[0].reference}, scenarios.size());
  for (const Part& scenario : scenarios)
    table.add(scenario, &scenario == scenarios.data() ? &answer : nullptr);
  answer.scenarios = beside_ordinary(table, 0, 1);
  answer.worst = table.worst(0);
  answer.effort.sample_seconds += clock.seconds();
  add_costs_and_value(runs.whole, answer);
  return answer;
}

}  // namespace tcim
