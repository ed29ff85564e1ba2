"""Each heuristic's ranking, against the plain definition, and its gains against the exact ones."""
import collections
import random

import numpy
import pytest
from exact import Question, random_question
from graphs import star, write_edges
from program import answer, refusal, report
from trials import trials

HEURISTICS = ["degree", "pagerank", "proximity", "random", "single-discount"]


def page_ranks(question):
    """Solves the linear system, where the program iterates."""
    size = len(question.nodes)
    weights = numpy.zeros((size, size))
    for source, target, probability, *_ in question.edges:
        weights[source, target] = probability
    weights[:, weights.sum(axis=0) == 0] = 1
    return numpy.linalg.solve(numpy.eye(size) - 0.85 * weights / weights.sum(axis=0), numpy.ones(size))


def expected_seeds(question, name):
    degrees, ranks, seeds = collections.Counter(edge[0] for edge in question.edges), page_ranks(question), []
    score = {
        "degree": lambda node: degrees[node],
        "pagerank": lambda node: round(ranks[node], 6),
        "proximity": lambda node: (round(sum(p for u, v, p, *_ in question.edges if v == node and u in question.rival),
                                         6), degrees[node]),
        "single-discount": lambda node: sum(u == node and v not in [*question.rival, *question.own, *seeds]
                                            for u, v, *_ in question.edges)}[name]
    left, costs = question.budget or question.k, question.costs or dict.fromkeys(question.nodes, 1)
    while fitting := [node for node in question.pickable() if node not in seeds and costs[node] <= left]:
        seeds.append(max(fitting, key=score))
        left -= costs[seeds[-1]]
    return seeds


@pytest.mark.parametrize("seed", trials(50))
def test_every_question(tmp_path, seed):
    question, name = random_question(seed), HEURISTICS[seed % 5]
    result = report(*question.arguments(tmp_path, "select"), "--algorithm", name, "--runs", 2000)
    seeds = list(map(int, result["seeds"]))
    if not seeds:
        assert question.optimum() == 0
        return
    assert tuple(sorted(seeds)) in question.allowed_sets()
    assert name == "random" or seeds == expected_seeds(question, name)
    close = {"abs": 2.5 * question.total_value() / result["samples"] ** 0.5}
    assert numpy.cumsum(result["gains"]) == pytest.approx(
        [question.gain(seeds[:k + 1]) for k in range(len(seeds))], **close)
    side = question.objective == "block"
    assert result["rival_spread" if side else "spread"] == pytest.approx(question.spreads(seeds)[side], **close)
    assert result.get("costs") == (question.costs and [question.costs[seed] for seed in seeds])


@pytest.mark.parametrize("name", sorted({*HEURISTICS} - {"random"}))
def test_a_whole_ranking(tmp_path, name):
    draw = random.Random(2)
    pairs = {*star(0, 60), *(tuple(draw.sample(range(60), 2)) for _ in range(150))}
    question = Question([(*pair, draw.choice([0, 0.1, 0.2, 0.3])) for pair in sorted(pairs)], [1, 2, 3], k=56, own=[4])
    job = [*question.arguments(tmp_path, "select"), "--algorithm", name, "--runs", 1]
    result = answer(*job)
    assert list(map(int, result["seeds"])) == expected_seeds(question, name)
    assert answer(*job, "--placement", "partitioned", ranks=3) == result


def test_random_follows_the_label_and_the_seed(tmp_path):
    def order(leaves, seed):
        graph = write_edges(tmp_path / "graph", [("hub", f"n{leaf}") for leaf in leaves])
        return report("select", graph, "--header", "no", "--algorithm", "random", "-k", 99, "--runs", 1,
                      "--seed", seed)["seeds"]
    few = order(range(10, 30), 1)
    assert few == [node for node in order(range(50), 1) if node in few]
    assert sorted(few) != few != order(range(10, 30), 2)


def test_proximity_needs_a_rival(tmp_path):
    assert "--rival" in refusal("select", write_edges(tmp_path / "graph", [(0, 1)]), "--algorithm", "proximity")
