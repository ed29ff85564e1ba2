"""A GPU gives the processor's answers. Its source runs on the processor everywhere, and on any card."""
import functools
import json
import os
import random
import signal
import subprocess

import pytest

from graphs import cycle, generated, rival_for, write_edges
from program import MPIRUN, ROOT, TCIM, answer, error_of, refusal, report, run, without_run

ON_HOST = os.environ.get("TCIM_ON_HOST", str(ROOT / "build" / "tests" / "tcim_on_host"))
NODES = 150


def launch(program, *words, ranks=1, cwd=None, **environment):
    launcher = [MPIRUN, "-n", ranks] if ranks > 1 else []
    return subprocess.run(list(map(str, [*launcher, program, *words, "--json"])), capture_output=True, text=True,
                          cwd=cwd, timeout=120,
                          env={**os.environ, **{name: str(value) for name, value in environment.items()}})


def result_of(*words, **options):
    done = launch(*words, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@functools.cache
def why_no_card():
    done = run("select", "-", "-k", 1, "--device", "gpu", input="1 2\n2 3\n")
    return done.stderr if "is not possible" in done.stderr else ""


@pytest.fixture(params=["host", pytest.param("card", marks=pytest.mark.real_gpu)])
def program(request):
    if request.param == "card" and why_no_card():
        pytest.skip(why_no_card())
    return TCIM if request.param == "card" else ON_HOST


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("device")
    dice = random.Random(1)
    edges = {(int(NODES * dice.random() ** 2), dice.randrange(NODES)) for _ in range(600)} | set(cycle(0, NODES))
    edges |= {(source, 7) for source in range(NODES)}  # Its degree is past the tables' last rows.
    write_edges(folder / "graph.txt", [(*edge, dice.randint(1, 9)) for edge in sorted(edges)])
    write_edges(folder / "rival", [[1], [20], [60]])
    write_edges(folder / "suspects", [("id", "chance"), (1, 0.5), (20, 1), (60, 0.1), (90, 0.9)])
    write_edges(folder / "own", [[2], [33]])
    write_edges(folder / "few", [[node] for node in range(3, NODES, 9)])
    write_edges(folder / "table", [("id", "value", "cost"), *((v, v % 7, 1 + v % 3) for v in range(NODES))])
    rival_for(generated(folder / "large.h5"))
    return folder


def question(number):
    dice = random.Random(number)
    is_threshold = dice.random() < 0.3
    rules = ["weighted-cascade", "normalized", 0.006, *([] if is_threshold else ["trivalency", 0.05, 0.4, 0.7, 1])]
    words = ["graph.txt", "--probability", dice.choice(rules),
             "--diffusion", "threshold" if is_threshold else "cascade"]
    model = dice.choice(["coicm", "distance", "wave", "rival-wins"])
    if dice.random() < 0.8:
        words += ["--rival", dice.choice(["rival", "suspects"]), "--model", model,
                  "--objective", dice.choice(["spread", "block"])]
    options = [["--own", "own"], ["--candidates", "few"], ["--values", "table"],
               ["--deadline", dice.choice([1, 2, 3.5])],
               ["--head-start", dice.choice([0.5, 1, 2])] if model != "wave" else []]
    words += [word for option in options if dice.random() < 0.3 for word in option]
    words += ["--costs", "table", "--budget", 5] if dice.random() < 0.2 else ["-k", 3]
    command, *method = dice.choice([["select", "--samples", 3000], ["select", "--gap", 0.2, "--max-samples", 20000],
                                    ["select", "--algorithm", "opim", "--max-samples", 20000],
                                    ["select", "--algorithm", "degree", "--runs", 30],
                                    ["compare", "--algorithms", "degree,random", "--max-samples", 4000]])
    return [command, *words, *method, "--seed", number]


@pytest.mark.parametrize("first", range(0, 200, 20))
def test_random_questions(program, folder, first):
    drawn = 0
    for number in range(first, first + 20):
        words = question(number)
        found = result_of(program, *words, "--device", "gpu", "--threads", 1 + number % 3,
                          ranks=3 if number % 20 == 0 else 1, cwd=folder)
        assert without_run(found) == answer(*words, cwd=folder), words
        assert found["run"]["device"] != "cpu"
        drawn += found["run"]["device_samples"] >= found["samples"] > 0
    assert drawn >= 17  # The others have nothing to gain.


@pytest.mark.parametrize("words", ["--epsilon 0.3", "--gap 0.05 --model wave", "--probability 0.3 --gap 0.1",
                                   "--probability 0.3 --gap 0.1 --objective block --model distance"])
def test_the_papers_run_and_sentinels(program, folder, words):
    job = ["select", "large.h5", "-k", 5, "--rival", rival_for(folder / "large.h5"), *words.split()]
    found = result_of(program, *job, "--device", "gpu", "--threads", 10, cwd=folder)
    assert without_run(found) == answer(*job, cwd=folder)
    assert found["run"]["device_samples"] >= found["samples"] and found["run"]["seconds"]["device_start"] > 0


@pytest.mark.parametrize("words", [
    "--groups table --group-column cost --min-share max --model distance",
    "--scenario probability=0.3 --scenario diffusion=threshold --scenario probability=0.01,rival=suspects,model=wave "
    "--scenario probability=weighted-cascade,head-start=1"])
def test_groups_and_scenarios(program, folder, words):
    job = ["select", "graph.txt", "--probability", "normalized", "-k", 3, "--rival", "rival", "--max-samples", 5000,
           *words.split()]
    found = result_of(program, *job, "--device", "gpu", cwd=folder)
    assert without_run(found) == answer(*job, cwd=folder) and found["run"]["device_samples"] >= found["samples"]


def test_a_sentinel_ends_searches_on_the_card(program, folder):
    job = ["select", "large.h5", "-k", 5, "--probability", 0.3, "--gap", 0.1]
    found = result_of(program, *job, "--device", "gpu", cwd=folder)
    assert found["sentinels"] > 0 and without_run(found) == answer(*job, cwd=folder)


def test_a_search_that_is_too_deep_goes_to_the_processor(program, tmp_path):
    write_edges(tmp_path / "ring.txt", cycle(0, 6000))
    job = ["select", tmp_path / "ring.txt", "-k", 1, "--probability", 1, "--deadline", 5000, "--samples", 100]
    found = result_of(program, *job, "--device", "gpu")
    assert without_run(found) == answer(*job) and found["run"]["device_samples"] < 100


def test_batches_that_outgrow_a_small_card_are_drawn_again(folder):
    # It has room for 512 visits, and a sample has anything from one node to some thousands.
    job = ["select", "large.h5", "-k", 5, "--probability", 0.1, "--objective", "block", "--samples", 3000,
           "--rival", rival_for(folder / "large.h5", 1), "--threads", 1]
    found = result_of(ON_HOST, *job, "--device", "gpu", cwd=folder, TCIM_CARD_BYTES=270_000)
    assert without_run(found) == answer(*job, cwd=folder)
    assert 0 < found["run"]["device_samples"] < 3000


@pytest.mark.parametrize("first, second", [("gpu", "cpu"), ("cpu", "gpu")])
def test_a_checkpoint_resumes_on_the_other(program, folder, tmp_path, first, second):
    job = ["select", "graph.txt", "--rival", "rival", "--model", "wave", "--objective", "block", "-k", 3]
    result_of(program, *job, "--samples", 5000, "--checkpoint", tmp_path, "--device", first, cwd=folder)
    found = result_of(program, *job, "--samples", 9000, "--checkpoint", tmp_path, "--device", second, cwd=folder)
    assert found["run"]["resumed_samples"] == 5000
    assert without_run(found) == answer(*job, "--samples", 9000, cwd=folder)


def test_a_time_limit_and_a_signal_save_what_the_card_drew(program, folder, tmp_path):
    job = ["select", folder / "large.h5", "--samples", 1e8, "--checkpoint", tmp_path, "--device", "gpu"]
    assert launch(program, *job, "--time-limit", 0).returncode == 75
    with subprocess.Popen(list(map(str, [program, *job])), stderr=subprocess.PIPE) as running:
        assert running.stderr.readline()
        running.send_signal(signal.SIGINT)
        assert running.wait(60) == 75
    assert report("info", tmp_path)["checkpoint"]["streams"]["select"]["samples"] > 0


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("fault, status, cause", [({"TCIM_CARD_BYTES": 1000}, 2, "which has"),
                                                  ({"TCIM_CARD_STEPS": 0}, 1, "has failed"),
                                                  ({"TCIM_CARD_STEPS": 200}, 1, "has failed")])
def test_a_card_that_is_asked_for_must_work(folder, ranks, fault, status, cause):
    done = launch(ON_HOST, "select", folder / "large.h5", "--samples", 1e6, "--device", "gpu", ranks=ranks, **fault)
    assert cause in (error := error_of(done, status)) and "--device cpu" in error


def test_a_card_that_draws_other_samples_is_not_trusted(folder):
    job = ["select", "graph.txt", "--rival", "few", "-k", 2, "--device", "gpu"]
    assert "other samples" in error_of(launch(ON_HOST, *job, cwd=folder, TCIM_CARD_ERRS=1), 1)


def test_auto_takes_a_card_for_a_long_job_and_outlives_it(folder):
    def long_run(**fault):
        done = launch(ON_HOST, "select", folder / "large.h5", "--gap", 0.02, "--threads", 1, "--device", "auto",
                      **fault)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout), done.stderr

    whole, _ = long_run(TCIM_CARD_START=0)
    failing, notes = long_run(TCIM_CARD_START=0, TCIM_CARD_STEPS=300)
    small, _ = long_run(TCIM_CARD_START=0, TCIM_CARD_BYTES=1000)
    short, _ = long_run(TCIM_CARD_START=1000)
    assert without_run(whole) == without_run(failing) == without_run(small) == without_run(short)
    assert whole["run"]["device_samples"] > failing["run"]["device_samples"] and "the processor took over" in notes
    assert whole["run"]["device"] == "host" and small["run"]["device"] == short["run"]["device"] == "cpu"


@pytest.mark.parametrize("words, cause", [("--placement partitioned", "partitioned"), ("--lengths 3", "lengths")])
def test_what_a_card_cannot_draw(folder, words, cause):
    job = ["select", folder / "graph.txt", "-k", 2, "--samples", 500, *words.split()]
    assert cause in error_of(launch(ON_HOST, *job, "--device", "gpu"))
    assert without_run(result_of(ON_HOST, *job, "--device", "auto", TCIM_CARD_START=0)) == answer(*job)


def test_with_no_card(folder):
    job, hidden = ["select", folder / "graph.txt", "-k", 2, "--samples", 500], {"CUDA_VISIBLE_DEVICES": ""}
    error = refusal(*job, "--device", "gpu", env=hidden)
    assert any(cause in error for cause in ("without CUDA", "no NVIDIA driver", "no GPU is visible"))
    assert report(*job, "--device", "auto", env=hidden)["run"]["device"] == "cpu"
