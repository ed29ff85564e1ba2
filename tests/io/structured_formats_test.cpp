// Matrix Market, METIS, Pajek, GML, GraphML and GEXF.
#include "io/reading.hpp"

namespace tcim {
namespace {

TEST(MatrixMarket, ReadsAndRefuses) {
  const std::string banner = "%%MatrixMarket matrix coordinate ";
  const std::string dense = "%%MatrixMarket matrix array real ";
  expect_all(
      {{banner + "pattern symmetric\n% note\n\n4 4 2\n2 1\n3 2\n", "1>2 2>1 2>3 3>2 4"},
       {banner + "pattern symmetric\n2 2 1\n2 1\n", "2>1", with("directed")},
       {"%matrixmarket MATRIX coordinate REAL General \r2 2 1\r1 2 .5", "1>2:0.5"},
       {"%%MatrixMarket\u00A0matrix coordinate pattern\u00A0symmetric\n2 2 1\n2 1\n", "1>2 2>1"},
       {"3 3 1\n1 2\n", "1>2 3", {}, "g.MTX"},
       {banner + "pattern general\n2 3 1\n1 3\n", "!two sides"},
       {banner + "pattern general\n3 3 1000000000000000\n1 2\n2 3\n3 1\n", "!line 2: the size line declares"},
       {banner + "pattern general\n3 3 1\n1 2\n2 3\n", "!but 2 follow"},
       {banner + "pattern general\n2000000000 2000000000 1\n1 2\n", "!past the limit"},
       {banner + "pattern general\n3 3 1\n0 2\n", "!line 3: '0' is not a node number"},
       {banner + "real general\n3 3 2\n1 2 0.5\n2 3", "!line 4: a value is missing"},
       {banner + "complex general\n2 2 1\n1 2 1 1\n", "!complex"},
       {banner + "real general\n3 3 3\n1 2 1\n2 3 0\n3 1 1\n", "1>2 3>1"},
       {banner + "integer symmetric\n3 3 2\n2 1 -0\n3 2 4\n", "2>3 3>2 1"},
       {banner + "real general\n2 2 1\n1 2 0.5\n", "2>1:0.5", with("reverse")},
       {dense + "general\n2 2\n0\n0.25\n0.5\n0\n", "1>2:0.5 2>1:0.25"},
       {dense + "symmetric\n3 3\n0\n0\n0.5\n0\n0\n0\n", "1>3:0.5 3>1:0.5 2"},
       {dense + "general\n2 2\n0\n1\n1\n", "!declares 4 entries, but 3 follow"},
       {dense + "general\n1 1\n0\n1\n", "!but 2 follow"},
       {dense + "general\n2 2\n0 1\n0 0\n", "!line 3: this line has more values"},
       {dense + "general\n2000000000 2000000000\n1\n", "!cut short"},
       {banner + "pattern general\n2 2 1\n1 2\n", "!no columns", with("columns=2,1")}});
}

TEST(Metis, ReadsAndRefuses) {
  expect_all({{"% note\n4 2\n3\n\n1 4\n% note\n3\n", "1>3 3>1 3>4 4>3 2"},
              {"3 1\n2\n1\n\n\n\n", "1>2 2>1 3", {}, "g.graph"},
              {"3 1\n2\n1", "1>2 2>1 3", with("format=metis")},
              {"2 1 001\n2 0.5\n1 0.5\n", "1>2:0.5 2>1:0.5", {}, "g.metis.gz"},
              {"2 1 111 2\n9 7 7 2 0.5\n9 7 7 1 0.5\n", "1>2:0.5 2>1:0.5", {}, "g.graph"},
              {"2 1 0 0\n2\n1\n", "1>2 2>1", {}, "g.graph"},
              {"3 2 10 0\n7 2\n7 1 3\n7 2\n", "1>2 2>1 2>3 3>2"},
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
              {"*Vertices 2\n*Arcs\n1 2 O.5\n", "!line 3: the value 'O.5'"},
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
       {"graph [ edge [ source 1 target 2 id 7 value 0.5 ] # note\n node [ id 3 ] node [ id 2 ] node [ id 1 "
        "] ]",
        "1>2:0.5 2>1:0.5 3"},
       {"graph [ directed 1 " + nodes + "edge [ source 1 target 0 ] ]", "1>0", with("labels=ids")},
       {"graph [ directed 1 node [ id 1 label \"a\" ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1>2"},
       {"graph [ directed 1 edge [ source 1 target 2 weight 0.5 p 1 ] ]", "1>2:1"},
       {"graph [ directed 1 edge [ source 1 target 2 weight 0.5 x 0.1 ] ]", "1>2:0.1",
        with("columns=source,target,x")},
       {"graph [\n" + nodes + "edge [ source 1", "!line 3: the file ends"},
       {"graph [ directed 1 edge [ source 1 target 2 directed 0 ] edge [ source 2 target 3 ] ]",
        "1>2 2>1 2>3"},
       {"graph [ edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] ]", "1>2 2>3 3>2"},
       {"graph [ node [ id 1 label \"M&uuml;ller &Scaron;&#XE9;&euro;&omega;&yuml; &no; R&D\" ] ]",
        "Müller Šé€ωÿ &no; R&D"},
       {"graph [ node [ id 1 ]\n edge [ source 1 target 2 ] ]",
        "!line 2: the edge ends at '2', which is the id of no node"},
       {"graph [ edge [ source 1 target 2\n weight \"1x\" ] ]", "!line 2: the value '1x' of 'weight'"},
       {"graph [ directed 1 edge [ source 1 target 2 value \"friend\" ] ]", "1>2"},
       {"graph [ edge [ source 1 target 2 directed 2 ] ]", "!0 or 1"},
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
  const std::string ends = "<node id='a'/><node id='b'/>";
  const auto valued = [&](const std::string& data) {
    return file("directed", "<edge source='a' target='b'>\n" + data + "</edge>");
  };
  expect_all(
      {{file("undirected", "<node id='z'/><node id='c'/>" + ends + edge +
                               "<edge source='b' target='c' directed='true'><data key='w'>0.5</data></edge>"),
        "a>b:0.25 b>a:0.25 b>c:0.5 z"},
       {file("directed", edge + "<node id='a'><data key='n'>x &amp; y</data></node><node id='b'><data "
                                "key='n'>z</data></node>"),
        "x & y>z:0.25"},
       {file("directed", "<node id='g'><graph>" + ends + edge + "</graph></node>"), "a>b:0.25 g"},
       {"<?xml version='1.0' encoding='windows-1251'?>" + file("directed", "<node id='\xFF'/>"), "я"},
       {"<?xml version='1.0' encoding='UTF-16'?>" + file("directed", "<node id='ë'/>"), "ë"},
       {file("directed", "\n<edge source='a'/>"), "!line 4: the edge has no target"},
       {file("directed", "<hyperedge/>"), "!hyperedge"},
       {valued("<data key='w'>0.1x</data>"), "!line 4: the value '0.1x' of 'weight' is not a finite number"},
       {valued("<data key='w'>high</data>"), "!line 4: the value 'high'"},
       {valued("<data key='w'>high</data>"), "a>b", with("weighted-cascade")},
       {valued("<data key='w'>NaN</data>"), "!line 3: the edge has no number", with("column")},
       {valued("<data key='x'>0.5</data>"), "!line 4: no <key> has the id 'x'"},
       {file("directed", "<node id='a'/>\n" + edge), "!line 4: the edge ends at 'b'"},
       {file("directed", "<edge source='a' target='b' directed='nope'/>"), "!line 3: directed is 'nope'"},
       {file("sideways", edge), "!edgedefault"},
       {keys + "<graph>" + edge, "!cut short"}});
#else
  expect_all({{file("directed", edge), "!cannot read GraphML"}});
#endif
}

TEST(Gexf, ReadsAndRefuses) {
  const auto file = [](const std::string& graph, const std::string& edges,
                       const std::string& attributes = "") {
    return "<?xml version='1.0'?><gexf xmlns:viz='v' version='1.3'><graph " + graph +
           "><attributes class='edge'>" + attributes +
           "</attributes>\n<nodes><node id='0' label='Zo&#235;'><viz:size value='2'/></node><node id='1' "
           "label='b'><nodes>"
           "<node id='2' label='c'/></nodes></node></nodes>\n<edges>" +
           edges + "</edges></graph></gexf>";
  };
  const std::string directed = "defaultedgetype='directed'";
  const std::string edge = "<edge id='9' source='0' target='1'/>";
#ifdef TCIM_HAS_PUGIXML
  const std::string with_value =
      "<edge source='1' target='2' weight='3'><attvalues><attvalue for='7' value='0.5'/></attvalues></edge>";
  expect_all(
      {{file(directed, edge), "Zoë>b c"},
       {file("", edge), "Zoë>b b>Zoë c"},
       {file(directed, edge), "b>Zoë c", with("reverse")},
       {file(directed, edge + "<edge source='1' target='2' type='mutual' weight='0.5'/>"),
        "Zoë>b:1 b>c:0.5 c>b:0.5"},
       {file(directed, edge + with_value, "<attribute id='7' title='p'><default>0.25</default></attribute>"),
        "Zoë>b:0.25 b>c:0.5"},
       {file(directed, with_value, "<attribute id='7' title='x'/>"), "b>c:0.5 Zoë",
        with("columns=source,target,x")},
       {file(directed, with_value), "!line 3: no edge <attribute> has the id '7'"},
       {file(directed, "<edge source='0' target='5'/>"), "!line 3: the edge ends at '5'"},
       {file(directed, "<edge source='0' target='1' weight='1,5x'/>"), "!line 3: the value '1,5x'"},
       {file("defaultedgetype='up'", edge), "!line 1: defaultedgetype is 'up'"},
       {file(directed, edge).substr(0, 200), "!cut short"},
       {"<graphml/>", "!not <gexf>", with("format=gexf")}});
#else
  expect_all({{file(directed, edge), "!cannot read GEXF"}});
#endif
}

}  // namespace
}  // namespace tcim
