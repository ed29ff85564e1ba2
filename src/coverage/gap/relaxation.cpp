#include "coverage/gap/relaxation.hpp"

namespace tcim {
namespace {

using Row = ListedPool::Row;

// These steps converged soonest on the public graphs. They are larger than theory allows, so they shrink
// whenever a pass makes the bound worse.
constexpr float kDualStep = 0.7F;
constexpr double kFirstPrimalStep = 1.5;
constexpr double kLeastPrimalStep = 0.02;
constexpr double kStepShrinkage = 0.85;

// The passes that remain seldom gain much more than this many recent ones did.
constexpr std::size_t kRecentPasses = 5;
constexpr std::size_t kLeastPasses = 8;
constexpr double kMostFurtherGain = 1.3;

template <class Entry>
Score price_of(const Entry& entry, double weight, double multiplier) {
  return rounded_up(weight * (multiplier * entry.alone + (1 - multiplier) * entry.beside));
}

template <class AnyRow>
Score constant_of(const AnyRow& row, double weight) {
  return rounded_up(weight * (1.0 - row.multiplier) * row.base);
}

using AddPrice = SharedSums<Score>::Adder;

// These two return what they add to the constant.
template <class Entry>
Score add_prices(const ListedPool::Rows<Entry>& rows, const AddPrice add) {
  Score constant = 0;
  const Entry* entry = rows.entries.data();
  for (const auto& row : rows.rows) {
    const double weight = rows.weight_of(row);
    constant += constant_of(row, weight);
    for (const Entry* end = entry + row.size; entry != end; ++entry)
      add(entry->place, price_of(*entry, weight, row.multiplier));
  }
  return constant;
}

// Only a row whose multiplier changes is added to the prices again.
template <class Entry, class Choose>
Score set_multipliers(ListedPool::Rows<Entry>& rows, const AddPrice add, const Choose& choose) {
  Score constant = 0;
  const Entry* next = rows.entries.data();
  for (auto& row : rows.rows) {
    const std::span<const Entry> entries(std::exchange(next, next + row.size), row.size);
    const float multiplier = choose(row, entries);
    if (multiplier == row.multiplier) continue;
    const double weight = rows.weight_of(row);
    const double before = row.multiplier;
    for (const Entry& entry : entries)
      add(entry.place, price_of(entry, weight, multiplier) - price_of(entry, weight, before));
    constant -= constant_of(row, weight);
    row.multiplier = multiplier;
    constant += constant_of(row, weight);
  }
  return constant;
}

}  // namespace

template <class Change>
void Relaxation::change_prices(const Change& change) {
  problem_.call.for_each(pool_.parts.size(), thread_count(), [&](std::size_t part, unsigned thread) {
    const AddPrice add = own_prices_.adder(thread);
    add(static_cast<std::uint32_t>(weights_.size()),
        change(pool_.parts[part].plain, add) + change(pool_.parts[part].ties, add));
    add.flush();
  });
}

Relaxation::Relaxation(const Problem& problem, const SamplePool& pool, const ReferenceSeeds& reference)
    : problem_(problem),
      pool_(problem, pool, reference),
      own_prices_(pool_.prices, thread_count()),
      seeds_(reference.seeds.size()) {
  for (const NodeId node : pool_.nodes.value().members())
    weights_.push_back(problem.constraint.allows(node) ? problem.constraint.weight_of(node) : 0);
  change_prices([](const auto& rows, const AddPrice& add) { return add_prices(rows, add); });
}

// choose(row, entries) gives each row's new multiplier.
template <class Choose>
double Relaxation::bound_with(const Choose& choose) {
  change_prices([&](auto& rows, const AddPrice& add) { return set_multipliers(rows, add, choose); });
  prices_ = pool_.prices;
  problem_.call.cluster.sum(prices_);
  return bound_of_prices();
}

// The unlisted nodes are one unlimited item of the knapsack.
double Relaxation::bound_of_prices() const {
  const Constraint& constraint = problem_.constraint;
  const auto rate_of = [&](std::uint32_t place) {
    return static_cast<double>(prices_[place]) * weights_[place];
  };
  std::vector<std::pair<double, std::uint32_t>> ranked;
  for (std::uint32_t place = 0; place < weights_.size(); ++place) {
    if (rate_of(place) > pool_.unlisted_rate) ranked.emplace_back(-rate_of(place), place);
  }
  const std::size_t most = std::min<std::size_t>(ranked.size(), constraint.seed_count() + std::size_t{1});
  std::ranges::partial_sort(ranked, ranked.begin() + static_cast<std::ptrdiff_t>(most));
  std::vector<std::pair<NodeId, Score>> best(most);
  for (std::size_t i = 0; i < most; ++i)
    best[i] = {pool_.nodes.value().members()[ranked[i].second], prices_[ranked[i].second]};
  const Constraint::Bound bound = constraint.bound(best, std::numeric_limits<Score>::max());
  const double unlisted = bound.share_left * constraint.slots() * pool_.unlisted_rate / kWholeScore;
  return in_samples(prices_.back() - pool_.offset) + in_samples(bound.sum) + unlisted;
}

// Each fraction rises with its node's price, less a common price for each slot that makes them all just fit.
// The slots that they take are piecewise linear in that price, which changes little from pass to pass. So
// Newton's method finds it in a step or two, and bisection takes over where that would leave the bracket.
void Relaxation::move_primal(double step) {
  constexpr int kMostSteps = 32;
  constexpr double kTolerance = 1e-4;
  constexpr std::size_t kNodesInTask = 2048;
  struct Use {
    double slots = 0;
    double slope = 0;    // the slots that a higher price frees, for each unit
    double ceiling = 0;  // a price at which all fractions are 0
  };
  // The parts do not depend on the threads, and so neither do the sums.
  std::vector<Use> parts(weights_.size() / kNodesInTask + 1);
  next_primal_.resize(weights_.size());
  const auto move_at = [&](double slot_price) {
    for_each_part({0, weights_.size()}, kNodesInTask, [&](IndexRange part) {
      Use use;
      for (std::size_t place = part.begin; place < part.end; ++place) {
        if (weights_[place] == 0) continue;
        const double size = 1 / weights_[place];
        const double rate = step / static_cast<double>(1 + pool_.degrees[place]);
        const double unclamped = primal_[place] + rate * (in_samples(prices_[place]) - slot_price * size);
        const double next = next_primal_[place] = std::clamp(unclamped, 0.0, 1.0);
        extrapolated_[place] = static_cast<float>(2 * next - primal_[place]);
        if (next == 0) continue;
        use = {use.slots + next * size, use.slope + (next < 1 ? rate * size * size : 0),
               std::max(use.ceiling, slot_price + unclamped / (rate * size))};
      }
      parts[part.begin / kNodesInTask] = use;
    });
    return std::accumulate(parts.begin(), parts.end(), Use(), [](const Use& a, const Use& b) {
      return Use{a.slots + b.slots, a.slope + b.slope, std::max(a.ceiling, b.ceiling)};
    });
  };
  const double slots = problem_.constraint.slots();
  const double least = pool_.unlisted_rate / kWholeScore;
  double low = 0;  // The fractions do not fit at this price, if it is above 0.
  double high = std::numeric_limits<double>::max();
  slot_price_ = std::max(slot_price_, least);
  for (int i = 0; i < kMostSteps; ++i) {
    const Use use = move_at(slot_price_);
    const bool fits = use.slots <= slots;
    if (std::abs(use.slots - slots) <= kTolerance * slots || (fits && slot_price_ == least)) break;
    (fits ? high : low) = slot_price_;
    if (!fits) high = std::min(high, use.ceiling);
    const double newton = use.slope > 0 ? slot_price_ + (use.slots - slots) / use.slope : low;
    slot_price_ = std::max(least, newton > low && newton < high ? newton : (low + high) / 2);
  }
  primal_.swap(next_primal_);
}

// A row is bounded by 1 if one of the first seeds is in it. That is the bound of OPIM-C.
double Relaxation::bound_after_prefix(std::size_t seeds) {
  return bound_with([seeds](const Row& row, const auto&) { return row.first_seed < seeds ? 0.0F : 1.0F; });
}

// From the prices after all seeds, it raises each seed's price to about the last marginal gain. It does so on
// the rows that hold no other seed.
double Relaxation::start_passes() {
  const double threshold = pool_.unlisted_rate / kShareOfLastRate;
  std::vector<float> multipliers(seeds_);
  primal_.assign(weights_.size(), 0);
  extrapolated_.resize(weights_.size());
  for (std::uint32_t place = 0; place < weights_.size(); ++place) {
    if (pool_.seed_numbers[place] == ListedPool::kNoSeed) continue;
    primal_[place] = 1;
    const double lacking = (threshold / weights_[place] - static_cast<double>(prices_[place])) / kWholeScore;
    multipliers[pool_.seed_numbers[place]] =
        static_cast<float>(std::clamp(lacking / static_cast<double>(1 + pool_.degrees[place]), 0.0, 1.0));
  }
  return bound_with([&](const Row& row, const auto&) {
    return row.seeds == 0 ? 1.0F : row.seeds == 1 ? multipliers[row.first_seed] : 0.0F;
  });
}

double Relaxation::least_bound(const PassBudget& budget) {
  const double after_all_seeds = bound_after_prefix(seeds_);
  double latest = start_passes();
  std::vector<double> least{std::min(after_all_seeds, latest)};  // After each pass.
  const auto dual_step = [&](const auto& row, const auto& entries) {
    const float* const primal = extrapolated_.data();
    float slack = -row.base;  // The first bound less the second.
    for (const auto& entry : entries) {
      slack += (entry.alone - entry.beside) * primal[entry.place];
      if (slack >= 0 && row.multiplier == 0) return 0.0F;
    }
    return std::clamp(row.multiplier - kDualStep * slack / std::sqrt(static_cast<float>(row.size)), 0.0F,
                      1.0F);
  };
  for (double step = kFirstPrimalStep; least.size() <= budget.passes && least.back() > budget.target;) {
    move_primal(step);
    const double before = std::exchange(latest, bound_with(dual_step));
    if (latest > before) step = std::max(kLeastPrimalStep, step * kStepShrinkage);
    least.push_back(std::min(least.back(), latest));
    if (least.size() <= kLeastPasses) continue;
    const double recent = least[least.size() - 1 - kRecentPasses] - least.back();
    const bool is_settled = recent < budget.negligible && latest < least.back() + budget.negligible;
    if (is_settled ||
        (budget.may_quit && std::max(0.0, least.back() - kMostFurtherGain * recent) > budget.target))
      break;
  }

  // The passes converge slowly where there are few seeds or samples are large. A shorter prefix may then do
  // better, and the empty one is exact for one seed.
  constexpr std::size_t kFewSeeds = 8;
  double bound = least.back();
  if (seeds_ > kFewSeeds && bound < after_all_seeds / 2) return bound;
  for (std::size_t prefix = seeds_; prefix > 0 && bound > budget.target;) {
    prefix = std::bit_floor(prefix - 1);
    bound = std::min(bound, bound_after_prefix(prefix));
  }
  return bound;
}

}  // namespace tcim
