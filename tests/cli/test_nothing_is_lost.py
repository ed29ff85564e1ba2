"""No output replaces an input or another result, no input is dropped, and what is stored stays private."""
import fcntl
import json
import os
import resource

import pytest
from graphs import generated
from program import answer, error_of, refusal, report, run

EDGES = "a b\nb c\nd e\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "parts").mkdir()
    for name, text in {"g.txt": EDGES, "parts/part-0": EDGES, "a": "a\n", "d": "d\n"}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "soft").symlink_to("g.txt")
    os.link(tmp_path / "g.txt", tmp_path / "hard")
    return tmp_path


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


@pytest.mark.parametrize("words, cause", [
    ("select - -o g.txt", "both name"), ("select g.txt --rival - --seeds-out hard", "both name"),
    ("select soft --gains-out hard", "both name"), ("select g.txt --rival a --seeds-out parts/../a", "both name"),
    ("select parts -o parts/part-0", "inside parts"), ("info parts -o parts/new.json", "inside parts"),
    ("convert parts parts/g.h5", "inside parts"), ("select parts --checkpoint parts/saved", "inside parts"),
    ("select g.txt --checkpoint saved -o saved/checkpoint.h5", "inside saved"),
    ("info saved -o saved/checkpoint.h5", "inside saved"), ("select g.txt -o new --seeds-out ./new", "both name")])
def test_an_output_never_changes_an_input(folder, words, cause):
    report("select", "g.txt", "-k", 1, "--checkpoint", "saved", cwd=folder)
    before = contents(folder)
    with open(folder / "g.txt") as graph:
        done = run(*words.split(), cwd=folder, stdin=graph)
    assert cause in error_of(done) and "first edge" not in done.stderr
    assert contents(folder) == before


@pytest.mark.parametrize("first, second", [("select", "compare"), ("select", "evaluate"), ("compare", "select")])
def test_a_job_file_keeps_another_commands_result(folder, first, second):
    (folder / "job.toml").write_text('graph = "g.txt"\nrival = "a"\noutput = "result.json"\n')
    for _ in range(2):
        result = report(first, "--config", "job.toml", cwd=folder)
    assert f"holds a result of {first}" in refusal(second, "--config", "job.toml", cwd=folder, ranks=2)
    report(second, "--config", "job.toml", "--output", "other.json", cwd=folder)
    assert json.loads((folder / "result.json").read_text()) == result


def test_two_commands_of_a_job_file_share_no_output(folder):
    (folder / "job.toml").write_text(
        'graph = "g.txt"\n[select]\ngains_out = "t.csv"\n[compare]\ncurves-out = "./t.csv"')
    for command in ("select", "compare"):
        assert "give each a file of its own" in refusal(command, "--config", "job.toml", cwd=folder)


@pytest.mark.parametrize("option, values", [
    ("--config", "a d"), ("--values", "a d"), ("--probability", "0.1 0.2"), ("--output", "x y"),
    ("--checkpoint", "x y"), ("--columns", "1,2 2,1"), ("--format", "edge-list metis"), ("--node-column", "1 2")])
def test_a_second_value_drops_no_input(folder, option, values):
    words = [word for value in values.split() for word in (option, value)]
    assert f"{option} is given 2 times" in refusal("select", "g.txt", *words, cwd=folder)


@pytest.mark.parametrize("job, words", [
    ('exclude = "a"', ["--exclude", "d"]), ('exclude = "a"\n[select]\nexclude = "d"', [])])
def test_exclusions_add_up(folder, job, words):
    (folder / "job.toml").write_text(job)
    result = answer("select", "g.txt", "-k", 1, "--config", "job.toml", *words, cwd=folder)
    assert (result["parameters"]["exclude"], result["seeds"]) == (["a", "d"], ["b"])


@pytest.mark.parametrize("job, cause", [
    ('seeds_out = "x"\nseeds-out = "y"', "twice"), (".".join(["a"] * 200_000) + " = 1", "4,096 dots"),
    ("[" + ".".join(["a"] * 200_000) + "]", "4,096 dots"), ("a = " + "[" * 100_000, "nested"),
    (".".join(["a"] * 4097) + " = 1", "'a' is unknown")], ids=range(5))
def test_a_bad_job_file_is_refused(folder, job, cause):
    (folder / "job.toml").write_text(job)
    assert cause in refusal("select", "g.txt", "--config", "job.toml", cwd=folder)


@pytest.mark.parametrize("kibibytes", [1, 8, 40, 300])
@pytest.mark.parametrize("words", ["convert g.txt g.h5", "select g.txt --samples 1e6 --checkpoint saved",
                                   "generate g.h5 --nodes 20000 --edges 100000"])
def test_a_limit_on_file_sizes_is_a_failed_write(tmp_path, words, kibibytes):
    generated(tmp_path / "g.txt", 20_000, 100_000)
    done = run(*words.split(), cwd=tmp_path,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, [1024 * kibibytes] * 2))
    assert "File too large" in error_of(done, 1)
    assert not (tmp_path / "g.h5").exists() and not list(tmp_path.rglob(".tcim-*"))


@pytest.mark.parametrize("source, private", [("g.txt", "g.txt"), ("parts", "parts/part-0"), ("parts", "parts")])
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o644])
def test_what_is_stored_is_no_more_readable_than_its_source(folder, source, private, mode):
    (folder / private).chmod(mode | 0o100)
    (folder / "old.h5").touch(0o644)
    for words in (f"convert {source} new.h5", f"convert {source} old.h5", "convert new.h5 again.h5",
                  f"select {source} -k 1 --checkpoint saved"):
        report(*words.split(), cwd=folder, umask=0o022)
    stored = list(folder.rglob("*.h5"))
    assert len(stored) >= 5 and {file.stat().st_mode & 0o777 for file in stored} == {mode}


def test_a_resume_removes_what_a_killed_job_left_but_not_what_a_live_one_writes(folder):
    job = ["select", "g.txt", "-k", 1, "--checkpoint", "saved"]
    report(*job, cwd=folder)
    dead, live = (folder / "saved" / f".tcim-partial-{name}" for name in ("dead", "live"))
    dead.touch()
    with open(live, "w") as file:
        fcntl.lockf(file, fcntl.LOCK_EX)
        report(*job, cwd=folder)
    assert live.exists() and not dead.exists()


@pytest.mark.parametrize("output", ["--gains-out", "--seeds-out", "--output"])
@pytest.mark.parametrize("labels", [["@ash", "=1+1"], ["-x", "+4"], ["a,b", 'say "so"'], ["seed", "gain"],
                                    ["[1]", "{}"], ["#tag", "%20"], ["'tis", "a b"]], ids=" ".join)
def test_tcim_reads_the_seeds_that_it_writes(tmp_path, output, labels):
    quoted = [label.replace('"', '""') for label in labels]
    (tmp_path / "g.csv").write_text("source,target\n" + "".join(f'"{label}",to{i}\n' for i, label in enumerate(quoted)))
    picked = answer("select", "g.csv", "-k", 2, output, "picked", cwd=tmp_path)["seeds"]
    scored = answer("evaluate", "g.csv", "--seeds", "picked", "--runs", 2, cwd=tmp_path)["parameters"]["seeds"]
    assert sorted(picked) == sorted(scored) == sorted(labels)
