#include <gtest/gtest.h>

#include <map>

#include "support/scratch_folder.hpp"
#include "support/test_cluster.hpp"
#include "tcim/tcim.hpp"

namespace tcim {
namespace {

using Ids = std::vector<std::uint64_t>;

Graph two_stars(const Context& context) {
  return Graph::from_edges(Ids{10, 10, 10, 20, 20}, Ids{1, 2, 3, 3, 4}, std::vector<double>(5, 1), {},
                           context);
}

class BrokenRule : public TieRule {
  std::string name() const override { return "broken"; }
  TieDetail detail() const override { return TieDetail::Counts; }
  double score(const Tie&, std::span<const std::uint8_t>) const override { return 2; }
};

TEST(DistributedLibrary, SelectsAndEvaluatesOnArrays) {
  const Graph graph = two_stars({{}, all_ranks()});
  EXPECT_EQ(graph.nodes(), 6U);
  EXPECT_EQ(graph.edges(), 5U);
  SelectOptions options;
  options.k = 1;
  options.rival = {"20"};
  options.model = built_in_model("distance");
  const Selection selection = select(graph, options);
  EXPECT_EQ(selection.seeds, std::vector<std::string>{"10"});
  EXPECT_EQ(selection.spread, select(two_stars({}), options).spread);
  EXPECT_EQ(
      evaluate(graph, {.seeds = selection.seeds, .rival = options.rival, .model = options.model}).spread,
      3.5);
}

TEST(DistributedLibrary, RaisesTheWorstShare) {
  const Graph graph = two_stars({{}, all_ranks()});
  SelectOptions options;
  options.k = 1;
  options.groups = NodeGroups{{"1", "3", "4"}, {"left", "left", "right"}};
  options.min_share = kLargestShare;
  const Selection fair = select(graph, options);
  EXPECT_EQ(fair.seeds, std::vector<std::string>{"20"});
  EXPECT_NEAR(fair.worst.value().share, 0.5, 0.01);
  EXPECT_EQ(fair.unconstrained.value().worst_share, 0);

  options.min_share.reset();
  options.scenarios = {{.probability = "0"},
                       {.name = "taken", .rival = {{"10"}}, .model = built_in_model("distance")}};
  const Selection robust = select(graph, options);
  EXPECT_EQ(robust.seeds, std::vector<std::string>{"20"});
  EXPECT_EQ(robust.scenarios.at(0).name, "probability=0");
  EXPECT_NEAR(robust.scenarios.at(1).gain, 2.5, 0.05);
  EXPECT_EQ(evaluate(graph, {.seeds = {"10"}, .rival = {}, .remove = {"3"}}).gain, 3);
}

TEST(DistributedLibrary, ComparesSeedsWithAnAlgorithm) {
  const Graph graph = two_stars({{}, all_ranks()});
  CompareOptions options{.contenders = {{"mine", {"20", "1"}}, {.algorithm = Algorithm::Degree}}, .k = 2};
  const Comparison comparison = compare(graph, options);
  const ContenderScore& mine = comparison.contenders[0];
  EXPECT_EQ(comparison.leader, "degree");
  EXPECT_EQ(comparison.contenders[1].gain, 6);
  EXPECT_NEAR(mine.curve[0], 3, 4 * mine.curve_standard_error[0]);
  EXPECT_NEAR(mine.behind, 2, 4 * mine.behind_standard_error);
  options.contenders[0].algorithm = Algorithm::Random;
  EXPECT_THROW(compare(graph, options), InputError);
}

TEST(DistributedLibrary, EvaluatesGroupsAgainstASuspectedRival) {
  const Graph graph = two_stars({{}, all_ranks()});
  EvaluateOptions options{.seeds = {"10"}, .rival = {}, .model = built_in_model("rival-wins"), .runs = 4000};
  options.adoption = options.timeline = true;
  options.rival_chances = {{"20"}, {0.25}};
  options.groups = {{"3", "4"}, {"contested", "theirs"}};
  const Evaluation result = evaluate(graph, options);
  EXPECT_EQ(result.quantiles.value().spread.front(), 3);
  EXPECT_EQ(result.quantiles.value().spread.back(), 4);
  EXPECT_EQ(result.groups[1].name, "contested");
  EXPECT_NEAR(result.groups[1].spread, 0.75, 0.03);
  if (all_ranks()->is_root()) {
    const auto& [label, ours, theirs, gain] = result.adoption.at(2);
    EXPECT_EQ(std::tuple(label, ours, ours + theirs), std::tuple("3", gain, 1.0));
  }
  EXPECT_EQ(result.timeline.back().rival_before, result.rival_spread_before);
  options.rival_chances = {{"20"}, {1.25}};
  EXPECT_THROW(evaluate(graph, options), InputError);
}

TEST(DistributedLibrary, GivesSamplesAsFlatArrays) {
  const Graph graph = two_stars({{}, all_ranks()});
  const Samples samples = sample(graph, {.n = 300, .rival = {"20"}, .model = built_in_model("distance")});
  const std::vector<std::string> labels = graph.labels();
  std::map<std::string, std::string> rows;
  for (std::size_t i = 0; i < samples.roots.size(); ++i) {
    std::string& row = rows[labels[samples.roots[i]]] = "";
    for (std::uint64_t entry = samples.offsets[i]; entry < samples.offsets[i + 1]; ++entry)
      row += labels[samples.nodes[entry]] + '=' + std::to_string(samples.scores[entry]).substr(0, 3) + ' ';
  }
  EXPECT_EQ(samples.scale, 6);
  EXPECT_EQ(rows.at("3"), "3=1.0 10=0.5 ");
  EXPECT_EQ(rows.at("1"), "1=1.0 10=1.0 ");
  EXPECT_EQ(rows.at("20"), "");
}

TEST(DistributedLibrary, ThrowsTypedErrorsOnEveryRank) {
  const Context context{{}, all_ranks()};
  EXPECT_THROW(Graph::from_edges(Ids{1, 2}, Ids{3}, {}, {}, context), InputError);
  EXPECT_THROW(Graph::from_edges(Ids{1}, Ids{3}, std::vector{1.5}, {}, context), InputError);
  EXPECT_THROW(Graph::read("no such file", {}, context), InputError);
  const Graph graph = two_stars(context);
  SelectOptions options;
  options.rival = {"nobody"};
  EXPECT_THROW(select(graph, options), InputError);
  options.rival = {"20"};
  options.model = std::make_shared<BrokenRule>();
  EXPECT_THROW(select(graph, options), InputError);
  options = {};
  options.memory = 1000;
  EXPECT_THROW(select(graph, options), RunError);
}

// Each poll in turn is the one at which the last rank alone asks for a stop.
TEST(DistributedLibrary, ResumesAfterAStopAtAnyMoment) {
  const ScratchFolder folder(*all_ranks());
  int polls_left = 0;
  Context context{{}, all_ranks()};
  context.callbacks.should_stop = [&] {
    return all_ranks()->rank() == all_ranks()->ranks() - 1 && --polls_left == 0;
  };
  const Graph graph = two_stars(context);
  SelectOptions options;
  options.k = 2;
  const Selection undisturbed = select(graph, options);
  for (int poll = 1; poll <= 6; ++poll) {
    options.checkpoint = folder / std::to_string(poll);
    polls_left = poll;
    EXPECT_THROW(select(graph, options), Stopped);
    const Selection resumed = select(graph, options);
    EXPECT_EQ(resumed.gains, undisturbed.gains);
    EXPECT_GT(resumed.effort.resumed_samples, 0U);
  }
}

}  // namespace
}  // namespace tcim
