"""Where influence is low, a sample that is its root alone is only counted."""
import signal

import pytest
from checkpoints import pieces
from graphs import generated, rival_for, star, write_edges
from processes import finished, started, wait_until
from program import answer, report, without_run


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    graph = generated(tmp_path_factory.mktemp("lone") / "graph.h5")
    return ["select", graph, "--probability", 0.01, "-k", 5]


def test_the_gains_and_the_gap_are_right(tmp_path):
    """A hub with d leaves wins 1 + d/100 nodes, and a leaf wins itself."""
    edges = [edge for place, size in enumerate((30, 150, 90, 10)) for edge in star(1000 * place, size)]
    write_edges(tmp_path / "stars.txt", edges)
    best = [2.49, 1.89, 1.29]
    result = report("select", tmp_path / "stars.txt", "--probability", 0.01, "-k", 3, "--gap", 0.02)
    assert result["seeds"] == ["1000", "2000", "0"]
    assert result["gains"] == pytest.approx(best, abs=2 * result["gain_standard_error"])
    assert result["certificate"]["lower"] <= sum(best) <= result["certificate"]["upper"] and result["gap"]["reached"]
    assert result["run"]["sample_bytes"] < result["samples"] / 2


@pytest.mark.parametrize("options", ["--gap 0.03", "--epsilon 0.1", "--certify 0.9", "--gap 0.05 --rival {}"])
def test_the_answer_is_the_same_however_many_are_counted(job, options):
    """Each rank decides by its own share of the samples when to start counting."""
    words = [*job, *options.format(rival_for(job[1])).split()]
    expected = answer(*words)
    assert answer(*words, ranks=3) == expected
    assert answer(*words, "--placement", "partitioned", ranks=2) == expected


def test_a_checkpoint_keeps_them(job, tmp_path):
    words = [*job, "--gap", 0.02]
    saving = ["--checkpoint", tmp_path, "--checkpoint-every", 0]
    with started(*words, *saving) as running:
        assert wait_until(lambda: len(pieces(tmp_path)) > 20, running)
        running.send_signal(signal.SIGTERM)
        assert finished(running).returncode == 75
    expected = answer(*words)
    resumed = report(*words, *saving[:2], ranks=2)
    assert without_run(resumed) == expected and 0 < resumed["run"]["resumed_samples"] < resumed["samples"]
    again = report(*words, *saving[:2])
    assert without_run(again) == expected and again["run"]["resumed_samples"] >= again["samples"]
    assert again["run"]["sample_bytes"] < again["samples"]


@pytest.mark.measures_memory
def test_nethept_is_proved_in_little_memory(shared):
    result = report("select", shared / "data/nethept.txt.gz", "--undirected", "--probability", 0.01, "-k", 10,
                    "--gap", 0.01, "--threads", 2)
    assert result["gap"]["reached"] and result["run"]["peak_bytes"] < 400e6
