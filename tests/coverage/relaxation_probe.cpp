// Prints a pool, its seeds and the relaxation's bound as JSON, for test_relaxation.py to give to a solver.
//   tcim_relaxation_probe GRAPH SAMPLES ETA K [COSTS BUDGET]
#include <iostream>

#include "api/entry.hpp"
#include "api/labels.hpp"
#include "api/options/question_options.hpp"
#include "coverage/gap/gap_bounds.hpp"
#include "report/document.hpp"
#include "sampling/resumable_sampler.hpp"

namespace tcim {
namespace {

Json probe(const Call& call, const std::vector<std::string>& words) {
  const Graph graph = Graph::read(words.at(0));
  SelectOptions options;
  if (words.size() > 4) options.costs = graph.read_costs(words[4]);
  const GraphState& state = GraphState::of(graph);
  const Question question = question_of(call, state, options);
  const Constraint constraint = options.costs ? Constraint::knapsack(question, std::stod(words.at(5)))
                                              : Constraint::cardinality(question, std::stoul(words.at(3)));
  const Problem problem{call, state.data, question, {.seed = 1}, constraint};
  ResumableSampler sampler(problem);
  SamplePool picking;
  SamplePool checking;
  sampler.grow(picking, Stream::Select, std::stoull(words[1]), "sampling");
  sampler.grow(checking, Stream::Validate, picking.size(), "sampling");
  const std::vector<NodeId> seeds = pick_greedily(problem, coverage_of(problem, picking)).seeds;

  Json json{{"seeds", seeds},
            {"bound", Relaxation(problem, checking, {seeds, 0, std::stod(words[2]), 0}).least_bound({3000})}};
  for (const SampleBlock& block : checking.blocks()) {
    block.for_each_plain_node([&](NodeId node, bool is_root) {
      if (is_root) json["samples"].push_back(Json::array());
      json["samples"].back().push_back(node);
    });
  }
  return json;
}

}  // namespace
}  // namespace tcim

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  tcim::run_call({}, [&](const tcim::Call& call) { std::cout << tcim::probe(call, words); });
}
