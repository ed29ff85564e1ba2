"""A job that is stopped or killed, and resumed on other ranks, ends as an undisturbed one does."""
import os
import random
import re
import shutil
import signal
import time

import pytest
from checkpoints import pieces, samples_in
from graphs import generated, rival_for
from processes import children_of, finished, half_written, send, started, wait_until
from program import answer, report, run, without_run
from trials import trials


@pytest.fixture(scope="module")
def problem(tmp_path_factory):
    graph = generated(tmp_path_factory.mktemp("interruptions") / "graph.h5", 20000, 100000)
    return ["select", graph, "--rival", rival_for(graph), "--model", "wave"]


@pytest.fixture(scope="module")
def job(problem):
    return [*problem, "-k", 20, "--ell", 8, "--epsilon", 0.08]


@pytest.fixture(scope="module")
def expected(job):
    return answer(*job)


def resumes(job, folder, expected, ranks):
    saved = samples_in(pieces(folder))
    result = report(*job, "--checkpoint", folder, ranks=ranks)
    assert without_run(result) == expected
    assert result["run"]["resumed_samples"] == saved
    return saved


def kill(job, folder, ranks, everyone, moment, delay):
    """Kills the job `delay` seconds after `moment` comes true. False if it had finished by then."""
    with started(*job, "--checkpoint", folder, "--checkpoint-every", 0, ranks=ranks) as running:
        wait_until(moment, running)
        time.sleep(delay)
        victims = children_of(running) if ranks > 1 else [running.pid]
        send(victims if everyone else victims[-1:], signal.SIGKILL)
        return finished(running).stdout == ""


@pytest.mark.parametrize("trial", trials(32))
def test_sigkill(job, expected, tmp_path, trial):
    rng = random.Random(trial)
    folder, rounds = tmp_path / "saved", rng.randint(1, 3)
    ranks, later_ranks = rng.sample([1, 2, 3], 2)
    moment, longest_delay = [
        (lambda: len(pieces(folder)) >= rounds, 0.02),  # in the bounds
        (lambda: pieces(folder, "refine"), 0.25),  # in the sampling
        (lambda: pieces(folder, "refine") and any(name[0] == "." for name in os.listdir(folder)), 0.002),  # saving
        (lambda: samples_in(pieces(folder, "select")) == expected["samples"], 0.05),  # in the selection
    ][trial % 4]
    for attempt in range(8):
        if kill(job, folder, ranks, trial % 8 < 4, moment, rng.uniform(0, longest_delay) / 4**attempt):
            break
        shutil.rmtree(folder)
    else:
        pytest.fail("no kill came in time")
    assert resumes(job, folder, expected, later_ranks) > 0


def test_opim_after_a_kill(problem, tmp_path):
    job = [*problem, "--certify", 0.99]
    assert kill(job, tmp_path, 2, False, lambda: len(pieces(tmp_path, "validate")) >= 6, 0)
    assert resumes(job, tmp_path, answer(*job), 3) > 0


@pytest.mark.parametrize("model, mode", [("coicm", "--samples 5e5"), ("wave", "--samples 4e5"),
                                         ("distance", "--certify 0.8")])
def test_sentinels_on_any_ranks_and_after_a_kill(problem, tmp_path, model, mode):
    (tmp_path / "rival.txt").write_text("19999")
    job = [*problem[:2], "--probability", 0.06, "--model", model, "--rival", tmp_path / "rival.txt", *mode.split()]
    expected, folder = answer(*job), tmp_path / "saved"
    assert expected["sentinels"] > 0 and answer(*job, ranks=2) == expected
    assert kill(job, folder, 2, False, lambda: pieces(folder), 0)
    assert resumes(job, folder, expected, 3) > 0


@pytest.mark.parametrize("number, ranks, through_mpirun", [
    (signal.SIGUSR1, 1, False), (signal.SIGTERM, 1, False), (signal.SIGINT, 1, False),
    (signal.SIGTERM, 3, False), (signal.SIGUSR1, 2, True),
])
def test_signals_save_and_stop(problem, tmp_path, number, ranks, through_mpirun):
    with started(*problem, "--samples", "3e7", "--checkpoint", tmp_path, ranks=ranks) as running:
        assert wait_until((tmp_path / "checkpoint.h5").exists, running)
        send([running.pid] if through_mpirun or ranks == 1 else children_of(running)[-1:], number)
        done = finished(running)
    assert (done.returncode, done.stdout, done.stderr.count("tcim: stopped")) == (75, "", 1)
    assert 0 < samples_in(pieces(tmp_path)) < 3e7
    smaller = [*problem, "--samples", 1000000]
    result = report(*smaller, "--checkpoint", tmp_path)
    assert without_run(result) == answer(*smaller) and result["run"]["resumed_samples"] > 0


def test_time_limit(job, expected, tmp_path):
    for ranks, words in ((2, "is saved"), (1, "added nothing")):
        done = run(*job, "--checkpoint", tmp_path, "--time-limit", 0, ranks=ranks)
        assert done.returncode == 75 and re.search(words + r".*: it needs about [1-9]\d* s\n", done.stderr)
    assert resumes(job, tmp_path, expected, 3) > 0


def test_without_a_checkpoint_a_signal_just_ends_the_job(problem):
    with started(*problem, "--samples", "3e7") as running:
        running.stderr.readline()
        running.send_signal(signal.SIGUSR1)  # A mere warning, which it cannot use.
        running.terminate()
        assert finished(running).returncode == -signal.SIGTERM


def test_a_signal_leaves_no_half_written_file(tmp_path):
    with started("generate", tmp_path / "graph.txt", "--nodes", 200_000, "--edges", 8_000_000) as running:
        assert wait_until(lambda: half_written(tmp_path), running)
        running.terminate()
        assert finished(running).returncode == -signal.SIGTERM
    assert os.listdir(tmp_path) == []
