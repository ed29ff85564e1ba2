#include <gtest/gtest.h>

#include <mutex>
#include <set>
#include <thread>

#include "support/test_cluster.hpp"
#include "tcim/tcim.hpp"

namespace tcim {
namespace {

class Visitors {
 public:
  void add() {
    const std::lock_guard lock(mutex_);
    ids_.insert(std::this_thread::get_id());
  }
  bool only_this_thread() const { return ids_ == std::set{std::this_thread::get_id()}; }

 private:
  std::mutex mutex_;
  std::set<std::thread::id> ids_;
};

struct WatchedRule : TieRule {
  explicit WatchedRule(bool shared) : is_shared(shared) {}
  std::string name() const override { return visitors.add(), "watched"; }
  TieDetail detail() const override { return visitors.add(), TieDetail::Counts; }
  bool is_thread_safe() const override { return is_shared; }
  double score(const Tie&, std::span<const std::uint8_t>) const override {
    visitors.add();
    return fails_on_helpers && std::this_thread::get_id() != maker ? 2 : 0.5;
  }

  bool is_shared;
  bool fails_on_helpers = false;
  std::thread::id maker = std::this_thread::get_id();
  mutable Visitors visitors;
};

Graph graph_for_threads() { return Graph::generate({.nodes = 3000, .edges = 15000}, {{}, all_ranks()}); }

SelectOptions long_job(const std::shared_ptr<const TieRule>& rule) {
  SelectOptions options;
  options.k = 5;
  options.model = rule;
  options.epsilon = 0.05;
  options.threads = 4;
  for (int node = 0; node < 300; ++node) options.rival.push_back(std::to_string(node));
  return options;
}

TEST(Threads, CallbacksAndAnUndeclaredRuleStayOnTheCallingThread) {
  Visitors visitors;
  Callbacks callbacks;
  callbacks.note = [&](const std::string&) { visitors.add(); };
  callbacks.progress = [&](const Progress&) { visitors.add(); };
  callbacks.should_cancel = [&] { return visitors.add(), false; };
  const Graph graph = graph_for_threads().with_callbacks(callbacks);
  const auto lone = std::make_shared<WatchedRule>(false);
  const auto shared = std::make_shared<WatchedRule>(true);
  const Selection selection = select(graph, long_job(lone));
  EXPECT_EQ(selection.effort.threads, 4U);
  EXPECT_EQ(select(graph, long_job(shared)).gains, selection.gains);
  evaluate(graph, {.seeds = selection.seeds, .rival = {}, .runs = 20000, .threads = 4});
  SelectOptions baseline = long_job(built_in_model("wave"));
  baseline.algorithm = Algorithm::Celf;
  baseline.epsilon = SelectOptions().epsilon;
  baseline.runs = 300;
  select(graph, baseline);
  EXPECT_TRUE(visitors.only_this_thread());
  EXPECT_TRUE(lone->visitors.only_this_thread());
  EXPECT_FALSE(shared->visitors.only_this_thread());
}

TEST(DistributedThreads, AnErrorOnOneHelperThreadReachesEveryRank) {
  const auto rule = std::make_shared<WatchedRule>(true);
  rule->fails_on_helpers = all_ranks()->rank() == all_ranks()->ranks() - 1;
  EXPECT_THROW(select(graph_for_threads(), long_job(rule)), InputError);
}

}  // namespace
}  // namespace tcim
