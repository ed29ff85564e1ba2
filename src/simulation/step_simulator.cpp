#include "simulation/cascade.hpp"

namespace tcim {
namespace {

class StepSimulator : public Simulator {
 public:
  StepSimulator(const OutEdges& edges, const Question& question)
      : rival_(question.rival),
        cascade_(Cascade::make(edges, question.identity.model, 0)),
        states_(cascade_->states_bytes()) {}

 private:
  void enter(std::uint64_t stream_key, std::uint64_t world) override {
    cascade_->undo(0);
    cascade_->enter({stream_key, {world, world + 1}, 0}, states_.data());
    all_ = cascade_->add(rival_.seeds_in(random_at(stream_key, world), rival_seeds_), Side::Rival);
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

  const Rival& rival_;
  std::vector<NodeId> rival_seeds_;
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
