"""jobs/experiments.py, in its quick mode."""
import csv
import shlex
import shutil
import subprocess
import sys

import pytest

from program import MODELS, MPIRUN, ROOT, TCIM, report

FIGURES = {"comparison-spread", "comparison-time", "spread-and-bounds", "time-by-k", "time-by-epsilon",
           "time-by-rival", "memory-by-k"}


def experiments(graphs, out, *arguments, python=()):
    script = [sys.executable, "-B", *python, ROOT / "jobs" / "experiments.py"]
    return subprocess.run([*script, graphs, "--out", out, "--quick", "--tcim", TCIM, *arguments],
                          capture_output=True, text=True, timeout=300)


def table_of(out, **wanted):
    with open(out / "results.csv", newline="") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def figures_of(out):
    return {file.stem for file in out.glob("*.png") if file.read_bytes().startswith(b"\x89PNG")}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """A folder with a small graph and a large one, and the results of the quick mode on it."""
    graphs, out = tmp_path_factory.mktemp("my graphs"), tmp_path_factory.mktemp("my results")
    report("generate", graphs / "small.txt", "--nodes", 200, "--edges", 1000)
    report("generate", graphs / "large.txt", "--nodes", 6000, "--edges", 20000)
    (graphs / "README.md").write_text("Not a graph.\n")
    done = experiments(graphs, out)
    assert done.returncode == 0, done.stderr
    return graphs, out


def test_every_experiment_has_its_rows_and_its_figure(finished):
    _, out = finished
    assert figures_of(out) == FIGURES
    for model in MODELS:
        small = table_of(out, graph="small", model=model, k="10")
        assert [(row["algorithm"], row["epsilon"]) for row in small] == [
            ("tcim", "0.4"), ("tcim", "0.5"), ("celf", ""), ("celf++", ""), ("single-discount", "")]
        assert all(float(row["spread"]) >= 10 and float(row["seconds"]) > 0 for row in small)
        large = table_of(out, graph="large", model=model, algorithm="tcim")
        assert [(row["k"], row["epsilon"], row["rivals"]) for row in large] == [
            ("1", "0.4", "10"), ("10", "0.4", "10"), ("10", "0.5", "10"), ("10", "0.4", "5")]
        assert all(int(row["sample_bytes"]) > 0 for row in large)
    assert len(table_of(out, graph="large", model="wave", algorithm="single-discount")) == 2


def test_a_row_is_what_the_documented_commands_give(finished, tmp_path):
    graphs, out = finished
    graph, rival, ours = graphs / "large.txt", tmp_path / "rival.txt", tmp_path / "ours.txt"
    report("select", graph, "-k", 10, "--epsilon", 0.4, "--seed", 0, "--seeds-out", rival)
    problem = [graph, "--rival", rival, "--model", "wave"]
    selection = report("select", *problem, "-k", 10, "--epsilon", 0.4, "--seeds-out", ours)
    score, = report("compare", *problem, "--seeds", ours, "--max-samples", 10000, "--precision", 1e-9)["contenders"]
    row, = table_of(out, graph="large", model="wave", k="10", epsilon="0.4", rivals="10")
    expected = {"spread": score["gain"], "standard_error": score["standard_error"],
                "sampled_spread": selection["spread"], "samples": selection["samples"],
                **{f"lb_{name}": bound for name, bound in selection["bounds"].items()}}
    assert {column: float(row[column]) for column in expected} == expected
    simulated = report("evaluate", *problem, "--seeds", ours, "--runs", 5000)
    assert score["gain"] == pytest.approx(simulated["spread"], abs=4 * score["standard_error"])


def test_runs_only_what_is_missing_or_has_changed(finished, tmp_path):
    graphs, out = (shutil.copytree(folder, tmp_path / folder.name) for folder in finished)
    before = table_of(out, graph="small")
    next(out.glob("runs/small-compare-*")).unlink()
    assert "Ran tcim 1 times" in experiments(graphs, out, "--graph", "small").stdout
    assert table_of(out) == before
    assert figures_of(out) == {"comparison-spread", "comparison-time"}

    report("generate", graphs / "small.txt", "--nodes", 200, "--edges", 1000, "--seed", 2)
    assert experiments(graphs, out, "--graph", "small.txt").returncode == 0
    assert table_of(out)[0]["spread"] != before[0]["spread"]


def test_another_version_of_the_program_runs_everything_again(finished, tmp_path):
    out, other = shutil.copytree(finished[1], tmp_path / "out"), tmp_path / "tcim"
    other.write_text(f'#!/bin/sh\n[ "$1" = --version ] && echo tcim 99.0.0 || exec {shlex.quote(TCIM)} "$@"\n')
    other.chmod(0o755)
    before = len(list(out.glob("runs/small-*")))
    assert experiments(finished[0], out, "--graph", "small", "--tcim", other).returncode == 0
    assert len(list(out.glob("runs/small-*"))) == 2 * before > 0


def test_a_launcher_changes_only_time_and_memory(finished, tmp_path):
    graphs, out = finished
    # Starting MPI is slow, so only the CELF++ runs under Wave get it.
    script = f'case "$*" in *wave*celf++*) exec {shlex.quote(MPIRUN)} -n 2 "$@";; *) exec "$@";; esac'
    launcher = shlex.join(["sh", "-c", script, "sh"])
    done = experiments(graphs, tmp_path, "--graph", "small", "--launcher", launcher)
    assert done.returncode == 0, done.stderr
    assert len(table_of(tmp_path, ranks="2")) == 2
    for alone, launched in zip(table_of(out, graph="small"), table_of(tmp_path), strict=True):
        assert {column for column in alone if alone[column] != launched[column]} <= {
            "ranks", "seconds", "peak_bytes"}


def test_the_papers_graphs_are_found_by_their_published_names(finished, tmp_path):
    shutil.copy(finished[0] / "small.txt", tmp_path / "hep.txt")
    (tmp_path / "notes.txt").write_text("Not a graph.\n")
    assert experiments(tmp_path, tmp_path / "out").returncode == 0
    assert {row["graph"] for row in table_of(tmp_path / "out")} == {"nethept"}
    assert '"directed": false' in next(tmp_path.glob("out/runs/nethept-select-*")).read_text()


@pytest.mark.parametrize("content, arguments, named", [
    (None, [], "holds no graph files"),
    ("1 2\n2 3\n", [], "3 nodes, too few"),
    ("1 2\n2 3 4 5\n3\n", [], "tcim: error: "),
    ("1 2\n", ["--graph", "absent"], "no file named absent"),
    ("1 2\n", ["--tcim", "absent"], "cannot find the program absent"),
    ("1 2\n", ["--launcher", "absent -n 2"], "absent"),
    ("1 2\n", ["--repeats", "0"], "--repeats"),
])
def test_bad_input_is_named(tmp_path, content, arguments, named):
    if content:
        (tmp_path / "graph.txt").write_text(content)
    done = experiments(tmp_path, tmp_path / "out", *arguments)
    assert done.returncode == 2 and named in done.stderr and "Traceback" not in done.stderr


def test_says_which_package_is_missing_before_any_work(finished, tmp_path):
    done = experiments(finished[0], tmp_path / "out", python=["-E", "-S"])
    assert done.returncode == 1 and "python3-matplotlib" in done.stderr and "Traceback" not in done.stderr
    assert not (tmp_path / "out").exists()
