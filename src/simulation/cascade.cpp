#include "simulation/cascade.hpp"

#include "base/simd.hpp"

namespace tcim {
namespace {

// The breadth-first search, with an undo log. `Model` says how a seed's state is set (plant), what a live
// edge does to its target (receive), and what happens when a level is complete.
template <class Model, class State>
class Search : public Cascade {
 public:
  Search(const OutEdges& edges, unsigned width_bits)
      : cell_count_(std::size_t{edges.nodes()} << width_bits), drawer_(edges) {}

  std::size_t states_bytes() const override { return cell_count_ * sizeof(State); }
  std::size_t scratch_bytes() const override {
    return cell_count_ * (sizeof(Cell) + sizeof(State) + Model::kScratchPerCell);
  }

  void enter(const WorldBlock& block, std::byte* states) override {
    block_ = block;
    states_ = reinterpret_cast<State*>(states);
    cut_trail(0);
  }

  Change add(std::span<const NodeId> seeds, Side side) override {
    Change change;
    while (!seeds.empty()) {
      const std::size_t count = std::min(seeds.size(), Model::kSeedsAtOnce);
      with_simd([&] { spread(seeds.first(count), side, change); });
      seeds = seeds.subspan(count);
    }
    return change;
  }

  std::size_t mark() const override { return trail_.size(); }

  void undo(std::size_t mark) override {
    for (std::size_t i = trail_.size(); i-- > mark;) states_[trail_[i]] = before_[i];
    cut_trail(mark);
  }

  void list_adopters(Buffer<Adopter>& adopters) const override {
    adopters.resize(trail_.size());
    std::size_t count = 0;
    for (std::size_t i = 0; i < trail_.size(); ++i) {
      const State& state = states_[trail_[i]];
      adopters[count] = {block_.node(trail_[i]), 2 * std::uint64_t{state.steps()}, state.our_share()};
      count += before_[i].reached() ? 0 : 1;
    }
    adopters.resize(count);
  }

 protected:
  // The level that is being reached, and the senders whose live edges are at hand.
  struct Step {
    Side side;
    std::uint32_t nearness;
    std::size_t level_begin;   // in the trail
    std::size_t first_sender;  // in the level before
  };

  void cut_trail(std::size_t size) {
    trail_.resize(size);
    before_.resize(size);
  }

  std::size_t cell_count_;
  State* states_ = nullptr;
  // The undo log lists the changed cells level by level, so it is the search's queue too.
  Buffer<Cell> trail_;
  Buffer<State> before_;  // the earlier state of each cell of trail_

 private:
  void spread(std::span<const NodeId> seeds, Side side, Change& change) {
    auto& model = static_cast<Model&>(*this);
    std::size_t begin = trail_.size();
    for (std::size_t index = 0; index < seeds.size(); ++index) {
      for (std::uint32_t place = 0; place < block_.size(); ++place) {
        const Cell cell = block_.cell(seeds[index], place);
        trail_.push_back(cell);
        before_.push_back(states_[cell]);
        model.plant(cell, index, side);
      }
    }
    for (std::uint32_t steps = 0; begin < trail_.size(); ++steps) {
      const std::size_t end = trail_.size();
      tally(begin, change);
      change.rounding += (end - begin) * steps * Model::kRoundingPerStep;
      model.complete_level(begin);
      for (std::size_t first = begin; first < end; first += OutEdgeDraw::kMostSenders) {
        const std::span senders(trail_.data() + first, std::min(end - first, OutEdgeDraw::kMostSenders));
        model.receive(drawer_.draw(block_, senders), {side, kSeedNearness - steps - 1, end, first - begin});
      }
      begin = end;
    }
  }

  void tally(std::size_t level_begin, Change& change) const {
    std::uint64_t won = 0;
    std::uint64_t reached = 0;
    for (std::size_t i = level_begin; i < trail_.size(); ++i) {
      won += states_[trail_[i]].our_share() - before_[i].our_share();
      reached += before_[i].reached() ? 0 : 1;
    }
    change.won += won;
    change.reached += reached;
  }

  OutEdgeDraw drawer_;
  WorldBlock block_;
};

template <class Claim>
class ClaimCascade final : public Search<ClaimCascade<Claim>, Claim> {
  using Base = Search<ClaimCascade, Claim>;
  using Base::before_, Base::cut_trail, Base::states_, Base::trail_;

 public:
  static constexpr std::size_t kSeedsAtOnce = SIZE_MAX;
  static constexpr std::size_t kScratchPerCell = 0;
  static constexpr std::uint64_t kRoundingPerStep = 0;

  using Base::Base;

  void plant(Cell cell, std::size_t /*index*/, Side side) { states_[cell] = Claim::by(side, kSeedNearness); }

  void complete_level(std::size_t /*begin*/) {}

  void receive(std::span<const LiveOutEdge> edges, const typename Base::Step& step) {
    const Claim claim = Claim::by(step.side, step.nearness);
    std::size_t end = trail_.size();
    cut_trail(end + edges.size());
    const auto is_stronger = [&](std::size_t i) {
      return states_[edges[i].target].strength < claim.strength;
    };
    for_each_where(edges.size(), is_stronger, [&](std::size_t i) {
      if (!is_stronger(i)) return;  // another of these edges has just brought the same claim
      trail_[end] = edges[i].target;
      before_[end++] = std::exchange(states_[edges[i].target], claim);
    });
    cut_trail(end);
  }
};

template <class Voting>
class VoteCascade final : public Search<VoteCascade<Voting>, Vote> {
  using Base = Search<VoteCascade, Vote>;
  using Base::before_, Base::states_, Base::trail_;

 public:
  static constexpr std::size_t kSeedsAtOnce = Voting::kSeedsAtOnce;
  static constexpr std::size_t kScratchPerCell = sizeof(std::uint32_t) + sizeof(std::uint64_t);
  // A share is rounded down by less than one unit at each step from the seeds.
  static constexpr std::uint64_t kRoundingPerStep = 1;

  VoteCascade(const OutEdges& edges, unsigned width_bits)
      : Base(edges, width_bits), place_in_level_(this->cell_count_) {}

  void plant(Cell cell, std::size_t index, Side side) {
    states_[cell] = Vote::of_seed(side);
    inboxes_.push_back(Voting::inbox_of_seed(index));
  }

  void complete_level(std::size_t begin) {
    for (std::size_t i = 0; i < inboxes_.size(); ++i) {
      inboxes_[i] = Voting::message(before_[begin + i], states_[trail_[begin + i]], inboxes_[i]);
    }
    std::swap(inboxes_, messages_);
    inboxes_.clear();
  }

  void receive(std::span<const LiveOutEdge> edges, const typename Base::Step& step) {
    const auto is_in_time = [&](std::size_t i) { return states_[edges[i].target].nearness <= step.nearness; };
    for (const LiveOutEdge edge : edges) {
      __builtin_prefetch(states_ + edge.target);
      __builtin_prefetch(&place_in_level_[edge.target]);
    }
    for_each_where(edges.size(), is_in_time, [&](std::size_t i) {
      const std::size_t sender = step.first_sender + edges[i].sender;
      const std::uint32_t place = join_level(edges[i].target, step);
      Voting::receive(states_[edges[i].target], inboxes_[place], messages_[sender], sender, step.side);
    });
  }

 private:
  std::uint32_t join_level(Cell cell, const typename Base::Step& step) {
    Vote& vote = states_[cell];
    std::uint32_t& place = place_in_level_[cell];
    const bool is_tie = vote.nearness == step.nearness;
    if (is_tie && place < inboxes_.size() && trail_[step.level_begin + place] == cell) return place;
    place = static_cast<std::uint32_t>(inboxes_.size());
    inboxes_.push_back(0);
    trail_.push_back(cell);
    before_.push_back(vote);
    if (!is_tie) vote = {step.nearness, 0, 0};
    return place;
  }

  Buffer<std::uint32_t> place_in_level_;  // never cleared: an entry counts only if the trail agrees
  Buffer<std::uint64_t> inboxes_;         // of the level being reached
  Buffer<std::uint64_t> messages_;        // of the level before
};

}  // namespace

std::unique_ptr<Cascade> Cascade::make(const OutEdges& edges, std::string_view model, unsigned width_bits) {
  if (model == "distance") return std::make_unique<VoteCascade<DistanceVoting>>(edges, width_bits);
  if (model == "wave") return std::make_unique<VoteCascade<WaveVoting>>(edges, width_bits);
  if (model == "rival-wins") return std::make_unique<ClaimCascade<Claim<Side::Rival>>>(edges, width_bits);
  return std::make_unique<ClaimCascade<Claim<Side::Ours>>>(edges, width_bits);
}

namespace {

class StepSimulator : public Simulator {
 public:
  StepSimulator(const OutEdges& edges, const Question& question)
      : rival_(question.rival),
        cascade_(Cascade::make(edges, question.identity.model, 0)),
        states_(cascade_->states_bytes()) {}

 private:
  void enter(std::uint64_t stream_key, std::uint64_t world, std::span<const NodeId> removed) override {
    cascade_->undo(0);
    // Under every model, a state of all ones is nearer than any seed, so nothing changes it.
    fill_states(std::exchange(removed_, removed), std::byte{0});
    fill_states(removed, ~std::byte{0});
    cascade_->enter({stream_key, {world, world + 1}, 0}, states_.data());
    all_ = cascade_->add(rival_.seeds_in(random_at(stream_key, world), removed, rival_seeds_), Side::Rival);
  }

  Holdings add(std::span<const NodeId> seeds) override {
    const Change change = cascade_->add(seeds, Side::Ours);
    all_.won += change.won;
    all_.reached += change.reached;
    return {all_.won, all_.reached * kWholeNode - all_.won};
  }

  std::span<const Adopter> adopters() override {
    cascade_->list_adopters(adopters_);
    return adopters_;
  }

  void fill_states(std::span<const NodeId> nodes, std::byte value) {
    const std::size_t size = states_.size() / rival_.graph_nodes();
    for (const NodeId node : nodes) std::fill_n(&states_[node * size], size, value);
  }

  const Rival& rival_;
  std::vector<NodeId> rival_seeds_;
  std::span<const NodeId> removed_;
  std::unique_ptr<Cascade> cascade_;
  Buffer<std::byte> states_;
  Change all_;
  Buffer<Adopter> adopters_;
};

}  // namespace

SimulatorPlan plan_step_simulator(const GraphData& graph, const Question& question) {
  return SimulatorPlan::of<StepSimulator, OutEdges>(graph, question, Cascade::kMostBytesPerCell);
}

}  // namespace tcim
