#include "graph/graph_builder.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>
#include <set>

namespace tcim {
namespace {

const Callbacks kSilent;

struct Line {
  std::string source;
  std::string target;
  double value;
};

using Probabilities = std::map<std::pair<std::string, std::string>, double>;

GraphData build(const std::vector<Line>& lines, const ReadOptions& options) {
  GraphBuilder builder("lines", "edge-list", options, kSilent);
  for (const Line& line : lines) builder.add_edge(line.source, line.target, line.value);
  return builder.finish();
}

// The rules as the manual words them, on maps.
Probabilities by_definition(const std::vector<Line>& lines, const ReadOptions& options) {
  std::map<std::pair<std::string, std::string>, std::vector<double>> repeats;
  for (const Line& line : lines) {
    if (line.source == line.target) continue;
    repeats[{line.source, line.target}].push_back(line.value);
    if (options.directed == false) repeats[{line.target, line.source}].push_back(line.value);
  }
  const bool weighted = options.probability == "normalized";
  std::map<std::string, double> totals;
  for (auto& [edge, values] : repeats) {
    if (!weighted) values.assign(options.repeats == Repeats::Independent ? values.size() : 1, 1);
    for (const double value : values) totals[edge.second] += value;
  }
  Probabilities expected;
  for (const auto& [edge, values] : repeats) {
    double sum = 0;
    double none = 1;
    for (const double value : values) {
      const double chance = options.probability == "0.25" ? 0.25 : value / totals[edge.second];
      sum += chance;
      none *= 1 - chance;
    }
    expected[edge] = options.repeats == Repeats::Independent ? 1 - none : sum;
  }
  return expected;
}

// Each kind takes another way through the numbering of the nodes.
std::string label_of(int kind, std::uint64_t number) {
  switch (kind) {
    case 0:
      return std::to_string(number + 1);
    case 1:
      return std::to_string(number * 3);
    case 2:
      return std::to_string(number * 50'000'000);
    case 3:
      return std::to_string(number + 2'147'483'640);
    case 4:
      return number % 2 == 0 ? std::to_string(number) : "a long shared prefix " + std::to_string(number);
    default:
      return std::string(number % 3, '0') + std::to_string(number / 3) + std::string(number % 2 * 20, '0');
  }
}

TEST(GraphBuilder, FollowsTheDefinitionsInAnyLineOrder) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 216; ++round) {
    ReadOptions options;
    options.probability = std::array{"weighted-cascade", "normalized", "0.25"}[round / 6 % 3];
    options.directed = round / 18 % 2 == 0;
    if (round / 36 % 2 == 0) options.repeats = Repeats::Independent;
    std::vector<Line> lines(20 + random() % 100);
    std::set<std::string> labels;
    for (Line& line : lines) {
      line = {label_of(round % 6, random() % 20), label_of(round % 6, random() % 20),
              0.1 * static_cast<double>(1 + random() % 30)};
      labels.insert({line.source, line.target});
    }
    const GraphData graph = build(lines, options);
    const Probabilities expected = by_definition(lines, options);
    ASSERT_EQ(graph.nodes(), labels.size());
    ASSERT_EQ(graph.edges(), expected.size());
    for (NodeId node = 0; node < graph.nodes(); ++node) {
      EXPECT_EQ(graph.labels.find(graph.labels[node]), node);
      for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1]; ++edge) {
        const double probability = graph.probability(node, edge);
        EXPECT_NEAR(probability, expected.at({graph.labels[graph.sources[edge]], graph.labels[node]}), 1e-7);
        if (edge == graph.offsets[node]) continue;
        EXPECT_LT(std::pair(-graph.probability(node, edge - 1), graph.sources[edge - 1]),
                  std::pair(-probability, graph.sources[edge]));
      }
    }
    std::shuffle(lines.begin(), lines.end(), random);
    EXPECT_EQ(build(lines, options).fingerprint(), graph.fingerprint());
  }
}

// Enough edges for many buckets, and for blocks cut from the edges already scattered.
TEST(GraphBuilder, SortsManyEdges) {
  for (const char* rule : {"weighted-cascade", "column"}) {
    ReadOptions options;
    options.directed = false;
    options.probability = rule;
    std::uint64_t reports = 0;
    Callbacks callbacks;
    callbacks.progress = [&](const Progress&) { ++reports; };
    GraphBuilder builder("many", "edge-list", options, callbacks);
    const auto value_of = [](std::uint64_t a, std::uint64_t b) {
      return static_cast<double>((a + b) % 8) / 8;
    };
    std::mt19937_64 random(2);
    std::vector<std::uint64_t> expected;
    for (int edge = 0; edge < 600'000; ++edge) {
      const std::uint64_t a = random() % 5000;
      const std::uint64_t b = edge % 2 == 0 ? 17 : random() % 5000;
      builder.add_edge(a, b, value_of(a, b));
      if (a != b) expected.insert(expected.end(), {a << 32 | b, b << 32 | a});
    }
    std::sort(expected.begin(), expected.end());
    expected.erase(std::unique(expected.begin(), expected.end()), expected.end());

    const GraphData graph = builder.finish();
    std::vector<std::uint64_t> found;
    for (std::uint64_t node = 0; node < graph.nodes(); ++node) {
      for (std::uint64_t edge = graph.offsets[node]; edge < graph.offsets[node + 1]; ++edge) {
        found.push_back(node << 32 | graph.sources[edge]);
        ASSERT_TRUE(graph.probabilities.empty() ||
                    graph.probabilities[edge] == value_of(node, graph.sources[edge]));
      }
    }
    if (graph.kind == ProbabilityKind::PerEdge) std::sort(found.begin(), found.end());
    EXPECT_TRUE(found == expected) << rule;
    EXPECT_GT(reports, 10U);
  }
}

TEST(GraphBuilder, ConsecutiveLabelsHaveOneForm) {
  for (const std::uint64_t first : {0ULL, 1ULL, (1ULL << 31) - 2, ~0ULL - 2}) {
    GraphBuilder builder("ids", "hdf5", {}, kSilent);
    builder.add_edge(first + 2, first);
    builder.add_node(std::to_string(first + 1));
    const GraphData graph = builder.finish();
    EXPECT_TRUE(graph.labels.consecutive());
    EXPECT_EQ(graph.labels.first, first);
    EXPECT_EQ(graph.nodes(), 3U);
  }
  EXPECT_FALSE(build({{"1", "02", 1}}, {}).labels.consecutive());
}

TEST(GraphBuilder, TrivalencyDependsOnTheTwoLabelsAlone) {
  ReadOptions options;
  options.probability = "trivalency";
  std::vector<Line> lines(3000);
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i] = {std::to_string(i), "hub", 1};
  const GraphData star = build(lines, options);
  std::map<float, int> counts;
  for (std::uint64_t edge = 0; edge < star.edges(); ++edge) {
    ++counts[star.probabilities[edge]];
    if (edge % 100 != 0) continue;
    EXPECT_EQ(build({{star.labels[star.sources[edge]], "hub", 7}}, options).probabilities[0],
              star.probabilities[edge]);
  }
  for (const float level : {0.1F, 0.01F, 0.001F}) EXPECT_NEAR(counts[level], 1000, 100);
}

TEST(GraphBuilder, NamesAnEdgeByNumberWhereThereAreNoLines) {
  GraphBuilder builder("arrays", "hdf5", {}, kSilent);
  builder.declare_probabilities();
  builder.add_edge(std::uint64_t{0}, std::uint64_t{1}, 1.0);
  try {
    builder.add_edge(std::uint64_t{1}, std::uint64_t{2}, std::numeric_limits<double>::quiet_NaN());
    FAIL();
  } catch (const InputError& error) {
    EXPECT_TRUE(std::string_view(error.what()).starts_with("arrays, edge 2: nan is not a probability"))
        << error.what();
  }
}

TEST(ReadOptions, BadValuesAreRefused) {
  EXPECT_EQ(ProbabilityRule::parse("1e-2").text(), "0.01");
  for (const char* rule : {"", "wc", "nan", "1.5", "-0.1", "0.5x"})
    EXPECT_THROW(ProbabilityRule::parse(rule), InputError);
  ReadOptions options;
  options.format = "xml";
  EXPECT_THROW((void)checked_options(options), InputError);
  options.format = "gml";
  for (const std::vector<std::string>& columns :
       {std::vector<std::string>{"a"}, {"a", "a"}, {"a", ""}, {"1", "2", "3", "4"}}) {
    options.columns = columns;
    EXPECT_THROW((void)checked_options(options), InputError);
  }
}

}  // namespace
}  // namespace tcim
