// Tiny graphs for tests, built without the product's readers, and their exact spreads.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "graph/graph_data.hpp"
#include "problem/question.hpp"

namespace tcim {

struct TestEdge {
  NodeId source;
  NodeId target;
  double probability;
};

// Nodes 0 to nodes - 1. A Constant graph takes the first edge's probability.
GraphData make_graph(NodeId nodes, std::vector<TestEdge> edges,
                     ProbabilityKind kind = ProbabilityKind::PerEdge);

// `edges` distinct edges at most, with probabilities from 0.05 to 1.
GraphData random_graph(std::mt19937_64& random, NodeId nodes, std::size_t edges, ProbabilityKind kind);

// Up to `count` distinct nodes outside `taken`, sorted.
std::vector<NodeId> random_nodes(std::mt19937_64& random, NodeId nodes, std::size_t count,
                                 const std::vector<NodeId>& taken = {});

// Our spread, by going through every world of live edges forwards. For a dozen uncertain edges or so.
double exact_spread(const GraphData& graph, const std::vector<NodeId>& seeds,
                    const std::vector<NodeId>& rival, const std::string& model);

// It lives until the tests end.
const Question& question_on(const GraphData& graph, const std::vector<NodeId>& rival,
                            const std::string& model);

// One seed set of exact.json under one model.
struct ExactValue {
  std::string name;
  GraphData graph;
  std::string model;
  std::vector<NodeId> rival;
  std::vector<NodeId> seeds;
  double spread;
  double rival_spread;
};

std::vector<ExactValue> exact_values();

inline const std::vector<std::string> kModels{"coicm", "distance", "wave"};
inline const std::vector<ProbabilityKind> kKinds{ProbabilityKind::WeightedCascade, ProbabilityKind::Constant,
                                                 ProbabilityKind::PerEdge};

}  // namespace tcim
