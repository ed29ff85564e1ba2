"""A model of a run's collectives and time, which is held against real runs and then projected to many ranks.

    time(P) = work / P + fixed + collectives * latency * log2(P) + bytes / bandwidth + counting

`work` is what ranks divide, and `fixed` what each does whatever P is, such as clearing bitmaps. The collectives follow
k and the time spent drawing, as the ranks meet five times a second. TCIM counts the samples of each node twice: by
reducing a whole vector, or by sending the sampled nodes to the ranks that keep their counts, whichever is cheaper.

The model leaves out starting MPI, a file system that many machines read at once, memory bandwidth shared by many cores,
and the wait for the slowest rank.
"""
from __future__ import annotations

import json
import math
import os
from dataclasses import dataclass, replace
from typing import Any

from bench import Bench, Run
from comparisons import lacks
from measuring import header, rounded, row

LATENCY, BANDWIDTH = 2e-6, 10e9  # of each machine's link
RANKS_ON_A_MACHINE = 32
SECONDS_BETWEEN_STATUSES, COLLECTIVES_PER_STATUS = 0.2, 2
MESSAGE_BYTES = 4096  # what the program takes a message to cost when it chooses how to count


def drawing_seconds(run: Any) -> float:
    return float(run["seconds"]["bounds"] + run["seconds"]["sample"])


@dataclass
class Job:
    nodes: int
    pools: tuple[float, float]  # the bytes of EstimateLB's, which is charged as the final one at ε = 0.1, and of that
    collectives: float = 0  # but for the status exchanges
    other_bytes: float = 0  # but for the status exchanges and the counting

    @staticmethod
    def fitted_to(document: Any) -> Job:
        run = document["run"]
        bare = Job(document["graph"]["nodes"], (run["sample_bytes"], run["sample_bytes"]))
        collectives, size = bare.traffic(run["ranks"], drawing_seconds(run))
        return replace(bare, collectives=run["collectives"] - collectives,
                       other_bytes=max(0, run["collective_bytes"] - size))

    def counting(self, ranks: int) -> list[tuple[float, int]]:
        """For each pool: the bytes that a rank puts in, and the rounds in which it routes them, if it does."""
        return [(size / ranks, math.ceil(size / ranks / ((1 + ranks // 256) << 20)))
                if ranks > 1 and size / ranks + MESSAGE_BYTES * ranks < 2 * self.nodes else (4 * self.nodes, 0)
                for size in (*self.pools, self.pools[1] / 8)]  # The last one proves the gap.

    def traffic(self, ranks: int, seconds_drawing: float) -> tuple[float, float]:
        """The collectives, and the bytes that one rank puts in."""
        statuses = seconds_drawing / SECONDS_BETWEEN_STATUSES
        sizes, rounds = zip(*self.counting(ranks))
        return (self.collectives + COLLECTIVES_PER_STATUS * statuses + sum(rounds),
                self.other_bytes + 24 * (ranks + 1) * statuses + sum(sizes))

    def seconds_talking(self, ranks: int, seconds_drawing: float) -> float:
        """Each collective is charged as a status message and a reduction, and a machine's ranks share its link.
        A byte that is reduced travels twice, and one that is routed once.
        """
        collectives, size = self.traffic(ranks, seconds_drawing)
        routed = [(part, rounds) for part, rounds in self.counting(ranks) if rounds]
        messages = 2 * collectives * math.log2(ranks) + ranks * sum(rounds for _, rounds in routed)
        return messages * LATENCY + (2 * size - sum(part for part, _ in routed)) * RANKS_ON_A_MACHINE / BANDWIDTH


def counts(bench: Bench) -> None:
    """The model is fitted to one rank, on Epinions against a rival. It is told only how long each other run drew."""
    def run_on(ranks: int) -> Any:
        return bench.tcim("select", bench.stored("epinions"), "--rival", bench.seeds("epinions"), ranks=ranks).json

    job = Job.fitted_to(run_on(1))
    header("Ranks", "Collectives, modelled", "Counted", "kB from a rank, modelled", "Counted")
    for ranks in (2, 4, 16, 64)[:4 if bench.scale == 1 else 2]:
        run = run_on(ranks)["run"]
        collectives, size = job.traffic(ranks, drawing_seconds(run))
        row(ranks, round(collectives), run["collectives"], rounded(size / 1e3), rounded(run["collective_bytes"] / 1e3))


def projection(bench: Bench) -> None:
    """A projection, not a measurement, from the results of jobs/billion.sh at ε = 0.1. Each machine has 32 ranks and a
    link of 2 µs and 10 GB/s. The samples grow as 1/ε². For 10^11 edges, the work is taken to grow as the edges do,
    there are two billion nodes, and a sample costs what it did on four namespace hosts that shared this machine.
    """
    if lacks(bench.billion, "--billion"):
        return
    assert bench.billion
    whole, cut = (json.loads((bench.billion / name).read_text()) for name in ("result.json", "partitioned.json"))
    idle = bench.tcim("select", bench.billion / "graph.h5", "--rival", bench.billion / "rival.json", "--samples", 1,
                      "-k", 1, ranks=2)
    ranks, fixed, job = 1024, 2 * idle.work, Job.fitted_to(whole)
    header("Job on 1,024 ranks", "Divided work, s", "Work on every rank, s", "Talking, s", "Efficiency",
           "GB for each machine to load")

    def print_row(name: str, divided: float, on_each: float, talking: float, graph_bytes: float) -> None:
        row(name, *map(rounded, (divided, on_each, talking)), f"{divided / (divided + on_each + talking):.0%}",
            rounded(graph_bytes / 1e9))

    for epsilon in (0.1, 0.01):
        growth = (0.1 / epsilon) ** 2
        divided = (Run(idle.process, whole).work - fixed) * whole["run"]["ranks"] * growth / ranks
        talking = replace(job, pools=(job.pools[0], growth * job.pools[1])).seconds_talking(ranks, divided)
        print_row(f"A billion edges, replicated, ε = {epsilon}", divided, fixed, talking, whole["run"]["graph_bytes"])

    growth, machines, run = 100, ranks // RANKS_ON_A_MACHINE, cut["run"]
    share = growth * run["ranks"] / ranks
    divided = Run(idle.process, cut).work * min(run["ranks"], os.cpu_count() or 1) * growth / ranks
    # An exchange is a status message, its sizes, and a message to each machine.
    supersteps = share * (run["collectives"] * (2 * math.log2(ranks) + machines) * LATENCY
                          + run["collective_bytes"] * RANKS_ON_A_MACHINE / BANDWIDTH)
    huge = replace(job, nodes=2 * 10**9, pools=(growth * job.pools[0], growth * job.pools[1]))
    print_row("10^11 edges, partitioned, ε = 0.1", divided, fixed * huge.nodes / job.nodes,
              supersteps + huge.seconds_talking(ranks, divided), (4e11 + 8 * huge.nodes) / machines)
