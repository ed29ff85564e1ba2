#include "algorithms/sentinels.hpp"

#include "base/shared_sums.hpp"
#include "coverage/greedy/greedy.hpp"
#include "graph/shared_graph.hpp"
#include "report/notes.hpp"

namespace tcim {
namespace {

// A pilot is large enough once it has enough_words(), and this many times the words of its largest sample.
constexpr std::uint64_t kPilotOverLargest = 8;
std::uint64_t enough_words(Pilot pilot) { return std::uint64_t{1} << (pilot == Pilot::Quick ? 15 : 22); }

// Where sentinels are far from most roots, as on a grid, searches visit many nodes but store few words. So
// this many visits count as one word.
constexpr std::uint64_t kVisitsPerWord = 2;

// A sentinel must meet one of these: it saves at least `words` words for each sample, and at least the
// fraction `share` of all the pilot's words. Under weighted cascade the best seed stays below both: it saves
// 36 words, half of all, on 60 million generated edges.
struct Saving {
  double words;
  double share;
};
constexpr std::array kWorthwhile{Saving{8, 0.8}, Saving{128, 0.125}};

// A sample is large if it has at least 1 / kLargeDownTo as many words as the largest.
constexpr std::uint64_t kLargeDownTo = 8;

// A node nearly equals the best if its count of large samples is within 1 / kNearEqual of the best node's.
constexpr Score kNearEqual = 128;

// A job may be asked to stop as it starts, and must still save something. So the pilot, of which nothing is
// saved, stops only if it has become long.
constexpr double kSecondsUnstoppable = 0.5;

struct PilotPool {
  NodeSet sentinels;  // at which its searches ended
  SamplePool pool;
  std::uint64_t words = 0;  // on all ranks
  std::uint64_t visits = 0;
  std::uint64_t largest = 0;  // the words of one sample

  bool is_large_enough(Pilot pilot) const {
    return std::max(words, visits / kVisitsPerWord) >= enough_words(pilot) &&
           std::max(words, visits) >= kPilotOverLargest * largest;
  }

  bool could_save(double saved) const {
    // A single very large sample may be chance, so the largest is left out.
    const double each = (saved - static_cast<double>(largest)) / static_cast<double>(pool.size());
    return std::any_of(kWorthwhile.begin(), kWorthwhile.end(), [&](const Saving& least) {
      return each >= least.words && saved >= least.share * static_cast<double>(words);
    });
  }
};

// Doubles the pilot until it is large enough, or has `most_samples`.
PilotPool draw_pilot(const Problem& problem, std::uint64_t key, std::span<const NodeId> sentinels,
                     Pilot pilot, std::uint64_t most_samples) {
  Problem on_processor = problem;  // The visits decide the pilot's size, and a GPU makes others.
  on_processor.method.device = nullptr;
  ParallelSampler sampler(on_processor, sentinels, problem.sampling_threads());
  PilotPool drawn{NodeSet(problem.graph.nodes(), sentinels), {}};
  const auto report = [&] {
    problem.call.stop_if_asked();
    problem.call.progress("looking for dominant seeds", drawn.words, 0);
  };
  while (drawn.pool.size() < most_samples && !drawn.is_large_enough(pilot)) {
    const std::uint64_t count =
        std::min(most_samples, std::max(2 * kPilotOverLargest, 2 * drawn.pool.size()));
    drawn.visits += sampler.grow(drawn.pool, key, count, report);
    const SamplePool::Words words =
        drawn.pool.words_where(problem.call, [](const SampleView&) { return true; });
    drawn.words = words.all;
    drawn.largest = words.largest;
  }
  return drawn;
}

// Returns the large or the small samples. Those that a sentinel has won are neither.
SamplePool samples_that_are(bool large, const Call& call, const PilotPool& pilot) {
  return pilot.pool.filtered(call, [&](const SampleView& sample) {
    return (sample.words() * kLargeDownTo >= pilot.largest) == large &&
           !sample.has_sure_node([&](NodeId node) { return pilot.sentinels.contains(node); });
  });
}

// The words of the samples that `node` wins outright.
double words_saved(const Problem& problem, const SamplePool& pool, NodeId node) {
  const auto is_won = [node](const SampleView& sample) {
    return sample.has_sure_node([node](NodeId sure) { return sure == node; });
  };
  return static_cast<double>(pool.words_where(problem.call, is_won).all);
}

// The one with the most out-edges, which searches meet soonest; among those, the first of `preferred`.
NodeId best_connected(const Problem& problem, const NodeSet& nodes, std::span<const NodeId> preferred) {
  std::vector<std::uint32_t> degrees(nodes.size());
  const IndexRange share = share_of_held(problem.call.cluster, problem.graph, problem.graph.sources.size());
  SharedSums<std::uint32_t> shared(degrees, thread_count());
  const std::uint64_t parts = share.size() / (1 << 16) + 1;
  problem.call.for_each(parts, thread_count(), [&](std::size_t number, unsigned thread) {
    const IndexRange part = share.part(number, parts);
    const auto add = shared.adder(thread);
    for (const NodeId source : problem.graph.sources.subspan(part.begin, part.size())) {
      if (nodes.contains(source)) add(nodes.place_of(source), 1);
    }
    add.flush();
  });
  problem.call.cluster.sum(degrees);
  const auto has_fewer = [&](NodeId a, NodeId b) {
    return degrees[nodes.place_of(a)] < degrees[nodes.place_of(b)];
  };
  return std::max(*std::max_element(preferred.begin(), preferred.end(), has_fewer),
                  *std::max_element(nodes.members().begin(), nodes.members().end(), has_fewer), has_fewer);
}

// The node that wins most of the large samples, if that saves much work and it is among the best
// `seeds_left`.
std::optional<NodeId> dominant_node(const Problem& problem, const Constraint& left, const PilotPool& pilot,
                                    NodeId seeds_left) {
  const SamplePool large = samples_that_are(true, problem.call, pilot);
  // This spares most jobs the steps below, which cost n or m.
  const std::uint64_t large_words = problem.call.cluster.sum_of(large.bytes()) / sizeof(std::uint32_t);
  if (!pilot.could_save(static_cast<double>(large_words))) return std::nullopt;

  const GainBounds bounds(problem, left, large);
  const Score most = bounds.largest(1);
  if (most == 0) return std::nullopt;
  const std::vector<NodeId> leaders = bounds.above(most - 1).nodes;
  const auto saves_enough = [&](NodeId node) {
    return pilot.could_save(words_saved(problem, pilot.pool, node));
  };
  // An upper bound counts ties as won, so the first leader may be one that saves nothing.
  constexpr std::size_t kLeadersToTry = 4;
  const std::span<const NodeId> tried = std::span(leaders).first(std::min(leaders.size(), kLeadersToTry));
  const auto leader = std::find_if(tried.begin(), tried.end(), saves_enough);
  if (leader == tried.end()) return std::nullopt;
  // The greedy might not pick it if enough other nodes win more from the small samples alone.
  if (GainBounds(problem, left, samples_that_are(false, problem.call, pilot)).largest(seeds_left) >= most)
    return std::nullopt;

  const NodeSet near_equals(problem.graph.nodes(), bounds.above(most - most / kNearEqual - 1).nodes);
  const NodeId node = best_connected(problem, near_equals, leaders);
  return saves_enough(node) ? node : *leader;
}

}  // namespace

Sentinels::Sentinels(const Problem& asked, ResumableSampler& sampler, Pilot pilot, std::uint64_t most_samples,
                     std::span<const NodeId> given)
    : problem_(asked),
      sampler_(sampler),
      found_(given.begin(), given.end()),
      words_without_(given.size(), INFINITY) {
  Call call = asked.call;
  call.callbacks.should_stop = [&asked, clock = Stopwatch()] {
    return clock.seconds() > kSecondsUnstoppable && asked.call.callbacks.should_stop();
  };
  const Problem problem{call, asked.graph, asked.question, asked.method, asked.constraint, asked.memory};
  const std::uint64_t key = problem.key_of(Stream::Pilot);
  // A giant component that holds a share s of the nodes is in about that share of the samples. It adds s * s
  // * n words to the mean, so one that matters shows up several times among a few sqrt(n) samples.
  const bool thorough = pilot == Pilot::Thorough;
  auto samples = static_cast<std::uint64_t>((thorough ? 16 : 4) * std::sqrt(problem.graph.nodes() + 4096.0));
  Constraint left = problem.constraint;
  for (const NodeId node : given) left.take(node);
  while (found_.size() < std::min<std::size_t>(problem.k(), kMostSentinels)) {
    const PilotPool drawn = draw_pilot(problem, key, found_, pilot, std::min(samples, most_samples));
    const std::optional<NodeId> node = dominant_node(problem, left, drawn, problem.k() - found_.size());
    if (!node || std::ranges::count(found_, *node) > 0) break;
    left.take(*node);
    found_.push_back(*node);
    words_without_.push_back(static_cast<double>(drawn.words) / static_cast<double>(drawn.pool.size()));
    // A sample of w words that this sentinel does not win matters even if it comes only once in w samples.
    if (thorough) samples = std::max(samples, drawn.largest);
  }
  use_first(found_.size());
}

void Sentinels::use_first(std::size_t count) {
  in_use_ = count;
  sampler_.set_sentinels({nodes().begin(), nodes().end()});
}

bool Sentinels::last_is_cheap_to_drop(double samples) const {
  constexpr double kAffordableWords = 1 << 24;
  return !nodes().empty() && words_without_[in_use_ - 1] * samples <= kAffordableWords;
}

void Sentinels::retry_until_accepted(std::initializer_list<SamplePool*> pools,
                                     const std::function<bool()>& attempt) {
  while (!attempt() && !nodes().empty()) {
    problem_.call.note(note_on_dropped_sentinel(problem_.graph.labels[nodes().back()]));
    for (SamplePool* pool : pools) pool->clear();
    use_first(in_use_ - 1);
  }
}

void Sentinels::split_gain(std::uint64_t most_samples, std::span<double> gains) const {
  if (nodes().size() < 2) return;
  gains = gains.first(nodes().size());
  const std::uint64_t key = problem_.key_of(Stream::Split);
  const PilotPool drawn = draw_pilot(problem_, key, nodes().first(1), Pilot::Thorough, most_samples);
  const std::vector<Score> shares = score_seeds(problem_, drawn.pool, nodes(), problem_.question.own);
  const double total = std::accumulate(gains.begin(), gains.end(), 0.0);
  for (std::size_t i = 0; i < gains.size() && sum_of(shares) > 0; ++i)
    gains[i] = total * in_samples(shares[i]) / in_samples(sum_of(shares));
}

}  // namespace tcim
