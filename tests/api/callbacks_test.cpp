#include <gtest/gtest.h>

#include <fstream>
#include <thread>

#include "support/scratch_folder.hpp"
#include "support/test_cluster.hpp"
#include "tcim/tcim.hpp"

namespace tcim {
namespace {

struct UsersOwn {
  int number;
};

bool on_last_rank() { return all_ranks()->rank() == all_ranks()->ranks() - 1; }

Graph generated() { return Graph::generate({.nodes = 300, .edges = 2000}, {{}, all_ranks()}); }

// The number in the UsersOwn that the error of `work` nests, or 0 if it nests nothing.
int nested_number(const std::function<void()>& work) {
  try {
    work();
  } catch (const RunError& error) {
    try {
      std::rethrow_if_nested(error);
    } catch (const UsersOwn& own) {
      return own.number;
    }
    return 0;
  }
  return -1;
}

TEST(DistributedCallbacks, WhatAUserThrowsIsNestedOnItsRank) {
  const Graph graph = generated();
  Callbacks polls;
  polls.should_cancel = []() -> bool { return on_last_rank() ? throw UsersOwn{7} : false; };
  EXPECT_EQ(nested_number([&] { select(graph.with_callbacks(polls)); }), on_last_rank() ? 7 : 0);

  // Rank 0 reads the file in a call of its own, inside that of all ranks.
  const ScratchFolder folder(*all_ranks());
  graph.save(folder / "graph.txt");
  Context context{{}, all_ranks()};
  context.callbacks.note = [](const std::string&) { throw UsersOwn{8}; };
  EXPECT_EQ(nested_number([&] { describe_file(folder / "graph.txt", {}, context); }),
            all_ranks()->is_root() ? 8 : 0);

  struct Throwing : TieRule {
    std::string name() const override { return "throwing"; }
    TieDetail detail() const override { return TieDetail::Counts; }
    double score(const Tie&, std::span<const std::uint8_t>) const override {
      return on_last_rank() ? throw UsersOwn{9} : 0;
    }
  };
  SelectOptions options;
  options.rival = {"1", "2", "3"};
  options.model = std::make_shared<Throwing>();
  EXPECT_EQ(nested_number([&] { select(graph, options); }), on_last_rank() ? 9 : 0);
}

// Each of these would run for hours, so only the last rank's wish can end it.
TEST(DistributedCallbacks, OneRankCancelsAnyLongCall) {
  const Graph graph = generated();
  int polls = 0;
  Callbacks callbacks;
  callbacks.should_cancel = [&] { return on_last_rank() && ++polls % 3 == 0; };
  const Graph cancellable = graph.with_callbacks(callbacks);
  EXPECT_THROW(evaluate(cancellable, {.seeds = {"1"}, .rival = {}, .runs = 4'000'000'000}), Cancelled);
  SelectOptions baseline;
  baseline.algorithm = Algorithm::GreedyMc;
  baseline.runs = 4'000'000'000;
  baseline.memory = std::uint64_t{1} << 30;
  EXPECT_THROW(select(cancellable, baseline), Cancelled);
  EXPECT_THROW(select(cancellable), Cancelled);

  SelectOptions quick;
  quick.samples = 100;
  polls = 0;
  EXPECT_EQ(select(graph, quick).seeds.size(), 50U);
  EXPECT_EQ(polls, 0) << "the first graph took on the copy's callbacks";
}

// Each of the 5,000 nodes that tie with the rival at the hub takes this rule a millisecond.
TEST(DistributedCallbacks, ACancelIsHeardInsideOneTie) {
  struct Slow : TieRule {
    std::string name() const override { return "slow"; }
    TieDetail detail() const override { return TieDetail::Counts; }
    double score(const Tie&, std::span<const std::uint8_t>) const override {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      ++calls;
      return 0.5;
    }
    mutable int calls = 0;
  };
  const ScratchFolder folder(*all_ranks());
  if (all_ranks()->is_root()) {
    std::ofstream file(folder / "star.txt");
    for (int leaf = 1; leaf <= 5000; ++leaf) file << leaf << " 0\n";
  }
  const auto rule = std::make_shared<Slow>();
  Context context{{}, all_ranks()};
  context.callbacks.should_cancel = [&] { return rule->calls > 0; };
  ReadOptions certain;
  certain.probability = "1";
  SelectOptions options;
  options.k = 1;
  options.rival = {"1"};
  options.model = rule;
  options.samples = 50000;
  EXPECT_THROW(select(Graph::read(folder / "star.txt", certain, context), options), Cancelled);
  EXPECT_LT(rule->calls, 1000);
}

TEST(DistributedCallbacks, CancellingSavesWhereThereIsACheckpoint) {
  const ScratchFolder folder(*all_ranks());
  const Graph graph = generated();
  Callbacks callbacks;
  callbacks.should_cancel = on_last_rank;
  SelectOptions options;
  options.epsilon = 0.5;
  options.checkpoint = folder / "saved";
  EXPECT_THROW(select(graph.with_callbacks(callbacks), options), Stopped);
  EXPECT_GT(select(graph, options).effort.resumed_samples, 0U);
  EXPECT_THROW(Graph::generate({.nodes = 300, .edges = 2000}, {callbacks, all_ranks()}), Cancelled);
}

TEST(DistributedCallbacks, OptionsAreWrittenInTheCallersWords) {
  const Spelling shout = [](std::string_view option, std::string_view value) {
    return std::string(option) + '!' + std::string(value);
  };
  const Graph graph = generated();
  SelectOptions options;
  options.samples = 0;
  try {
    select(graph, options);
    ADD_FAILURE() << "nothing was thrown";
  } catch (const InputError& error) {
    EXPECT_TRUE(std::string(error.what()).starts_with("`samples = 0` is out of range")) << error.what();
    EXPECT_TRUE(error.spelled(shout).starts_with("samples!0 is out of range"));
  }

  std::string notes;
  Callbacks callbacks;
  callbacks.note = [&](const std::string& note) { notes += note; };
  callbacks.spelling = shout;
  options.samples = 10;
  options.k = 300;
  select(graph.with_callbacks(callbacks), options);
  EXPECT_EQ(notes.starts_with("k! is 300"), all_ranks()->is_root());
  EXPECT_STREQ(InputError("'<<a>> <<<k>>' <<k").what(), "'<<a>> <`k`' <<k");
}

}  // namespace
}  // namespace tcim
