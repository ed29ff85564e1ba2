#include <gtest/gtest.h>

#include "graph/graph_builder.hpp"
#include "io/nodes/node_file.hpp"
#include "io/text_source.hpp"

namespace tcim {
namespace {

const std::vector<std::string> kIds{"0", "1", "2", "3", "7"};
const std::vector<std::string> kPeople{"ash", "Lee, Ann", "Bob Ray", "#tag", "7"};

// "ash=2 7=1.5" and the notes, or the refusal.
std::string table(const std::string& text, const std::vector<std::string>& labels,
                  NodeUse use = NodeUse::Values, const std::string& column = "") {
  Callbacks callbacks;
  GraphBuilder builder("g", "edge-list", {}, callbacks);
  for (const std::string& label : labels) builder.add_node(label);
  const GraphData graph = builder.finish();
  std::string notes;
  callbacks.note = [&](const std::string& note) { notes += " | " + note; };
  Origin origin{callbacks, "t"};
  try {
    TextInput input(std::make_unique<TextSource>(text, origin), origin);
    const NumberedNodes read = read_nodes(input, graph, {use, "", column});
    std::string found;
    for (std::size_t i = 0; i < read.nodes.size(); ++i)
      found += fmt::format(" {}={}", graph.labels[read.nodes[i]], read.numbers[i]);
    return found.substr(1) + notes;
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(NodeTable, Layouts) {
  for (const char* text :
       {"7,2\n3,1\n", "Details,Figures\nid,value\n7,2\n3,1\n", "7 2\n3 1\n7 2\n", "id\tvalue\n7\t2\n3\t1\n",
        "value;node\n2;7\n1;3\n", "id,cost,value\n7,3,2\n3,3,1\n", ",id,value\n0,7,2\n1,3,1\n",
        ",0\n7,2\n3,1\n", "\"value\"\n\"7\" 2\n\"3\" 1\n", "who,points\n7,2\n3,1\n", "7.0,2.0\n3.0,1.0\n",
        "Audience 2020\n\nId,Label,Value (EUR)\n7,x,2\n3,y,1\n", "# note\nid,town,points\n7,x,2\n3,y,1\n"}) {
    EXPECT_EQ(table(text, kIds), "7=2 3=1") << text;
  }
  EXPECT_EQ(table("id,value,cost\n7,2,5\n", kIds, NodeUse::Costs), "7=5");
  EXPECT_EQ(table("id,a,b\n7,2,5\n", kIds, NodeUse::Costs, "B"), "7=5");
  EXPECT_EQ(table("7,200,5\n", kIds, NodeUse::Costs, "3"), "7=5");
  EXPECT_TRUE(table("7,2,5\n", kIds, NodeUse::Costs, "3").starts_with("t, line 1: two columns hold nodes"));
  EXPECT_EQ(table("\"Lee, Ann\",2\nBob Ray,3\n#tag,4\n# note\n", kPeople), "Lee, Ann=2 Bob Ray=3 #tag=4");
  EXPECT_EQ(table("2.5,ash\n4,Bob Ray\n", kPeople), "ash=2.5 Bob Ray=4");
}

TEST(NodeTable, AListIsAnAudience) {
  EXPECT_EQ(table("Lee, Ann\nBob Ray\n#tag\n", kPeople), "Lee, Ann=1 Bob Ray=1 #tag=1");
  EXPECT_EQ(table("node\n7\n3\n", kIds), "7=1 3=1");
  EXPECT_EQ(table("['ash', '7']", kPeople), "ash=1 7=1");
  EXPECT_TRUE(table("elm\nash\n", kPeople).starts_with("t, line 1: 'elm' is not a node"));
}

TEST(NodeTable, Amounts) {
  for (const char* amount : {"1250.5", "1250,5", "$1,250.50", "1.250,50 €", "1 250,5", "1\u202F250.5 EUR",
                             "CHF 1'250.50", "£ 1250.5", "1.2505e3"})
    EXPECT_EQ(table(fmt::format("ash;{}\n", amount), kPeople), "ash=1250.5") << amount;
  EXPECT_EQ(table("ash\t1.250\n7\t0,5\n", kPeople), "ash=1250 7=0.5");
  EXPECT_EQ(table("ash\t1,250\n7\t2,000,000\n", kPeople), "ash=1250 7=2000000");
  EXPECT_EQ(table("ash,1.250\n", kPeople), "ash=1.25");
  EXPECT_EQ(table("ash,\"$1,250\"\n", kPeople), "ash=1250");
  EXPECT_TRUE(table("ash\t1,250\n", kPeople).starts_with("t, line 1: the mark in '1,250' may be decimal"));
  for (const char* amount : {"12,34,5", "1 2", "about 3", "inf", "(5)", "-$5"})
    EXPECT_TRUE(table(fmt::format("7;1\nash;{}\n", amount), kPeople).starts_with("t, line 2: the value"))
        << amount;
}

TEST(NodeTable, WhatIsInDoubtIsRefused) {
  EXPECT_TRUE(table("id,a,b\n7,2,5\n", kIds).starts_with("t, line 1: several columns could hold the values"));
  EXPECT_TRUE(table("id,cost\n7,2\n", kIds).starts_with("t, line 1: no column could hold the values"));
  EXPECT_TRUE(table("id,value\n7,2\n3,1,5\n", kIds).starts_with("t, line 3: '3,1,5' has 3 fields"));
  EXPECT_TRUE(table("50,1\n60,2\n", kIds).starts_with("t, line 1: '50' is not a node"));
}

}  // namespace
}  // namespace tcim
