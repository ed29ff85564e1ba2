"""What a GPU gains."""
from __future__ import annotations

import os
import subprocess
from functools import partial

from bench import Bench
from measuring import header, in_turns, ratio_row


def gpu(bench: Bench) -> None:
    """A GPU beside all the cores of its machine. A whole command includes the card's start."""
    large, epinions = bench.stored("generated"), bench.stored("epinions")
    trial = subprocess.run([bench.program, "select", epinions, "--samples", "100", "--device", "gpu"],
                           capture_output=True)
    if trial.returncode != 0:
        print("Left out: this program finds no GPU.")
        return
    five, ten = bench.folder / "five.txt", bench.folder / "ten.txt"
    bench.tcim("select", large, "--algorithm", "random", "-k", 5, "--seeds-out", five)
    bench.tcim("select", epinions, "--probability", 0.1, "--algorithm", "opim", "-k", 10, "--seeds-out", ten)
    jobs: list[tuple[str, str, list[object]]] = [
        ("Sampling on the generated graph", "sample", [large, *bench.samples(2e7)]),
        ("Sampling on epinions at 0.1, against ten seeds", "sample",
         [epinions, "--probability", 0.1, "--rival", ten, *bench.samples(2e6)]),
        ("The default on the generated graph", "total", [large]),
        ("Blocking five accounts there", "total", [large, "--rival", five, "--objective", "block"]),
        ("The default on epinions", "total", [epinions])]
    header("Job", "Device", "The cores, s", "That device, s", "Speed-up")
    for title, phase, job in jobs:
        select = partial(bench.tcim, "select", *job, "--threads", len(os.sched_getaffinity(0)), "--device")
        cores, *others = ([run.seconds[phase] for run in runs] for runs in in_turns(
            bench.repeats, *(partial(select, device) for device in ("cpu", "gpu", "auto"))))
        for device, seconds in zip(("gpu", "auto"), others):
            ratio_row([title, device], cores, seconds)
