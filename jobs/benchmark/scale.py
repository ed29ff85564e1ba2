"""A graph that is cut among machines, and converting on several ranks or in little memory."""
from __future__ import annotations

import subprocess
from functools import partial
from pathlib import Path
from typing import Any

from bench import Bench
from measuring import TIMEOUT, header, in_turns, ratio_row

HOSTS = Path(__file__).with_name("hosts.sh")
CANNOT_MAKE_HOSTS = 77


def can_make_hosts() -> bool:
    if subprocess.run([HOSTS, "1,1", "true"], timeout=TIMEOUT).returncode == CANNOT_MAKE_HOSTS:
        print("Left out: hosts, since making them needs root and iproute2.\n")
        return False
    return True


def partitioned(bench: Bench) -> None:
    """The generated graph on hosts that are network namespaces, joined by TCP, with one rank on each."""
    if not can_make_hosts():
        return
    header("Measure", "Partitioned", "Replicated", "Ratio")

    def jobs(hosts: str, samples: float, repeats: int) -> list[list[dict[str, Any]]]:
        job = partial(bench.launched, [HOSTS, hosts], "select", bench.stored("generated"), *bench.samples(samples))
        results = in_turns(repeats, *(partial(job, "--placement", way) for way in ("partitioned", "replicated")))
        return [[run.json["run"] for run in runs] for runs in results]

    ratio_row(["The graph on each of four hosts, MB"],
              *([run["graph_bytes"] / 1e6 for run in runs] for runs in jobs("1,1,1,1", 1, 1)))
    ratio_row(["A million samples on two hosts, s"],
              *([run["seconds"]["sample"] for run in runs] for runs in jobs("1,1", 1e6, bench.repeats)))


def converting(bench: Bench) -> None:
    """The generated graph from text, as a whole command but for starting MPI."""
    job = partial(bench.tcim, "convert", bench.text("generated"), bench.folder / "output.h5")
    quarter = max(job().json["run"]["peak_bytes"] // 4, 64 << 20)
    plain, pair, held = ([run.seconds["total"] for run in runs] for runs in in_turns(
        bench.repeats, job, partial(job, ranks=2), partial(job, "--memory", quarter)))
    header("Measure", "First, s", "Second, s", "Ratio")
    ratio_row(["One rank against two"], plain, pair)
    ratio_row([f"Within {quarter / 1e6:.0f} MB against no limit"], held, plain)
