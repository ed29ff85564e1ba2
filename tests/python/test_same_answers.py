"""Every way in, and a spread of options, give the program's JSON; and the caller's nodes come back."""
import inspect
import json
import random
import re

import igraph
import networkx
import numpy
import pandas
import pytest
import scipy.sparse
import tcim
from graphs import write_edges
from program import answer, run, without_run

DRAW = random.Random(1)
EDGES = [(*pair, DRAW.randint(1, 15) / 64, DRAW.choice([0.1, 0.2, 0.3]))
         for pair in sorted({tuple(DRAW.sample(range(80), 2)) for _ in range(400)})]
FRAME = pandas.DataFrame(EDGES, columns=["from", "to", "chance", "days"])
NODES = 81  # the last is isolated


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python")
    write_edges(folder / "graph.txt", [(NODES, len(EDGES)), *EDGES])
    for name, nodes in {"rival": [1, 2], "own": [3], "some": range(0, 80, 2)}.items():
        write_edges(folder / name, [[node] for node in nodes])
    write_edges(folder / "table", [(node, 1 + node % 3) for node in range(NODES)])
    return folder


def of_networkx(kind):
    graph = networkx.from_pandas_edgelist(FRAME, "from", "to", ["chance", "days"], kind)
    graph.add_node(80)
    return graph


def matrix(column):
    return scipy.sparse.coo_array((FRAME[column], (FRAME["from"], FRAME["to"])), shape=(NODES, NODES))


NAMED = {"probability": "chance", "lengths": "days"}
WAYS = {
    "read": lambda folder: tcim.Graph.read(folder / "graph.txt", lengths=4),
    "networkx": lambda _: tcim.Graph.from_networkx(of_networkx(networkx.DiGraph), **NAMED),
    "multi": lambda _: tcim.Graph.from_networkx(of_networkx(networkx.MultiDiGraph), weight="chance", lengths="days"),
    "pandas": lambda _: tcim.Graph.from_pandas(FRAME.iloc[::-1, ::-1], nodes=[80], **NAMED),
    "floats": lambda _: tcim.Graph.from_pandas(FRAME.astype(float), nodes=[80], **NAMED),
    "scipy": lambda _: tcim.Graph.from_scipy(matrix("chance"), lengths=matrix("days").tocsc()),
    "dense": lambda _: tcim.Graph.from_scipy(matrix("chance").toarray().T, lengths=matrix("days").T, reverse=True),
    "igraph": lambda _: tcim.Graph.from_igraph(igraph.Graph(
        NODES, [edge[:2] for edge in EDGES], True, edge_attrs={"p": list(FRAME.chance), "days": list(FRAME.days)}),
        lengths="days"),
    "edges": lambda _: tcim.Graph.from_edges(FRAME["from"].to_numpy("int32"), FRAME["to"].tolist(), FRAME.chance,
                                             lengths=FRAME.days, nodes=numpy.arange(NODES)),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_in(folder, way):
    graph, program = WAYS[way](folder), [folder / "graph.txt", "--lengths", 4]
    assert without_run(graph.describe()) == answer("info", *program)
    result = tcim.select(graph, 3, rival=[1, numpy.int64(2)], model="wave")
    expected = answer("select", *program, "-k", 3, "--rival", folder / "rival", "--model", "wave")
    assert without_run(result.to_dict()) == expected
    assert result.seeds == [seed if way == "read" else int(seed) for seed in expected["seeds"]]


def test_direction_comes_from_the_object(folder, tmp_path):
    expected = answer("info", folder / "graph.txt", "--undirected", "--probability", 0.1)["fingerprint"]
    graph = tcim.Graph.from_networkx(of_networkx(networkx.Graph), probability=0.1)
    graph.save(tmp_path / "graph.h5")
    assert graph.describe()["fingerprint"] == answer("info", tmp_path / "graph.h5")["fingerprint"] == expected


def test_weights_follow_the_rules_for_files(tmp_path):
    club = networkx.karate_club_graph()
    file = write_edges(tmp_path / "club.txt", club.edges(data="weight"))
    assert without_run(tcim.Graph.from_networkx(club).describe()) == answer("info", file, "--undirected")
    assert "weights were not used; probability='normalized'" in str(tcim.select(tcim.Graph.from_networkx(club), 1))
    normalized = tcim.Graph.from_networkx(club, probability="normalized")
    assert without_run(normalized.describe()) == answer("info", file, "--undirected", "--probability", "normalized")


TABLE = {node: 1 + node % 3 for node in range(NODES)}
FILES = {"rival": "rival", "own": "own", "candidates": "some", "exclude": "own", "values": "table", "costs": "table"}


def flags(folder, keywords):
    return [word for name, given in keywords.items() for word in (
        "-k" if name == "k" else "--" + name.replace("_", "-"), folder / FILES[name] if name in FILES else given)]


@pytest.mark.parametrize("keywords", [
    {"k": 2, "certify": 0.7, "max_samples": 10**5, "ell": 2, "seed": 9},
    {"k": 2, "rival": {1, 2}, "objective": "block", "model": "rival-wins", "algorithm": "opim", "epsilon": 0.2},
    {"rival": (1, 2), "own": [3], "values": TABLE, "costs": pandas.Series(TABLE), "budget": 4.5},
    {"k": 3, "candidates": range(0, 80, 2), "exclude": [3], "samples": 1e4, "memory": "2G"},
    {"k": 2, "rival": [1, 2], "deadline": 0.5, "head_start": 0.1, "diffusion": "threshold", "model": "distance"},
    {"k": 2, "algorithm": "celf++", "runs": 50}], ids=lambda keywords: "-".join(keywords))
def test_options(folder, tmp_path, keywords):
    timed = "deadline" in keywords
    graph = tcim.Graph.from_pandas(FRAME, nodes=[80], probability="weighted-cascade", lengths="days" if timed else None)
    program = [folder / "graph.txt", "--probability", "weighted-cascade", *["--lengths", 4] * timed]
    result = tcim.select(graph, **keywords, seeds_out=tmp_path / "seeds", gains_out=tmp_path / "ours.csv")
    assert without_run(result.to_dict()) == answer("select", *program, *flags(folder, keywords), "--gains-out",
                                                   tmp_path / "theirs.csv")
    printed = run("select", *program, *flags(folder, keywords)).stdout
    assert repr(result) == printed.replace("--samples", "samples=").rstrip()
    for table in (result.to_pandas(), pandas.read_csv(tmp_path / "ours.csv")):
        pandas.testing.assert_frame_equal(table, pandas.read_csv(tmp_path / "theirs.csv"), check_dtype=False)

    scoring = {name: given for name, given in keywords.items() if name in inspect.signature(tcim.evaluate).parameters}
    scoring["runs"] = 300
    expected = answer("evaluate", *program, *flags(folder, scoring), "--seeds", tmp_path / "seeds", "--adoption-out",
                      tmp_path / "adoption.csv", "--timeline-out", tmp_path / "time.csv")
    from_files = scoring | {name: folder / FILES[name] for name in scoring if name in FILES}
    scored = tcim.evaluate(graph, result, **scoring, adoption=True, output=tmp_path / "out.json")
    timeline = tcim.evaluate(graph, tmp_path / "seeds", **from_files, timeline=True)
    assert without_run(timeline.to_dict()) == without_run(json.loads((tmp_path / "out.json").read_text())) == expected
    assert (scored.gain, scored.standard_error) == (expected["gain"], expected["standard_error"])
    for ours, theirs in ((scored, "adoption.csv"), (timeline, "time.csv")):
        numpy.testing.assert_allclose(ours.to_pandas(), pandas.read_csv(tmp_path / theirs))


@pytest.mark.parametrize("command", ["select", "evaluate", "compare"])
def test_every_option_is_a_keyword(command):
    options = set(re.findall(r"^ +(?:-\w,)?--?([a-z][a-z-]*)", run(command, "--help").stdout, re.M))
    keywords = {*inspect.signature(getattr(tcim, command)).parameters, *inspect.signature(tcim.Graph.read).parameters}
    assert len(options) > 20
    options = options - {"scenario"} | {"scenarios"}  # The keyword takes all of them at once.
    assert {name.replace("-", "_") for name in options} - keywords - {"stop_out", "seeds"} == {
        "help", "json", "quiet", "config", "undirected"}
    assert all(name in tcim.select.__doc__ + getattr(tcim, command).__doc__ for name in
               inspect.signature(getattr(tcim, command)).parameters if name != "graph")


@pytest.mark.parametrize("hub, leaves", [
    ((0, "a"), [(0, 1), (1, 0)]), ("Zoë", ["007", "7.0"]), (-1, [-2, 2**70]), (frozenset([1]), [0.5, "x"])], ids=str)
def test_your_own_nodes_come_back(hub, leaves):
    graph = tcim.Graph.from_networkx(networkx.DiGraph([(hub, leaf) for leaf in leaves]))
    assert set(graph.nodes()) == {hub, *leaves}
    assert tcim.select(graph, 1, rival=leaves[:1]).seeds == [hub]
    adoption = tcim.evaluate(graph, [hub], rival=leaves[:1], runs=2, adoption=True).adoption
    assert adoption == {hub: (1, 0), leaves[0]: (0, 1), leaves[1]: (1, 0)}
