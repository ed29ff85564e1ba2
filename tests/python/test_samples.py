"""tcim.sample and Graph.to_pandas."""
import json
import subprocess
import sys

import numpy
import pandas
import pytest
import tcim
from exact import random_question, uncertain_question
from trials import trials


def graph_and_keywords(question):
    sources, targets, probabilities, *lengths = zip(*question.edges)
    keywords = {name: getattr(question, name) for name in (
        "model", "objective", "own", "values", "deadline", "head_start", "diffusion", "candidates", "exclude", "costs",
        "budget")}
    return (tcim.Graph.from_edges(sources, targets, probabilities, lengths=lengths[0] if lengths else None),
            keywords | {"rival_chances": question.chances or dict.fromkeys(question.rival, 1)})


@pytest.mark.filterwarnings("ignore::tcim.TcimWarning")
@pytest.mark.parametrize("seed", trials(60))
def test_each_column_gives_that_nodes_exact_gain(seed):
    question = (random_question if seed % 3 else uncertain_question)(seed)
    graph, keywords = graph_and_keywords(question)
    samples = tcim.sample(graph, 100_000, **keywords)
    samples.matrix.check_format()
    assert samples.nodes == question.nodes and samples.matrix.shape == (100_000, 8) and (samples.matrix.data > 0).all()
    exact = [question.gain([node]) if node in question.pickable() else 0 for node in question.nodes]
    assert samples.scale * samples.matrix.mean(axis=0) == pytest.approx(exact, abs=0.008 * question.total_value())
    shares = numpy.bincount(samples.roots, minlength=8) / 100_000
    assert shares * question.total_value() == pytest.approx(list(map(question.value_of, question.nodes)),
                                                            abs=0.008 * question.total_value())


def test_a_row_is_the_whole_set_that_reaches_its_root():
    graph = tcim.Graph.from_edges([("a", 1), "b", "c", "rumour"], ["b", "c", "d", "c"], 1)
    for keywords, rows in [({}, {"d": {("a", 1), "b", "c", "d", "rumour"}, "b": {("a", 1), "b"}}),
                           ({"rival": ["rumour"], "objective": "block"},
                            {"d": {"b", "c", "d"}, "b": set(), "rumour": set()})]:
        samples = tcim.sample(graph, 500, **keywords)
        found = {(root, frozenset(samples.nodes[i] for i in numpy.flatnonzero(row)))
                 for root, row in zip(samples.roots, samples.matrix.toarray())}
        assert len(found) == 5 and {(root, frozenset(row)) for root, row in rows.items()} < found


def test_the_same_on_any_threads_and_for_any_count():
    graph = tcim.Graph.generate(3000, 20000)
    many, few = (tcim.sample(graph, n, rival=range(30), model="wave", threads=threads)
                 for n, threads in ((300_000, 5), (70_000, 1)))
    assert (many.matrix[:70_000] != few.matrix).nnz == 0 and (many.roots[:70_000] == few.roots).all()
    assert (tcim.sample(graph, 99, seed=2).roots != tcim.sample(graph, 99).roots).any()


def test_a_plain_greedy_reaches_the_reference(shared):
    graph, rival = tcim.Graph.read(shared / "data" / "epinions.txt.gz"), shared / "reference" / "epinions.rival.txt"
    samples = tcim.sample(graph, 4_000_000, rival=rival)
    columns, unwon, seeds = samples.matrix.tocsc(), numpy.ones(len(samples), bool), []
    gains = columns.sum(axis=0)
    for _ in range(50):
        best = gains.argmax()
        won = columns[:, [best]].indices
        gains -= samples.matrix[won[unwon[won]]].sum(axis=0)
        unwon[won] = False
        seeds.append(samples.nodes[best])
    assert tcim.evaluate(graph, seeds, rival=rival, runs=3000).gain >= 0.99 * 4435.0


def test_giant_samples_are_whole(shared):
    graph = tcim.Graph.read(shared / "data" / "epinions.txt.gz", probability=0.1)
    samples = tcim.sample(graph, 10_000)
    sums = samples.matrix.sum(axis=0)
    for column in numpy.argsort(-sums)[[0, 300, 3000, 8000]]:
        simulated = tcim.evaluate(graph, [samples.nodes[column]], runs=600)
        error = numpy.hypot(samples.scale * sums[column] ** 0.5 / 10_000, simulated.standard_error)
        assert samples.scale * sums[column] / 10_000 == pytest.approx(simulated.gain, abs=4 * error)


@pytest.mark.parametrize("request_", ["10**11", "10**7", "10**5, memory='1G'"])
def test_too_many_are_refused_before_they_fill_the_memory(request_):
    code = f"""import json, tcim
ring = tcim.Graph.from_edges(range(20000), [*range(1, 20000), 0], 1)
try:
    tcim.sample(ring, {request_})
except tcim.RunError as error:
    print(json.dumps([str(error), open("/proc/self/status").read().split("VmHWM:")[1].split()[0]]))"""
    message, peak = json.loads(subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=120).stdout)
    assert "not enough memory" in message and "ask for at most about n=" in message and int(peak) < 400_000


@pytest.mark.parametrize("probability, n", [("auto", 10**7), ("auto", 10**11), (0.3, 10**9)])
def test_the_number_that_a_refusal_advises_fits(probability, n, tmp_path):
    tcim.Graph.generate(20000, 100000).save(tmp_path / "graph.h5")
    subprocess.run([sys.executable, "-c", f"""import re, tcim
graph = tcim.Graph.read("graph.h5", probability={probability!r})
try:
    tcim.sample(graph, {n}, memory="300M")
except tcim.RunError as error:
    advised = int(re.search("about n=([0-9]+)", str(error))[1])
tcim.sample(graph, advised, memory="300M")"""], cwd=tmp_path, timeout=120, check=True)


def test_a_node_over_the_budget_has_no_entries():
    samples = tcim.sample(tcim.Graph.from_edges([0, 1], [1, 0]), 9, costs={0: 1, 1: 100}, budget=5)
    assert samples.matrix.sum(axis=0).tolist() == [9, 0]


def test_no_samples():
    with pytest.raises(tcim.InputError, match="n=0 is out of range"):
        tcim.sample(tcim.Graph.generate(9, 9), 0)


def test_the_edges_in_use():
    frame = pandas.DataFrame({"source": ["a", "b", "a"], "target": ["b", "c", "c"], "probability": [0.1, 0.7, 0.3],
                              "length": [0.1, 0.3, 2.0]})
    edges = tcim.Graph.from_pandas(frame, lengths="length").to_pandas()
    pandas.testing.assert_frame_equal(edges, frame, check_dtype=False)
    both_ways = tcim.Graph.from_edges([7, 8, 9], [8, 9, 9], directed=False).to_pandas()
    assert both_ways.values.tolist() == [[8, 7, 1], [7, 8, 0.5], [9, 8, 0.5], [8, 9, 1]]
