#include <gtest/gtest.h>

#include <fstream>

#include "support/scratch_folder.hpp"
#include "tcim/tcim.hpp"

namespace tcim {
namespace {

// With one edge, the prior's mean is the share of its trials that succeed, and so is the fit.
TEST(Learn, GivesAGraphThatOtherCallsTake) {
  Cluster alone;
  const ScratchFolder folder(alone);
  const LearnOptions options{folder.path() / "log.csv"};
  std::ofstream(options.log) << "item,user,time\na,1,0\na,2,1\nb,1,0\nc,1,0\nd,1,0\ne,2,0\n";
  const Graph graph = Graph::from_edges(std::vector<std::uint64_t>{1}, std::vector<std::uint64_t>{2});
  const Learning learning = learn(graph, options);
  EXPECT_EQ(learning.log.items, 5U);
  EXPECT_LT(learning.outside_rate, 1e-3);
  EvaluateOptions scoring;
  scoring.seeds = {"1"};
  EXPECT_NEAR(evaluate(learning.graph, scoring).spread, 1.25, 0.01);
  EXPECT_TRUE(
      learning.report(graph, options).text.starts_with("Learned the probabilities of 1 directed edge"));
  EXPECT_THROW(LearnOptions{folder.path() / "absent.csv"}.check(), InputError);
}

}  // namespace
}  // namespace tcim
