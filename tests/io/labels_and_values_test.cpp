// What the fields of an edge list mean: labels, encodings, probabilities and repeats.
#include "io/reading.hpp"

namespace tcim {
namespace {

using namespace std::string_literals;

TEST(LabelsInFiles, ComeBackAsWritten) {
  expect_all(
      {{"5 4294967301\n4294967301 18446744073709551621\n", "5>4294967301 4294967301>18446744073709551621"},
       {"007,7\nNA,nan\nC#,\"Lee, Ann\"\nZoë,7\n", "007>7 C#>Lee, Ann NA>nan Zoë>7", with("missing=none")},
       {"1 2\n2 3\n", "1>2 2>3"},
       {"10 9\n9 -1\n", "10>9 9>-1"}});
  EXPECT_LT(Reading{"5 2147483647\n4294967301 18446744073709551621\n"}.graph().bytes(), 200U);
}

TEST(LabelsInFiles, WholeNumbersThatWentThroughFloats) {
  expect_all({{"7.0,12.0\n12.0,7.0\n", "7>12 12>7"},
              {"7,12.0\n12,7.0\n7,7.0\n", "7>12 12>7"},
              {"7.000e+00 1.200e+01\n", "7>12"},
              {"99999 1e+05\n", "99999>100000"},
              {"7,0;12,0\n", "7>12"},
              {"1.0 1.1\n1.10 2.0\n", "1.0>1.1 1.10>2.0"},
              {"12E3 5\n", "12E3>5"}});
}

TEST(LabelsInFiles, LookAlikesStayApartWithAWarning) {
  for (const char* other : {"zoë lee", "Zoe\u0308 Lee", "Zoë\u00A0Lee", "Zoë Lee.", "\uFF3A\uFF4Fë Lee"}) {
    Reading reading{"Zoë Lee,b\nb,"s + other};
    EXPECT_EQ(reading.graph().nodes(), 3U);
    EXPECT_NE(reading.notes.find("look alike"), std::string::npos) << other;
  }
  Reading distinct{"007,7\nC#,C\nÆ,Ø\n"};
  distinct.graph();
  EXPECT_EQ(distinct.notes.find("look alike"), std::string::npos);
}

TEST(LabelsInFiles, Encodings) {
  expect_all(
      {{"\xEF\xBB\xBFZoë,b\n\xEF\xBB\xBF"
        "b,c\n\x1A",
        "Zoë>b b>c"},
       {"\xFF\xFEZ\0\xEB\0,\0b\0"s, "Zë>b"},
       {"\xFE\xFF\0Z\0\xEB\0,\0b"s, "Zë>b"},
       {"a\0,\0b\0\n\0"s, "!`encoding = utf-16le`"},
       {"a\0,\0b\0\n\0"s, "a>b", with("encoding=utf-16le")},
       {"\xFF\xFE\0\0a\0\0\0,\0\0\0b\0\0\0"s, "a>b"},
       {"a,b\n\xA3\xF3"
        "d\x9F,b\n",
        "!line 2: the text is not valid UTF-8; name the file's encoding, as in `encoding = windows-1252`"},
       {"a,b\n\xA3\xF3"
        "d\x9F,b\n",
        "a>b Łódź>b", with("encoding=windows-1250")},
       {"\x93\x8C\x8B\x9E,\x95\x5C\n", "!line 1: the text is not valid UTF-8"},
       {"\x93\x8C\x8B\x9E,\x95\x5C\n", "東京>表", with("encoding=shift-jis")},
       {"a,b\nb,\x93", "!line 2: the text is not valid shift-jis", with("encoding=shift-jis")},
       {"\xEF\xBB\xBFZoë,b\n", "Zoë>b", with("encoding=windows-1250")},
       {"a,\xED\xA0\x80\n", "!not valid UTF-8"},
       {"a,\xF5\x80\x80\x80\n", "!not valid UTF-8"},
       {"a b\nb c\n\0\0\0\0"s, "!line 3: this is no kind of file"}});
}

TEST(ValuesInFiles, AutoRule) {
  const std::string times = "a c 1082040961\nb c 1082155839\n";
  expect_all({{"a c 0.5\nb c 1\nc a 0\n", "a>c:0.5 b>c:1 c>a:0"},
              {"a c 1\nb c 1\n", "a>c b>c"},
              {"from to prob\na c 1\nb c 1\n", "a>c:1 b>c:1"},
              {"a c 1\nb c 1\n", "a>c:1 b>c:1", {}, "graph_ic.INF"},
              {"from,to,weight,p\na,c,0.5,0.25\n", "a>c:0.25"},
              {"from,to,Id,Label,score\na,c,7,,0.25\n", "a>c:0.25", with("column")},
              {"from to p\na c 2\n", "!line 2: 2 is not a probability"},
              {times, "a>c b>c"},
              {times, "!line 1: 1082040961 is not a probability", with("column")},
              {"a b 0.5\nb c 0.2\nc a 3\n", "!`probability"},
              {"a b 3\nb c 0.2\n", "!`probability"},
              {"a b 0.5\nb c nan\n", "!line 2: the edge has no number but 'nan'"},
              {"from,to,weight\na,b,0.5\nTotal,,1.5\n", "!line 3: this looks like a row of totals"},
              {"from,to,weight\na,b,\nb,c,0.5\n", "!line 2: the edge has no number"},
              {"a b\n", "!line 1: the edge has no number", with("column")}});
  EXPECT_FALSE(Reading{times}.graph().report.has_unused_values);
  EXPECT_TRUE(Reading{"a c 3\nb c 4\n"}.graph().report.has_unused_values);
  EXPECT_TRUE(Reading{"a b 0.5kg\nb c 1kg\n"}.graph().report.has_unused_values);
}

TEST(ValuesInFiles, Weights) {
  expect_all({{"a c 1\nb c 2\na c 5\nc c 9\nc a 0\n", "a>c:0.75 b>c:0.25 c>a:0", with("normalized")},
              {"a;c;1,500\nb;c;0,5\n", "a>c:0.75 b>c:0.25", with("normalized")},
              {"a,c,\"1,500\"\nb,c,500\n", "!line 1: the edge has no number", with("normalized")},
              {"a;c;1.500\nb;c;0,5\n", "!line 1: the edge has no number", with("normalized")},
              {"a c -1\n", "!line 1: -1 is not a weight", with("normalized")},
              {"a c 1e308\nb c 1e308\n", "!scale them down", with("normalized")}});
}

TEST(ValuesInFiles, Repeats) {
  const std::string text = "a c\na c\nb c\nc c\n";
  const GraphData merged = Reading{text}.graph();
  EXPECT_EQ(merged.edges(), 2U);
  EXPECT_EQ(merged.probability(2, 0), 0.5);
  EXPECT_EQ(merged.probability(2, 1), 0.5);
  expect_note({text}, "merged 1 repeated edge\ndropped 1 self-loop");
  const GraphData chances = Reading{text, with("independent")}.graph();
  EXPECT_EQ(chances.probabilities[0], static_cast<float>(5.0 / 9));
  EXPECT_EQ(chances.probabilities[1], static_cast<float>(1.0 / 3));

  expect_all({{text, "a>c:0.5556 b>c:0.3333", with("independent")},
              {text, "a>c:0.75 b>c:0.5", with("independent 0.5")},
              {"a b 0.5\na b 0.5\n", "a>b:0.5"},
              {"a b 0.5\na b 0.2\n", "!'a' -> 'b' is repeated with different probabilities"},
              {"a b 0.5\nb a 0.2\n", "!`repeats", with("undirected")},
              {"a b 0.5\na b 0.2\n", "a>b:0.6", with("independent")}});
}

TEST(ValuesInFiles, UndirectedEdgesListedBothWaysCountOnce) {
  for (const char* rule :
       {"auto", "weighted-cascade", "normalized", "trivalency", "0.3 independent", "independent"}) {
    const ReadOptions options = with("undirected "s + rule);
    EXPECT_EQ((Reading{"a b 0.5\nc b 0.2\nb a 0.5\nb c 0.2\n", options}.graph().fingerprint()),
              (Reading{"a b 0.5\nb c 0.2\n", options}.graph().fingerprint()))
        << rule;
  }
  // Where only some are, a reverse is a repeat like any other.
  expect_all({{"a b\nb a\nb c\n", "a>b:0.75 b>a:0.75 b>c:0.5 c>b:0.5", with("undirected independent 0.5")}});
}

TEST(ForeignFiles, AreRefused) {
  expect_all({{"\n<!DOCTYPE html>\n<html><body>Not Found</body></html>", "!no kind of file", {}, "g.txt.gz"},
              {"<?xml version=\"1.0\"?>\n<Error>Denied</Error>", "!no kind of file"},
              {"404: Not Found", "!no kind of file"},
              {"version https://git-lfs.example/spec/v1\nsize 5\n", "!no kind of file"},
              {"{\n  \"nodes\": []\n}", "!no kind of file"},
              {"<?xml version=\"1.0\"?>\n<svg>", "!no kind of file"},
              {"digraph G {\n a -> b;\n}", "!no kind of file"},
              {"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0\0"s, "!pandas.read_excel"},
              {"\x89HDF\r\n\x1A\n", "!HDF5"},
              {"a b\n", "!is text, not hdf5", with("format=hdf5")},
              {"<a> <b>\n<b> <c>\n", "<a>><b> <b>><c>"},
              {"graph theory\ntheory proof\n", "graph>theory theory>proof"}});
}

}  // namespace
}  // namespace tcim
