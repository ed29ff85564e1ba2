"""`tcim compare`, against exact gains and forward simulation."""
import csv
import dataclasses
import json
import math
import random

import pytest
from exact import Question, random_question, uncertain_question
from graphs import generated, rival_for, star, write_edges
from program import answer, on_hosts, refusal, report, run, without_run
from trials import trials

ALGORITHMS = "tcim,degree,pagerank,random,proximity,single-discount"


def seed_file(path, seeds):
    path.parent.mkdir(exist_ok=True)
    return ["--seeds", write_edges(path, [[seed] for seed in seeds])]


@pytest.mark.parametrize("seed", trials(60))
def test_every_point_of_every_curve_is_the_exact_gain(tmp_path, seed):
    question, samples = (random_question if seed < 36 else uncertain_question)(seed), 200_000
    question = question if question.budget else dataclasses.replace(question, k=4)
    free = [node for node in question.nodes if node not in question.rival]
    lists = [random.Random(seed + size).sample(free, size) for size in (1, 3, 6)]
    files = [word for i, seeds in enumerate(lists) for word in seed_file(tmp_path / f"list{i}.txt", seeds)]
    result = report(*question.arguments(tmp_path, "compare"), *files, "--algorithms", ALGORITHMS, "--precision", 1e-4,
                    "--max-samples", samples)
    contenders = result["contenders"]
    assert [one["name"] for one in contenders] == ["list0", "list1", "list2", *ALGORITHMS.split(",")]
    assert [list(map(int, one["seeds"])) for one in contenders[:3]] == [seeds[:question.k] for seeds in lists]
    leader = max(contenders, key=lambda one: one["gain"])
    assert result["leader"] == leader["name"] and result["best_possible"] >= question.optimum() - 1e-9
    unseen = 15 * question.total_value() / max(result["samples"], 1)  # A gain this small may show in no sample.
    for one in contenders:
        seeds = list(map(int, one["seeds"]))
        exact = [question.gain([seed for seed in seeds[:k] if seed not in question.own]) for k in range(len(seeds) + 1)]
        assert len(one["curve"]) == len(seeds) and [0, *one["curve"]][-1] == one["gain"]
        for point, error, gain in zip(one["curve"], one["curve_standard_error"], exact[1:]):
            assert point == pytest.approx(gain, abs=5 * error + unseen * (result["samples"] > 0) + 1e-9)
            assert error <= question.total_value() / 2 / math.sqrt(max(result["samples"] - 1, 1))
        assert one["behind"] == pytest.approx(leader["gain"] - one["gain"])
        is_allowed = set(seeds) <= set(question.pickable()) and (
            not question.budget or sum(question.costs[seed] for seed in seeds) <= question.budget)
        assert one["allowed"] == is_allowed and (is_allowed or one["name"].startswith("list"))


@pytest.mark.parametrize("model", ["coicm", "wave"])
def test_the_error_of_a_difference_is_honest(tmp_path, model):
    edges = [(0, 2, 0.5), (1, 2, 0.75), (2, 3, 0.75), (3, 4, 1), (3, 5, 0.5), (6, 2, 0.5), (7, 3, 0.25), (0, 8, 0.25)]
    question = Question(edges, [6], model)
    job = [*question.arguments(tmp_path, "compare"), *seed_file(tmp_path / "a", [1, 7]),
           *seed_file(tmp_path / "b", [0, 7]), "--precision", 0.01]
    truth, covered = question.gain([1, 7]) - question.gain([0, 7]), 0
    for seed in (seeds := trials(400)):
        a, b = report(*job, "--seed", seed)["contenders"]
        error = a["behind_standard_error"] + b["behind_standard_error"]
        covered += abs(b["behind"] - a["behind"] - truth) <= 2 * error
        assert error < math.hypot(a["standard_error"], b["standard_error"])
    assert abs(covered / len(seeds) - 0.95) <= 0.6 / len(seeds) ** 0.5


def test_epinions(shared, tmp_path):
    graph = tmp_path / "graph.h5"
    report("convert", shared / "data" / "epinions.txt.gz", graph)
    problem = [graph, "--rival", shared / "reference" / "epinions.rival.txt"]
    result, proved = report("compare", *problem), report("select", *problem, "--gap", 0.02)
    assert [one["name"] for one in result["contenders"]] == ["tcim", "degree", "pagerank", "random", "proximity"]
    leader = result["contenders"][0]
    assert (leader["seeds"], result["best_possible"]) == (proved["seeds"], proved["certificate"]["upper"])
    assert result["leader"] == "tcim" and leader["standard_error"] < 0.005 * leader["gain"]
    for one in result["contenders"]:
        simulated = report("evaluate", *problem, *seed_file(tmp_path / "seeds", one["seeds"]), "--runs", 1500)
        error = math.hypot(one["standard_error"], simulated["gain_standard_error"])
        assert len(one["seeds"]) == 50 and one["gain"] == pytest.approx(simulated["gain"], abs=4 * error)


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    graph = generated(tmp_path_factory.mktemp("compare") / "graph.txt", 8000, 36000)
    return ["compare", graph, "--rival", rival_for(graph), "--model", "wave", "--probability", "trivalency",
            "--algorithms", ALGORITHMS, "-k", 8, "--precision", 0.03]


def test_the_same_on_any_ranks_threads_and_placement(job):
    expected = answer(*job, "--threads", 1)
    assert answer(*job, "--threads", 5) == answer(*job, "--threads", 2, ranks=3) == expected
    assert answer(*job, "--placement", "partitioned", ranks=2) == expected
    assert without_run(json.loads(on_hosts("2,1", *job, "--placement", "partitioned", "--json").stdout)) == expected


@pytest.mark.measures_memory
def test_no_sample_is_kept(job, tmp_path):
    scoring = [*job[:2], "--probability", 0.5, *seed_file(tmp_path / "seeds", [1]), "--max-samples", 20000,
               "--precision", 1e-4]
    assert report(*scoring, "--memory", "60M")["run"]["peak_bytes"] < 60 << 20


@pytest.fixture
def stars(tmp_path):
    """Stars of 8, 4 and 2 nodes, whose hubs are 0, 8 and 12."""
    write_edges(tmp_path / "graph", [(*edge, 1) for edge in star(0, 8) + star(8, 4) + star(12, 2)])
    write_edges(tmp_path / "costs", [(0, 5), (8, 2), (12, 1), (1, 1)])
    for name, seeds in {"a/seeds.txt": [8, 12], "b/seeds.txt": [0, 8], "degree.txt": [9], "=x.txt": [8, 12, 8],
                        "rival": [12], "unknown": [0, 99]}.items():
        seed_file(tmp_path / name, seeds)
    return lambda words, call=run: call("compare", "graph", *words.split(), cwd=tmp_path)


@pytest.mark.parametrize("words, cause", [
    ("--seeds unknown", "unknown, line 2: '99' is not a node"),
    ("--seeds a/seeds.txt --rival rival -k 1", "node '12' is in both the seeds of 'seeds' and --rival"),
    ("--algorithms tcim,closeness", "'closeness', in --algorithms, is not an algorithm"),
    ("--algorithms degree,Degree", "two contenders are named 'degree'"),
    ("--algorithms proximity", "proximity ranks nodes by their edges from a rival"),
    ("--algorithms celf --deadline 2", "answer only the paper's question"),
    ("--seeds absent", "cannot read absent"),
    ("--precision 5", "5% is 0.05"),
    ("--seeds rival --curves-out rival", "would be overwritten"),
])
def test_bad_input(stars, words, cause):
    assert cause in stars(words, refusal)


def test_what_is_not_allowed_is_scored_and_marked(stars):
    words = "--seeds a/seeds.txt --seeds b/seeds.txt --seeds degree.txt --algorithms degree --costs costs --budget 4"
    result = stars(words, report)
    assert [(one["name"], one["allowed"], one["costs"], round(one["gain"])) for one in result["contenders"]] == [
        ("a/seeds.txt", True, [2, 1], 6), ("b/seeds.txt", False, [5, 2], 12), ("degree.txt", False, [None], 1),
        ("degree", True, [2, 1, 1], 7)]
    text = stars(words).stdout
    assert "* b/seeds.txt is not allowed: it is over the budget." in text
    assert "* degree.txt is not allowed: it has a node that may not be picked." in text


def test_the_text_and_the_curves(stars, tmp_path):
    words = "--seeds a/seeds.txt --seeds =x.txt --seeds degree.txt --curves-out curves.csv"
    result, text = stars(words, report), stars(words).stdout
    assert "best_possible" not in result and "=x and seeds are too close to tell" in text
    last = result["contenders"][2]
    assert f"degree wins {last['behind']:.3f} ± {last['behind_standard_error']:.3f} fewer nodes than seeds." in text
    rows = list(csv.DictReader((tmp_path / "curves.csv").open(newline="")))
    assert [(row["name"], row["k"], row["seed"]) for row in rows][1:4] == [
        ("seeds", "2", "12"), ("'=x", "1", "8"), ("'=x", "2", "12")]
    assert [float(row["gain"]) for row in rows] == [point for one in result["contenders"] for point in one["curve"]]


def test_ends_where_there_is_nothing_to_gain(stars, tmp_path):
    result = stars("--seeds degree.txt --rival rival --objective block", report)
    assert result["contenders"][0]["gain"] == 0 and 0 < result["samples"] < 1e6
    seed_file(tmp_path / "leaf", [13])
    result = stars("--rival leaf --objective block -k 2", report)
    assert result["samples"] == result["best_possible"] == 0
    assert "nothing to block" in stars("--rival leaf --objective block -k 2").stderr


def test_algorithms_add_up_and_few_samples_decide_nothing(stars):
    text = stars("--algorithms degree --algorithms random,pagerank -k 1 --max-samples 60").stdout
    assert text.startswith("3 seed sets") and text.count("too close to tell") == 2
