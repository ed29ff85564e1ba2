#include "sampling/search/sampler.hpp"

namespace tcim {
namespace {

// A batch that grows this far is begun again with fewer samples: a rare sample may reach most of the graph.
constexpr std::size_t kMostVisits = std::size_t{1} << 21;

// Small enough for the scratch arrays to stay in cache, and large enough for levels whose misses overlap.
constexpr double kWantedVisits = 6000;

// An expansion has a fixed cost, so deep and narrow searches, as along a path, go more at once than fit in
// cache.
constexpr double kWantedWidth = 48;
constexpr double kMostWantedVisits = kMostVisits / 8.0;

// A superstep costs several messages, and the deepest sample of a batch sets their number. So a batch is as
// large as can be, at about half the memory of a machine's part of the graph.
double visits_in_flight_on(const GraphData& graph, unsigned threads) {
  return std::clamp(static_cast<double>(graph.bytes()) / 128 / threads, 1e5, kMostVisits / 2.0);
}

// A search cannot stop at a fixed seed if it has still to learn whether the rival or an own seed reaches the
// root. It then stops at the own seeds.
bool stops_at_fixed_seeds(const Question& question) {
  return question.objective.counts_every_sample() && question.own.empty();
}

// An empty one takes no room, and must not be asked what it contains.
NodeSet set_of(const Question& question, std::span<const NodeId> nodes) {
  return {nodes.empty() ? 0 : question.rival.graph_nodes(), nodes};
}

NodeId first_of(std::span<const NodeId> nodes) { return nodes.empty() ? 0 : nodes[0]; }

std::unique_ptr<BatchSearch> search_for(const GraphData& graph, const Question& question,
                                        const KnownSeeds& seeds, Lockstep* lockstep) {
  // Lengths change nothing where a sample is a path, or where there is no rival to meet.
  const Timing& timing = question.timing;
  const bool is_a_race =
      timing.start > 0 || (timing.has_lengths && !question.diffusion.traits.samples_are_paths);
  if (timing.has_deadline() || (is_a_race && !question.rival.empty()))
    return make_timed_search(graph, question, seeds, lockstep);
  if (graph.partitioning) return make_level_search(graph, question, seeds, lockstep);
  return question.diffusion.make_untimed_search(graph, question, seeds);
}

}  // namespace

KnownSeeds::KnownSeeds(const Question& question, std::span<const NodeId> fixed_seeds)
    : stop_nodes(set_of(question, stops_at_fixed_seeds(question) ? fixed_seeds : question.own)),
      with_rival(question.rival.with(stop_nodes.members())),
      unstopped(set_of(question, fixed_seeds.first(stops_at_fixed_seeds(question) ? 0 : fixed_seeds.size()))),
      own(question.pickable || !unstopped.empty() ? question.rival.graph_nodes() : 0, question.own),
      stand_ins{first_of(stops_at_fixed_seeds(question) ? fixed_seeds : question.own), first_of(fixed_seeds),
                first_of(question.rival.members())},
      // With more candidates than this, too few samples would be dropped to pay for looking.
      drops_unpickable(question.pickable && question.candidates() <= question.rival.graph_nodes() / 4 + 64) {}

Sampler::Sampler(const GraphData& graph, const Question& question, std::shared_ptr<const KnownSeeds> seeds,
                 Lockstep* lockstep)
    : seeds_(std::move(seeds)),
      lockstep_(lockstep),
      visits_in_flight_(visits_in_flight_on(graph, lockstep != nullptr ? lockstep->threads() : 1)),
      search_(search_for(graph, question, *seeds_, lockstep)),
      packer_(question, *seeds_) {}

std::uint64_t Sampler::draw_batch(std::uint64_t stream_key, std::uint64_t end, SampleBlock& block) {
  const auto next_samples = [&] {
    return IndexRange{block.range.end, std::min(end, block.range.end + batch_size())};
  };
  while (!search_->run(stream_key, next_samples(), kMostVisits, batch_)) lanes_ = std::max(1.0, lanes_ / 8);
  packer_.append(batch_, block);
  const double wanted = lockstep_ != nullptr
                            ? visits_in_flight_
                            : std::clamp(kWantedWidth * batch_.expansions, kWantedVisits, kMostWantedVisits);
  const auto lanes = static_cast<double>(batch_.lanes.size());
  const double fitting = wanted * lanes / std::max(lanes, static_cast<double>(batch_.visited));
  lanes_ = std::max(1.0, lockstep_ != nullptr ? std::min(4 * lanes_, fitting)
                                              : std::min(2 * lanes_, (3 * lanes_ + fitting) / 4));
  return batch_.visited;
}

}  // namespace tcim
