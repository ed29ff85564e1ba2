"""Lengths, deadlines, a head start and linear threshold, where exact answers alone do not show what could go wrong."""
import csv
import dataclasses
import json
import random

import pytest
from exact import Question
from graphs import generated, rival_for, star, write_edges
from program import MODELS, answer, refusal, report, run


@pytest.fixture(scope="module")
def edges(tmp_path_factory):
    text = generated(tmp_path_factory.mktemp("time") / "graph.txt", 1500, 9000).read_text()
    return [tuple(map(int, line.split())) for line in text.splitlines()[1:]]


def amounts(result):
    return {key: value for key, value in result.items() if key != "parameters"}


@pytest.mark.parametrize("length", [1, 2.5])
@pytest.mark.parametrize("times", [{}, {"--deadline": 3, "--head-start": 1}], ids=str)
def test_equal_lengths_are_plain_steps(edges, tmp_path, length, times):
    plain = write_edges(tmp_path / "plain.txt", edges)
    long = write_edges(tmp_path / "long.txt", [(*edge, length) for edge in edges])
    common, picked = ["--rival", rival_for(plain), "--model", "distance"], tmp_path / "picked.json"
    jobs = [[*graph, *common, *(word for name, time in times.items() for word in (name, time * scale))]
            for graph, scale in (([plain], 1), ([long, "--lengths", 3], length))]
    for command, more in (("select", ["-k", 5, "-o", picked]), ("evaluate", ["--seeds", picked, "--runs", 500])):
        assert amounts(answer(command, *jobs[0], *more)) == amounts(answer(command, *jobs[1], *more))


def grid(side):
    cells = [(x, y) for x in range(side) for y in range(side)]
    return [(x * side + y, a * side + b) for x, y in cells for a, b in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1))
            if 0 <= a < side and 0 <= b < side]


# The two share no code. On the grid, searches are deep enough to put visits off.
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("shape, options", [
    ("web", "--probability 0.3"), ("web", "--deadline 7 --objective block"), ("grid", "--probability 0.9"),
    ("web", "--diffusion threshold --probability normalized --deadline 9"),
    ("grid", "--diffusion threshold --probability 0.24")])
def test_sampling_agrees_with_simulation(edges, tmp_path, model, shape, options):
    draw, pairs = random.Random(1), grid(36) if shape == "grid" else edges
    graph = write_edges(tmp_path / "graph.txt", [(*pair, draw.randint(1, 9), draw.randint(1, 3)) for pair in pairs])
    rival = write_edges(tmp_path / "rival", [[node] for node in sorted({pair[0] for pair in pairs[:40]})[:5]])
    job = [graph, "--lengths", 4, "--rival", rival, "--model", model, *options.split()]
    samples = 10_000 if "0.9" in options else 100_000
    nodes = report("select", *job, "-k", 3, "--samples", samples, "--seeds-out", tmp_path / "seeds")["graph"]["nodes"]
    # With no other candidates, a second draw is not flattered by the choice.
    sampled = report("select", *job, "--candidates", tmp_path / "seeds", "--samples", samples, "--seed", 2)["gain"]
    simulated = report("evaluate", *job, "--seeds", tmp_path / "seeds", "--runs", 1500)
    variance = simulated["gain_standard_error"] ** 2 + sampled * (nodes - sampled) / samples
    assert sampled == pytest.approx(simulated["gain"], abs=4 * variance ** 0.5)


@pytest.mark.measures_memory
def test_the_size_of_lengths_costs_nothing(edges, tmp_path):
    draw = random.Random(2)
    graph = write_edges(tmp_path / "g.txt", [(*edge, draw.choice([0.001, 0.7, 33.333, 10**6])) for edge in edges])
    job = [graph, "--lengths", 3, "--deadline", 2_500_000, "--head-start", 0.001, "--memory", "64M"]
    assert answer("info", *job[:3])["length"] == {"min": 0.001, "max": 10**6, "unit": 0.001}
    report("select", *job, "--rival", write_edges(tmp_path / "r", [edges[0][:1]]), "--seeds-out", tmp_path / "s")
    result = report("evaluate", *job, "--seeds", tmp_path / "s", "--runs", 200, "--timeline-out", tmp_path / "t.csv")
    rows = timeline(tmp_path / "t.csv")
    assert rows[-1][0] <= 2_500_000 and rows[-1][1] == pytest.approx(result["spread"])


def timeline(file):
    with open(file, newline="") as lines:
        return [tuple(float(row[name]) for name in ("time", "ours", "rival")) for row in csv.DictReader(lines)]


@pytest.mark.parametrize("lengths, options, times", [
    ([], {}, [0, 1, 2]), ([], {"head_start": 0.5}, [0, 0.5, 1, 1.5, 2, 2.5]),
    ([0.1, 0.2, 0.3, 0.1, 0.1], {"values": {2: 5, 4: 1}, "diffusion": "threshold"}, [0, 0.2, 0.3, 0.4]),
    ([1000, 2000, 3000, 1000, 1010], {}, [0, 1000, 2010, 3000, 4000])])
def test_a_timeline_has_the_spreads_at_each_deadline(tmp_path, lengths, options, times):
    edges = [(0, 1, 0.5), (1, 2, 0.5), (3, 2, 0.5), (2, 4, 1), (1, 5, 1)]
    question = Question([(*edge, *lengths[i:i + 1]) for i, edge in enumerate(edges)], [0], "distance", **options)
    report(*question.arguments(tmp_path, "evaluate", [3]), "--timeline-out", tmp_path / "t.csv")
    rows = timeline(tmp_path / "t.csv")
    exact = {time: dataclasses.replace(question, deadline=time).spreads([3]) for time in times}
    for time, spreads in exact.items():
        assert [row for row in rows if row[0] <= time][-1][1:] == pytest.approx(spreads, abs=0.04)
    assert rows[0][0] == 0 and rows[-1][1:] == pytest.approx(question.spreads([3]), abs=0.04)
    assert {row[0] for row in rows} <= {*times, 3}


def test_a_start_after_the_deadline_wins_nothing(tmp_path):
    question = Question([(0, 1, 0.5), (1, 2, 1), (3, 2, 1)], [0], deadline=1, head_start=1.5, k=1, own=[3])
    result = report(*question.arguments(tmp_path, "select"))
    assert (result["gain"], result["spread"], result["samples"]) == (0, 0, 0)
    question.objective = "block"
    result = report(*question.arguments(tmp_path, "select"), "--samples", 100_000)
    assert result["gain"] == 0 and result["rival_spread"] == pytest.approx(1.5, abs=0.03)


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("command", ["select", "evaluate"])
def test_weights_above_1_are_refused(tmp_path, command, ranks):
    graph = write_edges(tmp_path / "g.txt", [(u, "hub", 0.4) for u in "abc"] + [(u, "zoo", 0.7) for u in "ab"])
    job = [command, graph, "--header", "no", "--diffusion", "threshold"]
    job += ["--seeds", write_edges(tmp_path / "s", ["a"])] if command == "evaluate" else ["-k", 1]
    cause = refusal(*job, ranks=ranks)
    assert "the weights into 'hub' sum to 1.2" in cause and "--probability normalized" in cause
    assert report(*job, "--probability", "normalized", ranks=ranks)["gain"] == pytest.approx(11 / 6, abs=0.1)


def test_weights_may_be_rounded_up(tmp_path):
    graph = write_edges(tmp_path / "g.txt", [(leaf, hub, "0.166667") for hub, leaf in star(0, 7)])
    assert report("select", graph, "--diffusion", "threshold", "-k", 6)["spread"] == 7


def test_evaluate_says_what_the_seeds_were_picked_for(tmp_path):
    question = Question([(0, 1, 0.5, 1), (1, 2, 1, 2)], [], deadline=2, head_start=1, diffusion="threshold", k=1)
    done = run(*question.arguments(tmp_path, "select"), "-o", tmp_path / "picked.json")
    assert "linear threshold, starting at time 1, by time 2)" in done.stdout
    parameters = json.loads((tmp_path / "picked.json").read_text())["parameters"]
    assert [parameters[name] for name in ("deadline", "head_start", "diffusion")] == [2, 1, "threshold"]
    notes = run("evaluate", tmp_path / "graph.txt", "--seeds", tmp_path / "picked.json").stderr
    for remedy in ("--lengths", "--deadline 2", "--head-start 1", "--diffusion threshold"):
        assert remedy in notes.splitlines()[0]


def test_the_baselines_refuse_lengths(tmp_path):
    job = Question([(0, 1, 0.5, 1), (1, 2, 1, 2)], [], k=1).arguments(tmp_path, "select")
    assert "pass --lengths none" in refusal(*job, "--algorithm", "celf")
