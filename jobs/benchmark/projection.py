"""Fits a model of a run's time to what two ranks show here, and projects it to many.

    time(P) = shared / P + fixed + collectives * latency * log2(P) + bytes * per_byte * 2 * (P - 1) / P

`shared` is the work that ranks divide, and `fixed` what each does whatever P is: loading, and clearing and
scanning the vector of gains. The other terms are the usual costs of a reduction by halving and doubling.
"""
from __future__ import annotations

import math
import os
import statistics
from functools import partial
from pathlib import Path

from bench import Bench, Run
from measuring import MPIRUN, header, in_turns, rounded, row

RANKS = [1, 2, 16, 128, 1024]


def median_of(runs: list[Run], phase: str) -> float:
    return float(statistics.median(run.seconds[phase] for run in runs))


def extra_per(bench: Bench, launcher: list[object], counter: str, *job: object) -> float:
    """What two ranks add to the selection of a job that does little but communicate, for each of `counter`."""
    alone, pair = in_turns(bench.repeats, partial(bench.tcim, *job), partial(bench.launched, launcher, *job))
    return max(0.0, median_of(pair, "select") - median_of(alone, "select")) / int(alone[0].json["run"][counter])


def link_costs(bench: Bench, launcher: list[object]) -> tuple[float, float]:
    small = bench.folder / "small.h5"
    bench.tcim("generate", small, "--nodes", 300, "--edges", 300)
    large = bench.stored("generated")
    return (extra_per(bench, launcher, "collectives", "select", small, "--samples", 10000, "-k", 300),
            extra_per(bench, launcher, "collective_bytes", "select", large, "--samples", 2, "-k", 1))


def projection(bench: Bench) -> None:
    links: dict[str, list[object]] = {"Shared memory": [*MPIRUN, 2]}
    if os.geteuid() == 0:
        links["TCP, two namespace hosts"] = [Path(__file__).with_name("two_hosts.sh"), 1]
    header("Link", "µs per collective", "ns per byte")
    for link, launcher in links.items():
        latency, per_byte = link_costs(bench, launcher)
        row(link, rounded(1e6 * latency), rounded(1e9 * per_byte))

    print("\nProjected with the costs of the last link, in seconds:\n")
    header("Job", "Collectives", "MB reduced", "Shared", "Fixed", "Measured on 2", *(f"P = {p:,}" for p in RANKS))
    for name in ("epinions", "generated"):
        job = ["select", bench.stored(name), "--rival", bench.seeds(name)]
        alone, pair, idle = in_turns(min(3, bench.repeats), partial(bench.tcim, *job),
                                     partial(bench.launched, launcher, *job), partial(bench.tcim, *job, "--samples", 1))
        # TCIM runs the greedy twice.
        fixed = median_of(alone, "load") + 2 * median_of(idle, "select")
        shared = statistics.median(run.work + run.seconds["load"] for run in alone) - fixed
        collectives, size = (pair[0].json["run"][counter] for counter in ("collectives", "collective_bytes"))
        times = (shared / p + fixed + collectives * latency * math.log2(p) + size * per_byte * 2 * (p - 1) / p
                 for p in RANKS)
        row(f"{name}, ε = 0.1", collectives, *map(rounded, (size / 1e6, shared, fixed)),
            rounded(statistics.median(run.work + run.seconds["load"] for run in pair)), *map(rounded, times))
