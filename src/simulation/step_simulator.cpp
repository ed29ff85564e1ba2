#include "simulation/cascade.hpp"

namespace tcim {
namespace {

class StepSimulator : public Simulator {
 public:
  StepSimulator(const Call& call, const GraphData& graph, const Question& question)
      : rival_(question.rival),
        edges_(call, graph),
        cascade_(Cascade::make(edges_, question.identity.model, 0)) {
    MemoryBudget(call).require(static_cast<double>(cascade_->states_bytes()), "the simulations");
    states_.resize(cascade_->states_bytes());
  }

 private:
  void enter(std::uint64_t stream_key, std::uint64_t world) override {
    cascade_->undo(0);
    cascade_->enter({stream_key, {world, world + 1}, 0}, states_.data());
    all_ = cascade_->add(rival_.members(), Side::Rival);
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

  const NodeSet& rival_;
  OutEdges edges_;
  std::unique_ptr<Cascade> cascade_;
  Buffer<std::byte> states_;
  Change all_;
  Buffer<Adopter> adopters_;
};

}  // namespace

SimulatorPlan plan_step_simulator(const GraphData& graph, const Question& question) {
  return {static_cast<double>(OutEdges::bytes_for(graph)), Cascade::kMostBytesPerCell * graph.nodes(),
          [&](const Call& call) { return std::make_unique<StepSimulator>(call, graph, question); }};
}

}  // namespace tcim
