// An edge list is read as the evidence demands, or refused with the options for each reading.
#include "io/reading.hpp"

namespace tcim {
namespace {

TEST(Evidence, AMissingEndIsNoEdge) {
  std::string ids;
  for (int row = 0; row < 1500; ++row) ids += "1,2\n";
  expect_all(
      {{"from,to\nNA,1\nNA,4\n1,2\n1,3\n", "1>2 1>3 4"},
       {"1\t2\n3\t\\N\n", "1>2 3"},
       {"from,to\n#N/A,5\n1,2.0\n,\n3,\"NULL\"\n", "1>2 3 5"},
       {"from,to\nash,\n,elm\nash,oak\n", "ash>oak elm"},
       {"from,to\nash,oak\nelm\n", "!line 3: 'elm' has 1 field"},
       {"from,to\nash,NA\nash,oak\n", "!line 2: 'NA' may be a label or a missing end; pass `missing = NA`"},
       {"from,to\nash,NA\nash,oak\n", "ash>oak", with("missing=NA")},
       {"from,to\nash,NA\nash,oak\n", "ash>NA ash>oak", with("missing=none")},
       {"from,to\nash,\"NA\"\nNa,Cl\n", "Na>Cl ash>NA"},
       {"from,to\nash,unknown\nelm,?\n", "ash elm", with("missing=unknown,?")},
       {"NA,1\n" + ids + "ash,2\n", "!line 1502: 'NA' may be a label"},
       {ids + "3,-1\n3,4\n", "1>2 3>4", with("missing=-1")}});
  std::string zeros = ids + "3,0\n" + ids;
  expect_all({{zeros, "1>2 3", with("missing=0")}});
}

TEST(Evidence, AHeaderOfUnknownWords) {
  std::string apart;
  for (int row = 0; row < 1500; ++row) apart += fmt::format("x{0}y,z{0}y\n", row);
  expect_all({{"caller,callee\nash,oak\noak,elm\n",
               "!line 1: the first row may be a header or an edge, as neither of its ends occurs again, in "
               "[caller | callee] [ash | oak] [oak | elm]; pass `header = true`"},
              {"caller,callee\nash,oak\n", "ash>oak", with("header=yes")},
              {"caller,callee\nash,oak\ncaller,callee\nelm,fir\n", "!`header = true`"},
              {"caller callee\nash oak\noak elm\n", "!`header = true`"},
              {"ash oak\nelm fir\n", "ash>oak elm>fir"},
              {"ash,oak\nelm,fir\nfir,oak\n", "ash>oak elm>fir fir>oak"},
              {"head,relation,tail\nash,likes,oak\noak,knows,elm\n", "ash>oak oak>elm"},
              {"to_user_name,from_user_name\nash,oak\n", "oak>ash"},
              {"dst_ip,bytes,srcAddress\nash,7,oak\n", "oak>ash"},
              {"0,1\nash,oak\n", "ash>oak"},
              {"0,1\n5,6\n", "0>1 5>6"},
              {"0,1,2\nash,oak,0.5\n", "ash>oak:0.5"},
              {"Report\ncaller,callee\nash,oak\n", "!`header = true`"},
              {"Report\ncaller,callee\nash,oak\n", "ash>oak", with("header=yes")},
              {"caller,callee\n" + apart, "!`header = true`"}});
  // The evidence may lie below the rows that are held.
  EXPECT_EQ(
      (Reading{"ash,oak\n" + apart + "ash,oak\noak,elm\n", with("independent 0.5")}.result().substr(0, 24)),
      "ash>oak:0.75 oak>elm:0.5");
}

TEST(Evidence, TheEnds) {
  expect_all({{"20 101 102\n40 101 102\n40 103 104\n", "!pass `columns = 2,3` or"},
              {"20 1 2\n40 2 3\n60 3 1\n", "!pass `columns = 2,3` or"},
              {"5 1 6 1\n6 1 7 1\n7 2 8 1\n", "!pass `columns = 1,3` or"},
              {"ID,Friend1,Friend2\n1,2,3\n2,3,4\n3,1,4\n4,1,2\n", "!`format = adjacency-list`"},
              {"Region,Town,Twin,p\nx,a,b,0.5\nx,b,c,1\n", "!pass `columns = Town,Twin,p` or"},
              {"SUID,interaction,name,selected\n71,pp,ash (pp) oak,false\n", "!Cytoscape"},
              {"ash likes oak\noak hates elm\n", "ash>oak oak>elm"},
              {"id,who,whom\n1,ash,oak\n2,elm,fir\n3,ash,fir\n", "ash>fir ash>oak elm>fir"},
              {"1 2 3\n2 3 1\n3 1 2\n", "1>2 2>3 3>1"},
              {"5 1 6 1\n6 1 7 1\n", "5>6 6>7", with("columns=1,3")}});
}

TEST(Evidence, ColumnsThatDescribeTheEnds) {
  std::string contacts;
  for (int row = 0; row < 150; ++row)
    contacts += fmt::format("{} {} {}\n", 1 + row / 5, 1 + row * 7 % 40, 1 + (row * 11 + 1) % 40);
  expect_all({{"node1,node2,source\na,b,KEGG\nb,c,KEGG\n", "!`columns = node1,node2`"},
              {"TF,Target,Source\nash,oak,KEGG\noak,elm,KEGG\n", "!`columns = TF,Target`"},
              {"person1,person2,start,end\nash,oak,0,11\noak,elm,5,12\n", "ash>oak oak>elm"},
              {"ego,alter,from,to\nash,oak,2001,2013\noak,elm,2013,2020\n", "!`columns = ego,alter`"},
              {"ego,alter,valid_from,valid_to\nash,oak,2001,2013\noak,elm,2013,2020\n", "ash>oak oak>elm"},
              {"user,mentioned,follower_count,following_count\nash,oak,223,319\noak,elm,980,314\n",
               "ash>oak oak>elm"},
              {contacts, "!`columns = 2,3`"}});
}

TEST(Evidence, WhatStandsAroundATable) {
  expect_all({{"3 2\nash oak\noak elm\n", "ash>oak oak>elm"},
              {"3 2\n101 102\n102 103\n", "101>102 102>103"},
              {"3\n0 1 1\n0 0 1\n1 0 0\n", "!`format = adjacency-matrix`"},
              {"3\n0 1 1\n0 0 1\n1 0 0\n", "0>1 0>2 1>2 2>0", with("format=adjacency-matrix")},
              {",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2\n", "!line 4: the matrix seems to end with totals"},
              {"from,to,n\n1,2,3\n,,\nSource: a survey,,\n",
               "!line 4: this looks like a row of totals, or a footnote"},
              {" src | dst\n-----+-----\n 1 | 2\n 2 | 3\n(2 rows)\n", "1>2 2>3"},
              {"1: 2 3\n2: 3 6\n3: 4\n4: 5\n5: 1\n", "!`format = adjacency-list`"},
              {"name,f1,f2\nash,oak,elm\noak,elm,fir\nelm,yew,\nyew,ash,\n", "!`format = adjacency-list`"},
              {"name,friends\nash,\"oak, elm\"\noak,elm\nelm,ash\n", "ash>elm ash>oak elm>ash oak>elm",
               with("format=adjacency-list")}});
}

TEST(Evidence, OneLabel) {
  expect_all(
      {{"from,to\nash,birch|cedar\nbirch,cedar\n", "!line 2: 'birch|cedar' may be one label or a list"},
       {"from,to\nash,birch|cedar\nbirch,cedar\n", "ash>birch ash>cedar birch>cedar",
        with("format=adjacency-list")},
       {"from,to\nash,b|c\nb,c\n", "ash>b|c b>c", with("columns=from,to")},
       {"from,to\n1,\"2;3\"\n2,3\n", "!may be one label or a list"},
       {"from,to\nash,sp|P1\n", "ash>sp|P1"},
       {"[0,1]\n[1,2]\n", "0>1 1>2"},
       {"(0, 1),\n(1, 2),\n", "0>1 1>2"},
       {"from,to\n1.23457E+17,5\n", "!line 2: ids such as 1.23457E+17 have lost digits"},
       {"from;to\n5;1,23457E+12\n", "!lost digits"},
       {"9007199254740994.0 5.0\n", "!lost digits"}});
}

TEST(Evidence, RulesAreNoRows) {
  expect_all({{"from,to,weight\n-,-,-\nash,oak,2\n", "ash>oak"},
              {"| from | to |\n|---|:-:|\n| ash | oak |\n", "ash>oak"},
              {"from to\n---- --\nash oak\n", "ash>oak"},
              {"from,to\nash,bob\n#user,bob\n# elm,bob\n", "#user>bob ash>bob"},
              {"from,to\n1,2\n#3,4\n", "1>2"}});
}

TEST(Evidence, SnapsCountOfEdges) {
  expect_all({{"# Nodes: 9 Edges: 3\n1 2\n2 3\n", "!line 1: this declares 3 edges, but the file has 2"},
              {"# Nodes: 9 Edges: 3\n1 2\n2 3\n", "1>2 2>3", with("header=no")},
              {"# Nodes: 9 Edges: 2\n1 2\n2 3\n", "1>2 2>3"}});
}

TEST(Evidence, TheValues) {
  const std::string distances = "from,to,distance_km\na,c,0.9\nb,c,0.1\n";
  std::string many = "from,to,weight\n";
  for (int row = 0; row < 1500; ++row) many += "1,2,3\n";
  expect_all({{distances,
               "!pass `probability = column` or `probability = normalized` to use them, or `probability = "
               "weighted-cascade`"},
              {distances, "a>c:0.9 b>c:0.1", with("column")},
              {distances, "a>c b>c", with("weighted-cascade")},
              {"from,to,weight,influence_probability\na,b,3,0.25\n", "a>b:0.25"},
              {"from,to,weight,chance\na,b,0.5,1\n", "a>b:1"},
              {"from,to,x,y\na,b,0.5,0.25\n", "!`columns = from,to,x` or `columns = from,to,y`"},
              {"from,to,calls,texts\na,b,5,2\n", "!several columns could", with("normalized")},
              {"a b {'x': 0.5, 'y': 0.25}\n", "!`columns = 1,2,x` or `columns = 1,2,y`"},
              {"from,to,calls\na,c,99\nb,c,1\n", "a>c b>c"},
              {"from,to,calls\na,c,99\nb,c,1\n", "a>c:0.99 b>c:0.01", with("columns=from,to,calls")},
              {"from,to,weight\na,c,0\nb,c,2\n", "b>c a"},
              {many + "1,3,0\n" + many.substr(15), "1>2 3"},
              {"a c 0\nb c 2\n", "a>c b>c"},
              {"a b 0x1p-1\n", "a>b:0.5"},
              {"graph [ directed 1 edge [ source 1 target 2 weight NP.FLOAT64(0.25) ] ]", "1>2:0.25"},
              {"graph [ directed 1 edge [ source 1 target 2 SUID 77 ] edge [ source 3 target 2 SUID 23 ] ]",
               "1>2:0.5 3>2:0.5", with("normalized")},
              {"graph [ directed 1 edge [ source 1 target 2 km 0.5 ] ]", "!`probability = column`"},
              {"graph [ directed 1 edge [ source 1 target 2 weight 0 ] edge [ source 2 target 3 weight 4 ] ]",
               "2>3 1"}});
}

TEST(Evidence, Sif) {
  const std::string text = "ash pd birch cedar\nbirch pp cedar\nelm\n";
  expect_all({{text, "ash>birch ash>cedar birch>cedar elm", {}, "g.sif"},
              {text, "ash>birch ash>cedar birch>cedar elm", with("format=sif")},
              {text, "!`format = sif`"},
              {"red oak\tpd\twhite elm\nfir\n", "red oak>white elm fir", {}, "g.SIF.gz"},
              {"ash pd birch cedar\nelm\n", "!`format = sif`"},
              {"ash oak\n", "!line 1: 'ash oak' is not a node, a relation", {}, "g.sif"}});
}

TEST(Evidence, TimesAreNeverAnEnd) {
  expect_all(
      {{"time,who,whom\n1,ash,oak\n2,oak,elm\n", "ash>oak oak>elm"},
       {"2020-01-02,ash,oak\n2020-01-03,oak,elm\n", "ash>oak oak>elm"},
       {"when,who,whom\n2020-01-02 10:00,ash,oak\n2020-01-03 11:30,oak,elm\n", "ash>oak oak>elm"},
       {"1082040961 1 2\n1082155839 2 3\n", "1>2 2>3"},
       {"1 1082040961000 2 0.5\n2 1082155839000 3 0.25\n", "1>2:0.5 2>3:0.25"},
       {"0.25 1 2\n0.75 2 3\n", "1>2 2>3", with("weighted-cascade")},
       {"t,i,j\n20,1,2\n40,2,3\n", "1>2 2>3"},
       {"who,whom,start,end\nash,oak,2020-01-02,2020-02-01\n", "ash>oak"},
       {"date,person\n2020-01-02,ash\n", "!no two columns"},
       {"2020-01-02,ash\n", "2020-01-02>ash", with("columns=1,2")},
       // Ids of that size are no times.
       {"3088516655,1339835893,7\n17,1636590253,1\n", "17>1636590253 3088516655>1339835893"},
       {"user,item,n\n1434567890,2,3\n1234567890,3,1\n", "!`columns = user,item`"},
       {"1082040961 1082155839 5\n1082155839 1082040962 7\n", "1082040961>1082155839 1082155839>1082040962"},
       {"1082040961 7 5\n1082040961 8 6\n", "!`columns = 1,2`"}});
}

TEST(Evidence, AHeaderInAComment) {
  expect_all({{"# target source p\n2 1 0.5\n3 1 0.25\n", "1>2:0.5 1>3:0.25"},
              {"# timestamp,user_a,user_b,rssi\n20,5,6,-70\n40,6,7,-80\n", "5>6 6>7"},
              {"#node1 node2 score\nash oak 7\n", "ash>oak", with("columns=node1,node2")},
              {"#who whom n\nash oak 7\n", "oak>ash", with("columns=whom,who")},
              {"# Undirected\n1 2\n", "1>2 2>1"},
              {"# A study\n# undirected network\n1 2\n", "1>2 2>1"},
              {"#dst,src\n2,1\n", "1>2"},
              {"% A study\n% Columns: time, from, to, weight\n% 2020\n7 a b 0.5\n", "a>b:0.5"},
              {"# source target time weight\n1 2 1990 0.5\n", "1>2:0.5"},
              {"# follower followee\n1 2\n", "2>1"},
              {"# target source\n3 1\n1 0\n", "0>1 2"},
              {"# target <- source\n2 1 0.5\n", "2>1:0.5"},
              {"# to Rome from Pisa\n2 1 5 7\n", "2>1"},
              {"# target source\n2 1\n", "2>1", with("header=no")}});
}

TEST(Evidence, TheHeaderOfPandas) {
  expect_all({{"0,1,2\n5,6,0.5\n6,7,0.25\n", "!line 1: the first row looks like pandas' header"},
              {"0,1,2\n5,6,0.5\n6,7,0.25\n", "5>6:0.5 6>7:0.25", with("header=yes")},
              {"0,1,2\n5,1,0.5\n", "0>1:0.8 5>1:0.2", with("normalized")}});
}

TEST(Evidence, Direction) {
  expect_all({{"follower,followee\nash,oak\nelm,oak\n", "oak>ash oak>elm"},
              {"citing_id,cited_id\n1,2\n", "2>1"},
              {"user,following\nash,oak\n", "oak>ash"},
              {"user_id,follower_id\nash,oak\n", "ash>oak"},
              {"who,whom,following\nash,oak,7\n", "ash>oak"},
              {"source,target,follower\nash,oak,elm\n", "ash>oak"},
              {"follower,followee\nash,oak\n", "ash>oak", with("reverse")},
              {"follower,followee\nash,oak\n", "ash>oak", with("columns=1,2")}});
}

TEST(Evidence, LabelsThatStartLikeAComment) {
  expect_all({{"source,target\nash,#oak\n#oak,elm\n", "#oak>elm ash>#oak"},
              {"ash %oak\n%oak elm\n%yew elm\n", "%oak>elm %yew>elm ash>%oak"},
              {"source,target\n#oak,elm\n", "#oak>elm"},
              {"#a,#b\n#b,#c\n", "#a>#b #b>#c"},
              {"source,target\nash,oak\n#oak,elm\n# elm,yew\n", "#oak>elm ash>oak"},
              {"#nodes #edges\n1 2\n#2 3\n", "1>2"},
              {"ash #oak\n#more of the same\n", "ash>#oak"}});

  std::string rows = "a,#b\n";
  for (int row = 0; row < 1500; ++row) rows += "a,c\n";
  EXPECT_EQ(Reading{rows + "#b,c\n#a,d\n"}.result(), "#b>c a>#b a>c");
  std::string comments;
  for (int row = 0; row < 200'000; ++row) comments += "#12 345\n";
  EXPECT_EQ(Reading{comments + "1 2\n"}.result(), "1>2");
}

TEST(Evidence, OtherFormatsAreRefused) {
  std::string rows;
  for (int row = 0; row < 1500; ++row) rows += "a b {}\n";
  expect_all({{"0 1 2 3 4\n1 2 3 4 0\n", "!a row of sources above a row of targets"},
              {"source,a,b\ntarget,b,c\n", "!a row of sources above a row of targets"},
              {"0,1,2,3,4\n1,2,3,4,0\n.1,.2,.3,.4,.5\n", "!a row of sources"},
              {"0 1 2 3\n1 2 3 0\n", "!a row of sources"},
              {"1 2 10 20 30\n2 3 11 25 70\n3 1 5 6 7\n", "1>2 2>3 3>1"},
              {"1\t2,3\n2\t3\n", "!`format = adjacency-list`"},
              {"{0: [1, 2], 1: []}", "!no kind of file"},
              {"{'a': ['b']}", "!no kind of file", with("format=adjacency-list")},
              {"# a\nb 0.5\n", "!no kind of file", {}, "g.lgl"},
              {"a 1\nb {}\nb 0\n", "!write_edgelist"},
              {"(0,0) (0,1)\n", "(0,0)>(0,1)"},
              {"(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "!tuples"},
              {"('a', 1),('b', 2)\n", "!tuples"},
              {"(0, 0)\t(0, 1)\n", "(0, 0)>(0, 1)"},
              {"red oak white elm {'weight': 0.5}\n", "!delimiter"},
              {"ash oak {'a': 1, 'b': 2}\nred oak elm {'a': 1, 'b': 2}\n", "!line 2: this is not two labels"},
              {rows + "red oak elm {}\n", "!line 1501: this is not two labels"},
              {"red oak\twhite elm\t{'weight': 0.5}\n", "red oak>white elm:0.5"}});
}

TEST(Evidence, OrdinaryFilesAreRead) {
  expect_all({{"ash\toak\t2\noak\telm\t\n", "ash>oak oak>elm"},
              {"ash,oak,\noak,elm,2\n", "ash>oak oak>elm"},
              {"5\t6\t\n6\t7\t20\n", "5>6 6>7"},
              {"Town,Twin,Strength\na,b,1\nb,c,\nc,d,2\nd,e,2\n", "a>b b>c c>d d>e"},
              {"ash\toak\t0.5\noak\telm\t\n", "!line 2: the edge has no number"},
              {",,Visual Properties,\nVertex 1,Vertex 2,Color,Width\nash,oak,,1\n", "ash>oak"},
              {"\t\tLabels\nVertex 1\tVertex 2\tLabel\nash\toak\tx\n", "ash>oak"},
              {"4\n0 1\n1 2\n", "0>1 1>2 3"},
              {"4\n2\n1 2\n2 4\n", "1>2 2>4 3"},
              {"2\n0 1\n1 2\n", "0>1 1>2"},
              {"1\n2 3\n3 4\n", "!line 1: 1 counts neither"}});
}

}  // namespace
}  // namespace tcim
