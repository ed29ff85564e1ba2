"""A graph that is cut among the machines gives the answers of a whole one."""
import json
import math
import random
import shutil
import signal

import h5py
import pytest
from checkpoints import pieces
from exact import Question
from graphs import generated, rival_for, write_edges
from processes import children_of, finished, send, started, wait_until
from program import answer, error_of, on_hosts, refusal, report, without_run

CUT = ["--placement", "partitioned"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Labels that are many enough to stay in the file."""
    folder, draw = tmp_path_factory.mktemp("partitioned"), random.Random(1)
    pairs = [line.split() for line in generated(folder / "ids.txt", 12000, 50000).read_text().splitlines()[1:]]
    write_edges(folder / "text", [(f"né{u}", f"né{v}", draw.randint(1, 9), draw.randint(1, 3)) for u, v in pairs])
    for name, rule in {"weighted": "normalized", "graph": "weighted-cascade"}.items():
        report("convert", folder / "text", folder / f"{name}.h5", "--header", "no", "--lengths", 4,
               "--probability", rule, "--partitions", 7)
    rival_for(folder / "graph.h5")
    write_edges(folder / "table", [(f"né{u}", 1 + int(u) % 5) for u in sorted({u for u, _ in pairs})])
    write_edges(folder / "own", [[f"né{pairs[0][1]}"]])
    return folder


JOBS = [
    "graph.h5 --lengths none --epsilon 0.3", "graph.h5 --model wave --epsilon 0.3",
    "graph.h5 --lengths none --probability 0.3 --model distance --algorithm opim",
    "graph.h5 --lengths none --probability 0.8 --model wave --samples 500",
    "graph.h5 --lengths none --probability trivalency --model rival-wins --algorithm opim",
    "weighted.h5 --lengths none --model wave --samples 30000",
    "weighted.h5 --diffusion threshold --objective block --values table --algorithm opim",
    "graph.h5 --diffusion threshold --own own --samples 30000",
    "text --header no --lengths 4 --probability normalized --deadline 6 --head-start 1 --model distance --samples 3e4"]


@pytest.mark.parametrize("number", range(len(JOBS)))
def test_the_same_seeds(folder, number):
    job = ["select", *JOBS[number].split(), "--rival", "rival.txt", "-k", 5]
    expected = answer(*job, cwd=folder)
    assert answer(*job, *CUT, cwd=folder, ranks=1 + number % 3) == expected
    for hosts in [["2,1"], ["1,3,1,2"], ["1,2", "2,1,1,1"]][number % 3]:
        result = json.loads(on_hosts(hosts, *job, *CUT, "--json", cwd=folder, check=True).stdout)
        assert without_run(result) == expected and result["run"]["placement"] == "partitioned"


@pytest.mark.parametrize("probability", [0.4, 0.8])
def test_the_same_sentinels(folder, probability):
    job = ["select", folder / "graph.h5", "--probability", probability, "-k", 5, "--samples", 3000]
    result = without_run(json.loads(on_hosts("1,2", *job, *CUT, "--json", check=True).stdout))
    assert result == answer(*job) and result["sentinels"] > 0


@pytest.mark.parametrize("name", ["tiny.txt", "tiny.h5"])
def test_more_machines_than_nodes(tmp_path, name):
    report("convert", write_edges(tmp_path / "tiny.txt", [("a", "b", 0.5)]), tmp_path / "tiny.h5", "--partitions", 5)
    job = ["select", tmp_path / name, "-k", 1, "--diffusion", "threshold"]
    assert without_run(json.loads(on_hosts("1,2,1,1", *job, *CUT, "--json", check=True).stdout)) == answer(*job)


@pytest.mark.measures_memory
def test_a_graph_that_fits_no_machine(tmp_path):
    graph = generated(tmp_path / "graph.h5", 300_000, 24_000_000)
    job = ["select", graph, "-k", 2, "--samples", 2000]
    whole, done = report(*job), on_hosts("1,1,1,1", *job, "--memory", "90M", "--json", check=True)
    result = json.loads(done.stdout)
    assert "each of the 4 machines holds a part" in done.stderr and without_run(result) == without_run(whole)
    assert result["run"]["graph_bytes"] < 0.3 * whole["run"]["graph_bytes"] and whole["run"]["graph_bytes"] > 90 << 20
    assert "not enough memory" in error_of(on_hosts("1,1", *job, "--memory", "90M", "--placement", "replicated"), 1)
    assert report("info", graph, "--memory", "40M")["run"]["peak_bytes"] < 60 << 20


@pytest.mark.parametrize("first, then", [("replicated", "partitioned"), ("partitioned", "replicated")])
def test_one_checkpoint_serves_both(folder, tmp_path, first, then):
    job = ["select", folder / "graph.h5", "--probability", 0.05, "--rival", folder / "rival.txt", "--samples", "3e6"]
    with started(*job, "--placement", first, "--checkpoint", tmp_path, "--checkpoint-every", 0, ranks=2) as running:
        wait_until(lambda: pieces(tmp_path), running)
        send(children_of(running), signal.SIGKILL)
        finished(running)
    resumed = report(*job, "--placement", then, "--checkpoint", tmp_path, ranks=3)
    assert without_run(resumed) == answer(*job) and resumed["run"]["resumed_samples"] > 0


@pytest.mark.parametrize("words", [
    "--lengths none --model wave", "--objective block --own own --values table --model distance --head-start 1",
    "--diffusion threshold --deadline 7", "--lengths none --probability 0.4 --model rival-wins"])
def test_evaluate_agrees(folder, tmp_path, words):
    problem = ["graph.h5", "--rival", "rival.txt", *words.split()]
    report("select", *problem, "--samples", 5000, "-k", 5, "--seeds-out", tmp_path / "seeds", cwd=folder)
    job = ["evaluate", *problem, "--seeds", tmp_path / "seeds", "--runs", 100 if "0.4" in words else 1000]
    forward, reverse = answer(*job, cwd=folder), answer(*job, *CUT, cwd=folder)
    assert without_run(json.loads(on_hosts("1,2", *job, *CUT, "--json", cwd=folder, check=True).stdout)) == reverse
    assert reverse["parameters"]["method"] == "reverse-samples" and "method" not in forward["parameters"]
    for amount, error in [("gain", "gain_"), ("spread", ""), ("rival_spread", "rival_")]:
        errors = [result[error + "standard_error"] for result in (forward, reverse)]
        assert reverse[amount] == pytest.approx(forward[amount], abs=4 * math.hypot(*errors))
        assert 0 < errors[1] < 0.2 * forward[amount]


def test_reverse_scores_are_exact(tmp_path):
    question = Question([(0, 2, 0.5), (1, 2, 1), (3, 2, 0.5), (2, 4, 1)], [0], "distance", "block", own=[1])
    result = report(*question.arguments(tmp_path, "evaluate", [3]), *CUT, "--runs", 5000)
    assert (result["spread"], result["rival_spread"]) == pytest.approx(question.spreads([3]), abs=0.02)
    assert result["rival_spread_before"] == pytest.approx(question.spreads([])[1], abs=0.02)


@pytest.mark.parametrize("words, cause", [
    ("select --algorithm celf --lengths none", "the baselines that simulate need every out-edge"),
    ("evaluate --seeds own --adoption-out x.csv", "--adoption-out needs forward simulation"),
    ("evaluate --seeds own --timeline-out x.csv", "--timeline-out needs forward simulation")])
def test_what_needs_out_edges_is_refused(folder, words, cause):
    assert cause in refusal(*words.split(), "graph.h5", *CUT, cwd=folder)


def test_damage_on_one_machine_ends_all(folder, tmp_path):
    shutil.copy(folder / "graph.h5", tmp_path)
    with h5py.File(tmp_path / "graph.h5", "r+") as file:
        file["sources"][-1] ^= 1
    assert "partition 6 does not match" in error_of(on_hosts("1,1,1", "select", tmp_path / "graph.h5", *CUT))
