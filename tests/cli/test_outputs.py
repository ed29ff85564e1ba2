"""An output keeps what its place was: its rights, its link, or the stream that it is."""
import json
import os
import subprocess

import pytest
from processes import without_root_rights
from program import command, error_of, refusal, report


@pytest.fixture
def graph(tmp_path):
    (tmp_path / "graph.txt").write_text("a b\nb c\n")
    return tmp_path / "graph.txt"


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_the_mode_is_kept(graph, tmp_path, mode):
    outputs = [tmp_path / "out.h5", tmp_path / "out.json"]
    for file in outputs:
        file.touch()
        file.chmod(mode)
    report("convert", graph, outputs[0], "--output", outputs[1])
    assert all(file.stat().st_size > 0 and file.stat().st_mode & 0o777 == mode for file in outputs)


def test_a_dangling_link_is_kept(graph, tmp_path):
    (tmp_path / "results").mkdir()
    (tmp_path / "latest").symlink_to("results/next")
    (tmp_path / "results" / "next").symlink_to("run-1.json")
    expected = report("info", graph, "--output", tmp_path / "latest")
    assert (tmp_path / "latest").is_symlink() and (tmp_path / "results" / "next").is_symlink()
    assert json.loads((tmp_path / "results" / "run-1.json").read_text()) == expected
    (tmp_path / "loop").symlink_to("loop")
    assert "loop" in refusal("info", graph, "--output", tmp_path / "loop")


@pytest.mark.parametrize("mode, folder", [("a", "/dev/fd"), ("r+", "/proc/self/fd")])
def test_a_stream_is_added_to(graph, tmp_path, mode, folder):
    (tmp_path / "log").write_text("before\n")
    with open(tmp_path / "log", mode) as log:
        report("select", graph, "-k", 1, "--seeds-out", f"{folder}/{log.fileno()}", pass_fds=[log.fileno()])
        os.write(log.fileno(), b"after\n")
    assert (tmp_path / "log").read_text() == "before\na\nafter\n"


def test_a_stream_that_cannot_be_written_is_refused(graph, tmp_path):
    (tmp_path / "log").write_text("before\n")
    with open(tmp_path / "log") as log:
        for number in (log.fileno(), 99):
            assert "cannot write" in refusal("info", graph, "--output", f"/dev/fd/{number}", pass_fds=[log.fileno()])
    assert (tmp_path / "log").read_text() == "before\n"


def test_anothers_file_in_a_sticky_folder_is_refused_before_the_work(graph, tmp_path):
    if os.geteuid() != 0:
        pytest.skip("making another user's file needs root")
    folder = tmp_path / "public"
    folder.mkdir()
    (folder / "out.json").write_text("theirs")
    for path, mode in ((folder, 0o1777), (folder / "out.json", 0o666)):
        os.chown(path, 65534, 65534)
        path.chmod(mode)
    done = subprocess.run(without_root_rights(command("select", graph, "--output", folder / "out.json")),
                          capture_output=True, text=True, timeout=60)
    assert "only its owner" in error_of(done) and "first edge" not in done.stderr
    assert (folder / "out.json").read_text() == "theirs"
