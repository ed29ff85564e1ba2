"""Lengths from every input that can hold them, into the graph file and out again."""
import shutil

import h5py
import pytest
from extras import skip_if_left_out
from manual import format_page_function
from program import TESTS, answer, refusal, report, run

EDGES = [(1, 2, 0.5, 0.1), (1, 3, 0.25, 12), (2, 3, 0.75, 0.25), (3, 1, 1, 3)]
read_graph = format_page_function("read_graph")


def lines(form):
    return "".join(form.format(u=u, v=v, p=p, d=d) + "\n" for u, v, p, d in EDGES)


FORMS = {
    "plain.txt": (lines("{u} {v} {p} {d}"), "4"),
    "between.txt": (lines("{u} {v} {d} {p}") * 1000, "3"),
    "named.csv": ("Delay,from,to,w\n" + lines("{d},{u},{v},{p}"), "delay"),
    "weight.csv": ("source;target;weight;chance\n" + lines("{u};{v};{d};{p}").replace(".", ","), "weight"),
    "networkx.txt": (lines("{u} {v} {{'weight': {d}, 'p': {p}}}"), "weight"),
    "graph.gml": ("graph [ directed 1\n" + lines("edge [ source {u} target {v} days {d} p {p} ]") + "]", "days"),
    "graph.graphml": ('<graphml><key id="a" for="edge" attr.name="days"><default>3</default></key>'
                      '<key id="b" for="edge" attr.name="p"/><graph edgedefault="directed">'
                      + lines('<edge source="{u}" target="{v}"><data key="a">{d}</data><data key="b">{p}</data></edge>')
                      .replace('<data key="a">3</data>', "") + "</graph></graphml>", "days"),
    "graph.gexf": ('<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" title="p"/>'
                   "</attributes><edges>" + lines('<edge source="{u}" target="{v}" weight="{d}"><attvalues>'
                                                  '<attvalue for="0" value="{p}"/></attvalues></edge>')
                   + "</edges></graph></gexf>", "weight"),
}


def stored_edges(file, *options):
    report("convert", file, file.with_name("out.h5"), *options)
    return sorted((int(u), int(v), *rest) for u, v, *rest in read_graph(file.with_name("out.h5"))[1])


@pytest.mark.parametrize("name", FORMS)
def test_every_form(tmp_path, name):
    (tmp_path / name).write_text(FORMS[name][0])
    skip_if_left_out(run("info", tmp_path / name))
    assert stored_edges(tmp_path / name, "--lengths", FORMS[name][1]) == EDGES


def test_plain_hdf5(tmp_path):
    with h5py.File(tmp_path / "plain.h5", "w") as file:
        file["source"], file["target"], file["probability"], file["days"] = zip(*EDGES)
    assert stored_edges(tmp_path / "plain.h5", "--lengths", "days") == EDGES
    assert stored_edges(tmp_path / "plain.h5") == [edge[:3] for edge in EDGES]
    assert "has no dataset 'hours'" in refusal("info", tmp_path / "plain.h5", "--lengths", "hours")


def test_version_2_stays_readable(tmp_path):
    kept = shutil.copy(TESTS / "stored" / "version-2" / "lengths.h5", tmp_path / "kept.h5")
    (tmp_path / "text").write_text(FORMS["plain.txt"][0])
    assert answer("info", kept, ranks=3) == answer("info", tmp_path / "text", "--lengths", 4)
    assert answer("info", kept)["length"] == {"min": 0.1, "max": 12, "unit": 0.01}
    assert answer("info", kept, "--lengths", "none") == answer("info", tmp_path / "text")
    assert stored_edges(kept, "--reverse") == sorted((v, u, p, d) for u, v, p, d in EDGES)
    for options, version in (([], 2), (["--lengths", "none"], 1)):
        stored_edges(kept, *options)
        with h5py.File(tmp_path / "out.h5") as file:
            assert file.attrs["format_version"] == version
    assert "was not converted with --lengths" in refusal("info", tmp_path / "out.h5", "--lengths", 4)
    with h5py.File(kept, "r+") as file:
        file["lengths"][0] = 11
    assert "does not match its checksum" in refusal("info", kept)


def test_repeats_keep_the_shortest(tmp_path):
    (tmp_path / "g").write_text("1 2 5\n2 1 3\n1 2 4\n2 2 0.5\n2 3 20\n")
    lengths = [edge[3] for edge in stored_edges(tmp_path / "g", "--lengths", 3, "--undirected")]
    assert lengths == [3, 3, 20, 20]
    assert "lengths 4 and 5" in refusal("info", tmp_path / "g", "--lengths", 3, "--repeats", "independent")


def test_too_many_digits_are_rounded_with_a_note(tmp_path):
    (tmp_path / "g").write_text(f"1 2 {1 / 3}\n2 3 1e-12\n3 1 40\n")
    assert "rounded to whole multiples of 1e-08" in run("info", tmp_path / "g", "--lengths", 3).stderr
    assert [edge[3] for edge in stored_edges(tmp_path / "g", "--lengths", 3)] == [0.33333333, 1e-8, 40]


@pytest.mark.parametrize("text, column, cause", [
    ("1 2 1\n2 3 0\n", 3, "line 2: the length 0 is out of range; give every edge a length above 0"),
    ("1 2 1\n" * 20000 + "2 3 -1\n" + "1 2 1\n" * 100, 3, "line 20001: the length -1 is out of range"),
    ("1 2 1\n2 3\n3 4 1\n", 3, "line 2: the edge has no length"),
    ("from,to,d\n1,2,1\n2,3,\n", "d", "line 3: the edge has no length"),
    ("from,to,d\n1,2,1\n2,3,NA\n", "d", "line 3: the length 'NA' is not a finite number"),
    ("from,to,d\n1,2,1\n", "e", "line 1: there is no column 'e', in [from | to | d] [1 | 2 | 1]; give --lengths"),
    ("1 2\n2 3\n", 3, "there is no column '3'"),
    ("1 2 {'a': 1}\n", "b", "line 1: the edge has no length"),
    ("graph [\nedge [ source 1 target 2 d 1 ]\nedge [ source 2 target 3 ] ]", "d", "line 3: the edge has no length"),
    ("graph [ edge [ source 1 target 2 d 1 ] ]", "e", "no edge has an attribute named 'e'"),
    ("*Vertices 2\n*Arcs\n1 2 3\n", 3, "has no columns to choose; leave out --lengths"),
], ids=range(11))
def test_bad_lengths(tmp_path, text, column, cause):
    (tmp_path / "g").write_text(text)
    assert cause in refusal("info", tmp_path / "g", "--lengths", column)
