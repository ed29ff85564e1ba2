// Grows a pool for each part until the shares near the worst are precise, and picks seeds on them.
#include "algorithms/parts/saturate.hpp"
#include "coverage/formulas.hpp"

namespace tcim {
namespace {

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
    for (bool goes_on = true; goes_on; call.has_answer = true) {
      try {
        Finalists next;
        // A limit may come to one rank alone, and all must then agree that the round is unfinished.
        call.cluster.together([&] { goes_on = run_round(next); });
        picks = std::move(next);
      } catch (const Stopped&) {
        if (!may_time_out_ || picks.lists.empty()) throw;
        summary.ran_out_of_time = true;
        break;
      } catch (const OutOfMemory&) {
        if (picks.lists.empty()) throw;
        summary.effort.ran_out_of_memory = true;
        if (std::exchange(is_last_, true) || may_time_out_) break;
        // The last whole round skimped on its search, so it is run again.
        for (SamplePool& pool : pools_) pool.clear();
        sizes_ = picks.pool_sizes;
      }
    }
    call.has_answer = false;
    summary.samples = std::accumulate(picks.pool_sizes.begin(), picks.pool_sizes.end(), std::uint64_t{0});
    summary.sentinels = sentinels_.size();
    return picks;
  }

 private:
  // The runs of the greedy in a search: of multiplicative weights, and of each bisection.
  struct Length {
    int rounds;
    int steps;
  };
  static constexpr Length kShort{4, 4};
  static constexpr Length kLong{30, 10};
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

    // A short search shows whether the pools are worth a long one. Under a time limit, any round may be the
    // last.
    picks.pool_sizes = sizes_;
    Saturate search(parts_, pools_, sentinels_);
    bool grows = !is_last_ && plan_growth(search, pick(search, kShort, picks));
    if (!grows || may_time_out_) {
      const Saturate::Candidate best = pick(search, kLong, picks);
      grows = grows || (!is_last_ && plan_growth(search, best));
    }
    effort.select_seconds += clock.lap();
    return grows;
  }

  // The shares that picked the seeds are a little too high. So a least share is met with some standard errors
  // to spare. Seeds that seem as many short may meet it exactly, which fresh samples will tell.
  Saturate::Candidate pick(Saturate& search, Length length, Finalists& picks) const {
    constexpr double kErrors = 2.5;
    picks.weights = search.balance(length.rounds);
    Saturate::Candidate best = search.raise_worst(length.steps);
    if (least_ != kLargestShare) best = search.meet(least_, kErrors, length.steps);
    picks.lists = {best.seeds};
    if (least_ == kLargestShare) return best;
    const Saturate::Candidate bold = search.meet(least_, -kErrors, length.steps);
    if (bold.total > (1 + kGainPrecision) * best.total) picks.lists.push_back(bold.seeds);
    return best;
  }

  bool plan_growth(const Saturate& search, const Saturate::Candidate& best) {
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

  // A share near the worst needs a standard error under 1% of what the seeds add to it. A higher one may owe
  // its lead to a seed that the next round drops, so it is taken to have as little as a quarter of its score.
  // If it is still far above the worst, that need only be beyond doubt.
  double growth_of(const Saturate& search, const Saturate::Candidate& best, std::size_t part) const {
    constexpr double kErrorsApart = 16;
    double score = best.scores[part];
    if (is_negligible(parts_[part].problem, score, sizes_[part])) return 0;
    const double level = part < search.rows() ? std::min(least_, search.worst_of(best)) : INFINITY;
    // A share is near the worst if the seeds add at most this much to it.
    const double near = 1.5 * (level - search.share(part, 0));
    score = std::clamp(near / search.added(part, 1), score / 4, score);
    const double allowed = std::max(kGainPrecision * search.added(part, score),
                                    (search.added(part, score) - near) / kErrorsApart);
    return square(search.standard_error(part, score) / allowed);
  }

  InnerRuns& runs_;
  std::span<const Part> parts_;
  double least_;
  Seeds sentinels_;
  const bool may_time_out_ = runs_.whole.method.may_time_out();
  const std::uint64_t most_ = runs_.whole.method.max_samples.value_or(kMostFruitlessSamples);
  bool is_last_ = false;
  std::vector<std::uint64_t> sizes_;
  std::vector<SamplePool> pools_;
};

}  // namespace

Finalists pick_in_rounds(InnerRuns& runs, std::span<const Part> parts, double least) {
  return PartRounds(runs, parts, least).run();
}

}  // namespace tcim
