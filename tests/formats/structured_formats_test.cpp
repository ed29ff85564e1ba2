// Matrix Market, METIS, Pajek, GML and GraphML.
#include "formats/reading.hpp"

namespace tcim {
namespace {

TEST(MatrixMarket, ReadsAndRefuses) {
  const std::string banner = "%%MatrixMarket matrix coordinate ";
  expect_all(
      {{banner + "pattern symmetric\n% note\n\n4 4 2\n2 1\n3 2\n", "1>2 2>1 2>3 3>2 4"},
       {banner + "pattern symmetric\n2 2 1\n2 1\n", "2>1", with("directed")},
       {"%matrixmarket MATRIX coordinate REAL General \r2 2 1\r1 2 .5", "1>2:0.5"},
       {"3 3 1\n1 2\n", "1>2 3", {}, "g.MTX"},
       {banner + "pattern general\n2 3 1\n1 3\n", "!two sides"},
       {banner + "pattern general\n3 3 1000000000000000\n1 2\n2 3\n3 1\n", "!line 2: the size line declares"},
       {banner + "pattern general\n3 3 1\n1 2\n2 3\n", "!but 2 follow"},
       {banner + "pattern general\n2000000000 2000000000 1\n1 2\n", "!past the limit"},
       {banner + "pattern general\n3 3 1\n0 2\n", "!line 3: '0' is not a node number"},
       {banner + "real general\n3 3 2\n1 2 0.5\n2 3", "!line 4: a value is missing"},
       {banner + "complex general\n2 2 1\n1 2 1 1\n", "!complex"},
       {"%%MatrixMarket matrix array real general\n1 1\n1\n", "!dense"},
       {banner + "pattern general\n2 2 1\n1 2\n", "!no columns", with("columns=2,1")}});
}

TEST(Metis, ReadsAndRefuses) {
  expect_all({{"% note\n4 2\n3\n\n1 4\n% note\n3\n", "1>3 3>1 3>4 4>3 2"},
              {"3 1\n2\n1\n\n\n\n", "1>2 2>1 3", {}, "g.graph"},
              {"3 1\n2\n1", "1>2 2>1 3", with("format=metis")},
              {"2 1 001\n2 0.5\n1 0.5\n", "1>2:0.5 2>1:0.5", {}, "g.metis.gz"},
              {"2 1 111 2\n9 7 7 2 0.5\n9 7 7 1 0.5\n", "1>2:0.5 2>1:0.5", {}, "g.graph"},
              {"3 2\n2\n3\n\n", "1>2 2>3", with("directed"), "g.graph"},
              {"3 2\n2\n1 3\n", "!cut short", {}, "g.graph"},
              {"4 2\n2\n\n1 3\n2\n", "!not listed at both", {}, "g.graph"},
              {"2 1\n2\n1\n1\n", "!line 4: there are more lines", {}, "g.graph"},
              {"1 2\n2 3\n", "!`format = edge-list`", {}, "g.graph"},
              {"2 1 10 2000000000\n1 2\n", "!a value is missing", {}, "g.graph"}});
}

TEST(Pajek, ReadsAndRefuses) {
  expect_all({{"*Network x\n*Vertices 3\n1 \"Ann Lee\" 0.1 0.2\n2 bob\n3 \"c\"\n*Arcs\n1 2\n*Edges\n",
               "Ann Lee>bob c"},
              {"*vertices 3\n1 a\n2 a\n3 c\n*edges\n1 2\n*arcs\n2 3\n", "1>2 2>1 2>3"},
              {"*Vertices 3\n1 a\n*Arcs :1 \"likes\"\n1 2 0.5 c Blue\n2 1 c Red\n", "1>2:0.5 2>1:1 3"},
              {"*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 3\n", "1>2 1>3 2>3 3>2"},
              {"*Vertices 2\n*Matrix\n0 0.5\n0 0\n*Partition p\n*Vertices 2\n1\n2\n", "1>2:0.5"},
              {"*Vertices 2\n*Arcs\n1 3\n", "!line 3: '3' is not a node number"},
              {"*Vertices 2\n*Arcs\n1", "!cut short"},
              {"*Vertices 3\n1 a\n2 b\n", "!cut short"},
              {"*Vertices 2\n*Matrix\n0 1\n", "!cut short"},
              {"*Vertices 2\n1 a\n1 b\n", "!declared before"},
              {"*Vertices 2\n*Arcs\n*Vertices 2\n", "!second network"},
              {"*Vertices 2000000000\n*Arcs\n1 2\n", "!past the limit"}});
}

TEST(Gml, ReadsAndRefuses) {
  const std::string nodes =
      "node [ id 0 label \"Zo&#235; &amp; [x]\" graphics [ id 9 ] ] node[id 1 label \"b\"]\n";
  expect_all(
      {{"Creator \"me\"\ngraph\n[\n" + nodes + "edge [ source 1 target 0 ] directed 1 ]", "b>Zoë & [x]"},
       {"graph [ edge [ source 1 target 2 id 7 value 0.5 ] # note\n node [ id 3 ] ]", "1>2:0.5 2>1:0.5 3"},
       {"graph [ directed 1 node [ id 1 label \"a\" ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1>2"},
       {"graph [ directed 1 edge [ source 1 target 2 weight 0.5 p 1 ] ]", "1>2:1"},
       {"graph [ directed 1 edge [ source 1 target 2 weight 0.5 x 0.1 ] ]", "1>2:0.1",
        with("columns=source,target,x")},
       {"graph [\n" + nodes + "edge [ source 1", "!line 3: the file ends"},
       {"graph [ edge [ source 1 ] ]", "!no target"},
       {"graph [ node [ id 1 label \"a", "!not closed"},
       {"graph [ node [ id 1 ] ] graph [ ]", "!second graph"}});
}

TEST(Graphml, ReadsAndRefuses) {
  const std::string keys =
      "<graphml><key id='n' for='node' attr.name='name'/>"
      "<key id='w' for='edge' attr.name='weight'><default>0.25</default></key>\n";
  const auto file = [&](const std::string& direction, const std::string& body) {
    return keys + "<graph edgedefault='" + direction + "'>\n" + body + "</graph></graphml>";
  };
  const std::string edge = "<edge source='a' target='b'/>";
#ifdef TCIM_HAS_PUGIXML
  expect_all(
      {{file("undirected", "<node id='z'/>" + edge +
                               "<edge source='b' target='c' directed='true'><data key='w'>0.5</data></edge>"),
        "a>b:0.25 b>a:0.25 b>c:0.5 z"},
       {file("directed", edge + "<node id='a'><data key='n'>x &amp; y</data></node><node id='b'><data "
                                "key='n'>z</data></node>"),
        "x & y>z:0.25"},
       {file("directed", "<node id='g'><graph>" + edge + "</graph></node>"), "a>b:0.25 g"},
       {"<?xml version='1.0' encoding='windows-1251'?>" + file("directed", "<node id='\xFF'/>"), "я"},
       {"<?xml version='1.0' encoding='UTF-16'?>" + file("directed", "<node id='ë'/>"), "ë"},
       {file("directed", "\n<edge source='a'/>"), "!line 4: the edge has no target"},
       {file("directed", "<hyperedge/>"), "!hyperedge"},
       {file("sideways", edge), "!edgedefault"},
       {keys + "<graph>" + edge, "!cut short"}});
#else
  expect_all({{file("directed", edge), "!cannot read GraphML"}});
#endif
}

}  // namespace
}  // namespace tcim
