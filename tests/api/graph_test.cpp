#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "support/scratch_folder.hpp"
#include "support/test_cluster.hpp"
#include "tcim/tcim.hpp"

namespace tcim {
namespace {

using Ends = std::vector<std::uint64_t>;
using Names = std::vector<std::string>;

nlohmann::json outside_run(const Report& report) {
  nlohmann::json json = nlohmann::json::parse(report.json);
  EXPECT_EQ(json["run"]["ranks"], all_ranks()->ranks());
  json.erase("run");
  return json;
}

Graph named(const Names& labels, const Ends& sources = {1, 1}, const Ends& targets = {0, 2}) {
  return Graph::from_arrays({.sources = sources, .targets = targets, .labels = labels}, {},
                            {{}, all_ranks()});
}

TEST(DistributedGraph, KeepsTheLabelsOfItsArrays) {
  EXPECT_EQ(named({"oak", "ash", "elm", "alone"}).labels(), (Names{"alone", "ash", "elm", "oak"}));
  EXPECT_EQ(named({"7", "7.0", "8.0"}).labels(), (Names{"7", "7.0", "8.0"}));
  EXPECT_EQ(
      evaluate(named({"oak", "ash", "elm", "alone"}), {.seeds = {"ash"}, .rival = {}, .runs = 2}).spread, 3);
  EXPECT_THROW(named({"oak", "ash"}), InputError);
  EXPECT_THROW(named({"oak", "ash", "oak"}), InputError);
  EXPECT_THROW(named({"oak", "ash", ""}), InputError);
}

TEST(DistributedGraph, IsSavedAndDescribedAsTheFileFunctionsDo) {
  const ScratchFolder folder(*all_ranks());
  const Context context{{}, all_ranks()};
  const GenerateOptions options{.nodes = 200, .edges = 900, .seed = 3};
  const Graph graph = Graph::generate(options, context);
  EXPECT_NE(graph.save(folder / "saved.h5", {.partitions = 3}).text.find("in 3 partitions"),
            std::string::npos);
  graph.save(folder / "saved.txt");
  generate_file(folder / "generated.h5", options, {}, context);
  convert_file(folder / "saved.txt", folder / "converted.h5", {}, {}, context);
  const nlohmann::json expected = outside_run(graph.describe());
  EXPECT_EQ(expected["graph"]["nodes"], 200);
  for (const char* file : {"saved.h5", "saved.txt", "generated.h5", "converted.h5"}) {
    EXPECT_EQ(outside_run(describe_file(folder / file, {}, context)), expected) << file;
  }

  const Graph trees = named({"oak", "ash", "elm", "alone"});
  EXPECT_THROW(trees.save(folder / "trees.txt"), InputError);
  trees.save(folder / "trees.h5");
  EXPECT_EQ(Graph::read(folder / "trees.h5", {}, context).labels(), trees.labels());
}

TEST(DistributedGraph, ReadsSeedsFromTheJsonOfItsResult) {
  const ScratchFolder folder(*all_ranks());
  const Graph graph = named({"oak", "ash", "elm", "<<k>>"});
  SelectOptions options;
  options.k = 2;
  options.rival = {"oak", "elm", "oak"};
  const Selection selection = select(graph, options);
  const Report report = selection.report(graph, options);
  EXPECT_EQ(outside_run(report)["parameters"]["rival"], (Names{"elm", "oak"}));
  EXPECT_NE(report.text.find("<<k>>"), std::string::npos);
  if (all_ranks()->is_root()) std::ofstream(folder / "result.json") << report.json;
  EXPECT_EQ(graph.read_seeds(folder / "result.json"), selection.seeds);

  EvaluateOptions scoring;
  scoring.read_seeds(graph, folder / "result.json");
  EXPECT_EQ(scoring.rival, (Names{"elm", "oak"}));
  EXPECT_EQ(outside_run(evaluate(graph, scoring).report(graph, scoring))["spread"], 2);
}

TEST(SelectionReport, GivesThePapersGuaranteeOnlyIfThatSaysMore) {
  const Graph graph = named({"oak", "ash", "elm", "fir"});
  SelectOptions options;
  options.k = 1;
  Selection selection = select(graph, options);
  const auto text_at = [&](double gap) {
    selection.gap.value().relative = gap;
    return selection.report(graph, options).text;
  };
  EXPECT_EQ(text_at(0.46).find("Guarantee"), std::string::npos);
  EXPECT_NE(text_at(0.48).find("Guarantee: at least 53.2%"), std::string::npos);
}

}  // namespace
}  // namespace tcim
