"""Which pieces serve a run, where searches end at sentinels."""
import json

import h5py
import numpy
import pytest
from checkpoints import pieces, samples_in
from graphs import cycle, star, write_edges
from program import answer, run, without_run


@pytest.fixture
def job(tmp_path):
    """With one seed, the large cycle has a sentinel. With three, the small one has too."""
    graph = write_edges(tmp_path / "graph.txt", cycle(0, 600) + cycle(600, 250) + star(850, 50))
    return ["select", graph, "--probability", 1, "--samples", 5000]


def resume(job, k, folder):
    done = run(*job, "-k", k, "--checkpoint", folder, "--json", ranks=2)
    result = json.loads(done.stdout)
    assert without_run(result) == answer(*job, "-k", k)
    return result["sentinels"], result["run"]["resumed_samples"], "end at sentinels" in done.stderr


def test_a_piece_serves_a_run_with_more_sentinels(job, tmp_path):
    assert resume(job, 1, tmp_path / "saved") == (1, 0, False)
    assert resume(job, 3, tmp_path / "saved") == (2, 5000, False)
    assert samples_in(pieces(tmp_path / "saved")) == 5000


def test_a_piece_with_other_sentinels_is_kept_and_drawn_again(job, tmp_path):
    assert resume(job, 3, tmp_path / "saved") == (2, 0, False)
    assert resume(job, 1, tmp_path / "saved") == (1, 0, True)
    assert samples_in(pieces(tmp_path / "saved")) == 10000
    assert resume(job, 1, tmp_path / "saved")[:2] == (1, 5000)
    assert answer("info", tmp_path / "saved")["checkpoint"]["whole"]


def test_a_piece_records_its_sentinels_and_what_was_only_counted(job, tmp_path):
    result = answer(*job, "-k", 1, "--threads", 1, "--checkpoint", tmp_path / "saved")
    with h5py.File(pieces(tmp_path / "saved")[0].file) as file:
        *words, sentinel = file["words"][:]
        assert list(file["index"][5:8]) == [len(words), 0, 1] and sentinel == 0 and file.attrs["format_version"] == 2
    words = numpy.array(words)
    assert (words == 2**31).sum() == round(result["spread"] / 900 * 5000)
    assert not ((0 < words % 2**31) & (words % 2**31 < 600)).any()
