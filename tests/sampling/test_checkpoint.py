import json
import os
import shutil
import subprocess

import h5py
import pytest
from checkpoints import contents, files, pieces, read_samples, pieces_in, rewrite, samples_in
from graphs import generated, rival_for, write_edges
from processes import finished, started, without_root_rights
from program import TESTS, answer, command, error_of, refusal, report, run, without_run


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    graph = generated(tmp_path_factory.mktemp("checkpoint") / "graph.h5")
    return ["select", graph, "--rival", rival_for(graph), "--model", "wave", "-k", 5, "--epsilon", 0.2]


@pytest.fixture(scope="module")
def expected(job):
    return answer(*job)


@pytest.fixture(scope="module")
def original(job, tmp_path_factory):
    folder = tmp_path_factory.mktemp("original") / "saved"
    report(*job, "--checkpoint", folder, "--checkpoint-every", 0, ranks=3)
    return folder


@pytest.fixture
def saved(original, tmp_path):
    """A copy that the test may change."""
    return shutil.copytree(original, tmp_path / "saved")


def resume(job, folder, expected, ranks=1):
    done = run(*job, "--checkpoint", folder, "--json", ranks=ranks)
    assert done.returncode == 0 and "HDF5" not in done.stderr, done.stderr
    result = json.loads(done.stdout)
    assert without_run(result) == expected
    return result["run"]["resumed_samples"], done.stderr


def test_a_second_run_draws_and_writes_nothing(job, saved, expected):
    before = contents(saved)
    kept, notes = resume(job, saved, expected, ranks=2)
    assert kept == samples_in(pieces(saved)) and f"kept {kept:,} samples" in notes
    assert contents(saved) == before
    info = answer("info", saved)["checkpoint"]
    assert info["whole"] and set(info["streams"]) == {"estimate", "refine", "select", "validate"}
    assert info["streams"]["select"] == {"samples": expected["samples"], "pieces": len(pieces(saved, "select")),
                                         "gaps": []}


@pytest.mark.parametrize("change", ["-k 9", "-k 1", "--epsilon 0.1", "--epsilon 0.4", "--ell 2", "--samples 12345",
                                    "--certify 0.8"])
def test_samples_are_reused(job, saved, change):
    before = contents(saved)
    if "--samples" in change:
        job = [word for word, before in zip(job, [None, *job]) if "--epsilon" not in (word, before)]
    kept, _ = resume(job + change.split(), saved, answer(*job, *change.split()), ranks=2)
    assert kept >= 12345
    assert contents(saved).items() >= before.items()


def cut(piece):
    piece.write_bytes(piece.read_bytes()[:-100])


def flip_in_the_middle(piece):
    content = bytearray(piece.read_bytes())
    content[len(content) // 2] ^= 1
    piece.write_bytes(content)


def empty(piece):
    piece.write_bytes(b"")


def swap_for_a_neighbour(piece):
    shutil.copy(next(file for file in files(piece.parent) if file != piece), piece)


@pytest.mark.parametrize("harm, stream", [(cut, "select"), (flip_in_the_middle, "select"), (empty, "estimate"),
                                          (cut, "refine"), (swap_for_a_neighbour, "select"), (os.remove, "select")])
def test_a_lost_file_is_drawn_again(job, saved, expected, harm, stream):
    everything, file = samples_in(pieces(saved)), pieces(saved, stream)[0].file
    lost, others = samples_in(pieces_in(file)), contents(saved)
    del others[file.name]
    harm(file)
    info = answer("info", saved)["checkpoint"]
    assert sum(found["samples"] for found in info["streams"].values()) == everything - lost
    assert info["damaged"] == ([] if harm is os.remove else [file.name])

    kept, notes = resume(job, saved, expected)
    # Pieces that come before the damage may still serve.
    assert everything - lost <= kept < (everything if harm is flip_in_the_middle else everything - lost + 1)
    assert "missing" in notes and notes.count(file.name) == (harm is not os.remove)
    assert contents(saved).items() >= others.items()
    assert answer("info", saved)["checkpoint"]["whole"]
    resume(job, saved, expected, ranks=2)
    assert resume(job, saved, expected)[0] == everything


def test_a_small_job_leaves_one_file_on_any_ranks(job, expected, tmp_path):
    resume(job, tmp_path, expected, ranks=3)
    assert len(pieces(tmp_path)) > 12 and len(files(tmp_path)) <= 2


@pytest.mark.parametrize("harm", [os.remove, empty, flip_in_the_middle])
def test_the_manifest_heals(job, saved, expected, harm):
    harm(saved / "checkpoint.h5")
    assert "--seed" in refusal(*job, "--checkpoint", saved, "--seed", 2)
    assert resume(job, saved, expected)[0] == samples_in(pieces(saved))
    assert answer("info", saved)["checkpoint"]["whole"]


@pytest.mark.parametrize("change, cause", [
    ("--seed 2", "another --seed (1, not 2)"),
    ("--model distance", "another model (wave, not distance)"),
    ("--rival other.txt", "another rival"),
    ("--probability 0.1", "another graph"),
])
def test_another_job_is_refused(job, saved, change, cause):
    (saved.parent / "other.txt").write_text("1\n2\n3\n4\n5\n")
    before = contents(saved), saved.stat().st_mtime_ns
    assert cause in refusal(*job, "--checkpoint", saved, *change.split(), cwd=saved.parent, ranks=2)
    assert (contents(saved), saved.stat().st_mtime_ns) == before


@pytest.mark.parametrize("name, cause", [("thesis.tex", "name the graph's file"), ("checkpoint.h5", "checkpoint.h5")])
def test_a_folder_of_something_else_is_refused(job, tmp_path, name, cause):
    (tmp_path / name).write_text("precious")
    assert name in refusal(*job, "--checkpoint", tmp_path)
    assert cause in refusal("info", tmp_path)
    assert contents(tmp_path) == {name: b"precious"}


def test_a_newer_version_is_refused(job, saved):
    with h5py.File(saved / "checkpoint.h5", "r+") as file:
        file.attrs["format_version"] = 3
    assert "format version 3" in refusal(*job, "--checkpoint", saved)


def test_unwritable_folder(job, saved):
    before = contents(saved)
    saved.chmod(0o555)
    done = subprocess.run(without_root_rights(command(*job, "--checkpoint", saved)), capture_output=True, text=True,
                          timeout=60)
    saved.chmod(0o755)
    assert "cannot write to the checkpoint folder" in error_of(done)
    assert contents(saved) == before


@pytest.mark.parametrize("ranks", [1, 2])
def test_full_disk(job, small_disk, tmp_path, ranks):
    job = [*job, "--epsilon", 0.1, "--checkpoint-every", 0]
    assert "No space left" in refusal(*job, "--checkpoint", small_disk / "saved", status=1, ranks=ranks)
    moved = shutil.copytree(small_disk / "saved", tmp_path / "moved")
    whole = samples_in(pieces(moved))
    assert resume(job, moved, answer(*job[:-2]))[0] == whole > 0


def test_two_jobs_at_once(job, tmp_path):
    job = [*job, "--epsilon", 0.08]
    expected = answer(*job)
    words = [*job, "--checkpoint", tmp_path, "--checkpoint-every", 0, "--json"]
    with started(*words, ranks=2) as first, started(*words, ranks=3) as second:
        for done in (finished(first), finished(second)):
            assert without_run(json.loads(done.stdout)) == expected, done.stderr
    before = contents(tmp_path)
    assert answer("info", tmp_path)["checkpoint"]["whole"]
    assert resume(job, tmp_path, expected)[0] > expected["samples"]
    assert contents(tmp_path).items() >= before.items()


def test_of_two_different_jobs_one_gets_the_folder(job, tmp_path):
    for attempt in range(5):
        words = [*job, "--checkpoint", tmp_path / str(attempt)]
        with started(*words) as first, started(*words, "--seed", 2) as second:
            assert sorted([finished(first).returncode, finished(second).returncode]) == [0, 2]
        assert answer("info", tmp_path / str(attempt))["checkpoint"]["whole"]


def test_pieces_of_an_older_sampler_are_used_with_a_note(job, saved, expected):
    rewrite(pieces(saved, "select")[0].file, sampler_version=1)
    caveats = answer(*job, "--checkpoint", saved)["caveats"]
    assert len(caveats) == 1 and "not picked with --seed 1" in caveats[0]
    kept, notes = resume(job, saved, {**expected, "caveats": caveats}, ranks=2)
    assert kept == samples_in(pieces(saved)) and notes.count("seeds may differ") == 1


def test_nonsense_under_a_right_checksum_is_drawn_again(job, saved, expected):
    rewrite(pieces(saved, "select")[0].file, lambda piece, nodes: [2**31 + 3000, *nodes[1:]])
    assert "damaged" in resume(job, saved, expected)[1]


def test_h5py_reads_samples_by_the_format_page(tmp_path):
    graph = write_edges(tmp_path / "graph.txt", [(1, 0), (2, 0), (3, 1), (4, 1), (4, 2), (5, 2)])
    (tmp_path / "rival.txt").write_text("3")
    report("select", graph, "--probability", 1, "--rival", tmp_path / "rival.txt", "--model", "wave", "-k", 1,
           "--samples", 100, "--checkpoint", tmp_path / "saved")
    samples = read_samples(tmp_path / "saved")
    assert len(samples) == 100
    assert {"sure": [], "tied": [], "rivals": 1, "edges": []} in samples
    assert {"sure": [2, 4, 5], "tied": [], "rivals": 0, "edges": []} in samples
    tie = next(sample for sample in samples if sample["sure"][:1] == [0])
    assert (tie["sure"], tie["tied"], tie["rivals"]) == ([0, 1, 2], [4, 5], 1)
    nodes = tie["sure"] + tie["tied"] + [3]
    assert sorted((nodes[a], nodes[b]) for a, b in tie["edges"]) == [(1, 0), (2, 0), (3, 1), (4, 1), (4, 2), (5, 2)]


def as_picked(result):
    """Those releases took the gains from the samples that picked the seeds. All else must be as it was."""
    return {name: value for name, value in result.items() if name not in ("gains", "spread")}


def test_version_2_stays_readable(tmp_path):
    kept = TESTS / "stored" / "version-2"
    saved = shutil.copytree(kept / "checkpoint", tmp_path / "saved")
    stored = json.loads((kept / "result.json").read_text(encoding="utf-8"))
    job = ["select", kept / "graph.txt", "--probability", 1, "-k", 2, "--epsilon", 0.5]
    assert stored["sentinels"] == 1
    stored = answer(*job) | as_picked(stored)
    assert resume(job, saved, stored)[0] == samples_in(pieces(kept / "checkpoint"))


def test_version_1_stays_readable(tmp_path):
    kept = TESTS / "stored" / "version-1"
    saved = shutil.copytree(kept / "checkpoint", tmp_path / "saved")
    stored = json.loads((kept / "result.json").read_text(encoding="utf-8"))
    job = ["select", kept / "graph.h5", "--rival", kept / "rival.txt", "--model", "wave", "-k", 2, "--epsilon", 0.5]
    newer = answer(*job, "--checkpoint", shutil.copytree(saved, tmp_path / "copy"))
    stored = newer | as_picked(stored)
    assert resume(job, saved, stored)[0] == samples_in(pieces(kept / "checkpoint"))


def test_a_checkpoint_of_version_1_grows_in_version_2(tmp_path):
    kept = TESTS / "stored" / "version-1"
    saved = shutil.copytree(kept / "checkpoint", tmp_path / "saved")
    job = ["select", kept / "graph.h5", "--rival", kept / "rival.txt", "--model", "wave", "-k", 2, "--samples", 5000]
    assert resume(job, saved, answer(*job, "--checkpoint", saved), ranks=2)[0] == 5000
    cut(saved / "select-000000000000-000000001501.h5")
    assert report(*job, "--checkpoint", saved)["run"]["resumed_samples"] == 5000 - 1501
