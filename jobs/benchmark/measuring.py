"""Timing whole processes, taking turns, and printing the figures."""
from __future__ import annotations

import resource
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
TIMEOUT = 1800
# Our own children would report our peak as theirs; those of GNU time do not.
WITH_PEAK: list[object] = ["/usr/bin/time", "-f", "%M"]
MPIRUN = ["env", "OMP_NUM_THREADS=1", Path(__file__).resolve().parents[1] / "this_machine.sh", "mpirun", "-n"]


@dataclass
class Finished:
    lines: list[tuple[float, str]]  # standard output and error, each line with its time of arrival
    seconds: float
    processor_seconds: float

    @property
    def text(self) -> str:
        return "".join(line for _, line in self.lines)

    @property
    def peak_bytes(self) -> int:
        """Of a process that ran under WITH_PEAK."""
        return 1024 * int(self.lines[-1][1])

    def time_of(self, words: str) -> float:
        """When a peer printed these words. tcim's own times come from its JSON."""
        return next(moment for moment, line in self.lines if words in line)


def children_processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(*words: object, watch: Callable[[subprocess.Popen[str]], None] = lambda job: None) -> Finished:
    """`watch` runs on another thread while the process does."""
    start, used = time.perf_counter(), children_processor_seconds()
    with subprocess.Popen(list(map(str, words)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as job:
        watchdog = threading.Timer(TIMEOUT, job.terminate)
        for thread in (watchdog, threading.Thread(target=watch, args=[job])):
            thread.daemon = True
            thread.start()
        lines = [(time.perf_counter() - start, line) for line in job.stdout or []]
        job.wait()
        watchdog.cancel()
    done = Finished(lines, time.perf_counter() - start, children_processor_seconds() - used)
    if job.returncode != 0:
        sys.exit(f"{' '.join(map(str, words))} failed:\n{done.text}")
    return done


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(repeats: int, *runs: Callable[[], T]) -> list[list[T]]:
    """Each run's results. The order flips in every other repeat, so that a drifting machine favours none."""
    results: list[list[T]] = [[] for _ in runs]
    for repeat in range(repeats):
        for place in range(len(runs))[::-1 if repeat % 2 else 1]:
            results[place].append(runs[place]())
    return results


def rounded(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def with_range(values: Sequence[float]) -> str:
    low, high = rounded(min(values)), rounded(max(values))
    return rounded(statistics.median(values)) + ("" if low == high else f" ({low}–{high})")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    row(*cells)
    print("|" + "---|" * len(cells))


def times(ratio: float) -> str:
    """Two significant digits, since a third would not repeat."""
    value = float(f"{ratio:.2g}")
    return (f"{value:,.0f}" if value >= 10 else f"{value:#.2g}") + "×"


def ratio_row(what: Sequence[str], first: Sequence[float], second: Sequence[float], *more: object) -> None:
    ratio = statistics.median(first) / statistics.median(second)
    row(*what, with_range(first), with_range(second), times(ratio), *more)
