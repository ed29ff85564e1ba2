// Simulates a log of adoptions, and times a plain pass over its adopters' out-edges.
//   tcim_plain_pass GRAPH ADOPTIONS LOG
#include <fstream>
#include <iostream>

#include "base/random.hpp"
#include "io/graph_state.hpp"

namespace {

using tcim::NodeId;

struct OutLists {
  explicit OutLists(const tcim::GraphData& graph) : offsets(graph.nodes() + 2), targets(graph.edges()) {
    for (const NodeId source : graph.sources) ++offsets[source + 2];
    for (NodeId node = 0; node < graph.nodes(); ++node) offsets[node + 2] += offsets[node + 1];
    for (NodeId target = 0; target < graph.nodes(); ++target) {
      for (const NodeId source : graph.sources_of(target)) targets[offsets[source + 1]++] = target;
    }
  }

  std::span<const NodeId> of(NodeId node) const {
    return {targets.data() + offsets[node], targets.data() + offsets[node + 1]};
  }

  tcim::Buffer<std::uint64_t> offsets;
  tcim::Buffer<NodeId> targets;
};

// An item has 100 adopters from outside, one of them first. An edge has 0.7 of its probability in the graph.
std::vector<NodeId> simulate(const tcim::GraphData& graph, const OutLists& out, std::size_t adoptions,
                             std::ostream& log) {
  std::vector<NodeId> adopters;
  std::vector<std::uint32_t> last_item(graph.nodes());
  std::vector<std::uint32_t> times;
  std::uint64_t draws = 0;
  log << "item,user,time\n";
  for (std::uint32_t item = 1; adopters.size() < adoptions; ++item) {
    const auto adopt = [&](NodeId node, std::uint32_t time) {
      if (std::exchange(last_item[node], item) == item) return;
      adopters.push_back(node);
      times.push_back(time);
      log << item << ',' << graph.labels[node] << ',' << time << '\n';
    };
    std::size_t next = adopters.size();
    for (int outsider = 0; outsider < 100; ++outsider)
      adopt(static_cast<NodeId>(tcim::random_below(tcim::random_at(1, draws++), graph.nodes())),
            outsider > 0);
    for (; next < adopters.size(); ++next) {
      for (const NodeId target : out.of(adopters[next])) {
        if (tcim::random_fraction(tcim::random_at(1, draws++)) * graph.in_degree(target) < 0.7)
          adopt(target, times[next] + 1);
      }
    }
  }
  return adopters;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4) tcim::refuse("usage: tcim_plain_pass GRAPH ADOPTIONS LOG");
  const tcim::Graph read = tcim::Graph::read(argv[1]);
  const tcim::GraphData& graph = tcim::GraphState::of(read).data;
  const OutLists out(graph);
  std::ofstream log(argv[3]);
  const std::vector<NodeId> adopters = simulate(graph, out, std::stoull(argv[2]), log);

  tcim::Buffer<std::uint32_t> trials(graph.nodes());
  const tcim::Stopwatch clock;
  for (const NodeId adopter : adopters) {
    for (const NodeId target : out.of(adopter)) ++trials[target];
  }
  const double seconds = clock.seconds();
  std::uint64_t total = 0;
  for (const std::uint32_t count : trials) total += count;
  std::cout << "{\"seconds\": " << seconds << ", \"trials\": " << total << "}\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
