"""The settings at which samples are giants, ties are wide, or seeds are many."""
from __future__ import annotations

import random
import statistics
from functools import partial

import peers
from bench import Bench
from comparisons import OPIM, lacks, turns
from measuring import WITH_PEAK, header, in_turns, ratio_row, rounded, row
from own_costs import MODELS, works

HIGH_INFLUENCE = [("epinions", "0.05"), ("epinions", "0.1"), ("nethept", "0.3")]


def hist(bench: Bench) -> None:
    """HIST and tcim both stop at 1 − 1/e − 0.01, where influence is high; loading is left out.
    `tcim evaluate` scores the seeds, and the spreads are means.
    """
    if lacks(bench.subsim, "--subsim"):
        return
    header("Graph", "Probability", "HIST, ms", "tcim, ms", "Speed-up", "HIST's spread", "tcim's spread")
    for name, rule in HIGH_INFLUENCE:
        seeds = iter(range(1, bench.repeats + 1))
        theirs, ours = turns(bench, lambda: peers.hist(bench, name, rule),
                             lambda: bench.tcim("select", bench.stored(name, rule), *OPIM, "--seed", next(seeds)))
        spreads = [rounded(statistics.mean(bench.spread_of(name, picked, "--probability", rule) for picked in side))
                   for side in ([picked for _, picked in theirs], [run.json["seeds"] for run in ours])]
        ratio_row([name, rule], [1000 * seconds for seconds, _ in theirs], [1000 * run.work for run in ours],
                  *spreads)


def giants(bench: Bench) -> None:
    """One run of the default job, where influence is high. The last row takes minutes."""
    header("Graph", "Probability", "Rival", "Sentinels", "Seconds", "Peak MB")
    nodes = bench.tcim("info", bench.stored("epinions")).json["graph"]["nodes"]
    (bench.folder / "random.rival").write_text("".join(f"{v}\n" for v in random.Random(1).sample(range(nodes), 3)))
    cases = [(*case, False) for case in [*HIGH_INFLUENCE, ("epinions", "trivalency")]]
    for name, rule, has_rival in [*cases, ("epinions", "0.05", True), ("generated", "0.01", False)]:
        run = bench.launched(WITH_PEAK, "select", bench.stored(name, rule),
                             *(["--rival", bench.folder / "random.rival"] if has_rival else []))
        row(bench.described(name), rule, "three at random" if has_rival else "none", run.json["sentinels"],
            rounded(run.seconds["total"]), rounded(run.process.peak_bytes / 1e6))


def ties(bench: Bench) -> None:
    """Sampling and selection where ties are wide. Epinions has a million samples, against its rival.
    The star has 20,000 leaves, of which one is the rival. Its certain edges point both ways, or at the hub alone.
    """
    header("Graph", "Model", "This model, s", "COICM, s", "Slowdown")
    leaves = range(1, 1 + max(100, round(20000 * bench.scale)))
    (bench.folder / "both.txt").write_text("".join(f"0 {leaf}\n{leaf} 0\n" for leaf in leaves))
    (bench.folder / "inward.txt").write_text("".join(f"{leaf} 0\n" for leaf in leaves))
    (bench.folder / "leaf.rival").write_text("1\n")
    star = ["--probability", 1, "--rival", bench.folder / "leaf.rival", *bench.samples(1e7)]
    real = [bench.stored("epinions", "0.1"), "--rival", bench.seeds("epinions"), *bench.samples(1e6)]
    jobs = {"epinions at 0.1": real,
            "star, both ways": [bench.folder / "both.txt", *star], "star, inward": [bench.folder / "inward.txt", *star]}
    for name, job in jobs.items():
        results = in_turns(bench.repeats, *(partial(bench.tcim, "select", *job, "--model", model) for model in MODELS))
        for model, runs in list(zip(MODELS, results))[1:]:
            ratio_row([name, model], works(runs), works(results[0]))


def budget(bench: Bench) -> None:
    """Selection alone, from the same 5 million samples. The collectives are those of the whole job at the larger k."""
    header("Graph", "k = 10,000, s", "k = 50, s", "Slowdown", "Collectives, MB")
    job = ["select", bench.stored("generated-million"), *bench.samples(5e6)]
    results = in_turns(bench.repeats, *(partial(bench.tcim, *job, "-k", k) for k in (round(10000 * bench.scale), 50)))
    many, few = ([run.seconds["select"] for run in runs] for runs in results)
    ratio_row([bench.described("generated-million")], many, few,
              rounded(results[0][0].json["run"]["collective_bytes"] / 1e6))
