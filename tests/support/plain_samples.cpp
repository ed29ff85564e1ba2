#include "support/plain_samples.hpp"

#include <algorithm>
#include <cmath>

#include "api/options/table.hpp"
#include "sampling/search/sampler.hpp"
#include "support/small_graphs.hpp"

namespace tcim {

Score PlainSample::score(const TieRule& rule, const std::vector<NodeId>& seeds) const {
  const auto is_seed = [&](NodeId node) {
    return std::find(seeds.begin(), seeds.end(), node) != seeds.end();
  };
  if (std::any_of(sure.begin(), sure.end(), is_seed)) return kWholeScore;
  if (std::none_of(tied.begin(), tied.end(), is_seed)) return 0;
  std::vector<std::uint8_t> seeded(tied.size());
  std::transform(tied.begin(), tied.end(), seeded.begin(), is_seed);
  const Tie tie{static_cast<std::uint32_t>(sure.size()), static_cast<std::uint32_t>(tied.size()), rivals,
                edges};
  return std::llround(rule.score(tie, seeded) * kWholeScore);
}

// By the page on formats.
std::vector<PlainSample> unpack(const SampleBlock& block) {
  std::vector<PlainSample> samples;
  const std::uint32_t* record = block.ties.begin();
  for (const std::uint32_t word : block.nodes) {
    if (word >> 31 != 0) samples.emplace_back();
    PlainSample& sample = samples.back();
    if (word != 0xFFFFFFFF) {
      sample.sure.push_back(word & 0x7FFFFFFF);
      continue;
    }
    const std::uint32_t* head = std::exchange(record, record + 4);
    sample.rivals = head[2];
    for (std::uint32_t i = 0; i < head[0]; ++i) sample.sure.push_back(*record++);
    for (std::uint32_t i = 0; i < head[1]; ++i) sample.tied.push_back(*record++);
    for (std::uint32_t i = 0; i < head[3]; ++i, record += 2) sample.edges.push_back({record[0], record[1]});
  }
  return samples;
}

Score total_score(const std::vector<PlainSample>& samples, const TieRule& rule,
                  const std::vector<NodeId>& seeds) {
  Score total = 0;
  for (const PlainSample& sample : samples) total += sample.score(rule, seeds);
  return total;
}

SampleBlock draw_samples(const GraphData& graph, const std::vector<NodeId>& rival, const TieRule& rule,
                         IndexRange range, const std::vector<NodeId>& sentinels) {
  const Question question(NodeSet(graph.nodes(), rival), rule);
  Sampler sampler(graph, question, sentinels);
  SampleBlock block{{range.begin, range.begin}, {}, {}};
  while (block.range.end < range.end)
    sampler.draw_batch(question.key_of(Stream::Select, 1), range.end, block);
  return block;
}

Problem make_problem(const Call& call, const GraphData& graph, const std::vector<NodeId>& rival,
                     const std::string& model, NodeId k, const SelectOptions& options) {
  const Question& question = question_on(graph, rival, model);
  return {call, graph, question, method_of(options), Constraint::cardinality(question, k)};
}

}  // namespace tcim
