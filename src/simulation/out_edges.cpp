#include "simulation/out_edges.hpp"

#include "base/variates.hpp"

namespace tcim {
namespace {

// From this probability on, an edge would take more than one Poisson draw on average.
constexpr double kBernoulliProbability = 0.63;
// An alias table with this total rate takes no more edges, so that NodeSlots::rate_eighths cannot overflow.
constexpr double kLargestRate = 1e6;

// Collects weighted outcomes, and lays them out so that a uniform slot's pick follows the weights.
class AliasBuilder {
 public:
  void add(std::uint32_t outcome, double weight) {
    outcomes_.push_back(outcome);
    weights_.push_back(weight);
  }

  // Fills one slot for each outcome added, and starts afresh. Some weight must be positive.
  void lay_out(std::span<Slot> slots) {
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    for (std::size_t place = 0; place < weights_.size(); ++place) {
      weights_[place] = weights_[place] / total * static_cast<double>(weights_.size());
      slots[place] = Slot::choosing(outcomes_[place], 1, outcomes_[place]);
    }
    method_.pair_up(weights_, [&](std::uint32_t place, double chance, std::uint32_t alias) {
      slots[place] = Slot::choosing(outcomes_[place], chance, outcomes_[alias]);
    });
    outcomes_.clear();
    weights_.clear();
  }

 private:
  std::vector<std::uint32_t> outcomes_;
  std::vector<double> weights_;
  AliasMethod method_;
};

// Rewrites the plain list of edges in `slots`, whose last slot is spare, as the layout that NodeSlots
// describes.
void arrange(NodeSlots& layout, std::span<Slot> slots, AliasBuilder& builder) {
  double rate = 0;
  for (const Slot edge : slots.first(slots.size() - 1)) {
    const double probability = std::bit_cast<float>(edge.threshold);
    if (probability >= kBernoulliProbability || rate >= kLargestRate) {
      slots[layout.bernoulli_slots++] = Slot::choosing(edge.outcomes[0], probability, kNobody);
    } else if (probability > 0) {
      const double edge_rate = -portable::log_one_minus(probability);
      builder.add(edge.outcomes[0], edge_rate);
      rate += edge_rate;
      ++layout.alias_slots;
    }
  }
  if (layout.alias_slots == 0) return;
  const double rate_eighths = std::ceil(rate * 8);
  layout.rate_eighths = static_cast<std::uint64_t>(rate_eighths);
  builder.add(kNobody, rate_eighths / 8 - rate);
  builder.lay_out(slots.subspan(layout.bernoulli_slots, ++layout.alias_slots));
}

}  // namespace

std::uint64_t OutEdges::bytes_for(const GraphData& graph, bool with_lengths) {
  return graph.nodes() * sizeof(NodeSlots) +
         (graph.edges() + graph.nodes()) * (sizeof(Slot) + (with_lengths ? sizeof(Arc) : 0));
}

OutEdges::OutEdges(const Call& call, const GraphData& graph, bool with_lengths)
    : memory_(call, bytes_for(graph, with_lengths), "the out-edges for simulating"),
      layouts_(reinterpret_cast<NodeSlots*>(memory_.bytes().data()), graph.nodes()),
      slots_(reinterpret_cast<Slot*>(layouts_.data() + layouts_.size()), graph.edges() + graph.nodes()),
      arcs_(reinterpret_cast<Arc*>(slots_.data() + slots_.size()), with_lengths ? slots_.size() : 0) {
  const IndexRange sources = memory_.parts_to_fill(graph.nodes());
  // Until a node is arranged, a slot's threshold holds the edge's probability. The spare slot is for the
  // padding.
  const auto put = [&](std::uint64_t slot, NodeId target, std::uint64_t edge) {
    const auto probability = static_cast<float>(graph.probability(target, edge));
    slots_[slot] = {std::bit_cast<std::uint32_t>(probability), {target, kNobody}};
    if (with_lengths) arcs_[slot] = {target, graph.lengths[edge]};
  };
  const auto arrange_all = [&](std::span<NodeSlots> layouts, std::uint64_t first, ProgressTicker& ticker) {
    AliasBuilder builder;
    for (NodeSlots& layout : layouts) {
      const std::uint64_t degree = layout.offset - first;
      ticker.work(degree);
      for (std::uint32_t place = 0; with_lengths && place < degree; ++place)
        slots_[first + place].outcomes[0] = place;
      layout.offset = std::exchange(first, first + degree + 1);
      arrange(layout, slots_.subspan(layout.offset, degree + 1), builder);
    }
  };
  const IndexRange filled = transpose(call, graph, sources, 1, layouts_, put, arrange_all);
  memory_.publish(std::as_writable_bytes(layouts_.subspan(sources.begin, sources.size())));
  memory_.publish(std::as_writable_bytes(slots_.subspan(filled.begin, filled.size())));
  if (!with_lengths) return;
  memory_.publish(std::as_writable_bytes(arcs_.subspan(filled.begin, filled.size())));
  constexpr std::uint64_t kLengthsToAverage = 1024;
  std::uint64_t sum = 0;
  for (std::uint64_t i = 0; i < kLengthsToAverage; ++i)
    sum += graph.lengths[graph.edges() * i / kLengthsToAverage];
  mean_length_ = (sum + kLengthsToAverage - 1) / kLengthsToAverage;
}

std::string limit_for_simulating(const Call& call, const MemoryBudget& budget, double shared_bytes,
                                 double own_bytes) {
  const double shared = shared_bytes / call.cluster.machine_ranks();
  const char* const other = call.cluster.machine_ranks() > 1 ? ", or use fewer ranks on each machine" : "";
  return budget.limit_for(shared + own_bytes) + other;
}

}  // namespace tcim
