// Whatever the reader of edge lists decides, it says, with the option that overrides it.
#include "formats/reading.hpp"

namespace tcim {
namespace {

TEST(Guesses, APlainFileNeedsNone) {
  for (const char* text :
       {"1 2\n2 3\n", "0 1\n1 2\n2 0\n", "a,b,0.5\nb,c,1\n", "source,target,weight,note\na,b,0.5,x\n",
        "# FromNodeId\tToNodeId\n0\t1\n5\t6\n", "a b {'weight': 0.5}\n", ",from,to\n0,a,b\n"}) {
    expect_no_note({text}, "pass `");
  }
}

TEST(Guesses, ColumnsAreShown) {
  expect_note({"5 1 6 1\n6 1 7 1\n7 2 8 1\n"},
              "from column 1 to column 2 with values in column 3, and passed over column 4; if that is "
              "wrong, pass `columns");
  expect_note({"ash likes oak\noak hates elm\n"}, "from column 1 to column 3, and passed over column 2");
  expect_note({"who,whom\n1,2\n"}, "from 'who' to 'whom'; if that is wrong, pass `columns");
  expect_note({"Region,Town,Twin,Strength\nx,a,b,1\nx,b,c,2\n"}, "passed over 'Twin'");
  expect_note({"from,to,Since,Remark,Closeness\na,b,1990,x,0.5\n"},
              "values in 'Since', and passed over 'Closeness'");
  expect_note({"a b {'x': 0.5, 'y': 0.25}\n"},
              "from 'x', and passed over 'y'; if that is wrong, pass `columns = 1,2,NAME`");
  expect_all({{"5 1 6 1\n6 1 7 1\n", "5>6 6>7", with("columns=1,3")}});
  expect_no_note({"5 1 6 1\n6 1 7 1\n", with("columns=1,3,4")}, "if that is wrong");
}

TEST(Guesses, TimesAreNeverAnEnd) {
  expect_all(
      {{"time,who,whom\n1,ash,oak\n2,oak,elm\n", "ash>oak oak>elm"},
       {"2020-01-02,ash,oak\n2020-01-03,oak,elm\n", "ash>oak oak>elm"},
       {"when,who,whom\n2020-01-02 10:00,ash,oak\n2020-01-03 11:30,oak,elm\n", "ash>oak oak>elm"},
       {"1082040961 1 2\n1082155839 2 3\n", "1>2 2>3"},
       {"1 1082040961000 2 0.5\n2 1082155839000 3 0.25\n", "1>2:0.5 2>3:0.25"},
       {"0.25 1 2\n0.75 2 3\n", "1>2 2>3"},
       {"t,i,j\n20,1,2\n40,2,3\n", "1>2 2>3"},
       {"who,whom,start,end\nash,oak,2020-01-02,2020-02-01\n", "ash>oak"},
       {"date,person\n2020-01-02,ash\n", "!no column can be the edges' target"},
       {"2020-01-02,ash\n", "2020-01-02>ash", with("columns=1,2")},
       // Ids of that size are no times.
       {"3088516655,1339835893,7\n17,1636590253,1\n", "17>1636590253 3088516655>1339835893"},
       {"user,item,n\n1434567890,2,3\n1234567890,3,1\n", "1234567890>3 1434567890>2"},
       {"1082040961 1082155839 5\n1082155839 1082040962 7\n", "1082040961>1082155839 1082155839>1082040962"},
       {"1082040961 7 5\n1082040961 8 7\n", "1082040961>7 1082040961>8"}});
  expect_note({"1434567890 17 3\n1234567890 18 1\n"}, "from column 1 to column 2");
  expect_note({"1082040961 1 2\n1082155839 2 3\n"}, "from column 2 to column 3, and passed over column 1");
}

TEST(Guesses, AHeaderInAComment) {
  expect_all({{"# target source p\n2 1 0.5\n3 1 0.25\n", "1>2:0.5 1>3:0.25"},
              {"#dst,src\n2,1\n", "1>2"},
              {"% A study\n% Columns: time, from, to, weight\n% 2020\n7 a b 0.5\n", "a>b:0.5"},
              {"# source target time weight\n1 2 1990 0.5\n", "1>2:0.5"},
              {"# follower followee\n1 2\n", "2>1"},
              {"# target source\n3 1\n1 0\n", "0>1 2"},
              {"# target <- source\n2 1 0.5\n", "2>1:0.5"},
              {"# to Rome from Pisa\n2 1 5 7\n", "2>1"},
              {"# target source\n2 1\n", "2>1", with("header=no")}});
  expect_note({"# target source\n2 1\n"},
              "took '# target source' for a header; if that is wrong, pass `header = false`");
}

TEST(Guesses, RowsThatWereSkipped) {
  expect_note({"who,whom\n1,2\n"}, "took 'who,whom' for a header; if that is wrong, pass `header = false`");
  expect_note({"A small test graph\n1 2\n2 3\n"},
              "as a title, from 'A small test graph' on; if that is wrong, pass `header = false`");
  expect_note({"4 2\n0 1\n1 2\n"},
              "took '4 2' for the numbers of nodes and edges; if that is wrong, pass `header = false`");
  expect_note({"4\n0 1\n1 2\n"}, "took the first row, '4', for the number of nodes");
}

TEST(Guesses, TheHeaderOfPandas) {
  for (const char* text :
       {"0,1\n5,6\n6,7\n", "0\t1\n5\t6\n6\t7\n", "0,1,2\n5,6,3\n6,7,4\n", "0,1\n0,2\n1,2\n"})
    expect_note({text}, "as an edge and not as a header; if that is wrong, pass `header = true`");
  expect_all({{"0,1,2\n5,6,0.5\n6,7,0.25\n",
               "!line 1: '0,1,2' looks like the header that pandas writes, as 2 is no probability; pass "
               "`header = true`"},
              {"0 1 2\na b 0.5\n", "!`header = true`"},
              {"0,1,2\n5,6,0.5\n6,7,0.25\n", "5>6:0.5 6>7:0.25", with("header=yes")},
              {"0,1,2\n5,1,0.5\n", "0>1:0.8 5>1:0.2", with("normalized")}});
}

TEST(Guesses, Direction) {
  expect_all({{"follower,followee\nash,oak\nelm,oak\n", "oak>ash oak>elm"},
              {"citing_id,cited_id\n1,2\n", "2>1"},
              {"user,following\nash,oak\n", "oak>ash"},
              {"user_id,follower_id\nash,oak\n", "ash>oak"},
              {"who,whom,following\nash,oak,7\n", "ash>oak"},
              {"source,target,follower\nash,oak,elm\n", "ash>oak"},
              {"follower,followee\nash,oak\n", "ash>oak", with("reverse")},
              {"follower,followee\nash,oak\n", "ash>oak", with("columns=1,2")}});
  expect_note({"follower,followee\nash,oak\n"},
              "from 'followee' to 'follower', by their names; if that is wrong, pass `reverse = true`");
  for (const char* text :
       {"% sym\n1 2\n", "Source,Target,Type\na,b,Undirected\n", "graph [ edge [ source 1 target 2 ] ]"}) {
    expect_note({text}, "if that is wrong, pass `directed = true`");
    expect_no_note({text, with("undirected")}, "if that is wrong");
  }
}

TEST(Guesses, LabelsThatStartLikeAComment) {
  expect_all({{"source,target\nash,#oak\n#oak,elm\n", "#oak>elm ash>#oak"},
              {"ash %oak\n%oak elm\n%yew elm\n", "%oak>elm %yew>elm ash>%oak"},
              {"source,target\n#oak,elm\n", "#oak>elm"},
              {"#a,#b\n#b,#c\n", "#a>#b #b>#c"},
              {"source,target\nash,oak\n#oak,elm\n# elm,yew\n", "ash>oak"},
              {"#nodes #edges\n1 2\n#2 3\n", "1>2"},
              {"ash #oak\n#more of the same\n", "ash>#oak"}});
  expect_note({"source,target\nash,#oak\n#oak,elm\n"}, "read 1 line with a leading # or % as data");

  std::string rows = "a,#b\n";
  for (int row = 0; row < 1500; ++row) rows += "a,c\n";
  EXPECT_EQ(Reading{rows + "#b,c\n#a,d\n"}.result(), "#b>c a>#b a>c");
  std::string comments;
  for (int row = 0; row < 200'000; ++row) comments += "#12 345\n";
  EXPECT_EQ(Reading{comments + "1 2\n"}.result(), "1>2");
}

TEST(Guesses, OtherFormatsAreRefusedByName) {
  std::string rows;
  for (int row = 0; row < 1500; ++row) rows += "a b {}\n";
  expect_all(
      {{"0 1 2 3 4\n1 2 3 4 0\n", "!a row of sources above a row of targets"},
       {"source,a,b\ntarget,b,c\n", "!a row of sources above a row of targets"},
       {"0,1,2,3,4\n1,2,3,4,0\n.1,.2,.3,.4,.5\n", "!a row of sources"},
       {"0 1 2 3\n1 2 3 0\n", "!a row of sources"},
       {"1 2 10 20 30\n2 3 11 25 70\n3 1 5 6 7\n", "1>2 2>3 3>1"},
       {"1\t2,3\n2\t3\n", "!`format = adjacency-list`"},
       {"{0: [1, 2], 1: []}", "!a Python dictionary"},
       {"{'a': ['b']}", "!a Python dictionary", with("format=adjacency-list")},
       {"# a\nb 0.5\n", "!LGL", {}, "g.lgl"},
       {"a 1\nb {}\nb 0\n", "!multi-line adjacency list"},
       {"(0,0) (0,1)\n", "(0,0)>(0,1)"},
       {"(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "!tuples"},
       {"('a', 1),('b', 2)\n", "!tuples"},
       {"(0, 0)\t(0, 1)\n", "(0, 0)>(0, 1)"},
       {"red oak white elm {'weight': 0.5}\n", "!spaces in its labels; write it with delimiter"},
       {"ash oak {'a': 1, 'b': 2}\nred oak elm {'a': 1, 'b': 2}\n", "!line 2: this looks like a NetworkX"},
       {rows + "red oak elm {}\n", "!line 1501: this looks like a NetworkX"},
       {"red oak\twhite elm\t{'weight': 0.5}\n", "red oak>white elm:0.5"}});
}

TEST(Guesses, OrdinaryFilesAreRead) {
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
