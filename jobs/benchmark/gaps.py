"""What proving a gap costs, beside the default of an earlier release."""
from __future__ import annotations

import dataclasses
import statistics
from functools import partial

from bench import Bench, Run
from comparisons import lacks
from measuring import header, in_turns, rounded, row, times
from questions import five_sources, node_table


def gap(bench: Bench) -> None:
    """Each job under the earlier release's default, and under this build with the option that is named. The times leave
    out loading. `tcim evaluate` gives the ratio of the gains for --gap 0.01.
    """
    if lacks(bench.released, "--released"):
        return
    assert bench.released
    earlier = dataclasses.replace(bench, program=bench.released)
    rival: list[object] = ["--rival", bench.seeds("epinions")]
    usual, near = ["", "--gap 0.01", "--gap 0.05"], ["--gap 0.02"]
    jobs: list[tuple[str, list[object], list[str]]] = [
        ("epinions", [], usual), ("epinions", rival, usual), ("epinions", ["--probability", 0.1], usual[1:]),
        ("cnr-2000", [], usual), ("generated", [], usual), ("nethept", [], usual[::2]),
        ("epinions", ["--probability", 0.01], [*near, usual[2]]),
        ("epinions", [*rival, "--model", "distance"], near), ("epinions", [*rival, "--model", "wave"], near),
        ("epinions", [*rival, "--diffusion", "threshold"], near),
        ("epinions", [*rival, "--budget", 100, "--costs", node_table(bench)], near), ("epinions", ["-k", 1000], near),
        ("nethept", ["--probability", 0.1, "-k", 1], near),
        ("epinions", ["--rival", five_sources(bench), "--objective", "block"], [""]),
        ("epinions", [*rival, "--probability", 0.1], usual[1:2])]
    header("Graph", "Question", "Option", "Gap", "Reached", "Seconds", "The release, s", "Speed-up", "Peak MB",
           "The release, MB", "Gain ÷ the release's")
    for name, question, options in jobs:
        job = ["select", bench.stored(name), *question]
        if bench.scale < 1:
            job, options = [*job, "--ell", 0.1, "--epsilon", 0.6], [option and "--gap 0.3" for option in options]
        before, *results = in_turns(bench.repeats, partial(earlier.tcim, *job),
                                    *(partial(bench.tcim, *job, *option.split()) for option in options))
        for option, runs in zip(options, results):
            proved = runs[0].json["gap"]
            gains = [bench.spread_of(name, run.json["seeds"], *question) for run in (runs[0], before[0])
                     if option == "--gap 0.01"]
            row(bench.described(name), " ".join(str(getattr(word, "name", word)) for word in question), option,
                f"{proved['relative']:.2%}", "yes" if proved["reached"] else "no", rounded(seconds(runs)),
                rounded(seconds(before)), times(seconds(before) / seconds(runs)), megabytes(runs), megabytes(before),
                f"{gains[0] / gains[1]:.4f}" if gains else "")


def seconds(runs: list[Run]) -> float:
    return statistics.median(float(run.seconds["total"] - run.seconds["load"]) for run in runs)


def megabytes(runs: list[Run]) -> str:
    return rounded(runs[0].json["run"]["peak_bytes"] / 1e6)
