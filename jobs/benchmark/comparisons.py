"""tcim beside other programs. Every ratio is the other's cost over ours."""
from __future__ import annotations

import importlib.util
import itertools
import json
import statistics
from typing import Any

import peers
from bench import GENERATED, REAL_GRAPHS, Bench
from measuring import WITH_PEAK, header, in_turns, ratio_row, rounded, row, seconds_of, timed, times, with_range

OPIM = ["--algorithm", "opim", "--epsilon", 0.01]
DIFFUSIONS = {"cascade": "ic", "threshold": "lt"}  # and RISC's names for them


def turns(bench: Bench, peer: Any, ours: Any) -> list[list[Any]]:
    return in_turns(bench.repeats, peer, ours)


def lacks(program: object, option: str) -> bool:
    if not program:
        print(f"Left out: {option} was not given.")
    return not program


def sampling(bench: Bench) -> None:
    """SUBSIM and tcim draw the same number of samples on one core."""
    if lacks(bench.subsim, "--subsim"):
        return
    header("Graph", "Probability", "SUBSIM, ns per sample", "tcim, ns per sample", "Speed-up")
    cases = [(name, "weighted-cascade") for name in [*REAL_GRAPHS, "generated"]]
    for name, rule in cases + [(name, rule) for rule in ("0.01", "trivalency") for name in REAL_GRAPHS]:
        # SUBSIM stops when it can. A smaller δ keeps it drawing for a second or so, long enough to be timed.
        delta = 10.0 ** -min(300, 7 * max(1, bench.scale / peers.subsim(bench, name, rule).sample_seconds))
        count = peers.subsim(bench, name, rule, delta).samples
        theirs, ours = turns(bench, lambda: peers.subsim(bench, name, rule, delta),
                             lambda: bench.tcim("select", bench.stored(name, rule), "--samples", count))
        ratio_row([bench.described(name), rule], [1e9 * run.sample_seconds / run.samples for run in theirs],
                  [1e9 * run.seconds["sample"] / count for run in ours])


def risc(bench: Bench) -> None:
    """RISC and tcim draw 5 million samples on one core, or one million on the generated graph."""
    if lacks(bench.risc, "--risc"):
        return
    header("Graph", "Diffusion", "RISC, ns per sample", "tcim, ns per sample", "Speed-up")
    for (diffusion, model), name in itertools.product(DIFFUSIONS.items(), [*REAL_GRAPHS, "generated"]):
        count = max(1, round(bench.scale * (1e6 if name in GENERATED else 5e6)))
        job = ["select", bench.stored(name), "--samples", count, "--diffusion", diffusion]
        theirs, ours = turns(bench, lambda: peers.risc_seconds(bench, name, count, model),
                             lambda: bench.tcim(*job).seconds["sample"])
        ratio_row([bench.described(name), diffusion],
                  *([1e9 * seconds / count for seconds in side] for side in (theirs, ours)))


def cynetdiff(bench: Bench) -> None:
    """CyNetDiff and `tcim evaluate` score 50 seeds on one core. tcim's time includes turning the edges around."""
    if lacks(importlib.util.find_spec("cynetdiff"), "the Python package cynetdiff"):
        return
    header("Graph", "Diffusion", "CyNetDiff, µs per run", "tcim, µs per run", "Speed-up", "Its spread", "tcim's spread")
    for diffusion, (name, full_runs) in itertools.product(DIFFUSIONS, (("nethept", 5000), ("epinions", 300))):
        runs, seeds = max(2, round(full_runs * bench.scale)), bench.seeds(name)
        simulate = peers.cynetdiff(bench, name, diffusion, list(map(int, seeds.read_text().split())))
        sizes: list[int] = []
        job = ["evaluate", bench.stored(name), "--seeds", seeds, "--diffusion", diffusion, "--runs", 5 * runs]
        theirs, ours = turns(bench, lambda: seconds_of(lambda: sizes.extend(simulate(runs))), lambda: bench.tcim(*job))
        ratio_row([name, diffusion], [1e6 * seconds / runs for seconds in theirs],
                  [1e6 * run.seconds["simulate"] / (5 * runs) for run in ours],
                  f"{statistics.mean(sizes):.1f} ± {statistics.stdev(sizes) / len(sizes) ** 0.5:.1f}",
                  "{spread:.1f} ± {standard_error:.1f}".format(**ours[0].json))


def spreads(bench: Bench, name: str, theirs: list[Any], ours: list[Any]) -> list[str]:
    sides = [run.seeds for run in theirs], [run.json["seeds"] for run in ours]
    return [rounded(statistics.mean(bench.spread_of(name, seeds) for seeds in side)) for side in sides]


def certified(bench: Bench) -> None:
    """Both stop at 1 − 1/e − 0.01; loading is left out. `tcim evaluate` scores the seeds, and the spreads are means.
    The round in which a run stops is a matter of chance, which accounts for most of each range.
    """
    if lacks(bench.subsim, "--subsim"):
        return
    header("Graph", "SUBSIM, ms to certify", "tcim, ms to certify", "Speed-up", "SUBSIM's spread", "tcim's spread")
    for name in [*REAL_GRAPHS, "generated"]:
        seeds = iter(range(1, bench.repeats + 1))  # SUBSIM's seed is the clock, so ours varies too.
        theirs, ours = turns(bench, lambda: peers.subsim(bench, name),
                             lambda: bench.tcim("select", bench.stored(name), *OPIM, "--seed", next(seeds)))
        ratio_row([bench.described(name)], [1000 * run.work_seconds for run in theirs],
                  [1000 * run.work for run in ours], *spreads(bench, name, theirs, ours))


def files(bench: Bench) -> None:
    """Each program runs from its own converted file, which is in the page cache. tcim checks every checksum.
    While tcim reads text, a second thread takes its page faults; SUBSIM uses one thread.
    """
    if lacks(bench.subsim, "--subsim"):
        return
    header("Graph", "Measure", "SUBSIM", "tcim", "SUBSIM ÷ tcim")
    for name in ("generated", "generated-tenth"):
        text, stored, graph = bench.text(name), bench.stored(name), bench.described(name)
        theirs, ours = turns(bench, lambda: peers.subsim_format(bench, name),
                             lambda: bench.launched(WITH_PEAK, "convert", text, stored).process)
        ratio_row([graph, "Converting the text, s"], *([run.seconds for run in side] for side in (theirs, ours)))
        ratio_row([graph, "Its peak memory, MB"], *([run.peak_bytes / 1e6 for run in side] for side in (theirs, ours)))
        theirs, selections = turns(bench, lambda: peers.subsim(bench, name).process,
                                   lambda: bench.launched(WITH_PEAK, "select", stored, *OPIM))
        ratio_row([graph, "From start until loaded, s"], [run.time_of("seedSize") for run in theirs],
                  [run.until_loaded for run in selections])
        ours = [run.process for run in selections]
        ratio_row([graph, "The whole certified run, s"], *([run.seconds for run in side] for side in (theirs, ours)))
        ratio_row([graph, "Its peak memory, MB"], *([run.peak_bytes / 1e6 for run in side] for side in (theirs, ours)))


def ripples(bench: Bench) -> None:
    """Each runs its own algorithm at ε = 0.1 on two ranks. Compile Ripples for this processor.
    Its samples are those of all its phases, and tcim's are the final θ.
    """
    if lacks(bench.ripples, "--ripples"):
        return
    # On Epinions, half of our time goes to the search, a fifth to drawing live edges, and the rest to storing samples.
    header("Graph", "Ripples, ns per sample", "tcim, ns per sample", "Speed-up", "Ripples' spread", "tcim's spread")
    for name in ("nethept", "epinions"):
        theirs, ours = turns(bench, lambda: peers.ripples(bench, name),
                             lambda: bench.tcim("select", bench.stored(name), ranks=2))
        ratio_row([name], [1e9 * run.sample_seconds / run.samples for run in theirs],
                  [1e9 * run.seconds["sample"] / run.json["samples"] for run in ours],
                  *spreads(bench, name, theirs[:1], ours[:1]))


def simulation(bench: Bench) -> None:
    """`tcim evaluate` scores 50 seeds against a rival, under COICM.
    The plain simulation, coin_simulation.cpp, flips a coin for each edge.
    """
    timed("cmake", "--build", bench.program.parent, "--target", "tcim_coin_simulation")
    header("Graph", "tcim on", "Simulations per second", "Compared with", "Its simulations per second", "Speed-up")
    for name, full_runs in (("facebook-like", 20000), ("nethept", 20000), ("epinions", 2000)):
        runs, files = max(2, round(full_runs * bench.scale)), [bench.seeds(name, "ours"), bench.seeds(name)]

        def coins() -> float:
            done = timed(bench.program.with_name("tcim_coin_simulation"), bench.text(name), *files, runs)
            return float(runs / json.loads(done.text)["seconds"])

        def evaluate(ranks: int) -> float:
            words = ["evaluate", bench.stored(name), "--seeds", files[0], "--rival", files[1], "--runs", 3 * runs]
            return float(3 * runs / bench.tcim(*words, ranks=ranks).seconds["simulate"])

        plain, one, two = in_turns(bench.repeats, coins, lambda: evaluate(1), lambda: evaluate(2))
        for what, rates, other, its_rates in (("one rank", one, "the plain simulation", plain),
                                              ("two ranks", two, "tcim on one rank", one)):
            row(name, what, with_range(rates), other, with_range(its_rates),
                times(statistics.median(rates) / statistics.median(its_rates)))
