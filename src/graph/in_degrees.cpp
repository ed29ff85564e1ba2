#include "graph/in_degrees.hpp"

namespace tcim {

void InDegrees::ask(Cluster& cluster, const RankedBits& wanted) {
  constexpr std::size_t kAtOnce = 1 << 18;
  wanted.for_each([&](NodeId node) { degrees_.push_back(node); });
  AlltoallBuffer asked;
  AlltoallBuffer to_answer;
  AlltoallBuffer answers;
  for (std::span<std::uint32_t> rest = degrees_;;) {
    const std::span<std::uint32_t> nodes = rest.first(std::min(rest.size(), kAtOnce));
    rest = rest.subspan(nodes.size());
    const auto rank_of = [&](std::size_t i) {
      return cluster.contact_on(graph_.partitioning->machine_of(nodes[i]));
    };
    asked.pack(cluster.ranks(), nodes.size(), 1, rank_of,
               [&](std::size_t i, std::uint32_t* word) { *word = nodes[i]; });
    if (cluster.exchange(asked, to_answer, nodes.size()) == 0) return;
    for (std::uint32_t& word : std::span(to_answer.room).first(to_answer.all().size()))
      word = graph_.in_degree(word - graph_.first_held);
    cluster.exchange(to_answer, answers);
    for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = answers.room[answers.starts[rank_of(i)]++];
  }
}

}  // namespace tcim
