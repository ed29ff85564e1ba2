// The layout of edge lists: separators, quotes, comments, headers, counts, and what is no edge list.
#include <random>

#include "io/reading.hpp"

namespace tcim {
namespace {

TEST(EdgeList, Separators) {
  expect_all({{"a b\nb c", "a>b b>c"},
              {"  a \t b \nb\tc\n", "a>b b>c"},
              {"a, b\r\nb, c\r\n", "a>b b>c"},
              {"a,\tb\rb,\tc\r", "a>b b>c"},
              {"a|b\nb|c\n", "a>b b>c"},
              {"Ann Lee\tBob Ray\nBob Ray\tEve\n", "Ann Lee>Bob Ray Bob Ray>Eve"},
              {"Lee, Ann;Bob\nBob;Ray, Eve\n", "Bob>Ray, Eve Lee, Ann>Bob"},
              {"a;b;0,5\nb;c;0,25\n", "a>b:0.5 b>c:0.25"},
              {"a b 0,5\nb c 0,25\n", "a>b:0.5 b>c:0.25"},
              {"1 2\t0.5\n2 3\t0.25\n", "1>2:0.5 2>3:0.25"},
              {"a\t\tb\t0.5\nlonger\tc\t0.25\n", "a>b:0.5 longer>c:0.25"},
              {"1,2,x;y\n2,3,x;z\n", "1>2 2>3"},
              {"sep=;\na;b;;\n;;;\nb;c;;\n;;;\n", "a>b b>c"},
              {"a,b,\"0,5\"\nb,c,25%\n", "a>b:0.5 b>c:0.25"}});
}

TEST(EdgeList, QuotesAndComments) {
  expect_all({{"\"a\",\"b \"\"x\"\"\"\n", "a>b \"x\""},
              {"\"a b\" c\nc \"d, e\"\n", "a b>c c>d, e"},
              {"\"Big\" Jim,b\nb,5\" nail\n", "\"Big\" Jim>b b>5\" nail"},
              {"from,to,note\na,b,\"two\n# lines\"\nb,c,x\n", "a>b b>c"},
              {"# one\n% two\n\nC# F# # note, \"open\n \nF# #tag\n", "C#>F# F#>#tag"},
              {"\"#a\",b # note\n", "#a>b"},
              {"\"Lee, Ann\" b\n", "Lee, Ann>b"},
              {"\"\",\"\"\n\",\",\";\"\n", ",>;"},
              {"a,b\nb,\"c\n", "!line 2: a quote opens here"},
              {"a,\"b\nc,d\"\ne,a\n", "!line 1: a label runs over a line break"},
              {"from,to\na,\n", "a"},
              {"a,b\n#tag,b\n", "a>b"}});
}

TEST(EdgeList, Headers) {
  expect_all({{"Target,Source,Weight\na,b,0.5\n", "b>a:0.5"},
              {"ann,bob\ncat,dan\n", "ann>bob cat>dan", with("header=no")},
              {"WEIGHT\tFrom Node\tto_node\n0.5\ta\tb\n", "a>b:0.5"},
              {"source,target\nsource,a\na,target\n", "a>target source>a"},
              {"who,whom\n1,2\n", "1>2"},
              {"who,whom,how\na,b,0.5\n", "a>b:0.5", with("column")},
              {"node1,node2\nann,bob\n", "ann>bob"},
              {"Person,Friend,Met\nann,bo,2019-01-02\nbo,cy,2020-03-04\n", "ann>bo bo>cy"},
              {"Person,Friend,Years,Notes\nann,bo,3,work\nbo,cy,7,\n", "ann>bo bo>cy"},
              {"node1,node2\nnode3,node4\n", "node1>node2 node3>node4"},
              {"u v\nv w\n", "u>v v>w"},
              {"v u\n1 2\n", "2>1"},
              {"v w\n1 2\n", "1>2"},
              {"NA,nan\n1,2\n", "1>2"},
              {"a,b\n1,2\n2,a\n", "1>2 2>a a>b"},
              {"from,to\na,b\nfrom,to\nb,c\n", "a>b b>c"},
              {"target_name,target,source_name,source\nx,1,y,2\n", "2>1"},
              {"Source,Weight\na,1\n", "!no two columns can be the edges' ends"},
              {"source target\n1 2 0.5\n2 3 0.5\n", "!line 2: '1 2 0.5' has 3 fields, not 2"},
              {"source,target\n", "!no edges"},
              {"ann,bob\ncat,dan\nann,bob\n", "ann>bob cat>dan", with("header=yes")},
              {"ann,bob\ncat,dan\n", "cat>dan", with("header=yes")},
              {"ann bob\ncat dan\n1 2\n", "1>2 ann>bob cat>dan"},
              {"from,to\na,b\n", "a>b from>to", with("header=no")}});
}

TEST(EdgeList, Titles) {
  expect_all({{"Calls from Ann to Bob\n\nsource,target\na,b\n", "a>b"},
              {"Report,,\n,,\nsource,target,p\na,b,1\n", "a>b:1"},
              {"My graph\nsource target\n1 2\n", "1>2"},
              {"My graph\n\nsource target\na b\n", "a>b"},
              {"Who knows whom, in 2020, by week\nwho,whom\n1,2\n2,3\n", "1>2 2>3"},
              {"Report,\n,\na,b\n", "a>b"},
              {"Details,,Values\nfrom,to,p\na,b,1\n", "a>b:1"},
              {"```csv\na,b\n```\n", "a>b"},
              {",2\n2,3\n", "2>3"},
              {"A small test graph\n1 2\n2 3\n", "1>2 2>3"},
              {"a,b\nfrom,to\nc,d\n", "!line 2: 'from,to' looks like a header"},
              {"a,b\nfrom,to\nc,d\n", "c>d", with("header=yes")}});
}

TEST(EdgeList, RowNumbersOfPandasAndR) {
  expect_all({{",source,target\n0,a,b\n5,b,c\n", "a>b b>c"},
              {",0,1\n0,5,7\n1,7,9\n", "5>7 7>9"},
              {"\tsource\ttarget\n0\t5\t7\n1\t7\t9\n", "5>7 7>9"},
              {" source target\n0 5 7\n1 7 9\n", "5>7 7>9"},
              {"Unnamed: 0,who,whom\n0,a,b\n", "a>b"},
              {"\"\",\"V1\",\"V2\"\n\"1\",5,7\n\"2\",7,9\n", "5>7 7>9"},
              {"\"who\" \"whom\"\n\"3\" 5 7\n\"8\" 7 9\n", "5>7 7>9"},
              {"from\tto\tp\n1\ta\tb\t0.5\n2\tb\tc\t1\n", "a>b:0.5 b>c:1"},
              {"0,a,b\n1,b,7\n2,7,a\n", "7>a a>b b>7"},
              {"0,1\na,b\n", "a>b", with("header=yes")}});
  expect_all({{"0,5,7\n1,7,9\n2,9,5\n3,5,9\n4,9,7\n", "!pass `columns = 2,3` or"}, {"0,1\na,b\n", "a>b"}});
  expect_note({"No.,Town,Twin\n1,a,b\n2,b,c\n3,c,a\n"}, "edges from column 2 to column 3");
  Reading connected{"fir,ash\nash,elm\nelm,oak\noak,yew\n"};
  connected.graph();
  EXPECT_EQ(connected.notes.find("`header"), std::string::npos);
}

TEST(EdgeList, ChosenColumns) {
  expect_all({{"0,a,b\n1,b,c\n", "a>b b>c", with("columns=2,3")},
              {"x,Who,Whom\n0.5,a,b\n", "b>a:0.5", with("columns=whom,who,X")},
              {"a b 0.5\nb c\n", "a>b b>c", with("columns=1,2")},
              {"a b {'x': 0.5, 'weight': 1}\n", "a>b:0.5", with("columns=1,2,x")},
              {"a,b\n", "!there is no column '3'", with("columns=1,3")},
              {"from,to\na,b\n", "!there is no column 'x'", with("columns=from,x")},
              {"from,to\na,b\n", "!one column would serve twice", with("columns=from,1")}});
}

TEST(EdgeList, CountsLine) {
  expect_all({{"4 2\n0 1\n1 2\n", "0>1 1>2 3"},
              {"4 2\n2 3\n3 4\n", "2>3 3>4 1"},
              {"4 2\n1 2\n2 3\n", "1>2 2>3 0"},
              {"3 9\n0 1 0.5\n", "0>1:0.5 2", with("header=yes")},
              {"3 1\n0,1\n", "0>1 2"},
              {"2 1\n10 20 0.5\n", "10>20:0.5"},
              {"1 2\n2 3\n3 1\n", "1>2 2>3 3>1"},
              {"3 2\n0 1\n1 3\n", "0>1 1>3 3>2"},
              {"# 9 1\n1 2\n", "1>2"},
              {"4 2\n0 1\n1 2\n", "0>1 1>2 4>2", with("header=no")},
              {"4 7\n0 1\n1 2\n", "0>1 1>2 3", with("header=yes")},
              {"2000000000 1\n0 1\n", "!past the limit"}});
  expect_all({{"3 9\n0 1 0.5\n", "!line 1: this declares 9 edges, but the file has 1"},
              {"4 7\n0 1\n1 2\n", "!may be cut short"}});
  expect_note({"4 7\n0 1\n1 2\n", with("header=no")}, "first edge '4' -> '7'");

  std::string rows;
  for (int row = 0; row < 1990; ++row) rows += "0 1\n";
  EXPECT_EQ(Reading{"3 2000\n" + rows}.result(), "0>1 2");
  expect_all({{"3 2020\n" + rows, "!declares 2,020 edges, but the file has 1,990"}});
}

TEST(EdgeList, DeclaredDirection) {
  expect_all({{"% sym unweighted\n1 2\n", "1>2 2>1"},
              {"% asym unweighted\n1 2\n", "1>2"},
              {"# Undirected graph: x.txt\n1 2\n", "1>2 2>1"},
              {"# undirected version elsewhere\n1 2\n", "1>2"},
              {"% sym\n1 2\n", "1>2", with("directed")},
              {"Source,Target,Type\na,b,Undirected\nb,c,Directed\n", "a>b b>a b>c"},
              {"Source,Target,Type\na,b,Directed\n", "a>b b>a", with("undirected")},
              {"% bip unweighted\n1 1\n1 2\n", "!two sides"}});
}

TEST(EdgeList, NetworkxAttributes) {
  expect_all(
      {{"a b {'weight': 0.5, 'note': 'x, # }'}\nb c {'l': [1, {'weight': 9}], 'weight': np.float64(0.25)}\n",
        "a>b:0.5 b>c:0.25"},
       {"a,b,{'weight': 3, 'p': 1}\n", "a>b:1"},
       {"0 1 {}\n1 2 {}\n", "0>1 1>2"},
       {"a b {'weight': 0.5}\nb c {}\n", "!line 2: the edge has no number"},
       {"(0, 1) (0, 2) {}\n", "!delimiter"}});
}

TEST(EdgeList, OtherShapesAreRefusedAsWhatTheyAre) {
  const std::string matrix = "0,1,0,0,2\n1,0,1,0,0\n0,1,0,1,0\n0,0,1,0,1\n1,0,0,1,0\n";
  expect_all({{matrix, "!adjacency matrix"},
              {"a,b,c,d,e\n" + matrix, "!adjacency matrix", with("format=edge-list")},
              {"a,7,c,d,e\n" + matrix, "!adjacency matrix", with("format=edge-list")},
              {"0,1,2,3,4\n" + matrix, "!adjacency matrix", with("format=edge-list")},
              {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "!adjacency matrix", with("format=edge-list")},
              {",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", "!adjacency matrix", with("format=edge-list")},
              {"0 1 1\n1 0 0\n1 0 0\n", "!adjacency matrix"},
              {matrix, "0>1 1>0", with("columns=1,2")},
              {"a,b,c\nb,c\nc,a,b,d\n", "!`format = adjacency-list`"},
              {"1,2,3\n2,3,\n3,,\n", "!`format = adjacency-list`"},
              {"a,b,c\nb,c,\nc,,\n", "!`format = adjacency-list`"},
              {"a,b,c\nb,c,a\nc,a,b\n", "!`format = adjacency-list`"},
              {"node,n1,n2\n1,2,3\n2,3,\n", "!`format = adjacency-list`"},
              {"1,\"2,3,4\"\n2,3\n", "!`format = adjacency-list`"},
              {"1: 2 3\n2: 1 3\n", "!`format = adjacency-list`"},
              {"a -> b\nb -> c\n", "!`columns = 1,3`"},
              {"1 2\n2 3\n3", "!line 3: '3' has 1 field, not 2; the file may be cut short"},
              {"Ann Lee\tBob\nBob\tEve\nEve Ray\n", "!line 3"},
              {"", "!is empty"},
              {"# nothing\n", "!no edges"}});
}

// The fast path takes over below the sampled rows. Quotes keep a row from it.
TEST(EdgeList, FastPathAgreesWithTheGeneralOne) {
  std::mt19937_64 random(7);
  for (int round = 0; round < 24; ++round) {
    const char separator = " \t,;"[round % 4];
    const int width = 2 + round % 3;
    std::string plain;
    std::string quoted;
    for (int row = 0; row < 2500; ++row) {
      for (int column = 0; column < width; ++column) {
        std::string field =
            column == 2 ? fmt::format("0.{}", random() % 1000) : std::to_string(random() >> random() % 64);
        if (column < 2 && row > 1500 && random() % 50 == 0) {
          field = random() % 2 == 0 ? fmt::format("0{}", field) : fmt::format("{}7x", field);
        }
        plain += (column > 0 ? std::string(1, separator) : "") + field;
        quoted += (column > 0 ? std::string(1, separator) : "") + '"' + field + '"';
      }
      plain += std::array{"\n", "\r\n", " \n", "\r", " # note\n", "\n\n"}[random() % 6];
      quoted += '\n';
    }
    Reading fast{plain, with("independent"), "g.txt", 1 + random() % 5000};
    EXPECT_EQ(fast.graph().fingerprint(), (Reading{quoted, with("independent")}.graph().fingerprint()))
        << round;
  }
}

TEST(EdgeList, FastPathCountsLines) {
  std::string rows;
  for (int row = 0; row < 2000; ++row) rows += "1 2 0.5\r\n";
  expect_all({{rows + "1 2 7\n" + rows, "!line 2001: 7 is not", with("column")},
              {rows + "1 2\n" + rows, "!line 2001"}});
}

}  // namespace
}  // namespace tcim
