"""A rival that an earlier run picked with the same --seed must not bend our samples."""
import json
import shutil

import numpy
import pytest
from checkpoints import files, pieces, read_samples, rewrite, samples_in
from graphs import write_edges
from program import MODELS, TESTS, answer, report, run

# The released build made these. The rival holds the root of every sample that the checkpoint picks on.
KEPT = TESTS / "stored" / "version-1" / "same-seed"
GRAPH = [KEPT / "graph.h5", "--probability", 0.01]
CAVEAT = "assumes a rival that was not picked with --seed 1"


def true_spread(result, folder, *options):
    (folder / "ours.json").write_text(json.dumps(result))
    return answer("evaluate", *GRAPH, "--seeds", folder / "ours.json", "--runs", 500, *options)["spread"]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("first", ["--algorithm opim", "--samples 1000"])
@pytest.mark.parametrize("second", ["--algorithm opim", "--samples 1000", "--epsilon 0.5"])
def test_a_rival_from_the_same_seed(tmp_path, first, second, model):
    report("select", *GRAPH, "-k", 1000, *first.split(), "--model", model, "--seeds-out", tmp_path / "rival.txt")
    question = ["--rival", tmp_path / "rival.txt", "--model", model]
    result = answer("select", *GRAPH, *question, "-k", 200, *second.split())
    truth = true_spread(result, tmp_path, *question)
    # Samples that pick the seeds flatter them. Samples that picked the rival would show nothing left to win.
    assert result["spread"] > 0.8 * truth and "caveats" not in result
    if "certificate" in result:
        assert result["certificate"]["lower"] <= truth <= result["certificate"]["upper"]
    if "bounds" in result:
        assert result["bounds"]["refined"] <= truth


def test_the_question_keys_the_samples_but_k_and_the_algorithm_do_not(tmp_path):
    def roots(*options):
        folder = tmp_path / str(len(list(tmp_path.iterdir())))
        report("select", *GRAPH, *options, "--checkpoint", folder)
        samples = read_samples(folder, "select")[:20]
        return {sample["sure"][0] for sample in samples if sample["sure"]}

    (tmp_path / "a.txt").write_text("1\n")
    (tmp_path / "b.txt").write_text("2\n")
    against_a = ["--rival", tmp_path / "a.txt"]
    assert roots(*against_a, "--samples", 100, "-k", 1) == roots(*against_a, "--algorithm", "opim", "-k", 9)
    assert roots("--samples", 100) == roots("--samples", 100, "--model", "wave")
    questions = [[], against_a, ["--rival", tmp_path / "b.txt"], [*against_a, "--model", "wave"]]
    assert len(set().union(*(roots(*question, "--samples", 100) for question in questions))) > 60


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_released_checkpoint_gives_no_false_proof(tmp_path, ranks):
    job = ["select", *GRAPH, "--rival", KEPT / "rival.txt", "-k", 200, "--algorithm", "opim",
           "--checkpoint", shutil.copytree(KEPT / "checkpoint", tmp_path / "saved"), "--output", tmp_path / "out.json"]
    done = run(*job, ranks=ranks)
    result = json.loads((tmp_path / "out.json").read_text())
    assert result["run"]["resumed_samples"] == samples_in(pieces(KEPT / "checkpoint"))
    assert result["certificate"] == {"lower": 0, "upper": 1200, "ratio": 0, "reached": False}
    assert "Proved" not in done.stdout and "contradict" in result["caveats"][0] and CAVEAT in result["caveats"][1]
    assert done.stdout.splitlines()[-2:] == result["caveats"]


def test_tcim_on_a_released_checkpoint_says_what_it_assumes(tmp_path):
    done = run("select", *GRAPH, "--rival", KEPT / "rival.txt", "-k", 200, "--epsilon", 0.5,
               "--checkpoint", shutil.copytree(KEPT / "checkpoint", tmp_path / "saved"))
    assert "Proved: at least" in done.stdout and CAVEAT in done.stdout


def test_tcim_claims_nothing_if_its_samples_contradict_its_bound(tmp_path):
    job = ["select", write_edges(tmp_path / "star.txt", [(0, leaf) for leaf in range(1, 100)]), "-k", 1,
           "--checkpoint", tmp_path / "saved"]
    assert "Proved: at least" in run(*job).stdout
    for file in files(tmp_path / "saved"):
        rewrite(file, lambda piece, nodes: 2**31 + numpy.arange(piece.begin, piece.end) % 100
                if piece.stream == "select" else nodes)
    assert "No guarantee.\nThe bounds contradict" in run(*job).stdout


def test_no_bound_lies_above_what_there_is_to_win(tmp_path):
    (tmp_path / "rival.txt").write_text("".join(f"{node}\n" for node in range(500)))
    result = answer("select", *GRAPH, "--rival", tmp_path / "rival.txt", "-k", 1400, "--algorithm", "opim")
    assert result["certificate"]["upper"] == 1500
