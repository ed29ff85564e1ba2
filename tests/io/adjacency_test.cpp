// Adjacency lists, and adjacency matrices as tables.
#include "io/reading.hpp"

namespace tcim {
namespace {

TEST(AdjacencyList, Dialects) {
  const ReadOptions list = with("format=adjacency-list");
  for (const char* text :
       {"# made today\n1 2 3\n2 3\n3\n4\n", "1,2,3\n2,3,\n4,,\n", "1\t2\t3\n2\t3\n4\n", "1: 2 3\n2: 3\n4:\n",
        "1:2,3\n2:3\n4:\n", "1 -> 2, 3\n2 -> 3\n4\n", "1,\"2,3\"\n2,3\n4,\n", "1,2 3\n2,3\n4\n",
        "1\t2;3\n2\t3\n4\n", "1 2,3\n2 3\n4\n", "1: [2, 3]\n2: [3]\n4: []\n", "1,\"[2, 3]\"\n2,[3]\n4,[]\n",
        "1 [2, 3]\n2 [3]\n4 []\n", "node,neighbours\n1,2,3\n2,3\n4\n", "1: {2, 3}\n2: {3}\n4: set()\n",
        "My friends\n\n1 2 3\n2 3\n4\n", "1 2\n2 3\n1 3\n4\n"}) {
    expect_all({{text, "1>2 1>3 2>3 4", list}});
  }
  expect_all({{"Ann Lee,Bob Ray,Eve\nEve\n", "Ann Lee>Bob Ray Ann Lee>Eve", list},
              {"a: ['x, y']\nx, y: []\n", "a>x, y", list},
              {"ash: oak elm\n", "ash>elm ash>oak", list},
              {"ash,\"['oak', 'Lee, Ann']\"\n", "ash>Lee, Ann ash>oak", list},
              {"a b\n", "a>b b>a", with("format=adjacency-list undirected")},
              {"a b c\nb\n", "a>b a>c", {}, "g.adjlist"},
              {"3 2\n1 2 3\n", "1>2 1>3", with("format=adjacency-list header=yes")}});
  expect_all({{"3 2\n1 2 3\n2\n3\n", "!may be the counts or a node; pass `header = true`", list}});
}

TEST(AdjacencyList, ANoBreakSpaceIsInDoubtOnlyWhereSpacesSeparate) {
  const ReadOptions list = with("format=adjacency-list");
  const ReadOptions sif = with("format=sif");
  expect_all({{"ash\u00A0oak elm\nelm ash\noak\n", "!line 1: 'ash\u00A0oak' has a no-break space", list},
              {"ash pd oak\nelm pd oak\u00A0ash\n", "!line 2: 'oak\u00A0ash' has a no-break space", sif}});
  EXPECT_EQ((Reading{"red\u00A0oak\telm\nelm\tred\u00A0oak\n", list}.graph().nodes()), 2U);
  EXPECT_EQ((Reading{"red\u00A0oak\tpd\telm\n", sif}.graph().nodes()), 2U);
}

TEST(AdjacencyList, WeightsAreRefused) {
  const ReadOptions list = with("format=adjacency-list");
  expect_all({{"1 2:0.5 3:0.25\n", "!line 1: '2:0.5' looks like a weight", list},
              {"1 2\n2 3 0.5\n", "!line 2: '0.5' looks like a weight", list},
              {"a 1\nb {'weight': 2}\n", "!line 2", list},
              {"a,b,0.5\n", "!looks like a weight", list},
              {"1: 2 (0.5), 3 (0.2)\n", "!looks like a weight", list},
              {"a,b\n,c\n", "!line 2: a node has an empty label", list}});
}

TEST(AdjacencyList, AHubMayHaveAnyNumberOfNeighbours) {
  for (const char separator : {' ', ','}) {
    std::string text = "0";
    for (int node = 1; node <= 200'000; ++node) text += separator + std::to_string(node);
    EXPECT_EQ((Reading{text, with("format=adjacency-list")}.graph().edges()), 200'000U);
  }
}

TEST(AdjacencyMatrix, IsFoundWhereItIsLabelled) {
  for (const char* text :
       {",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", ";a;b;c\na;0;1;0\nb;0;0;1\nc;0;0;0\n",
        ",a,b,c\na,,1,\nb,,,1\nc,,,\n", "name,a,b,c\nb,0,0,1\nc,0,0,0\na,0,1,0\n",
        "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" NA 0 1\n\"c\" 0 0 0\n",
        "\ta\tb\tc\na\tFalse\tTrue\tFalse\nb\tFalse\tFalse\tTrue\nc\tFalse\tFalse\tFalse\n",
        "   a  b  c\na  0  1  0\nb  0  0  1\nc  0  0  0\n", "a,b,c\n0,1,0\n0,0,1\n0,0,0\n",
        "a,0,1,0\nb,0,0,1\nc,0,0,0\n", "Friends,,,\n,,,\n,a,b,c,\na,0,1,0,\nb,0,0,1,\nc,0,0,0,\n"}) {
    expect_all({{text, "a>b b>c"}, {text, "a>b b>c", with("format=adjacency-matrix")}});
    expect_note({text}, "as adjacency-matrix");
  }
  expect_all({{";a;b\na;0;0,5\nb;0,25;0\n", "a>b:0.5 b>a:0.25"},
              {",1,2,3\n1,0,1,0\n2,0,0,0\n3,0,0,0\n", "1>2 3"},
              {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",0,0,0\n\"3\",0,0,0\n", "1>2 3"},
              {",Ann.Lee,Bo\nAnn Lee,0,1\nBo,0,0\n", "Ann Lee>Bo"},
              {"0,2,1,3\n0,1,0,0\n0,0,0,1\n0,0,0,0\n0,0,0,0\n", "0>2 2>3 1"},
              {"0,0,1,0,0\n2,0,0,0,1\n1,0,0,0,0\n3,0,0,0,0\n", "0>2 2>3 1"},
              {",a,b\na,0,1\nb,0,0\n", "b>a", with("reverse")},
              {",a,b\na,0,1\nb,1,0\n", "a>b:1 b>a:1", with("column")},
              {",0,1\n0,0,1\n1,2,0\n", "0>1 2>0"}});
}

TEST(AdjacencyMatrix, WithoutLabelsItNeedsTheFormat) {
  const ReadOptions matrix = with("format=adjacency-matrix");
  expect_all({{"0 1 1\n1 0 0\n0 0 0\n", "!`format = adjacency-matrix`"},
              {"0 1 1\n1 0 0\n0 0 0\n", "0>1 0>2 1>0", matrix},
              {"0.0e+00,5.0e-01\n0.0e+00,0.0e+00\n", "0>1:0.5", matrix},
              {",1,\n,,1\n1,,\n", "0>1 1>2 2>0", matrix},
              {"5,6\n0,1\n0,0\n", "5>6", matrix},
              {"1,0,1\n2,0,0\n", "1>2", matrix}});
}

TEST(AdjacencyMatrix, MustBeSquare) {
  const ReadOptions matrix = with("format=adjacency-matrix");
  expect_all(
      {{",a,b,c\na,0,1,0\nb,0,0,1\n", "!3 columns but only 2 rows; it may be cut short"},
       {",a,b,c\na,0,1,0\nb,0,0,1\nc,0", "!line 4", matrix},
       {",x,y\na,0,1\nb,1,0\n",
        "!line 2: the adjacency matrix has 2 columns but none for the row labelled 'a'", matrix},
       {",a,b\na,0,1\na,1,0\n", "!line 3", matrix},
       {",a,a\na,0,1\na,1,0\n", "!line 1: the adjacency matrix has 2 columns but two share a label", matrix},
       {"0 1\n1 0\n1 1\n0 0\n", "!line 3: the adjacency matrix has 2 columns but more rows", matrix},
       {",a,b\na,0,1x\nb,1,0\n", "!line 2: the cell '1x'", matrix}});
}

TEST(AdjacencyMatrix, AFaultDoesNotMakeItAnEdgeList) {
  const std::string rest = "b,0,0,1,0\nc,0,0,0,1\nd,1,0,0,0\n";
  expect_all({{",a,b,c,d\na,0,about 1,0,0\n" + rest, "!line 2: the cell 'about 1'"},
              {",a,b,c,d\nz,0,1,0,0\n" + rest,
               "!line 2: the adjacency matrix has 4 columns but none for the row labelled 'z'"},
              {",a,b,c,d,sum\na,0,1,0,0,1\nb,0,0,1,0,1\nc,0,0,0,1,1\nd,1,0,0,0,1\n", "!totals"},
              {"a,b,c,name\n0,1,0,a\n0,0,1,b\n1,0,0,c\n", "!labels belong in the first column"}});
}

TEST(AdjacencyMatrix, LargerThanTheRowsThatAreHeld) {
  constexpr int kNodes = 1100;
  std::string text;
  for (int node = 0; node < kNodes; ++node) text += fmt::format(",{}", node);
  for (int row = 0; row < kNodes; ++row) {
    text += fmt::format("\n{}", row);
    for (int column = 0; column < kNodes; ++column) text += column == (row + 1) % kNodes ? ",1" : ",0";
  }
  const GraphData ring = Reading{text}.graph();
  ASSERT_EQ(ring.edges(), kNodes);
  EXPECT_EQ(ring.sources[0], kNodes - 1);
}

}  // namespace
}  // namespace tcim
