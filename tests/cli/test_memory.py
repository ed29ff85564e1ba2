"""Every command that reads a graph keeps to --memory, as the kernel measures it."""
import json
import re
import subprocess
import sys

import pytest
from graphs import generated, write_edges
from program import command, error_of, report, run, without_run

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
    "select cycles.h5 --samples 60000 -k 600",
    "select cycles.h5 --samples 100 -k 500000",
    "select dense.txt --rival many.txt --model distance --probability 0.5 -k 5 --samples 1e6",
])
def test_limits_around_the_true_need(folder, job):
    free, need = measured(job.split(), folder)
    assert free.returncode == 0 and need > 2 * SLACK, free.stderr
    refusals = 0
    for share in (0.3, 0.6, 0.9, 1.1, 2):
        limit = round(share * need)
        done, peak = measured([*job.split(), "--memory", f"{limit}M"], folder)
        assert peak <= limit + SLACK, (share, need)
        if done.returncode == 0:
            assert without_run(json.loads(done.stdout)) == without_run(json.loads(free.stdout))
        else:
            assert share < 2 and "memory" in error_of(done, status=1)
            refusals += 1
    assert refusals > 0 or job.startswith("convert large.txt")  # which spills instead
    assert not list(folder.glob(".tcim-partial-*"))


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("mode, remedy", [
    ("small.h5 --epsilon 0.03", "--epsilon"), ("small.h5 --samples 2e7", "--samples"),
    ("small.h5 --certify 0.999 -k 1", "--max-samples"), ("cycles.h5 --samples 15000 -k 5000", "--samples"),
])
def test_the_remedy_of_a_refusal_works(folder, mode, remedy, ranks):
    job = ["select", *mode.split(), "--memory", "100M"]
    message = error_of(run(*job, ranks=ranks, cwd=folder), status=1)
    assert report(*job, remedy, re.search(f"{remedy} ([0-9.]+)", message)[1], ranks=ranks, cwd=folder)["seeds"]
