// This search is for questions with edge lengths, a deadline or a head start.
//
// It finds shortest distances by label correcting, and not in Dijkstra's order, which would expand one node
// at a time. Each round expands every visit whose distance has just fallen; a node's live edges come out the
// same each time. Samples are mostly trees, so few are expanded twice, and the cost does not depend on the
// size of the lengths. Each lane has a horizon, beyond which nothing matters and nothing is expanded.
#include "sampling/search/expander.hpp"

namespace tcim {
namespace {

// A search that is still going after so many rounds is on something like a grid, where distances would keep
// falling.
constexpr std::uint32_t kEagerRounds = 24;

constexpr std::uint32_t kNotKept = ~std::uint32_t{0};

class TimedSearch : public BatchSearch {
 public:
  TimedSearch(const GraphData& graph, const Question& question, const KnownSeeds& seeds, Lockstep* lockstep)
      : rival_(question.rival),
        timing_(question.timing),
        race_(race_of(question)),
        seeds_(seeds.with_rival),
        keeps_paths_(question.tie_detail == TieDetail::Paths && !rival_.empty()),

        expander_(graph, question, timing_.has_lengths, lockstep) {}

  bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) override {
    return with_simd([&] {
      const std::size_t lanes = samples.size();
      horizons_.assign(lanes, race_.first_horizon());
      nearest_.assign(lanes, {});
      visits_.clear();
      distances_.clear();
      waiting_.clear();
      steps_.clear();
      // Roots arrive by edges of no length, from a visit that stands for all.
      batch.keys = sample_keys_ = expander_.draw_roots(stream_key, samples);
      level_.assign(1, {0, kNotKept, 0});
      expander_.arrivals.target.assign(lanes, 0U);
      expander_.lengths.assign(lanes, 0U);
      for (batch.expansions = 0; admit_arrivals(), !waiting_.empty(); ++batch.expansions) {
        if (visits_.size() > most_visits && lanes > 1) return false;
        take_level();
        if (batch.expansions >= kEagerRounds && timing_.has_lengths) put_off_the_farther();
        level_visits_.resize(level_.size());
        std::ranges::transform(level_, level_visits_.begin(),
                               [all = visits_.all()](const Found& found) { return all[found.visit]; });
        expander_.expand(level_visits_);
        if (!timing_.has_lengths) expander_.lengths.assign(expander_.arrivals.size(), 1U);
      }
      batch.visited = visits_.size();
      cut_lanes(batch);
      keep_visits(batch);
      keep_steps(batch);
      return true;
    });
  }

  void serve_other_ranks() override { expander_.serve_other_ranks(); }

 private:
  struct Span {
    Distance least;
    Distance most;
  };

  // A visit by its number, and a distance that it has been found at.
  struct Found {
    Distance distance;
    std::uint32_t visit;
    std::uint32_t from;  // the visit that was expanded
  };

  void meet_seed(Visit visit, Distance distance) {
    Distance& horizon = horizons_[lane_of(visit)];
    Nearest& nearest = nearest_[lane_of(visit)];

    if (rival_.contains(node_of(visit))) {
      if (rival_.is_seed(node_of(visit), sample_keys_[lane_of(visit)]))
        nearest.rival = std::min(nearest.rival, horizon = distance);
    } else if (race_.is_in_time(distance)) {
      nearest.stop_node = std::min(nearest.stop_node, distance);
      horizon = std::min(horizon, race_.horizon_after(distance));
    }
  }

  void admit_arrivals() {
    LiveInEdges& arrivals = expander_.arrivals;
    arrived_.resize(arrivals.size());
    Visit* const visits = arrivals.edge.data();
    Found* const arrived = arrived_.data();
    const Found* const level = level_.data();
    const std::uint32_t* const target = arrivals.target.data();
    const std::uint32_t* const lengths = expander_.lengths.data();
    const Distance* const horizons = horizons_.data();
    std::size_t count = 0;
    for (std::size_t i = 0, all = arrivals.size(); i < all; ++i) {
      const Visit visit = visits[count] = visits[i];
      const Distance distance = level[target[i]].distance + lengths[i];
      const bool matters = distance <= horizons[lane_of(visit)];
      arrived[count] = {distance, 0, level[target[i]].visit};
      count += matters ? 1 : 0;
      if (seeds_.contains(node_of(visit)) && matters) [[unlikely]]
        meet_seed(visit, distance);
    }
    visits_.admit({visits, count});
    const std::size_t known = distances_.size();
    distances_.resize(visits_.size());
    std::fill(distances_.begin() + known, distances_.end(), kFar);

    std::size_t waits = waiting_.size();
    waiting_.resize(waits + count);
    Found* const waiting = waiting_.data();
    Distance* const distances = distances_.data();
    for (std::size_t i = 0; i < count; ++i) {
      const auto number = static_cast<std::uint32_t>(visits[i]);
      const Distance distance = arrived[i].distance;
      waiting[waits] = {distance, number, 0};
      waits += distance < distances[number] ? 1 : 0;
      distances[number] = std::min(distances[number], distance);
    }
    waiting_.resize(waits);
    for (std::size_t i = 0; keeps_paths_ && i < count; ++i)
      steps_.push_back({arrived[i].distance, static_cast<std::uint32_t>(visits[i]), arrived[i].from});
  }

  // Takes those that have not been found nearer since, and that lie within the horizon.
  void take_level() {
    level_.resize(waiting_.size());
    Found* const level = level_.data();
    const Visit* const visits = visits_.all().data();
    const Distance* const distances = distances_.data();
    const Distance* const horizons = horizons_.data();
    std::size_t count = 0;
    for (const Found found : waiting_) {
      level[count] = found;
      count += static_cast<unsigned>(found.distance == distances[found.visit]) &
               static_cast<unsigned>(found.distance < horizons[lane_of(visits[found.visit])]);
    }
    level_.resize(count);
    waiting_.clear();
  }

  // Leaves in the level the nearest quarter of the distances that each lane spans.
  void put_off_the_farther() {
    spans_.resize(horizons_.size());
    const auto span_of = [&](const Found& found) -> Span& {
      return spans_[lane_of(visits_.all()[found.visit])];
    };
    for (const Found& found : level_) span_of(found) = {kFar, 0};
    for (const Found& found : level_) {
      Span& span = span_of(found);
      span = {std::min(span.least, found.distance), std::max(span.most, found.distance)};
    }
    std::size_t count = 0;
    for (const Found found : level_) {
      const Span span = span_of(found);
      if (found.distance <= span.least + (span.most - span.least) / 4) {
        level_[count++] = found;
      } else {
        waiting_.push_back(found);
      }
    }
    level_.resize(count);
  }

  void cut_lanes(Batch& batch) {
    const std::size_t lanes = nearest_.size();
    batch.lanes.assign(lanes, {});
    batch.outcomes.resize(lanes);
    cuts_.resize(lanes);
    for (std::size_t lane = 0; lane < lanes; ++lane)
      batch.outcomes[lane] = (cuts_[lane] = race_.cut(nearest_[lane])).outcome;
  }

  void keep_visits(Batch& batch) {
    const std::span<const Visit> all = visits_.all();
    kept_.resize(all.size());
    last_levels_.resize(all.size());
    kept_as_.resize(keeps_paths_ ? all.size() : 0);
    Visit* const kept = kept_.data();
    std::uint32_t* const last_levels = last_levels_.data();
    const Cut* const cuts = cuts_.data();
    const Distance* const distances = distances_.data();
    std::uint32_t count = 0;
    std::size_t lasts = 0;
    for (std::uint32_t number = 0; number < all.size(); ++number) {
      const Cut& cut = cuts[lane_of(kept[count] = all[number])];
      const Distance distance = distances[number];
      if (keeps_paths_) kept_as_[number] = distance < cut.sure_below ? count : kNotKept;
      count += distance < cut.sure_below ? 1 : 0;
      last_levels[lasts] = number;
      lasts += static_cast<unsigned>(distance == cut.tied) | static_cast<unsigned>(distance == cut.rival);
    }
    for (const std::uint32_t number : std::span(last_levels, lasts)) {
      const Visit visit = all[number];
      const bool is_rival = batch.is_rival(rival_, visit);
      if (!is_rival && distances[number] != cuts[lane_of(visit)].tied) continue;
      batch.lanes[lane_of(visit)].rivals += is_rival ? 1 : 0;
      ++batch.lanes[lane_of(visit)].last_level;
      if (keeps_paths_) kept_as_[number] = count;
      kept[count++] = visit;
    }
    batch.visits = {kept, count};
  }

  void keep_steps(Batch& batch) {
    batch.steps.clear();
    if (!keeps_paths_) return;
    const auto has_tie = [&](std::uint32_t number) {
      const Batch::Lane lane = batch.lanes[lane_of(visits_.all()[number])];
      return lane.last_level > lane.rivals;
    };
    batch.is_in_tie.assign(batch.visits.size(), 0U);
    const auto is_needless = [&](const Found& step) {
      return step.distance != distances_[step.visit] || step.from == kNotKept ||
             kept_as_[step.visit] == kNotKept || !has_tie(step.visit);
    };
    steps_.resize(std::remove_if(steps_.begin(), steps_.end(), is_needless) - steps_.begin());
    std::ranges::sort(steps_, {}, [&](const Found& step) {
      return std::tuple(distances_[step.from], step.from, step.visit);
    });
    for (const Found& step : steps_) {
      batch.steps.push_back({kept_as_[step.visit], kept_as_[step.from]});
      batch.is_in_tie[kept_as_[step.visit]] =
          step.distance == cuts_[lane_of(visits_.all()[step.visit])].tied ? 1 : 0;
    }
  }

  const Rival& rival_;
  const Timing timing_;
  const Race race_;
  const NodeSet& seeds_;  // the rival's, and the stop nodes
  bool keeps_paths_;

  Expander expander_;
  std::span<const std::uint64_t> sample_keys_;
  Visits visits_;

  // For each lane:
  Buffer<Distance> horizons_;
  Buffer<Nearest> nearest_;
  Buffer<Cut> cuts_;
  Buffer<Span> spans_;

  // For each visit:
  Buffer<Distance> distances_;
  Buffer<std::uint32_t> kept_as_;  // with paths: its number in the batch

  Buffer<Found> arrived_;
  Buffer<Found> waiting_;  // to be expanded
  Buffer<Found> level_;    // being expanded
  Buffer<Visit> level_visits_;
  Buffer<Found> steps_;  // with paths: all arrivals
  Buffer<std::uint32_t> last_levels_;
  Buffer<Visit> kept_;
};

}  // namespace

std::unique_ptr<BatchSearch> make_timed_search(const GraphData& graph, const Question& question,
                                               const KnownSeeds& seeds, Lockstep* lockstep) {
  return std::make_unique<TimedSearch>(graph, question, seeds, lockstep);
}

}  // namespace tcim
