"""Inputs that have several readings. tcim takes the right one, or says which it took, or names what they are."""
import io
import json
import struct

import h5py
import numpy
import pytest
from graphs import cycle, write_edges
from program import error_of, run


def read(path, *options):
    """The edges, as "1>2" or "1>2:0.5", then the nodes without any; and the notes."""
    done = run("convert", path, path.parent / "out.h5", *options)
    if done.returncode != 0:
        return "refused", error_of(done)
    with h5py.File(path.parent / "out.h5") as file:
        offsets, sources = file["offsets"][:], file["sources"][:]
        cuts = file["label_offsets"][:] if "label_offsets" in file else None
        labels = ([str(file.attrs["first_label"] + numpy.uint64(node)) for node in range(len(offsets) - 1)]
                  if cuts is None else [file["label_text"][a:b].tobytes().decode() for a, b in zip(cuts, cuts[1:])])
        chances = [f":{p:.3g}" for p in file["probabilities"][:]] if "probabilities" in file else [""] * len(sources)
    targets = numpy.repeat(range(len(labels)), numpy.diff(offsets).astype(int))
    edges = sorted(f"{labels[u]}>{labels[v]}{p}" for u, v, p in zip(sources, targets, chances))
    return " ".join(edges + [labels[node] for node in range(len(labels))
                             if node not in sources and node not in targets]), done.stderr


def gexf(edges, graph='defaultedgetype="directed"'):
    return (f'<gexf><graph {graph}><attributes class="edge"><attribute id="weight" title="weight"/></attributes>'
            f"<edges>{edges}</edges></graph></gexf>")


def timed(*values):
    cells = "".join(f'<attvalue for="weight" value="{value}" start="{start}"/>' for start, value in values)
    return gexf(f'<edge source="a" target="b"><attvalues>{cells}</attvalues></edge>')


LONE_NODES = "".join(f"{node}\n" for node in range(1200))
TIMES = "1 2 1082040961\n1 2 1082155839\n3 2 1082414391\n"


@pytest.mark.parametrize("name, text, options, edges, said", [
    ("g.csv", "ego,alter,tie\n1,2,1\n1,3,0\n", "", "1>2 3", "0 or false in 'tie' is no edge"),
    ("g.csv", "tie,ego,alter\n1,1,2\n0,1,3\n", "", "1>2 3", "no edge"),
    ("g.csv", "from,to,knows\na,b,TRUE\na,c,FALSE\nc,b,NA\n", "", "a>b c", "no edge"),
    ("g.csv", "Var1,Var2,Freq\na,b,3\na,c,0\nc,b,1\n", "--probability normalized", "a>b:0.75 c>b:0.25", "no edge"),
    ("g.csv", "Var1,Var2,Freq\na,b,0.75\na,c,0\nc,b,0.25\n", "", "a>b:0.75 c>b:0.25", "no edge"),
    ("g.csv", "ego,alter,q7\n1,2,1\n1,3,0\n", "", "1>2 1>3", "name that column 'tie'"),
    ("g.csv", "ego,alter,tie\n1,2,1\n1,3,0\n", "--columns 1,2", "1>2 1>3", ""),
    ("g.csv", "ego,alter,tie\n" + "1,2,1\n" * 1500 + "1,3,0\n" * 99, "", "1>2 3", "no edge"),
    ("g.txt", "(0, 1)\n(1, 2)\n", "", "0>1 1>2", ""),
    ("g.txt", "('a', 'b', 0.5)\n('b', '#c', 0.25)\n", "", "a>b:0.5 b>#c:0.25", ""),
    ("g.txt", "(0,1)\n" * 1500 + "(1,2)\n", "", "0>1 1>2", ""),
    ("g.csv", "user1,user2,text\n1,2,sent from desk to phone\n2,3,met at the old mill\n", "", "1>2 2>3", ""),
    ("g.tsv", "user1\tuser2\ttext\na\tb\tfrom,to\nb\tc\tone,two,three\nc\td\tbye\n", "", "a>b b>c c>d", ""),
    ("g.sif", "1 pp 2\n2 pp 3\n", "", "1>2 2>3", "from column 1 to column 3"),
    ("g.tsv", "ash\tlikes\toak\noak\tknows\telm\nelm\tlikes\tash\n", "", "ash>oak elm>ash oak>elm", "column 3"),
    ("g.csv", "mutual,friend_date,user_id,friend_id\n1,20190304,5,6\n0,20190509,7,8\n", "", "5>6 7>8", "--columns"),
    ("g.csv", "active,who,whom\ntrue,a,b\nfalse,b,c\ntrue,c,d\n", "--header yes", "a>b b>c c>d", "--columns"),
    ("g.csv", ":START_ID,:END_ID,since:int,weight:float\n1,2,1999,0.5\n2,3,2004,0.25\n", "", "1>2:0.5 2>3:0.25", ""),
    ("g.csv", "to:END_ID(P),who:START_ID(P),n:int,p:double\n2,1,7,1\n", "", "1>2:1", ""),
    ("g.csv", "Vertex 1,Vertex 2,Width,Edge Weight\n1,2,3,0.5\n2,3,1,0.25\n", "", "1>2:0.5 2>3:0.25", "Edge Weight"),
    ("g.csv", "from,to,size,activationProb\n1,2,3,0.5\n", "", "1>2:0.5", "activationProb"),
    ("g.csv", ",chess,choir,band\nash,1,0,1\nelm,0,1,1\nfir,1,1,0\noak,0,0,1\n", "", "refused", "memberships"),
    ("g.csv", "pupil;chess;choir\nash;1;0\nelm;0;1\nfir;1;1\n", "", "refused", "memberships"),
    ("g.txt", "1 ash\n2 oak\n#\n1 2\n", "", "refused", "Trivial Graph Format"),
    ("g.tgf", "1\n2\n", "", "refused", "Trivial Graph Format"),
    ("g.txt", "1 2\n2 3\n#\n3 4\n", "", "1>2 2>3 3>4", ""),
    ("g.csv", "Source,Target,Type\n1,2,Ungerichtet\n", "", "1>2", "'Ungerichtet' as directed; if that is wrong, pass "
                                                                  "--undirected"),
    ("g.csv", "Source,Target,Type\n1,2,Directed\n2,3,both\n", "", "1>2 2>3", "--undirected"),
    ("g.adjlist", "1 2 3\n2\n3\n", "", "1>2 1>3", "--undirected"),
    ("g.adjlist", "sp|P1|X sp|P2|Y\nsp|P2|Y\n", "", "sp|P1|X>sp|P2|Y", ""),
    ("g.adjlist", "a;1 b c;2\nb c;2\nc;2\n", "", "a;1>b a;1>c;2 b>c;2", ""),
    ("g.adjlist", LONE_NODES + "1,2,3\n", "", "refused", "line 1201: '1,2,3' has a separator"),
    ("g.adjlist", LONE_NODES + "1; 2; 3\n", "", "refused", "line 1201"),
    ("g.txt", TIMES, "", "1>2 3>2", "passed over column 3 (times)"),
    ("g.txt", TIMES.replace("\n", " 0.5\n"), "", "1>2 3>2", "passed over column 3 (times), column 4"),
    ("g.txt", TIMES, "--probability normalized", "1>2:0.667 3>2:0.333", "each line counts as a weight of 1"),
    ("g.csv", "from,to,year\n1,2,1999\n1,2,2001\n3,2,2001\n", "--probability normalized", "1>2:0.667 3>2:0.333",
     "of 1"),
    ("g.csv", "from,to,weight\n1,2,\n3,2,2\n", "--probability normalized", "refused", "line 2: the edge has no number"),
    ("g.csv", "from,to\n1.23457E+18,5\n", "", "1.23457E+18>5", "lost digits"),
    ("g.csv", "from;to\n1,23457E+12;5\n", "", "1234570000000>5", "lost digits"),
    ("g.txt", "9007199254740994.0 5.0\n", "", "9007199254740994.0>5.0", "lost digits"),
    ("000000_0", "1\x012\x010.5\n2\x013\x010.25\n", "", "1>2:0.5 2>3:0.25", "Ctrl-A"),
    ("g.txt", "red oak\x01elm, a tree\n", "", "red oak>elm, a tree", ""),
    ("g.txt", "1 2\n2 3\x01\n", "", "refused", "line 2: this is binary data"),
    ("g.tsv", "1\t2\n3\t\\N\n", "", "refused", "line 2: an end of the edge is missing"),
    ("g.tsv", "1\t2\t0.5\n3\t4\t\\N\n", "", "refused", "line 2: the edge has no number"),
    ("g.csv", 'src,dst\n"say \\"hi\\"",b\n', "", 'say "hi">b', ""),
    ("g.csv", 'src,dst,text\na,b,"5\\" disks, two"\nb,c,"C:\\"\n', "", "a>b b>c", ""),
    ("g.gexf", gexf('<edge source="a" target="b" type="quote"/>'), "", "a>b", "'quote' is no direction"),
    ("g.gexf", gexf('<edge source="a" target="b" type="directed"/><edge source="b" target="c"/>',
                    'defaultedgetype="mixed"'), "", "a>b b>c c>b", "--directed"),
    ("g.gexf", gexf('<edge source="a" target="b"/><edge source="c" target="b"/>'), "--probability normalized",
     "a>b:0.5 c>b:0.5", "weight of 1"),
    ("g.gexf", timed((10, 0.5), (9, 0.25)), "", "a>b:0.5", "latest"),
    ("g.gexf", timed(("2020-03-01", 0.5), ("2019-12-01", 0.25)), "", "a>b:0.5", "latest"),
], ids=lambda value: value[:24].encode("unicode_escape").decode())
def test_graph_files(tmp_path, name, text, options, edges, said):
    (tmp_path / name).write_text(text)
    found, notes = read(tmp_path / name, *options.split())
    if "this build of tcim cannot read" in notes:
        pytest.skip("this build has no pugixml")
    assert found == edges and said in notes, notes


def test_binary_files_are_refused_by_name(tmp_path):
    for layout in ("<iid", "<IIf"):
        (tmp_path / "graph_ic.inf").write_bytes(struct.pack(layout, 0, 1, 0.5) * 9)
        assert "a binary graph_ic.inf" in read(tmp_path / "graph_ic.inf")[1]
    for save in (numpy.savez, numpy.savez_compressed):
        save(content := io.BytesIO(), indices=[1, 2], indptr=[0, 2])
        (tmp_path / "g.npz").write_bytes(content.getvalue())
        assert "an .npz file" in read(tmp_path / "g.npz")[1]


def test_times_are_not_offered_as_weights(shared):
    notes = run("info", shared / "data/facebook-like.txt.gz").stderr
    assert "(times)" in notes and "normalized" not in notes


@pytest.mark.parametrize("other, edges, said", [
    ("day=2/part-00000", "1>2 2>3", "2 parts"),
    ("more.csv", "1>2 2>3", "2 parts"),
    ("backup/part-00000", "1>2", "passed over 'backup'"),
    ("part-00001._COPYING_", "1>2", "'part-00001._COPYING_', which an unfinished job"),
    ("_temporary/0/part-00001", "1>2", "'_temporary', which an unfinished job"),
    ("_SUCCESS", "1>2", ""),
])
def test_folders_of_parts(tmp_path, other, edges, said):
    for name, edge in (("part-00000", (1, 2)), (other, (2, 3))):
        (tmp_path / "table" / name).parent.mkdir(parents=True, exist_ok=True)
        write_edges(tmp_path / "table" / name, [edge])
    found, notes = read(tmp_path / "table")
    assert found == edges and said in notes and "'_SUCCESS'" not in notes


@pytest.mark.parametrize("name", ["edges.csv", "graph.h5"])
def test_a_folder_that_is_no_checkpoint(tmp_path, name):
    (tmp_path / name).write_text("1,2\n")
    message = error_of(run("info", tmp_path))
    assert "name the graph's file" in message and "checkpoint" not in message


@pytest.fixture
def ring(tmp_path):
    return write_edges(tmp_path / "ring.txt", cycle(0, 30))


@pytest.mark.parametrize("text, options, nodes, said", [
    ("id,label\n17,0\n23,1\n", "", [17, 23], "--node-column 2"),
    ("id,label\n17,1\n23,1\n", "", [17, 23], ""),
    ("Id,Label\n0,17\n1,23\n", "", [17, 23], "--node-column 1"),
    ("Id,Label\n17,5\n23,oak\n", "", [17, 23], ""),
    ("rank,account\n1,17\n2,23\n", "", [17, 23], None),
    ("position,who\n1,17\n2,23\n", "", [17, 23], ""),
    ("node,degree\n0,17\n1,23\n", "", [0, 1], None),
    (",0\n17,6\n23,4\n", "", [4, 6], "--node-column 1"),
    (",0\n17,6\n23,4\n", "--node-column 1", [17, 23], ""),
    (",0\n17,0.6\n23,0.4\n", "", [17, 23], ""),
    ("17,6\n23,4\n", "", [4, 6, 17, 23], "--node-column"),
    ("17\t6\n23\t4\n", "--node-column 2", [4, 6], None),
    ("17 0.6\n23 0.4\n", "", [17, 23], ""),
    ("a,b\n17,6\n23,4\n", "--node-column B", [4, 6], ""),
    ("17\n23\n", "--node-column id", [17, 23], None),
    ("seed,gain\n17,\n23,1.5\n", "", [17, 23], None),
    ("seed,gain\n0,5\n1,3\n", "", [0, 1], None),
    ("[1] 17 23\n", "", [17, 23], None),
    (' [1] "17" "23"\n[10] "4"  "6"\n', "", [4, 6, 17, 23], None),
    ("node,flag\n0,false\n5,true\n", "", [5], "left out"),
    (",0\n0,False\n5,True\n", "", [5], "left out"),
    ("id,seed\n0,0\n5,1\n", "", [5], "left out"),
    ("selected,who\n0,9\n1,5\n", "", [5], "left out"),
    ("node,male\n0,0\n5,1\n", "", [0, 5], "name it 'selected'"),
    ("node,score\n", "", [], "names no seeds"),
], ids=lambda value: repr(value)[:30])
def test_lists(ring, text, options, nodes, said):
    ring.with_name("list.csv").write_text(text)
    done = run("select", ring, "--rival", ring.with_name("list.csv"), "-k", 1, "--samples", 9, "--json",
               *options.split())
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["parameters"]["rival"] == list(map(str, nodes))
    assert "column" not in done.stderr if said is None else said in done.stderr, done.stderr


@pytest.mark.parametrize("text, options, outcome", [
    ("rank,account,value\n1,17,200\n2,23,500\n", "", 700),
    ("no,who,value\n1,17,200\n2,23,500\n", "", 700),
    ("id,label,value\n17,0,200\n23,1,500\n", "", 700),
    ("a,b,value\n1,17,200\n2,23,500\n", "--node-column b", 700),
    ("a,b,value\n1,17,200\n2,23,500\n", "--node-column c", "has no column 'c'"),
    ("id,value\n", "", "names no node"),
    ("node;worth;cost\n\n", "", "names no node"),
], ids=lambda value: repr(value)[:30])
def test_node_tables(ring, text, options, outcome):
    ring.with_name("values.csv").write_text(text)
    seeds = write_edges(ring.with_name("seeds.txt"), [[17], [23]])
    done = run("evaluate", ring, "--seeds", seeds, "--values", ring.with_name("values.csv"), "--probability", 0,
               "--runs", 2, "--json", *options.split())
    if isinstance(outcome, str):
        assert outcome in error_of(done)
    else:
        assert json.loads(done.stdout)["spread"] == pytest.approx(outcome)
