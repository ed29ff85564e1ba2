// Scores forecasts on items that they were not fitted to. An exposure is a user with a trial on an item.
#include "learning/fit.hpp"

namespace tcim {
namespace {

constexpr std::size_t kMostForecasts = 5;
constexpr double kLeastChance = 1e-6;
constexpr double kItemUnit = 0x1p-28;

// Exposures are ranked by bins of their chance, 128 for each power of 2, so that none need be kept.
constexpr std::uint64_t bits_of(double chance) { return std::bit_cast<std::uint64_t>(chance) >> 45; }
constexpr std::size_t kBins = bits_of(1) - bits_of(kLeastChance);
constexpr double middle_of(std::size_t bin) {
  return std::bit_cast<double>((2 * (bin + bits_of(kLeastChance)) + 1) << 44);
}

// Each user's share of the items, drawn towards that of all users as far as their variance allows.
struct OwnRates {
  OwnRates(const Trials& trials, unsigned fold) : held_out(fold) {
    double mean = 0;
    double square = 0;
    for (const Trials::User& user : trials.users) {
      const auto count = static_cast<double>(user.adoptions.without(fold));
      mean += count;
      square += count * count;
    }
    mean /= trials.graph.nodes();
    const double excess = square / trials.graph.nodes() - mean * mean - mean;
    strength = mean * mean / std::max(excess, 1e-3 * mean);
    const std::uint32_t items = trials.log.items - (trials.log.items + kFolds - 1 - fold) / kFolds;
    divisor = items * (1 + strength / mean);
  }

  double of(const Trials::User& user) const {
    return (static_cast<double>(user.adoptions.without(held_out)) + strength) / divisor;
  }

  unsigned held_out;
  double strength;
  double divisor;
};

// One thread's part of the work.
class Scorer {
 public:
  Scorer(const Trials& trials, std::span<const Forecast> forecasts, std::span<const OwnRates> own_rates)
      : bins(2 * kBins * forecasts.size()),
        by_item(trials.log.items),
        trials_(trials),
        forecasts_(forecasts),
        own_rates_(own_rates) {
    exposures_.assign(trials.log.items, {});
    for (std::size_t i = 0; i < forecasts.size(); ++i) {
      for (std::size_t fold = 0; fold < forecasts[0].fits.size(); ++fold) {
        const Forecast& forecast = forecasts[i];
        spared_[fold][i] = 1 - (forecast.kind == Forecast::Learned      ? forecast.fits[fold].outside
                                : forecast.kind == Forecast::PriorAlone ? forecast.priors[fold].outside()
                                                                        : 0);
      }
    }
  }

  void score(std::size_t number, std::span<double> sums) {
    likelihoods_ = {};
    link_ = 0;
    trials_.for_each_target(trials_.parts[number], [&](NodeId target) {
      const std::span<const Adopted> own = trials_.adoptions_of(trials_.users[target]);
      for (const Adopted& adoption : own) exposures_[adoption.item].adopted_at = adoption.time;
      expose(number, target);
      for (const std::uint32_t item : exposed_) settle(item, trials_.users[target]);
      exposed_.clear();
      for (const Adopted& adoption : own) exposures_[adoption.item].adopted_at = HUGE_VAL;
    });
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] = likelihoods_[i].value();
  }

  Buffer<std::uint64_t> bins;    // by forecast, bin, and whether they adopted
  Buffer<std::int64_t> by_item;  // what the exposures add to the likelihood with no graph

 private:
  struct Exposure {
    double adopted_at = HUGE_VAL;
    bool is_exposed = false;
    std::array<double, kMostForecasts> missed = {};  // the chance that all its trials fail
  };

  void expose(std::size_t number, NodeId target) {
    const Buffer<Trials::Link>& links = trials_.parts[number].links;
    const InEdgeLists& graph = trials_.graph;
    const std::uint32_t in_class = trials_.in_class_of(target);
    const double by_degree = 1 / static_cast<double>(graph.degree(target));
    for (const NodeId source : graph.sources.subspan(graph.offsets[target], graph.degree(target)))
      __builtin_prefetch(trials_.log.adoptions.data() + trials_.users[source].first_adoption);
    for (std::uint64_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      const Trials::User& source = trials_.users[graph.sources[edge]];
      const bool is_link = link_ < links.size() && links[link_].edge == edge;
      for (const Adopted& cause : trials_.adoptions_of(source)) {
        const unsigned fold = fold_of(cause.item);
        Exposure& exposure = exposures_[cause.item];
        if (fold >= forecasts_[0].fits.size() || exposure.adopted_at <= cause.time) continue;
        if (!std::exchange(exposure.is_exposed, true)) {
          exposure.missed.fill(1);
          exposed_.push_back(cause.item);
        }
        for (std::size_t i = 0; const Forecast& forecast : forecasts_) {
          exposure.missed[i++] *= 1 - (forecast.kind == Forecast::PriorAlone
                                           ? forecast.priors[fold].mean(in_class, source.out_class)
                                       : forecast.kind != Forecast::Learned ? by_degree
                                       : is_link ? forecast.fits[fold].links[number][link_]
                                                 : forecast.fits[fold].probability(in_class, source));
        }
      }
      link_ += is_link ? 1 : 0;
    }
  }

  void settle(std::uint32_t item, const Trials::User& user) {
    Exposure& exposure = exposures_[item];
    exposure.is_exposed = false;
    const unsigned fold = fold_of(item);
    const bool adopts = exposure.adopted_at < HUGE_VAL;
    for (std::size_t i = 0; i < forecasts_.size(); ++i) {
      const double chance =
          std::clamp(forecasts_[i].kind == Forecast::NoGraph ? own_rates_[fold].of(user)
                                                             : 1 - spared_[fold][i] * exposure.missed[i],
                     kLeastChance, 1 - kLeastChance);
      likelihoods_[i].add(adopts ? chance : 1 - chance);
      ++bins[2 * (i * kBins + bits_of(chance) - bits_of(kLeastChance)) + (adopts ? 1 : 0)];
    }
    const double outside = forecasts_[0].fits[fold].outside;
    const double ratio = adopts ? 1 + (1 - outside) * (1 - exposure.missed[0]) / outside : exposure.missed[0];
    by_item[item] += static_cast<std::int64_t>(portable::log(std::max(ratio, 1e-300)) / kItemUnit);
  }

  const Trials& trials_;
  std::span<const Forecast> forecasts_;
  std::span<const OwnRates> own_rates_;
  std::array<std::array<double, kMostForecasts>, kFolds> spared_{};  // the chance that the outside fails
  Buffer<Exposure> exposures_;                                       // the present target's, by item
  std::vector<std::uint32_t> exposed_;
  std::array<LogSum, kMostForecasts> likelihoods_;
  std::size_t link_ = 0;  // the part's next
};

HeldOutScore score_of(std::string_view name, double likelihood, std::span<const std::uint64_t> bins) {
  const auto all = static_cast<double>(std::accumulate(bins.begin(), bins.end(), std::uint64_t{0}));
  HeldOutScore score{std::string(name), likelihood / std::max(all, 1.0), 0, std::vector<Decile>(10)};
  double failures = 0;
  double successes = 0;
  for (std::size_t bin = 0; bin < kBins; ++bin) {
    const auto failed = static_cast<double>(bins[2 * bin]);
    const auto adopted = static_cast<double>(bins[2 * bin + 1]);
    if (failed + adopted == 0) continue;
    score.auc += adopted * (failures + failed / 2);
    Decile& decile = score.calibration[static_cast<std::size_t>(
        10 * (failures + successes + (failed + adopted) / 2) / all)];
    decile = {decile.predicted + (failed + adopted) * middle_of(bin), decile.observed + adopted,
              decile.exposures + bins[2 * bin] + bins[2 * bin + 1]};
    failures += failed;
    successes += adopted;
  }
  score.auc = failures * successes > 0 ? score.auc / (failures * successes) : NAN;
  std::erase_if(score.calibration, [](const Decile& decile) { return decile.exposures == 0; });
  for (Decile& decile : score.calibration) {
    decile.predicted /= static_cast<double>(decile.exposures);
    decile.observed /= static_cast<double>(decile.exposures);
  }
  return score;
}

}  // namespace

HeldOut score_held_out(const Trials& trials, std::span<const Forecast> forecasts) {
  const std::span<const EdgeFit> fits = forecasts[0].fits;
  std::vector<OwnRates> own_rates;
  for (unsigned fold = 0; fold < kFolds && forecasts.back().kind == Forecast::NoGraph; ++fold)
    own_rates.emplace_back(trials, fold);
  PerThread<Scorer> scorers(thread_count(), [&] { return Scorer(trials, forecasts, own_rates); });
  const std::vector<double> likelihoods =
      trials.sum_parts(forecasts.size(), [&](std::size_t number, unsigned thread, std::span<double> sums) {
        scorers[thread].score(number, sums);
      });
  Scorer& all = scorers[0];
  scorers.for_each([&](const Scorer& other) {
    if (&other == &all) return;
    std::ranges::transform(all.bins, other.bins, all.bins.begin(), std::plus());
    std::ranges::transform(all.by_item, other.by_item, all.by_item.begin(), std::plus());
  });
  trials.call.cluster.sum(std::span<std::uint64_t>(all.bins));
  trials.call.cluster.sum(std::span<std::int64_t>(all.by_item));

  HeldOut held_out;
  for (std::size_t i = 0; i < forecasts.size(); ++i)
    held_out.scores.push_back(
        score_of(forecasts[i].name, likelihoods[i], {&all.bins[2 * kBins * i], 2 * kBins}));
  for (std::uint32_t item = 0; item < trials.log.items && fits.size() == kFolds; ++item) {
    const double outside = fits[fold_of(item)].outside;
    const auto [start, adopters, starters] = trials.items[item];
    held_out.by_item.push_back(static_cast<double>(all.by_item[item]) * kItemUnit +
                               (adopters - starters) * portable::log(outside) +
                               (trials.graph.nodes() - adopters) * portable::log_one_minus(outside));
  }
  return held_out;
}

}  // namespace tcim
