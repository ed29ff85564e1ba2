"""The first promise, for `import tcim`: a script written against the release at commit 60aa48c keeps working.

FROZEN: if a test here fails, mend the package. A later release may add names, attributes and optional arguments.
"""
import dataclasses
import inspect
import pickle

import igraph
import networkx
import numpy
import pandas
import pytest
import tcim
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from tcim import Graph

NAMES = "Bounds Cancelled Certificate Error Evaluation Graph InputError RunError Selection Stopped TcimWarning " \
        "evaluate select"
BUILDING = "directed=None, reverse=False, repeats=None, memory=None, placement='auto', comm=None"
QUESTION = "rival=(), model='coicm', objective='spread', own=(), values=None, value_column=None, deadline=None, " \
           "head_start=0, diffusion='cascade', seed=1, memory=None, output=None, progress=None, comm=None"
SIGNATURES = {
    "select": f"graph, k=None, *, {QUESTION}, candidates=None, exclude=(), costs=None, cost_column=None, budget=None, "
              "algorithm=None, epsilon=0.1, ell=1, certify=None, max_samples=None, samples=None, runs=10000, "
              "checkpoint=None, checkpoint_every=None, time_limit=None, seeds_out=None, gains_out=None",
    "evaluate": f"graph, seeds, *, {QUESTION}, runs=50000, adoption=False, timeline=False, adoption_out=None, "
                "timeline_out=None",
    "Graph.read": f"file, *, probability='auto', lengths=None, format='auto', header=None, columns=None, {BUILDING}",
    "Graph.from_networkx": f"graph, *, probability='auto', weight=None, lengths=None, {BUILDING}",
    "Graph.from_igraph": f"graph, *, probability='auto', weight=None, lengths=None, {BUILDING}",
    "Graph.from_pandas": "frame, source=None, target=None, *, nodes=None, probability='auto', weight=None, "
                         f"lengths=None, {BUILDING}",
    "Graph.from_scipy": f"matrix, *, nodes=None, probability='auto', lengths=None, {BUILDING}",
    "Graph.from_edges": f"sources, targets, probability='auto', *, nodes=None, weight=None, lengths=None, {BUILDING}",
    "Graph.generate": "nodes, edges, *, exponent=2.3, seed=1, comm=None",
    "Graph.save": "self, file, *, partitions=None",
    **{f"Graph.{name}": "self" for name in ("number_of_nodes", "number_of_edges", "nodes", "describe")},
    **{f"{result}.{name}": arguments for result in ("Selection", "Evaluation")
       for name, arguments in (("to_dict", "self"), ("to_pandas", "self"), ("plot", "self, ax=None"))},
    "Bounds": "estimated, refined",
    "Certificate": "lower, upper, ratio, reached",
}

# Every edge is live: a wins b and c, e wins f, and the rival's r reaches x, and through it y.
SOURCES, TARGETS = list("aaerx"), list("bcfxy")
GRAPH = Graph.from_edges(SOURCES, TARGETS, 1)


def released_parameters(name):
    return inspect.signature(eval(f"lambda {SIGNATURES[name]}: None")).parameters


def test_names():
    assert set(NAMES.split()) <= set(tcim.__all__) <= set(dir(tcim))
    assert tcim.__version__.count(".") == 2


@pytest.mark.parametrize("name", SIGNATURES)
def test_arguments_keep_their_position_keyword_and_kind(name):
    released, today = released_parameters(name), inspect.signature(eval(f"tcim.{name}")).parameters
    for place, old in enumerate(released.values()):
        new = today[old.name]
        if old.kind == old.POSITIONAL_OR_KEYWORD:
            assert (new.kind, list(today).index(old.name)) == (old.kind, place), old
        assert new.kind in (old.kind, new.POSITIONAL_OR_KEYWORD), old
        # None may stand for the old default, which test_defaults checks by its effect.
        assert old.default is old.empty or new.default in (old.default, None), old
    assert [new for new in today.values() if new.name not in released and new.default is new.empty] == []


def defaults_of(name):
    return {key: old.default for key, old in released_parameters(name).items() if old.default is not old.empty}


def answer_of(result):
    document = result if isinstance(result, dict) else result.to_dict()
    return {key: value for key, value in document.items() if key != "run"}


def test_defaults():
    """A script may also write a default out, as a wrapper does."""
    graph = Graph.generate(80, 200)
    assert answer_of(graph.describe()) == answer_of(Graph.generate(80, 200, **defaults_of("Graph.generate")).describe())
    picked = tcim.select(graph)
    assert len(picked.seeds) == 50 and answer_of(picked) == answer_of(tcim.select(graph, **defaults_of("select")))
    assert answer_of(tcim.evaluate(graph, [1])) == answer_of(tcim.evaluate(graph, [1], **defaults_of("evaluate")))
    assert tcim.select(GRAPH, 1, algorithm="celf").to_dict()["parameters"]["runs"] == 10000


@pytest.mark.parametrize("way, inputs", [
    ("read", None), ("from_edges", [SOURCES, TARGETS]), ("from_scipy", [numpy.eye(6, k=1)]),
    ("from_networkx", [networkx.DiGraph(list(zip(SOURCES, TARGETS)))]),
    ("from_igraph", [igraph.Graph.TupleList(zip(SOURCES, TARGETS), directed=True)]),
    ("from_pandas", [pandas.DataFrame({"source": SOURCES, "target": TARGETS})])])
def test_graphs(tmp_path, way, inputs):
    assert GRAPH.save(tmp_path / "graph.h5", partitions=2) is None
    make, inputs = getattr(Graph, way), inputs or [tmp_path / "graph.h5"]
    graph = make(*inputs)
    assert type(graph) is Graph and graph.number_of_edges() == 5 and type(graph.nodes()) is list
    assert graph.number_of_nodes() == len(graph.nodes()) == graph.describe()["graph"]["nodes"]
    assert answer_of(graph.describe()) == answer_of(make(*inputs, **defaults_of(f"Graph.{way}")).describe())


def test_errors():
    for name, base in {"InputError": ValueError, "RunError": RuntimeError, "Stopped": Exception,
                       "Cancelled": Exception}.items():
        error = getattr(tcim, name)
        assert issubclass(error, tcim.Error) and issubclass(error, base) and str(error("why")) == "why"
        # A handler for one kind must not start to catch another.
        assert [other for other in NAMES.split() if getattr(tcim, other) in error.__mro__[1:]] == ["Error"]
    assert issubclass(tcim.Error, Exception) and issubclass(tcim.TcimWarning, UserWarning)


def shape_of(value):
    """The type, with those of the contents."""
    if isinstance(value, (list, dict)):
        first = next(iter(value.items() if isinstance(value, dict) else value))
        return type(value), shape_of(first)
    return tuple(map(shape_of, value)) if isinstance(value, tuple) else type(value)


def check_attributes(result, **shapes):
    assert {name: shape_of(getattr(result, name)) for name in shapes} == shapes


NONE, LABELS, FLOATS = type(None), (list, str), (list, float)


def test_selections():
    picked = tcim.select(GRAPH, 2, rival=["r"])
    assert type(picked) is tcim.Selection and picked.seeds[0] == "a" and type(picked.to_dict()) is dict
    check_attributes(picked, seeds=LABELS, gains=FLOATS, gain=float, samples=int, spread=float, bounds=tcim.Bounds,
                     rival_spread_before=NONE, rival_spread=NONE, costs=NONE, cost=NONE, certificate=NONE)
    check_attributes(picked.bounds, estimated=float, refined=float)
    assert list(picked.to_pandas().columns) == ["seed", "gain", "spread"]

    blockers = tcim.select(GRAPH, rival=["r"], objective="block", costs={"x": 1.5, "y": 1}, budget=2)
    check_attributes(blockers, spread=NONE, rival_spread_before=float, rival_spread=float, costs=FLOATS, cost=float,
                     bounds=NONE, certificate=tcim.Certificate)
    check_attributes(blockers.certificate, lower=float, upper=float, ratio=float, reached=bool)
    assert list(blockers.to_pandas().columns) == ["seed", "gain", "saved", "cost"]


def test_evaluations():
    scored = tcim.evaluate(GRAPH, ["a"], rival=["r"], runs=10)
    assert type(scored) is tcim.Evaluation and (scored.spread, scored.rival_spread) == (3, 3)
    check_attributes(scored, gain=float, gain_standard_error=float, spread=float, standard_error=float,
                     rival_spread=float, rival_standard_error=float, rival_spread_before=NONE, runs=int, adoption=NONE,
                     timeline=NONE)
    frame = scored.to_pandas()
    assert (list(frame.columns), list(frame.index)) == (["mean", "standard_error"], ["gain", "spread", "rival_spread"])

    once = tcim.evaluate(GRAPH, ["x"], rival=["r"], objective="block", runs=1, adoption=True)
    check_attributes(once, gain_standard_error=NONE, standard_error=NONE, rival_standard_error=NONE,
                     rival_spread_before=float, adoption=(dict, (str, (float, float))))
    assert (once.adoption["y"], once.adoption["r"]) == ((1, 0), (0, 1))
    assert list(once.to_pandas().columns) == ["node", "ours", "rival", "gain"]

    timed = tcim.evaluate(GRAPH, ["a"], rival=["r"], runs=10, timeline=True)
    check_attributes(timed, timeline=(list, (float, float, float)))
    assert timed.timeline == [(0, 1, 1), (1, 3, 2), (2, 3, 3)]
    assert list(timed.to_pandas().columns) == ["time", "ours", "rival", "rival_before"]


def test_results_are_values():
    for call in (lambda: tcim.select(GRAPH, 1), lambda: tcim.evaluate(GRAPH, ["a"], runs=10)):
        result = call()
        assert result == call() == pickle.loads(pickle.dumps(result))
        assert dataclasses.asdict(result)["gain"] == result.gain and "<pre>" in result._repr_html_()
    assert dataclasses.astuple(tcim.Bounds(1, 2))[:2] == (1, 2)
    assert dataclasses.astuple(tcim.Certificate(1, 2, 3, True))[:4] == (1, 2, 3, True)


def test_plots_return_their_axes():
    picked, timed = tcim.select(GRAPH, 2), tcim.evaluate(GRAPH, ["a"], runs=10, timeline=True)
    spread, gains = picked.plot()
    assert all(isinstance(axes, Axes) for axes in (spread, gains, timed.plot()))
    one, pair = Figure().subplots(), Figure().subplots(1, 2)
    assert picked.plot(one) is one and picked.plot(ax=pair) is pair and timed.plot(one) is one
