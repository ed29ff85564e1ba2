#include <gtest/gtest.h>

#include <random>

#include "graph/graph_builder.hpp"
#include "io/nodes/node_file.hpp"
#include "io/text_source.hpp"

namespace tcim {
namespace {

using namespace std::string_literals;
using Texts = std::vector<std::string>;

// The seeds joined by slashes, or the refusal.
std::string seeds(const std::string& text, const Texts& labels) {
  const Callbacks callbacks;
  GraphBuilder builder("g", "edge-list", {}, callbacks);
  for (const std::string& label : labels) builder.add_node(label);
  const GraphData graph = builder.finish();
  Origin origin{callbacks, "s"};
  std::string found;
  try {
    TextInput input(std::make_unique<TextSource>(text, origin), origin);
    for (const NodeId node : read_nodes(input, graph, {}).nodes) found += graph.labels[node] + "/";
  } catch (const InputError& error) {
    return error.what();
  }
  return found;
}

const Texts kNumbers{"0", "1", "2", "3", "7", "12"};
const Texts kNames{"Lee, Ann", "Lee", "Ann", "Bob Ray", "C#", "#tag", "Zoë", "7", "007"};

TEST(SeedFile, ListsAsPythonPrintsThem) {
  for (const char* text :
       {"['Lee, Ann', 'Zoë']\n", "('Lee, Ann', \"Zoë\")", "{'Lee, Ann',\n 'Zoë'}", "['Lee, Ann' 'Zoë']",
        "[np.str_('Lee, Ann'), np.str_('Zoë')]", "array(['Lee, Ann', 'Zoë'], dtype='<U8')"}) {
    EXPECT_EQ(seeds(text, kNames), "Lee, Ann/Zoë/") << text;
  }
  for (const char* text : {"[12  7]", "{12, 7}", "(12, 7)", "[np.int64(12), np.int64(7)]", "array([12,  7])"})
    EXPECT_EQ(seeds(text, kNumbers), "12/7/") << text;
  EXPECT_EQ(seeds("['O\\'Neil']", {"O'Neil"}), "O'Neil/");
  EXPECT_EQ(seeds("(0, 1)\n", {"(0, 1)", "0", "1"}), "(0, 1)/");
  EXPECT_TRUE(seeds("['Lee', 'An", kNames).starts_with("s: the list or JSON is not flat, or is cut short"));
}

TEST(SeedFile, NumbersInEverySavedForm) {
  for (const std::string& text :
       Texts{"12\n7\n",
             "12\r\n7",
             "12\r7\r",
             "\uFEFF12\n\n7\n12\n",
             "\xFF\xFE\x31\0\x32\0\n\0\x37\0"s,
             "12 7",
             "12,7",
             "12;\t7;\n;;\n",
             "\"12\",\"7\"",
             "# rivals\n12 # first\n% more\n 7 \n",
             "12.0\n7.0\n",
             "Seed\n12\n7\n",
             "My rivals, 2020\n\nnode\n12\n7\n",
             "influencers\n12\n7\n",
             ",0\n0,12\n1,7\n",
             "\"\",\"x\"\n\"1\",12\n\"2\",7\n",
             "\"x\"\n\"1\" 12\n\"2\" 7\n",
             "id,gain,node\n1,3,12\n2,2,7\n",
             "Id,Label\n12,Ann\n7,Bob\n",
             "[12, 7]",
             "{\n\"parameters\": {\"rival\": [\"1\"]},\n\"seeds\": [\"12\", \"7\"]}"}) {
    EXPECT_EQ(seeds(text, kNumbers), "12/7/") << text;
  }
  EXPECT_EQ(seeds("7,0\n", kNumbers), "7/0/");
  EXPECT_EQ(seeds("# none\n", kNumbers), "");
}

TEST(SeedFile, AKnownLabelIsNeverSplitOrAComment) {
  EXPECT_EQ(seeds("Lee, Ann\n#tag\n#other\nC#\n007\nZoë\n", kNames), "Lee, Ann/#tag/C#/007/Zoë/");
  EXPECT_EQ(seeds("\"x\"\n\"1\" \"Lee\"\n\"2\" \"Ann\"\n", kNames), "Lee/Ann/");
  EXPECT_EQ(seeds("Lee,Ann\n", kNames), "Lee/Ann/");
  EXPECT_EQ(seeds("Bob Ray, \"Lee, Ann\", 7\n", kNames), "Bob Ray/Lee, Ann/7/");
  EXPECT_EQ(seeds("Name;Score\nLee, Ann;0,5\nBob Ray;7\n", kNames), "Lee, Ann/Bob Ray/");
}

TEST(SeedFile, AnUnknownLabelIsNamed) {
  const auto expect_refusal = [](const std::string& text, const Texts& labels, const std::string& start) {
    EXPECT_EQ(seeds(text, labels).substr(0, start.size()), start) << text;
  };
  expect_refusal("7\n99\n", kNumbers, "s, line 2: '99' is not a node");
  expect_refusal("99\n7\n", kNumbers, "s, line 1: '99' is not a node");
  expect_refusal("7 99 12\n", kNumbers, "s, line 1: '99' is not a node");
  expect_refusal("7 x\n12\n", kNumbers, "s, line 1: 'x' is not a node");
  expect_refusal("id,node\n1,99\n", kNumbers, "s, line 2: '99' is not a node");
  expect_refusal("nobody\n", kNumbers, "s, line 1: 'nobody' is not a node");
  expect_refusal("who,gain\n99,0.5\n", kNumbers, "s, line 2: '99' is not a node");
  expect_refusal("who;gain\n99;3\n", kNumbers, "s, line 2: '99' is not a node");
  expect_refusal("Lee\nzoe\n", kNames, "s, line 2: 'zoe' is not a node of the graph; if you mean 'Zoë'");
  expect_refusal("Eve Low\nLee\n", kNames, "s, line 1: 'Eve Low' is not a node");
  expect_refusal("\"Ann, Lee\"\n", kNames, "s, line 1: 'Ann, Lee' is not a node");
  expect_refusal("{\"seeds\": [\"99\"]}", kNumbers, "s: '99' is not a node");
  expect_refusal("{\"seeds\": [\"7\"", kNumbers, "s: the list or JSON is not flat, or is cut short");
  expect_refusal("{\"spread\": 4}", kNumbers, "s: the JSON has no list");
  expect_refusal(std::string(200, '['), kNumbers, "s: the JSON is nested past the limit");
}

TEST(SeedFile, WrittenSeedsComeBack) {
  const Texts pieces{"a", "1", " ", ",", ";", "\"", "#", "%", "[", "{", "\t", "id", "ë", "sep=", "<html"};
  std::mt19937_64 random(3);
  for (int round = 0; round < 500; ++round) {
    Texts labels;
    std::string expected;
    while (labels.size() < 4) {
      std::string label;
      for (std::uint64_t length = 1 + random() % 3; length > 0; --length)
        label += pieces[random() % pieces.size()];
      if (std::find(labels.begin(), labels.end(), label) != labels.end()) continue;
      labels.push_back(label);
      expected += label + "/";
    }
    EXPECT_EQ(seeds(as_lines(labels), labels), expected);
  }
}

}  // namespace
}  // namespace tcim
