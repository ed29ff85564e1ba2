"""Inputs that have several readings. tcim takes the right one, or refuses them with the options for each."""
import gzip
import io
import itertools
import json
import os
import struct
import subprocess

import h5py
import numpy
import pytest
from graphs import cycle, write_edges
from program import TCIM, error_of, report, run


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


TIMES = "1 2 1082040961\n1 2 1082155839\n3 2 1082414391\n"


@pytest.mark.parametrize("name, text, options, edges, said", [
    ("g.csv", "ego,alter,tie\n1,2,1\n1,3,0\n", "", "1>2 3", ""),
    ("g.csv", "tie,ego,alter\n1,1,2\n0,1,3\n", "", "1>2 3", ""),
    ("g.csv", "from,to,knows\na,b,TRUE\na,c,FALSE\nc,b,NA\n", "", "a>b c", ""),
    ("g.csv", "Var1,Var2,Freq\na,b,3\na,c,0\nc,b,1\n", "--probability normalized", "a>b:0.75 c>b:0.25", ""),
    ("g.csv", "Var1,Var2,Freq\na,b,0.75\na,c,0\nc,b,0.25\n", "", "a>b:0.75 c>b:0.25", ""),
    ("g.csv", "from,to,q7\n1,2,1\n1,3,0\n", "", "1>2 1>3", ""),
    ("g.csv", "ego,alter,tie\n1,2,1\n1,3,0\n", "--columns 1,2", "1>2 1>3", ""),
    ("g.csv", "ego,alter,tie\n" + "1,2,1\n" * 1500 + "1,3,0\n" * 99, "", "1>2 3", ""),
    ("g.txt", "(0, 1)\n(1, 2)\n", "", "0>1 1>2", ""),
    ("g.txt", "('a', 'b', 0.5)\n('b', '#c', 0.25)\n", "", "a>b:0.5 b>#c:0.25", ""),
    ("g.txt", "(0,1)\n" * 1500 + "(1,2)\n", "", "0>1 1>2", ""),
    ("g.csv", "user1,user2,text\n1,2,sent from desk to phone\n2,3,met at the old mill\n", "", "1>2 2>3", ""),
    ("g.tsv", "user1\tuser2\ttext\na\tb\tfrom,to\nb\tc\tone,two,three\nc\td\tbye\n", "", "a>b b>c c>d", ""),
    ("g.sif", "1 pp 2\n2 pp 3\n", "", "1>2 2>3", ""),
    ("g.tsv", "ash\tlikes\toak\noak\tknows\telm\nelm\tlikes\tash\n", "", "ash>oak elm>ash oak>elm", "column 3"),
    ("g.csv", "mutual,friend_date,user_id,friend_id\n1,20190304,5,6\n0,20190509,7,8\n", "", "refused",
     "user_id,friend_id"),
    ("g.csv", "active,who,whom\ntrue,a,b\nfalse,b,c\ntrue,c,d\n", "--header yes", "a>b b>c c>d", ""),
    ("g.csv", ":START_ID,:END_ID,since:int,weight:float\n1,2,1999,0.5\n2,3,2004,0.25\n", "", "1>2:0.5 2>3:0.25", ""),
    ("g.csv", "to:END_ID(P),who:START_ID(P),n:int,p:double\n2,1,7,1\n", "", "1>2:1", ""),
    ("g.csv", "Vertex 1,Vertex 2,Width,Edge Weight\n1,2,3,0.5\n2,3,1,0.25\n", "", "1>2:0.5 2>3:0.25", "Edge Weight"),
    ("g.csv", "from,to,size,activationProb\n1,2,3,0.5\n", "", "1>2:0.5", "activationProb"),
    ("g.csv", ",chess,choir,band\nash,1,0,1\nelm,0,1,1\nfir,1,1,0\noak,0,0,1\n", "", "refused", "memberships"),
    ("g.csv", "pupil;chess;choir\nash;1;0\nelm;0;1\nfir;1;1\n", "", "refused", "memberships"),
    ("g.txt", "1 ash\n2 oak\n#\n1 2\n", "", "refused", "no kind of file"),
    ("g.tgf", "1\n2\n", "", "refused", "no kind of file"),
    ("g.txt", "1 2\n2 3\n#\n3 4\n", "", "1>2 2>3 3>4", ""),
    ("g.csv", "Source,Target,Type\n1,2,Ungerichtet\n", "", "1>2", ": directed"),
    ("g.csv", "Source,Target,Type\n1,2,Directed\n2,3,both\n", "", "1>2 2>3", ""),
    ("g.adjlist", "1 2 3\n2\n3\n", "", "1>2 1>3", ""),
    ("g.adjlist", "sp|P1|X sp|P2|Y\nsp|P2|Y\n", "", "sp|P1|X>sp|P2|Y", ""),
    ("g.adjlist", "a;1 b c;2\nb c;2\nc;2\n", "", "a;1>b a;1>c;2 b>c;2", ""),
    ("g.adjlist", "a\n" * 1200 + "a,b,c\n", "", "refused", "line 1201: the first rows lack this separator"),
    ("g.adjlist", "1\n" * 1200 + "1; 2; 3\n", "", "1>2 1>3", ""),
    ("g.txt", TIMES, "", "1>2 3>2", ""),
    ("g.txt", TIMES.replace("\n", " 0.5\n"), "", "refused", "--probability column"),
    ("g.txt", TIMES, "--probability normalized", "1>2:0.667 3>2:0.333", "each line counts as a weight of 1"),
    ("g.csv", "from,to,year\n1,2,1999\n1,2,2001\n3,2,2001\n", "--probability normalized", "1>2:0.667 3>2:0.333",
     "of 1"),
    ("g.csv", "from,to,weight\n1,2,\n3,2,2\n", "--probability normalized", "refused", "line 2: the edge has no number"),
    ("000000_0", "1\x012\x010.5\n2\x013\x010.25\n", "", "1>2:0.5 2>3:0.25", "Ctrl-A"),
    ("g.txt", "red oak\x01elm, a tree\n", "", "red oak>elm, a tree", ""),
    ("g.txt", "1 2\n2 3\x01\n", "", "refused", "no kind of file"),
    ("g.tsv", "1\t2\n3\t\\N\n", "", "1>2 3", "1 row with a missing end"),
    ("g.tsv", "1\t2\t0.5\n3\t4\t\\N\n", "", "refused", "line 2: the edge has no number"),
    ("g.csv", 'src,dst\n"say \\"hi\\"",b\n', "", 'say "hi">b', ""),
    ("g.csv", 'src,dst,text\na,b,"5\\" disks, two"\nb,c,"C:\\"\n', "", "a>b b>c", ""),
    ("g.gexf", gexf('<edge source="a" target="b" type="quote"/>'), "", "a>b", ""),
    ("g.gexf", gexf('<edge source="a" target="b" type="directed"/><edge source="b" target="c"/>',
                    'defaultedgetype="mixed"'), "", "a>b b>c c>b", ""),
    ("g.gexf", gexf('<edge source="a" target="b"/><edge source="c" target="b"/>'), "--probability normalized",
     "a>b:0.5 c>b:0.5", "weight of 1"),
    ("g.gexf", timed((10, 0.5), (9, 0.25)), "", "a>b:0.5", ""),
    ("g.gexf", timed(("2020-03-01", 0.5), ("2019-12-01", 0.25)), "", "a>b:0.5", ""),
], ids=lambda value: value[:24].encode("unicode_escape").decode())
def test_graph_files(tmp_path, name, text, options, edges, said):
    (tmp_path / name).write_text(text)
    found, notes = read(tmp_path / name, *options.split())
    if "this build of tcim cannot read" in notes:
        pytest.skip("this build has no pugixml")
    assert found == edges and said in notes, notes


def test_binary_files_are_refused(tmp_path):
    for layout in ("<iid", "<IIf"):
        (tmp_path / "graph_ic.inf").write_bytes(struct.pack(layout, 0, 1, 0.5) * 9)
        assert "no kind of file" in read(tmp_path / "graph_ic.inf")[1]
    for save in (numpy.savez, numpy.savez_compressed):
        save(content := io.BytesIO(), indices=[1, 2], indptr=[0, 2])
        (tmp_path / "g.npz").write_bytes(content.getvalue())
        assert "g.npz" in error_of(run("info", tmp_path / "g.npz"))


def test_unused_weights_are_named_in_the_result_and_times_are_not(tmp_path):
    for text, is_said in (("1 2 5\n3 2 7\n", True), (TIMES, False)):
        (tmp_path / "g").write_text(text)
        result = run("select", tmp_path / "g", "-k", 1).stdout
        assert ("weights were not used; --probability normalized" in result) == is_said


@pytest.mark.parametrize("name, lines, counts", [
    ("epinions", 200_000, "508,837 edges, but the file has 199,996"),
    ("nethept", 30_000, "58,891 edges, but the file has 29,999")])
def test_a_public_graph_that_is_cut_short(shared, name, lines, counts):
    with gzip.open(shared / "data" / f"{name}.txt.gz", "rt") as file:
        text = "".join(itertools.islice(file, lines))
    assert counts in error_of(run("info", "-", input=text))
    assert run("info", "-", "--header", "no", input=text).returncode == 0


@pytest.mark.parametrize("other, edges, said", [
    ("day=2/part-00000", "1>2 2>3", "2 parts"),
    ("more.csv", "1>2 2>3", "2 parts"),
    ("_c2=x/part-00000", "1>2 2>3", "2 parts"),
    ("backup/part-00000", "refused", "backup is no partition"),
    ("part-00001._COPYING_", "refused", "an unfinished job left"),
    ("_temporary/0/part-00001", "refused", "an unfinished job left"),
    ("_SUCCESS", "1>2", ""),
])
def test_folders_of_parts(tmp_path, other, edges, said):
    for name, edge in (("part-00000", (1, 2)), (other, (2, 3))):
        (tmp_path / "table" / name).parent.mkdir(parents=True, exist_ok=True)
        write_edges(tmp_path / "table" / name, [edge])
    found, notes = read(tmp_path / "table")
    assert found == edges and said in notes and "'_SUCCESS'" not in notes


def test_subfolders_that_are_linked_or_unreadable(tmp_path):
    for folder, edge in (("table/day=1", (1, 2)), ("elsewhere", (2, 3))):
        (tmp_path / folder).mkdir(parents=True)
        write_edges(tmp_path / folder / "part-00000", [edge])
    (tmp_path / "table/day=2").symlink_to(tmp_path / "elsewhere")
    assert read(tmp_path / "table")[0] == "1>2 2>3"
    (tmp_path / "elsewhere").chmod(0)
    # Root reads anything, unless it gives that right up.
    plain_user = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] * (os.geteuid() == 0)
    done = subprocess.run([*plain_user, TCIM, "info", tmp_path / "table"], capture_output=True, text=True, timeout=60)
    (tmp_path / "elsewhere").chmod(0o700)
    assert "day=2 cannot be read" in error_of(done)
    for target in ("nowhere", "table"):
        (tmp_path / "table/day=3").symlink_to(tmp_path / target)
        assert "day=3" in error_of(run("info", tmp_path / "table"))
        (tmp_path / "table/day=3").unlink()


@pytest.mark.parametrize("name", ["edges.csv", "graph.h5"])
def test_a_folder_that_is_no_checkpoint(tmp_path, name):
    (tmp_path / name).write_text("1,2\n")
    message = error_of(run("info", tmp_path))
    assert "name the graph's file" in message and "checkpoint" not in message


@pytest.fixture
def ring(tmp_path):
    return write_edges(tmp_path / "ring.txt", cycle(0, 30))


@pytest.mark.parametrize("option, text, more, outcome", [
    ("rival", "id,label\n17,1\n23,1\n", "", [17, 23]),
    ("rival", "id,label\n0,4\n1,4\n2,5\n", "", [0, 1, 2]),
    ("rival", "Id,Label\n0,17\n1,23\n", "", "--node-column Id or --node-column Label"),
    ("rival", "Id,Label\n17,5\n23,oak\n", "", [17, 23]),
    ("rival", "rank,account\n1,17\n2,23\n", "", [17, 23]),
    ("rival", "position,who\n1,17\n2,23\n", "", [17, 23]),
    ("rival", "node,degree\n0,17\n1,23\n", "", [0, 1]),
    ("rival", ",0\n17,6\n23,4\n", "", "two columns hold nodes"),
    ("rival", ",0\n17,6\n23,4\n", "--node-column 1", [17, 23]),
    ("own", ",0\n17,0.6\n23,0.4\n", "", [17, 23]),
    ("rival", "17,6\n23,4\n", "", "--node-column 1 or --node-column 2"),
    ("rival", "17,40\n23,55\n", "", [17, 23]),
    ("rival", "17\t6\n23\t4\n", "--node-column 2", [4, 6]),
    ("rival", "17 6 4\n23\n", "", [4, 6, 17, 23]),
    ("rival", "17 0.6\n23 0.4\n", "", "name it 'chance'"),
    ("rival", "17 0.6\n23 0.4\n", "--node-column 1", [17, 23]),
    ("rival", "id,chance\n17,0.6\n23,1.1\n", "", "line 3: the chance is '1.1'"),
    ("rival", "a,b\n17,6\n23,4\n", "--node-column B", [4, 6]),
    ("rival", "17\n23\n", "--node-column id", [17, 23]),
    ("rival", "seed,gain\n17,\n23,1.5\n", "", [17, 23]),
    ("rival", "seed,gain\n0,1\n1,0\n", "", [0, 1]),
    ("rival", "[1] 17 23\n", "", [17, 23]),
    ("rival", ' [1] "17" "23"\n[10] "4"  "6"\n', "", [4, 6, 17, 23]),
    ("rival", "id,seed\n0,0\n5,1\n", "", [5]),
    ("rival", "selected,who\n0,9\n1,5\n", "", [5]),
    ("rival", "selected,who\n0,9\n1,5\n", "--node-column who", [5, 9]),
    ("rival", "node,male\n0,0\n5,1\n", "", "name it 'selected'; if all count, pass --node-column node"),
    ("rival", "node,score\n", "", []),
    ("rival", "l23\n5\n", "", "line 1: 'l23' is not a node"),
    ("rival", "1O\n5\n", "", "line 1: '1O' is not a node"),
    ("exclude", "id,verified\n3,false\n5,true\n", "", "column 2 may say which rows count"),
    ("exclude", "id,verified\n" + "5,true\n" * 1500 + "3,false\n", "", "column 2 may say which rows count"),
    ("exclude", "id,verified\n3,false\n5,true\n", "--node-column id", [3, 5]),
    ("exclude", "id,excluded\n3,false\n5,true\n", "", [5]),
    ("exclude", "id,eligible\n3,false\n5,true\n", "", "column 2 may say which rows count"),
    ("exclude", "id,excluded\n3,\n5,x\n", "", [5]),
    ("rival", "id,seed\n3,N\n5,Y\n", "", [5]),
    ("rival", "id,seed\n3,0\n5,1\n7,-99\n", "", "line 4: '-99' is neither true nor false"),
    ("rival", "id,adopted\n3,\n5,1\n", "", "column 2 may say which rows count"),
    ("candidates", "id,eligible\n3,false\n5,true\n", "", [5]),
], ids=lambda value: repr(value)[:30])
def test_lists(ring, option, text, more, outcome):
    ring.with_name("list.csv").write_text(text)
    job = ["select", ring, f"--{option}", ring.with_name("list.csv"), "--samples", 99, *more.split()]
    if isinstance(outcome, str):
        assert outcome in error_of(run(*job))
    elif option in ("rival", "own"):
        assert report(*job, "-k", 1)["parameters"][option] == list(map(str, outcome))
    else:
        picked = set(map(int, report(*job, "-k", 30 - len(outcome) if option == "exclude" else 1)["seeds"]))
        assert sorted(set(range(30)) - picked if option == "exclude" else picked) == outcome


def test_an_empty_list_is_never_silent(ring):
    ring.with_name("list").touch()
    assert "names no seeds" in run("select", ring, "-k", 1, "--rival", ring.with_name("list")).stderr


def test_nodes_with_no_edge(shared, tmp_path):
    edges, nodes = (shared / "data/groups" / f"villages.{kind}.csv.gz" for kind in ("edges", "nodes"))
    job = ["evaluate", edges, "--seeds", write_edges(tmp_path / "s", [[1001]]), "--groups", nodes, "--group-column",
           "religion", "--runs", 10]
    message = error_of(run(*job))
    assert f"add them with --nodes {nodes}" in message
    with gzip.open(nodes, "rt") as file:
        listed = len(file.readlines()) - 1
    assert f"nor are {listed - report('info', edges)['graph']['nodes'] - 1:,} more" in message
    assert report(*job, "--nodes", nodes)["graph"]["nodes"] == listed


@pytest.mark.parametrize("text", ["elm\nred fir\n", "name,town\nash,x\nelm,y\nred fir,x\n", "elm;5\nred fir;7\n",
                                  "person\nred fir\nelm\n", ",id\n0,elm\n1,red fir\n", '["elm", "red fir"]'])
def test_further_nodes(tmp_path, text):
    (tmp_path / "g").write_text("ash oak\n")
    (tmp_path / "more").write_text(text)
    assert read(tmp_path / "g", "--nodes", tmp_path / "more")[0] == "ash>oak elm red fir"
    report("convert", tmp_path / "g", tmp_path / "g.h5")
    assert read(tmp_path / "g.h5", "--nodes", tmp_path / "more")[0] == "ash>oak elm red fir"


def test_seeds_by_id(tmp_path):
    (tmp_path / "g").write_text('graph [ node [ id 7 label "a" ] node [ id 8 label "b" ] edge [ source 7 target 8 ] ]')
    job = ["evaluate", tmp_path / "g", "--seeds", write_edges(tmp_path / "s", [[7]]), "--runs", 9]
    assert "--labels ids" in error_of(run(*job))
    assert report(*job, "--labels", "ids")["spread"] == 2


def test_one_encoding_serves_every_file_and_our_own_read_back(tmp_path):
    (tmp_path / "g").write_text("from,to\nŁódź,Gdańsk\nPoznań,Kraków\nPoznań,Toruń\n", "cp1250")
    (tmp_path / "r").write_text("Łódź\n", "cp1250")
    job = ["g", "--rival", "r", "--encoding", "windows-1250"]
    assert "line 2: the text is not valid UTF-8" in error_of(run("select", *job[:3], cwd=tmp_path))
    files = ["--seeds-out", "s", "--gains-out", "gains", "--output", "json"]
    assert report("select", *job, "-k", 1, *files, cwd=tmp_path)["seeds"] == ["Poznań"]
    for seeds in files[1::2]:
        assert report("evaluate", *job, "--seeds", seeds, "--runs", 9, cwd=tmp_path)["spread"] == 3
    assert report("evaluate", "g", "--seeds", "json", "--runs", 9, cwd=tmp_path)["spread"] == 3


@pytest.mark.parametrize("text, options, outcome", [
    ("rank,account,value\n1,17,200\n2,23,500\n", "", 700),
    ("no,who,value\n1,17,200\n2,23,500\n", "", 700),
    ("id,label,value\n17,0,200\n23,0,500\n", "", 700),
    ("a,b,value\n1,17,200\n2,23,500\n", "--node-column b", 700),
    ("a,b,value\n1,17,200\n2,23,500\n", "--node-column c", "there is no column 'c'"),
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
