"""tcim beside itself: ranks, models, memory and checkpoints."""
from __future__ import annotations

import contextlib
import os
import re
import shutil
import subprocess
import time
from functools import partial
from pathlib import Path

from bench import GENERATED, REAL_GRAPHS, Bench, Run
from measuring import MPIRUN, header, in_turns, ratio_row, rounded, row, timed, with_range

MODELS = ["coicm", "distance", "wave"]


def works(runs: list[Run]) -> list[float]:
    return [run.work for run in runs]


def ranks(bench: Bench) -> None:
    """Sampling and selection with 20 million samples, or one million on the generated graph.
    A speed-up above 2 is noise.
    """
    header("Graph", "One rank, s", "Two ranks, s", "Speed-up")
    for name in [*REAL_GRAPHS, "generated"]:
        job = ["select", bench.stored(name), *bench.samples(1e6 if name in GENERATED else 2e7)]
        results = in_turns(bench.repeats, lambda: bench.tcim(*job), lambda: bench.tcim(*job, ranks=2))
        ratio_row([bench.described(name)], *map(works, results))


def uneven(bench: Bench) -> None:
    """Sampling on two ranks, each bound to a core, when a busy loop takes half of the second core.
    Equal shares would take twice as long as without it, and perfect ones 1.33 times.
    """
    header("Graph", "One rank at half speed, s", "Both at full speed, s", "Slowdown")
    cores = sorted(os.sched_getaffinity(0))[:2]
    binding = f'cores=({cores[0]} {cores[-1]}); exec taskset -c "${{cores[OMPI_COMM_WORLD_RANK]}}" "$@"'
    bound: list[object] = [*MPIRUN, 2, "--bind-to", "none", "bash", "-c", binding, "-"]

    def sampling(name: str, burdened: bool) -> float:
        job = ["select", bench.stored(name), *bench.samples(3e6 if name in GENERATED else 4e7)]
        burden = "while :; do :; done" if burdened else ":"
        with subprocess.Popen(["taskset", "-c", str(cores[-1]), "sh", "-c", burden]) as loop:
            try:
                return float(bench.launched(bound, *job).seconds["sample"])
            finally:
                loop.kill()

    for name in ("epinions", "generated"):
        results = in_turns(bench.repeats, partial(sampling, name, True), partial(sampling, name, False))
        ratio_row([bench.described(name)], results[0], results[1])


def models(bench: Bench) -> None:
    """Sampling and selection with 10 million samples, against a rival."""
    header("Graph", "Model", "This model, s", "COICM, s", "Slowdown", "Bytes per sample", "COICM's bytes per sample")
    for name in REAL_GRAPHS:
        job = ["select", bench.stored(name), "--rival", bench.seeds(name), *bench.samples(1e7)]
        results = in_turns(bench.repeats, *(partial(bench.tcim, *job, "--model", model) for model in MODELS))
        sizes = [rounded(runs[0].json["run"]["sample_bytes"] / runs[0].json["samples"]) for runs in results]
        for model, runs, size in list(zip(MODELS, results, sizes))[1:]:
            ratio_row([name, model], works(runs), works(results[0]), size, sizes[0])


def machine_peak(bench: Bench, count: int, *words: object) -> int:
    """The most that the ranks held between them: all their private memory, and the shared memory once."""
    held: list[int] = []

    def watch(job: subprocess.Popen[str]) -> None:
        while job.returncode is None:
            with contextlib.suppress(OSError, IndexError, ValueError):
                pids = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()
                states = [Path(f"/proc/{pid}/status").read_text() for pid in pids]
                private, shared = ([int(re.findall(rf"{field}:\s+(\d+)", state)[0]) for state in states]
                                   for field in ("RssAnon", "RssShmem"))
                held.append(1024 * (sum(private) + max(shared)))
            time.sleep(0.002)

    timed(*MPIRUN, count, bench.program, *words, watch=watch)
    return max(held)


def memory(bench: Bench) -> None:
    """A further rank is half of what four ranks hold beyond two, on the same samples, with MPI's own memory."""
    header("Graph", "The graph, MB", "A further rank, MB", "A further rank, bytes per node")
    for name in ("generated", "generated-tenth"):
        job = ["select", bench.stored(name), *bench.samples(1e5), "--quiet"]
        result = bench.tcim(*job).json
        nodes = result["graph"]["nodes"]
        two, four = in_turns(bench.repeats, *(partial(machine_peak, bench, count, *job) for count in (2, 4)))
        further = [(more - less) / 2 for less, more in zip(two, four)]
        row(bench.described(name), rounded(result["run"]["graph_bytes"] / 1e6),
            with_range([size / 1e6 for size in further]), with_range([size / nodes for size in further]))


def checkpoint(bench: Bench) -> None:
    """Two million samples are drawn with and without a checkpoint, and loaded from it through the page cache."""
    job, folder = ["select", bench.stored("generated"), *bench.samples(2e6)], bench.folder / "checkpoint"

    def save_then_load() -> list[float]:
        seconds = [bench.tcim(*job, "--checkpoint", folder).seconds["sample"] for _ in range(2)]
        shutil.rmtree(folder)
        return seconds

    shutil.rmtree(folder, ignore_errors=True)
    plain, saved = in_turns(bench.repeats, lambda: [bench.tcim(*job).seconds["sample"]], save_then_load)
    drawing, graph = [seconds[0] for seconds in plain], bench.described("generated")
    header("Graph", "With a checkpoint", "Seconds", "Drawing with none, s", "Time with ÷ time without")
    ratio_row([graph, "Drawing and saving"], [seconds[0] for seconds in saved], drawing)
    ratio_row([graph, "Loading"], [seconds[1] for seconds in saved], drawing)


def guide(bench: Bench) -> None:
    """What each algorithm and ε costs and gives. The time is the whole command's; `tcim evaluate` gives the spread."""
    header("Graph", "Options", "Proved", "Samples", "Seconds", "Peak MB", "Spread")
    choices = ["--algorithm opim", "--gap 0.05", "--gap 0.02", "--gap 0.01", "--epsilon 0.1"]
    cases = [("nethept", choice) for choice in choices] + [("epinions", choice) for choice in choices]
    for name, choice in cases + [("epinions", f"--epsilon 0.1 --model {model}") for model in MODELS[1:]]:
        against = ["--rival", bench.seeds(name)] if name == "epinions" else []
        runs = [bench.tcim("select", bench.stored(name), *against, *choice.split()) for _ in range(bench.repeats)]
        result = runs[0].json
        proved = 1 - result["gap"]["relative"] if "gap" in result else result["certificate"]["ratio"]
        row(name + (", with its rival" if against else ""), f"`{choice}`", f"{int(1000 * proved) / 10}%",
            f"{result['samples']:,}", with_range([run.seconds["total"] for run in runs]),
            rounded(result["run"]["peak_bytes"] / 1e6),
            rounded(bench.spread_of(name, result["seeds"], *against, "--model", result["parameters"]["model"])))
