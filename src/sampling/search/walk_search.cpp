#include "base/simd.hpp"
#include "sampling/search/batch.hpp"
#include "sampling/search/in_edge_draw.hpp"

namespace tcim {
namespace {

// A step costs as much as its trail is long, so from here on a hash table is quicker.
constexpr std::uint32_t kLongestWalk = 2048;
constexpr std::uint32_t kLongestMeanWalk = 48;
constexpr std::uint32_t kBatchesAfterALongWalk = 32;

// Finds what LevelSearch finds under linear threshold, in two thirds of the time. All walks of a batch take
// each step together. A walk finds a repeated node by comparing it with its own trail, many nodes at once,
// and so needs no hash table.
class WalkSearch : public BatchSearch {
 public:
  WalkSearch(const GraphData& graph, const Question& question, const KnownSeeds& seeds)
      : graph_(graph),
        rival_(question.rival),
        seeds_(seeds.with_rival),
        root_draw_(question.root_draw()),
        for_long_walks_(make_level_search(graph, question, seeds)) {}

  bool run(std::uint64_t stream_key, IndexRange samples, std::size_t most_visits, Batch& batch) override {
    if (batches_to_hand_over_ > 0) {
      --batches_to_hand_over_;
      return for_long_walks_->run(stream_key, samples, most_visits, batch);
    }
    const std::size_t lanes = samples.size();
    batch.lanes.assign(lanes, {});
    batch.outcomes.assign(seeds_.size() > rival_.size() ? lanes : 0, Outcome::Whole);
    batch.steps.clear();
    visits_.clear();
    rivals_met_.clear();
    next_.resize(lanes);
    roots_.resize(lanes);
    sample_keys_.resize(lanes);
    batch.keys = sample_keys_;
    root_draw_.draw(stream_key, samples.begin, sample_keys_, next_.edge);
    for (std::uint32_t lane = 0; lane < lanes; ++lane) {
      roots_[lane] = static_cast<NodeId>(next_.edge[lane]);
      next_.edge[lane] = next_.target[lane] = lane;
    }
    with_choice_of_in_edge(graph_, [&](const auto& choose) {
      with_simd([&] {
        for (batch.expansions = 0;
             next_.size() > 0 && batch.expansions * lanes <= most_visits && batch.expansions < kLongestWalk &&
             visits_.size() < lanes * kLongestMeanWalk;
             ++batch.expansions) {
          const std::size_t first = visits_.size();
          arrive(batch.expansions, batch.expansions == 0 ? roots_.data() : graph_.sources.data(), batch);
          leave(std::span(visits_).subspan(first), choose);
        }
      });
    });
    if (next_.size() > 0) {
      batches_to_hand_over_ = kBatchesAfterALongWalk;
      return run(stream_key, samples, most_visits, batch);
    }
    visits_.append(rivals_met_);
    batch.visits = visits_;
    batch.visited = visits_.size();
    return true;
  }

 private:
  // Some steps of one lane's trail.
  struct alignas(16) Stretch {
    static constexpr std::uint32_t kSteps = 8;
    std::array<NodeId, kSteps> nodes;
  };

  void arrive(std::uint32_t step, const NodeId* sources, Batch& batch) {
    using Nodes = NodeId __attribute__((vector_size(sizeof(Stretch) / 2), may_alias));
    using Words = std::uint64_t __attribute__((vector_size(sizeof(Nodes))));
    const std::size_t lanes = batch.lanes.size();
    const std::size_t whole = step / Stretch::kSteps;
    const std::size_t begun = (step + Stretch::kSteps - 1) / Stretch::kSteps;
    trails_.resize((whole + 1) * lanes);
    std::size_t count = visits_.size();
    visits_.resize(count + next_.size());
    Visit* const visits = visits_.data();
    Stretch* const trails = trails_.data();
    const std::uint64_t* const offsets = graph_.offsets.data();
    const std::uint32_t* lane_of_next = next_.target.data();
    const bool has_seeds = !seeds_.empty();
    for (const std::uint64_t edge : next_.edge) {
      const std::uint32_t lane = *lane_of_next++;
      const NodeId node = sources[edge];
      __builtin_prefetch(offsets + node);
      if (has_seeds && seeds_.contains(node)) [[unlikely]] {
        if (!rival_.contains(node)) {
          batch.outcomes[lane] = Outcome::Stopped;
          continue;
        }
        if (batch.is_rival(rival_, visit_of(lane, node))) {
          batch.lanes[lane] = {1, 1};
          rivals_met_.push_back(visit_of(lane, node));
          continue;
        }
      }
      decltype(Nodes{} == node) same{};
      for (std::size_t i = lane; i < begun * lanes; i += lanes) {
        const auto* const halves = reinterpret_cast<const Nodes*>(trails + i);
        same |= (halves[0] == node) | (halves[1] == node);
      }
      const auto words = std::bit_cast<Words>(same);
      Stretch& last = trails[whole * lanes + lane];
      // A new stretch is filled up, so that nothing is left of an earlier batch.
      begun == whole ? last.nodes.fill(node) : void(last.nodes[step % Stretch::kSteps] = node);
      visits[count] = visit_of(lane, node);
      count += (words[0] | words[1]) == 0 ? 1 : 0;
    }
    visits_.resize(count);
  }

  template <class Choose>
  void leave(std::span<const Visit> level, const Choose& choose) {
    const std::uint64_t* const offsets = graph_.offsets.data();
    const NodeId* const sources = graph_.sources.data();
    const std::uint64_t* const sample_keys = sample_keys_.data();
    std::uint32_t* const lanes = next_.target.data();
    std::uint64_t* const edges = next_.edge.data();
    std::size_t count = 0;
    for (const Visit visit : level) {
      const std::uint64_t first = offsets[node_of(visit)];
      const std::uint64_t degree = offsets[node_of(visit) + 1] - first;
      const std::uint64_t place =
          choose(first, degree, key_of_in_edges(sample_keys[lane_of(visit)], node_of(visit)));
      __builtin_prefetch(sources + first + place);
      lanes[count] = lane_of(visit);
      edges[count] = first + place;
      count += place < degree ? 1 : 0;
    }
    next_.resize(count);
  }

  const GraphData& graph_;
  const Rival& rival_;
  const NodeSet& seeds_;  // the rival's, and the stop nodes
  const RootDraw& root_draw_;
  std::unique_ptr<BatchSearch> for_long_walks_;
  std::uint32_t batches_to_hand_over_ = 0;
  Buffer<std::uint64_t> sample_keys_;
  LiveInEdges next_;  // each walk's lane, and the edge that it takes
  Buffer<NodeId> roots_;
  Buffer<Stretch> trails_;  // the first stretch of each lane, then the second of each, and so on
  Buffer<Visit> visits_;
  Buffer<Visit> rivals_met_;
};

}  // namespace

std::unique_ptr<BatchSearch> make_walk_search(const GraphData& graph, const Question& question,
                                              const KnownSeeds& seeds) {
  return std::make_unique<WalkSearch>(graph, question, seeds);
}

}  // namespace tcim
