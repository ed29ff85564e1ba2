"""Every command that reads a graph keeps to --memory, as the kernel measures it."""
import json
import re
import subprocess
import sys

import pytest
from graphs import generated, write_edges
from program import answer, command, error_of, refusal, report, run, without_run
from trials import ALL_TRIALS

pytestmark = pytest.mark.measures_memory

SLACK = 32
# A small parent, since a child's peak starts at the size of the process that forked it.
WATCHER = """import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], timeout=120).returncode
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
sys.exit(status)"""


def measured(words, folder):
    """The finished run, and its peak in MiB."""
    done = subprocess.run([sys.executable, "-c", WATCHER, *command(*words, "--json")], cwd=folder,
                          capture_output=True, text=True, timeout=150)
    return done, int(done.stderr.split()[-1]) / 1024


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("memory")
    for name in ("large.txt", "large.h5"):
        generated(folder / name, 1_000_000, 5_000_000)
    generated(folder / "small.h5", 20_000, 100_000)
    generated(folder / "dense.txt", 300, 2000)
    write_edges(folder / "half.txt", ([node] for node in range(0, 1_000_000, 2)))
    write_edges(folder / "all.txt", ([node] for node in range(1_000_000)))
    write_edges(folder / "values.txt", ((node, 2) for node in range(1_000_000)))
    (folder / "few.txt").write_text("1\n2\n3\n")
    (folder / "many.txt").write_text("".join(f"{node}\n" for node in range(0, 300, 4)))
    nodes = range(1_000_000)
    write_edges(folder / "cycles.txt", ((node, node - node % 200 + (node + 1) % 200) for node in nodes))
    report("convert", folder / "cycles.txt", folder / "cycles.h5", "--probability", 1)
    return folder


@pytest.mark.parametrize("job", [
    "info large.txt",
    "convert large.txt out.h5",
    "convert large.h5 out.h5 --undirected",
    "evaluate large.h5 --seeds few.txt --rival many.txt --model wave --runs 200 --adoption-out out.csv",
    "select large.h5 --algorithm single-discount --runs 10",
    "select small.h5 --samples 1e6",
    "select small.h5 --samples 5e6 --threads 64",
    "evaluate large.h5 --seeds few.txt --rival many.txt --deadline 9 --runs 2000 --adoption-out out.csv --threads 64",
    "select large.h5 --samples 1e5 --rival half.txt",
    "select large.h5 --samples 1e5 --candidates all.txt",
    "select large.h5 --samples 1e5 --values values.txt",
    "select cycles.h5 --samples 60000 -k 600",
    "select cycles.h5 --samples 100 -k 500000",
    "select dense.txt --rival many.txt --model distance --probability 0.5 -k 5 --samples 1e6",
])
def test_limits_around_the_true_need(folder, job):
    free, need = measured([*job.split(), "--threads", 1], folder)
    assert free.returncode == 0 and need > 2 * SLACK, free.stderr
    refusals = 0
    for share in (0.3, 0.6, 0.9, 1.1, 2) if ALL_TRIALS else (0.3, 0.9, 2):
        limit = round(share * need)
        done, peak = measured([*job.split(), "--memory", f"{limit}M"], folder)
        assert peak <= limit + SLACK, (share, need)
        if done.returncode == 0:
            assert json.loads(done.stdout)["run"]["peak_bytes"] / 2**20 > peak - 2 or peak < SLACK
            assert without_run(json.loads(done.stdout)) == without_run(json.loads(free.stdout))
        else:
            assert share < 2 and "memory" in error_of(done, status=1)
            refusals += 1
    assert refusals > 0 or job.startswith("convert")  # which spills instead
    assert not list(folder.glob(".tcim-partial-*"))


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("mode, remedy", [
    ("small.h5 --epsilon 0.03", "--epsilon"), ("small.h5 --samples 2e7", "--samples"),
    ("cycles.h5 --samples 15000 -k 5000", "--samples"),
])
def test_the_remedy_of_a_refusal_works(folder, mode, remedy, ranks):
    job = ["select", *mode.split(), "--memory", "100M"]
    message = error_of(run(*job, ranks=ranks, cwd=folder), status=1)
    assert report(*job, remedy, re.search(f"{remedy} ([0-9.]+)", message)[1], ranks=ranks, cwd=folder)["seeds"]


@pytest.mark.parametrize("lines, options", [
    ("1 0\n", ""), ("1 0\n0 0\n2 0\n0 1\n", "--undirected"), ("1 0 0.5 2\n2 0 0.25 3\n", "--lengths 4")])
def test_repeats_of_a_few_edges_spill(tmp_path, lines, options):
    (tmp_path / "repeats.txt").write_text(lines * (6_000_000 // lines.count("\n")))
    job = ["convert", "repeats.txt", *options.split()]
    done, peak = measured([*job, "tight.h5", "--memory", "48M"], tmp_path)
    assert done.returncode == 0 and peak < 48 + SLACK, done.stderr
    assert json.loads(done.stdout)["run"]["read"] == report(*job, "free.h5", cwd=tmp_path)["run"]["read"]
    assert answer("info", tmp_path / "tight.h5") == answer("info", tmp_path / "free.h5")


def test_repeats_that_add_up_are_named_as_the_cause(tmp_path):
    (tmp_path / "repeats.txt").write_text("1 0\n" * 6_000_000)
    assert "repeats" in refusal("convert", "repeats.txt", "out.h5", "--repeats", "independent", "--memory", "48M",
                                status=1, cwd=tmp_path).split(";")[1]


def test_a_stored_graph_spills_when_it_is_rebuilt(folder, tmp_path):
    done, peak = measured(["convert", folder / "large.h5", "tight.h5", "--undirected", "--memory", "48M"], tmp_path)
    assert done.returncode == 0 and peak < 48 + SLACK, done.stderr
    assert answer("info", tmp_path / "tight.h5") == answer("info", folder / "large.txt", "--undirected")


@pytest.mark.parametrize("variables", [{"SLURM_MEM_PER_NODE": "100"},
                                       {"SLURM_MEM_PER_CPU": "50", "SLURM_CPUS_ON_NODE": "2"}])
def test_slurms_limit_counts_without_a_control_group(folder, variables):
    assert "Slurm allows 100.0 MiB" in refusal("select", folder / "small.h5", "--samples", "2e7", status=1,
                                               env=variables)


def test_overlapping_candidates_fit_the_forecast(shared, tmp_path):
    """Against a few strong rivals, most samples are large and hold the same nodes."""
    graph = [shared / "data/epinions.txt.gz", "--probability", 0.1]
    report("select", *graph, "--algorithm", "opim", "-k", 10, "--seeds-out", tmp_path / "ten.txt")
    job = ["select", *graph, "--rival", tmp_path / "ten.txt", "--samples", 400_000]
    forecast = re.search(r"with a pool of .* needs about ([\d.]+) MiB", refusal(*job, "--memory", "100M", status=1))
    assert answer(*job, "--memory", f"{1.1 * float(forecast[1]):.0f}M") == answer(*job)


@pytest.mark.parametrize("job", ["info large.txt", "select large.txt --samples 1"])
def test_slurms_limit_holds_while_text_is_read(folder, monkeypatch, job):
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "30")
    done, peak = measured(job.split(), folder)
    assert "Slurm allows" in error_of(done, 1) and peak < 30 + SLACK
