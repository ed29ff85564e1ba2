"""A table means the same as a file, a DataFrame and a graph's attributes; and an array means what NumPy says."""
import os
import random
import subprocess
import sys

import igraph
import networkx
import numpy
import pandas
import polars
import pyarrow
import pytest
import scipy.sparse
import tcim
from tcim import Graph, evaluate, select
from trials import trials

ENDS = ["source target", "src dst", "From To", "sender receiver", "followee follower", "retweeted retweeter", "u v",
        "cited citing", ":START_ID :END_ID", "node1 node2", "user_id friend_id"]
COLUMNS = {
    "p prob probability activation_prob weight w Strength score weight:float": lambda draw: draw.randint(1, 15) / 16,
    "count value calls Width Freq": lambda draw: draw.randint(0, 9),
    "tie linked mutual": lambda draw: draw.randint(0, 1),
    "verified knows": lambda draw: draw.random() < 0.8,
    "time ts sent": lambda draw: draw.randint(10**9, 2 * 10**9),
    "date friend_date": lambda draw: f"2020-01-{draw.randint(10, 28)}",
    "Type": lambda draw: draw.choice(["Directed", "Undirected"]),
    # In a file, a line that starts with # is a comment.
    "text": lambda draw: draw.choice(["from desk to phone", 'say "hi", twice', "a #tag"]),
    "id key": lambda draw: draw.randint(100, 999),
}


def outcome(make, *arguments, **keywords):
    try:
        return make(*arguments, **keywords).describe()["fingerprint"]
    except tcim.InputError:
        return "refused"


def test_random_tables_give_one_graph(tmp_path):
    refused = 0
    for trial in trials(400):
        draw = random.Random(trial)
        spell = draw.choice([int, "n{}".format])
        pairs = sorted({tuple(sorted(draw.sample(range(20), 2))) for _ in range(draw.randint(8, 40))})
        ends = draw.choice(ENDS).split()
        columns = dict(zip(ends, ([spell(node) for node in end] for end in zip(*pairs))))
        for names, cell in draw.sample(sorted(COLUMNS.items()), draw.randint(0, 4)):
            columns[draw.choice(names.split())] = [cell(draw) for _ in pairs]
        frame = pandas.DataFrame(columns)[draw.sample(sorted(columns), len(columns))]
        frame.to_csv(tmp_path / "table.csv", index=False)
        options = {"probability": draw.choice(["auto", "auto", "normalized", "weighted-cascade"]),
                   "reverse": draw.random() < 0.2}
        expected = outcome(Graph.read, tmp_path / "table.csv", header=True, **options)
        refused += expected == "refused"
        assert outcome(Graph.from_pandas, frame, **options) == expected, (trial, frame)
        assert outcome(Graph.from_pandas, pyarrow.table(frame), **options) == expected, trial
        if ends[0] in ("source", "src") and "Type" not in frame:
            graph = networkx.from_pandas_edgelist(frame, *ends, True if len(columns) > 2 else None, networkx.DiGraph)
            assert outcome(Graph.from_networkx, graph, **options) == expected, (trial, frame)
    assert refused < 40  # Fractions under an unknown name, and several columns that could be the weight.


def reach(graph, seeds, **options):
    return evaluate(graph, seeds, runs=1, **options).spread


@pytest.mark.parametrize("names", [["retweeter", "retweeted"], ["follower_id", "followee_id"]])
def test_a_relation_gives_the_direction(names):
    assert reach(Graph.from_pandas(pandas.DataFrame([[1, 2]], columns=names)), [2]) == 2


def test_only_a_name_or_the_caller_makes_fractions_probabilities():
    named, other = (networkx.DiGraph([(1, 2, {name: 0.25})]) for name in ("activation_prob", "similarity"))
    for graph in (Graph.from_networkx(named), Graph.from_networkx(other, probability="column")):
        assert graph.describe()["probability"]["max"] == 0.25
    with pytest.raises(tcim.InputError, match="'similarity' may or may not be probabilities.*probability='column'"):
        Graph.from_networkx(other)


def test_an_attribute_that_mixes_fractions_with_other_numbers_is_refused():
    with pytest.raises(tcim.InputError, match="pass probability='normalized' to use them"):
        Graph.from_networkx(networkx.DiGraph([(1, 2, {"km": 0.5}), (2, 3, {"km": 7})]))


def test_frames_of_any_kind():
    assert reach(Graph.from_pandas(pandas.DataFrame([[1, 2], [2, 3]]), source=0), [1]) == 3
    assert reach(Graph.from_pandas(pandas.DataFrame([[1, 2], [2, 3]]), target=0), [3]) == 3
    for nothing in (pandas.NA, None, numpy.nan):
        assert Graph.from_scipy(pandas.DataFrame([[0, 1], [nothing, 0]], dtype=object)).number_of_edges() == 1


RING = Graph.from_edges(numpy.arange(30), (numpy.arange(30) + 1) % 30)


def taken(graph, given, **options):
    return select(graph, 1, rival=given, samples=9, **options).to_dict()["parameters"]["rival"]


def test_masks_and_frames_of_nodes():
    frame = pandas.DataFrame({"id": [0, 5], "selected": [0, 1], "other": [7, 8]})
    for given in ({0: False, 5: True}, {0: numpy.False_, 5: numpy.True_}, frame, frame.set_index("id") == 1):
        assert taken(RING, given) == ["5"]
    assert taken(RING, frame, node_column="other") == ["7", "8"]
    assert reach(RING, [3], values=pandas.DataFrame({"value": [2, 4], "node": [3, 9]})) == pytest.approx(6)


@pytest.mark.parametrize("given, nodes, other", [
    ([0, 0, 1, 0], "0, 0, 1, 0", r"numpy.flatnonzero\(rival\)"),
    (pandas.Series([0, 0, 1, 0]), "0, 0, 1, 0", r"rival.astype\(bool\)"),
    (pandas.Series({2: 3, 0: 1}), "3, 1", "rival.index"),
    ({2: 0, 3: 0.5}, "2, 3", "if x"),
])
def test_numbers_that_may_be_scores(given, nodes, other):
    with pytest.raises(tcim.InputError, match=f"may mean the nodes {nodes}, or .*{other}"):
        taken(Graph.from_edges([0, 1, 2], [1, 2, 3]), given)


@pytest.mark.filterwarnings("error")
def test_plain_lists_get_no_warning():
    for given in ([0, 1], pandas.Series([4, 2]), pandas.Series({7: 4, 9: 2}, name="node")):
        assert len(taken(RING, given)) == 2


@pytest.mark.parametrize("ends", [numpy.array([2.0**53, 1]), [2.0**60, 1], numpy.array([2**24, 1], "float32")])
def test_floats_that_have_lost_digits(ends):
    with pytest.raises(tcim.InputError, match="lost digits"):
        Graph.from_edges(ends, [2, 3])


def test_masked_arrays():
    assert Graph.from_scipy(numpy.ma.array([[0, 1], [1, 0]], mask=[[0, 0], [1, 0]])).number_of_edges() == 1
    assert list(edges_of(Graph.from_edges(numpy.ma.array([1, 2], mask=[0, 1]), [2, 3]))) == [(1, 2)]
    with pytest.raises(tcim.InputError, match="2 -> 3 has no number"):
        Graph.from_edges([1, 2], [2, 3], numpy.ma.array([0.5, 0.5], mask=[0, 1]))


@pytest.mark.parametrize("kind", [numpy.float32, numpy.float16])
def test_short_floats_mean_their_decimals(kind):
    for lengths in (numpy.array([0.1, 0.2], kind), [kind(0.1), kind(0.2)]):
        graph = Graph.from_edges([1, 2], [2, 3], lengths=lengths)
        assert reach(graph, [1], deadline=0.3) == 3 and reach(graph, [1], deadline=kind(0.1)) == 2


@pytest.mark.parametrize("kind", [scipy.sparse.coo_array, scipy.sparse.coo_matrix])
def test_repeated_entries_may_be_chances_of_their_own(kind):
    matrix = kind(([0.5, 0.25, 0.5], ([0, 1, 0], [1, 0, 1])), shape=(2, 2))
    assert Graph.from_scipy(matrix, repeats="independent").describe()["probability"]["max"] == 0.75
    assert Graph.from_scipy(matrix).describe()["probability"]["max"] == 1


@pytest.mark.parametrize("large, small, count", [("D", "h", 24), ("m", "s", 60)])
def test_times_in_mixed_units(large, small, count):
    with pytest.warns(tcim.TcimWarning, match=f"in the unit '{small}'"):
        graph = Graph.from_edges([1, 1], [2, 3], lengths=[numpy.timedelta64(1, large), numpy.timedelta64(2, small)])
    assert [reach(graph, [1], deadline=time) for time in (1, 2, count - 1, count)] == [1, 2, 2, 3]


def test_a_set_is_the_same_node_in_every_process():
    code = """import tcim
nodes = [frozenset("abcdef"), (1, frozenset("ghijk"))]
print(tcim.Graph.from_edges(nodes, [1, 2]).describe()["fingerprint"])"""
    assert len({subprocess.run([sys.executable, "-c", code], env={**os.environ, "PYTHONHASHSEED": seed}, check=True,
                               capture_output=True, timeout=60).stdout for seed in "123"}) == 1


def edges_of(graph):
    return {(u, v): round(p, 3) for u, v, p in graph.to_pandas().itertuples(index=False)}


def test_a_null_is_a_missing_end_in_every_container():
    ends = {"source": ["ash", None, "oak"], "target": ["oak", "elm", None]}
    words = pyarrow.table({name: pyarrow.array(cells).dictionary_encode() for name, cells in ends.items()})
    for graph in (Graph.from_pandas(words), Graph.from_pandas(pandas.DataFrame(ends, dtype="category")),
                  Graph.from_pandas(polars.DataFrame(ends)), Graph.from_pandas(polars.LazyFrame(ends)),
                  Graph.from_edges(*ends.values()), Graph.from_edges(*words.columns)):
        assert edges_of(graph) == {("ash", "oak"): 1} and graph.nodes() == ["ash", "elm", "oak"]
    assert Graph.from_pandas(pandas.DataFrame({"from": ["NA", "1"], "to": ["4", "2"]})).nodes() == ["1", "2", "4"]


def test_weights_that_are_named_are_used():
    frame = pandas.DataFrame({"from": ["a", "b", "d"], "to": "c", "calls": [99, 1, 0]})
    expected = {("a", "c"): 0.99, ("b", "c"): 0.01, ("d", "c"): 0}
    network = networkx.from_pandas_edgelist(frame, "from", "to", "calls", networkx.DiGraph)
    assert edges_of(Graph.from_pandas(frame, weight="calls")) == expected
    assert edges_of(Graph.from_networkx(network, weight="calls")) == expected
    assert edges_of(Graph.from_pandas(frame.rename(columns={"calls": "weight"}))) == {("a", "c"): 0.5, ("b", "c"): 0.5}
    assert edges_of(Graph.from_pandas(frame.groupby(["from", "to"]).sum(), weight="calls")) == expected


def test_a_cell_that_lists_nodes_is_refused():
    frame = pandas.DataFrame({"from": ["ash", "birch"], "to": ["birch|cedar", "cedar"]})
    with pytest.raises(tcim.InputError, match="one label or a list"):
        Graph.from_pandas(frame)
    assert Graph.from_pandas(frame, "from", "to").number_of_nodes() == 4


def test_an_index_is_the_nodes_or_is_asked_about():
    graph = Graph.from_edges([0, 1], [1, 2], 1.0)
    frame = pandas.DataFrame({"value": [2, 1, 0], "age": [1, 2, 0]})
    assert evaluate(graph, [0], values=frame[["value"]], runs=9).spread == 3
    assert evaluate(graph, [1], values=frame[["value"]], runs=9).spread == 1
    for doubtful in (frame, frame[["age"]]):
        with pytest.raises(tcim.InputError, match="reset_index"):
            evaluate(graph, [0], values=doubtful)
    grid = Graph.from_networkx(networkx.grid_2d_graph(2, 1), probability=0)
    worth = pandas.DataFrame({"value": [5, 7]}, pandas.MultiIndex.from_tuples([(0, 0), (1, 0)]))
    assert evaluate(grid, [(1, 0)], values=worth, runs=9).spread == 7


@pytest.mark.parametrize("rival", [numpy.array([0, 0, 1, 0]), [0, 1, 1], {1: 0.1}, {1: 1, 2: 0}])
def test_numbers_that_may_be_a_mask_or_chances(rival):
    with pytest.raises(tcim.InputError, match="scores or a mask"):
        select(Graph.from_edges([0, 1, 2, 3], [1, 2, 3, 4]), 1, rival=rival)


def test_igraph_keeps_the_nodes_of_networkx():
    for network in (networkx.DiGraph([(5, 3), (3, 0)]), networkx.DiGraph([("ash", "oak")])):
        assert set(edges_of(Graph.from_igraph(igraph.Graph.from_networkx(network)))) == set(network.edges)


def test_small_types_mean_their_decimals_and_never_wrap():
    graph = Graph.from_edges([0, 2], [1, 3], 1.0)
    costs = pandas.Series([0.1, 0.2], [0, 2], numpy.float32)
    for given in (costs, costs.to_frame("cost"), dict(zip(costs.index, costs.to_numpy()))):
        assert sorted(select(graph, costs=given, budget=0.3, samples=500).seeds) == [0, 2]
    for kind in (numpy.uint8, numpy.int8):
        matrix = scipy.sparse.coo_matrix((numpy.ones(256, kind), ([0] * 256, [1] * 256)), shape=(2, 2))
        assert list(edges_of(Graph.from_scipy(matrix))) == [(0, 1)]


def test_a_frame_needs_no_temporary_folder(monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", "/nowhere")
    suspects = polars.LazyFrame({"node": [0], "chance": [0.25]})
    result = evaluate(Graph.from_edges([0], [1], 1.0), rival=suspects, objective="block", runs=4000)
    assert result.rival_spread == pytest.approx(0.5, abs=0.06)
