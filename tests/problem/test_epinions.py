"""The reference rows for Epinions: the gain of the reference seeds, and the best that is known."""
import collections
import gzip
import math

import pytest
from graphs import write_edges
from program import report

RUNS = 1500
ROWS = {  # each with its standard error at 10,000 runs
    "--model rival-wins": ((4092, 2.8), (4094, 2.8)),
    "--objective block": ((1635, 6.4), (1699, 6.3)),
    "--objective block --model rival-wins": ((1294, 6.4), (1340, 6.4)),
    "--own first": ((1835, 4.1), (1835, 4.0)),
    "--candidates thirds": (None, (3618, 3.0)),
    "--values nodes": ((19965, 13.7), (19964, 13.7)),
    "--costs nodes --budget 100": (None, (1529, 2.1)),
    "--deadline 2": ((2808, 0.9), (2906, 0.8)),
    "--objective block --head-start 1": ((1302, 6.4), (1338, 6.4)),
    "--lengths 3": ((4316, 3.0), (4312, 3.0)),
    "--lengths 3 --deadline 6": ((2774, 1.0), (2892, 0.9)),
    "--diffusion threshold": ((6054, 3.7), (6177, 3.9)),
    "--diffusion threshold --rival nobody": ((8492, 15.7), (16320, 11.0)),
    "--diffusion threshold --objective block": ((1940, 13.0), (2067, 12.9)),
}


@pytest.fixture(scope="module")
def folder(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("epinions")
    with gzip.open(shared / "data" / "epinions.txt.gz", "rt") as lines:
        edges = [tuple(map(int, line.split())) for line in lines if line[0] != "#"]
    degrees, nodes = collections.Counter(u for u, _ in edges), sorted({node for edge in edges for node in edge})
    report("convert", shared / "data" / "epinions.txt.gz", folder / "graph.h5")
    write_edges(folder / "long.txt", [(u, v, 1 + (u + 2 * v) % 4) for u, v in edges])
    report("convert", folder / "long.txt", folder / "long.h5", "--lengths", 3)
    write_edges(folder / "nodes", [("id", "value", "cost"), *((v, v % 10, 1 + degrees[v] // 20) for v in nodes)])
    write_edges(folder / "thirds", [[node] for node in nodes if node % 3 == 0])
    own = (shared / "reference" / "epinions.own.txt").read_text().split()
    for name, seeds in {"all": own, "first": own[:25], "last": own[25:]}.items():
        write_edges(folder / name, [[seed] for seed in seeds])
    return folder


@pytest.mark.parametrize("row", ROWS)
def test_row(shared, folder, row):
    rival = [] if "nobody" in row else ["--rival", shared / "reference" / "epinions.rival.txt"]
    problem, words = ["long.h5" if "--lengths" in row else "graph.h5", *rival], row.split(" --rival")[0].split()
    scored = [] if row.startswith(("--candidates", "--costs")) else words

    # Under threshold, our simulation gives each node whole to one side, so it varies more than the reference's.
    allowance = 2 if "threshold" in row else 1.15

    def gain_of(seeds, their_error):
        result = report("evaluate", *problem, *scored, "--seeds", seeds, "--runs", RUNS, cwd=folder)
        assert result["gain_standard_error"] * math.sqrt(RUNS / 10000) <= allowance * their_error
        return result["gain"], 3.5 * math.hypot(result["gain_standard_error"], their_error)

    of_reference, best_known = ROWS[row]
    if of_reference:
        gain, error = gain_of("last" if "--own" in row else "all", of_reference[1])
        assert gain == pytest.approx(of_reference[0], abs=error)
    report("select", *problem, *words, *(["-k", 25] if "--own" in row else []), "-o", "picked.json", cwd=folder)
    gain, error = gain_of("picked.json", best_known[1])
    assert gain >= 0.99 * best_known[0] - error
    if "--objective block" in row:
        # The seeds that are best for spread would pass the line above. Both sets are simulated in the same worlds, so
        # the difference of their gains is far more precise than either gain.
        report("select", *problem, *words, "--objective", "spread", "-o", "spreaders.json", cwd=folder)
        assert gain - gain_of("spreaders.json", best_known[1])[0] >= 0.01 * best_known[0]
