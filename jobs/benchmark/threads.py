"""What threads gain and cost."""
from __future__ import annotations

import dataclasses
import importlib
import importlib.util
import statistics
from functools import partial

import peers
from bench import REAL_GRAPHS, Bench, Run
from comparisons import lacks
from measuring import header, in_turns, ratio_row, seconds_of, times
from questions import with_lengths


def whole(runs: list[Run]) -> list[float]:
    return [run.process.seconds for run in runs]


def serial_share(run: Run) -> float:
    """Of all the work, in a run on two threads."""
    parallel = run.json["run"]["parallel_seconds"]
    serial = run.seconds["total"] - parallel
    return float(serial / (serial + 2 * parallel))


def scoring(bench: Bench, runs: int) -> list[object]:
    return ["--seeds", bench.seeds("epinions", "ours"), "--rival", bench.seeds("epinions"),
            "--runs", max(2, round(runs * bench.scale))]


def threads(bench: Bench) -> None:
    """The whole command on one thread and on two. The serial share is the part of the work, loading included,
    that lies outside all parallel loops. The last column is the processor time of 64 threads over that of two.
    """
    large, epinions, output = bench.stored("generated"), bench.stored("epinions"), bench.folder / "output.h5"
    nodes, edges = bench.size("generated")
    gap = 0.01 if bench.scale == 1 else 0.3
    jobs: list[tuple[str, str, list[object]]] = [
        ("generated", "The default", ["select", large]),
        ("generated", "--gap 0.01", ["select", large, "--gap", gap]),
        ("generated", "Converting text", ["convert", bench.text("generated"), output]),
        ("generated", "Generating", ["generate", output, "--nodes", nodes, "--edges", edges]),
        ("epinions", "--gap 0.01 against the rival",
         ["select", epinions, "--gap", gap, "--rival", bench.seeds("epinions")]),
        ("epinions", "The default", ["select", epinions]),
        ("epinions", "evaluate", ["evaluate", epinions, *scoring(bench, 20000)]),
        ("epinions", "Partitioned", ["select", epinions, "--placement", "partitioned"])]
    header("Graph", "Job", "One thread, s", "Two threads, s", "Speed-up", "Serial share", "Peak MB", "64 threads")
    for name, title, job in jobs:
        one, two, many = in_turns(bench.repeats,
                                  *(partial(bench.tcim, *job, "--threads", count) for count in (1, 2, 64)))
        of_two, of_many = (statistics.median(run.process.processor_seconds for run in runs) for runs in (two, many))
        ratio_row([bench.described(name), title], whole(one), whole(two),
                  f"{statistics.median(map(serial_share, two)):.1%}", round(two[0].json["run"]["peak_bytes"] / 1e6),
                  times(of_many / of_two))
    output.unlink()


def everyday(bench: Bench) -> None:
    """Whole commands on two threads, under an earlier build and under this one."""
    if lacks(bench.released, "--released"):
        return
    assert bench.released
    evaluate = ["evaluate", bench.stored("epinions"), "--seeds"]
    jobs: list[tuple[str, list[object]]] = [
        ("The default evaluate on epinions", [*evaluate, bench.seeds("epinions")]),
        ("Against the rival", [*evaluate, bench.seeds("epinions", "ours"), "--rival", bench.seeds("epinions")]),
        ("--probability 0.01 -k 10 --gap 0.01 on nethept",
         ["select", bench.stored("nethept", "0.01"), "-k", 10, "--gap", 0.01 if bench.scale == 1 else 0.3])]
    header("Job", "The earlier build, s", "This build, s", "Speed-up", "Peak MB of each")
    for title, job in jobs:
        sides = in_turns(bench.repeats, *(partial(side.tcim, *job, "--threads", 2)
                                          for side in (dataclasses.replace(bench, program=bench.released), bench)))
        peaks = ", ".join(str(round(runs[0].json["run"]["peak_bytes"] / 1e6)) for runs in sides)
        ratio_row([title], whole(sides[0]), whole(sides[1]), peaks)


def one_thread(bench: Bench) -> None:
    """The default job as a whole command, under an earlier build and on one thread of this one."""
    if lacks(bench.released, "--released"):
        return
    assert bench.released
    header("Graph", "The earlier build, s", "This build, s", "Speed-up")
    for name in [*REAL_GRAPHS, "generated"]:
        sides = (partial(side.tcim, "select", bench.stored(name))
                 for side in (dataclasses.replace(bench, program=bench.released), bench))
        ratio_row([bench.described(name)], *map(whole, in_turns(bench.repeats, *sides)))


def tiny(bench: Bench) -> None:
    """A Python loop picks or scores two seeds on 34 nodes."""
    if lacks(importlib.util.find_spec("tcim"), "the Python package tcim"):
        return
    tcim = importlib.import_module("tcim")
    graph = tcim.Graph.generate(34, 156)

    def milliseconds(call: partial[object], count: int) -> float:
        return 10 * seconds_of(lambda: [call(threads=count) for _ in range(100)])
    header("Job", "64 threads, ms", "One thread, ms", "Slowdown")
    for call in (partial(tcim.select, graph, 2), partial(tcim.select, graph, 2, epsilon=0.03),
                 partial(tcim.evaluate, graph, [0, 1], runs=5000)):
        ratio_row([f"{call.func.__name__} {call.keywords or ''}"],
                  *in_turns(bench.repeats, *(partial(milliseconds, call, count) for count in (64, 1))))


def pacim(bench: Bench) -> None:
    """PaC-IM with 256 sketches, and --gap 0.01, on undirected Epinions. Each has two threads, and loading is left out.
    `tcim evaluate` scores the seeds.
    """
    if lacks(bench.pacim, "--pacim"):
        return
    graph = bench.folder / "undirected.h5"
    bench.tcim("convert", bench.stored("epinions"), graph, "--undirected")
    header("Probability", "PaC-IM, s", "tcim, s", "Speed-up", "tcim's spread ÷ PaC-IM's")
    for probability in (0.02, 0.1):
        def ours() -> tuple[float, list[str]]:
            run = bench.tcim("select", graph, "--probability", probability, "--gap", 0.01, "--threads", 2)
            return run.seconds["total"] - run.seconds["load"], run.json["seeds"]
        sides = in_turns(bench.repeats, partial(peers.pacim, bench, graph, probability), ours)
        spreads = [bench.spread_of("epinions", side[0][1], "--undirected", "--probability", probability)
                   for side in sides]
        ratio_row([str(probability)], *([seconds for seconds, _ in side] for side in sides),
                  f"{spreads[1] / spreads[0]:.4f}")


def overlap(bench: Bench) -> None:
    """The default on Epinions at 0.1 against the ten seeds that opim picks, where most samples hold the same nodes."""
    job, rival = ["select", bench.stored("epinions"), "--probability", 0.1], bench.folder / "ten.txt"
    bench.tcim(*job, "--algorithm", "opim", "-k", 10, "--seeds-out", rival)
    [runs] = in_turns(bench.repeats, partial(bench.tcim, *job, "--rival", rival, "--threads", 2))
    header("Selection, s", "Sampling, s", "Ratio", "Peak MB")
    ratio_row([], *([run.seconds[phase] for run in runs] for phase in ("select", "sample")),
              round(runs[0].json["run"]["peak_bytes"] / 1e6))


def timed_evaluation(bench: Bench) -> None:
    """`tcim evaluate` on Epinions against its rival. The deadline is too late to cut anything short."""
    header("With", "Diffusion", "With it, s", "Without, s", "Slowdown")
    for diffusion, count in (("cascade", 3000), ("threshold", 300)):
        job = partial(bench.tcim, "evaluate", with_lengths(bench, "epinions"), "--diffusion", diffusion,
                      *scoring(bench, count))
        plain = partial(job, "--lengths", "none")
        without, *results = ([run.seconds["simulate"] for run in runs]
                             for runs in in_turns(bench.repeats, plain, partial(plain, "--deadline", 1000), job))
        for title, seconds in zip(("A deadline", "Lengths of 1 to 4"), results):
            ratio_row([title, diffusion], seconds, without)
