// Builds a graph from arrays, picks a seed against a rival, and scores it. Needs no MPI set-up.
#include <iostream>
#include <tcim/tcim.hpp>

int main() try {
  const std::vector<std::uint64_t> sources{1, 2, 3, 4, 4, 5};
  const std::vector<std::uint64_t> targets{0, 0, 1, 1, 2, 2};
  const std::vector<double> probabilities(6, 1.0);
  const tcim::Graph graph = tcim::Graph::from_edges(sources, targets, probabilities);

  tcim::SelectOptions options;
  options.rival = {"3"};
  options.k = 1;
  options.model = tcim::built_in_model("wave");
  const tcim::Selection picked = tcim::select(graph, options);

  const tcim::Evaluation scored =
      tcim::evaluate(graph, {.seeds = picked.seeds, .rival = options.rival, .model = options.model});
  std::cout << "seed " << picked.seeds[0] << " wins " << scored.spread << " nodes\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
