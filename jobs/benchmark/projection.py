"""Fits a model of a run's time to what two ranks show here, and projects it to many.

    time(P) = shared / P + fixed + allreduce(collectives, bytes) + 2 * counting

`shared` is the work that ranks divide, and `fixed` what each does whatever P is: loading, and clearing bitmaps.
TCIM counts the samples of each node twice: by reducing a whole vector, or by sending the sampled nodes to the ranks
that keep their counts, whichever is cheaper. Both counts are charged as for the larger pool.

The number of collectives follows k, not n, so a larger job uses more ranks well. The model leaves out starting MPI, a
file system that many machines read at once, memory bandwidth shared by many cores, and the wait for the slowest rank.
"""
from __future__ import annotations

import math
import statistics
import subprocess
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench import Bench, Run
from measuring import MPIRUN, TIMEOUT, header, in_turns, rounded, row

RANKS = [1, 2, 16, 128, 1024]


@dataclass
class Link:
    latency: float  # of a collective on two ranks: a roll call and an exchange
    per_byte: float

    def allreduce(self, ranks: int, collectives: int, size: float) -> float:
        """By halving and doubling."""
        return collectives * self.latency * math.log2(ranks) + size * self.per_byte * 2 * (ranks - 1) / ranks

    def all_to_all(self, ranks: int, size_on_all_ranks: float) -> float:
        """One exchange with each other rank in turn."""
        return (ranks - 1) * (self.latency / 2 + size_on_all_ranks / ranks**2 * self.per_byte)


def median_of(runs: list[Run], phase: str) -> float:
    return float(statistics.median(run.seconds[phase] for run in runs))


def extra_per(bench: Bench, launcher: list[object], phase: str, counter: str, *job: object) -> float:
    """What two ranks add to a phase that does little but communicate, for each of `counter`."""
    alone, pair = in_turns(bench.repeats, partial(bench.tcim, *job), partial(bench.launched, launcher, *job))
    return max(0.0, median_of(pair, phase) - median_of(alone, phase)) / int(pair[0].json["run"][counter])


def measure_link(bench: Bench, launcher: list[object]) -> Link:
    small, wide, seed = bench.folder / "small.h5", bench.folder / "wide.h5", bench.folder / "seed.txt"
    bench.tcim("generate", small, "--nodes", 300, "--edges", 300)
    bench.tcim("generate", wide, "--nodes", round(2e6 * bench.scale), "--edges", 300)
    seed.write_text("0\n")
    # Adoption counts are reduced for every node, whatever was reached.
    return Link(extra_per(bench, launcher, "select", "collectives", "select", small, "--samples", 10000, "-k", 300),
                extra_per(bench, launcher, "simulate", "collective_bytes", "evaluate", wide, "--seeds", seed,
                          "--runs", 2, "--adoption-out", bench.folder / "adoption.csv"))


def project(bench: Bench, launcher: list[object], link: Link, name: str) -> None:
    job = ["select", bench.stored(name), "--rival", bench.seeds(name)]
    alone, pair, idle = in_turns(bench.repeats, partial(bench.tcim, *job), partial(bench.launched, launcher, *job),
                                 partial(bench.tcim, *job, "--samples", 1, "-k", 1, ranks=2))
    fixed = median_of(alone, "load") + 2 * median_of(idle, "select")
    shared = statistics.median(run.work + run.seconds["load"] for run in alone) - fixed
    vector, counters = 4 * alone[0].json["graph"]["nodes"], alone[0].json["run"]
    collectives, other_bytes = pair[0].json["run"]["collectives"], counters["collective_bytes"] - 2 * vector

    def seconds(ranks: int) -> float:
        counting = min(link.allreduce(ranks, 0, vector), link.all_to_all(ranks, counters["sample_bytes"]))
        return float(shared / ranks + fixed + link.allreduce(ranks, collectives, other_bytes) + 2 * counting)

    sizes = (other_bytes / 1e6, vector / 1e6, counters["sample_bytes"] / 1e6)
    row(bench.described(name), collectives, *map(rounded, (*sizes, shared, fixed)),
        rounded(statistics.median(run.work + run.seconds["load"] for run in pair)),
        *(rounded(seconds(ranks)) for ranks in RANKS))


def projection(bench: Bench) -> None:
    """The times for more than two ranks are a projection. The job is the algorithm tcim at ε = 0.1, against a rival.
    The cost of a link is fitted from what two ranks add to a job that does little but communicate; over shared
    memory, the cost of a byte is too small to show that way.
    """
    launchers: dict[str, list[object]] = {"Shared memory": [*MPIRUN, 2]}
    if subprocess.run([HOSTS, "1,1", "true"], timeout=TIMEOUT).returncode == CANNOT_MAKE_HOSTS:
        print("Left out: TCP, since making two hosts needs root and iproute2.\n")
    else:
        launchers["TCP, two namespace hosts"] = [HOSTS, "1,1"]
    header("Link", "µs per collective", "ns per byte")
    for name, launcher in launchers.items():
        link = measure_link(bench, launcher)
        row(name, rounded(1e6 * link.latency), rounded(1e9 * link.per_byte))

    print("\nProjected with the costs of the last link, in seconds:\n")
    header("Graph", "Collectives", "Collectives, MB", "Node counts, MB", "Samples, MB", "Work that ranks divide",
           "Work on every rank", "Measured on 2 ranks", *(f"Projected on {ranks:,}" for ranks in RANKS))
    for name in ("epinions", "generated"):
        project(bench, launcher, link, name)
