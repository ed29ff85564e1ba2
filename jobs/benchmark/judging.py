"""What it costs to judge an answer."""
from __future__ import annotations

import dataclasses
from functools import partial

from bench import Bench
from comparisons import lacks
from measuring import header, in_turns, ratio_row


def compare(bench: Bench) -> None:
    """On Epinions against its rival: the default comparison of five curves, beside one `evaluate` of the earlier
    release; and scoring ten seed sets on 10 million samples, beside scoring one. The ten are tcim's with ten random
    seeds, so they win mostly the same samples, which is the dearest case.
    """
    if lacks(bench.released, "--released"):
        return
    assert bench.released
    earlier, rival = dataclasses.replace(bench, program=bench.released), ["--rival", bench.seeds("epinions")]
    files: list[object] = []
    for seed in range(10):
        files += ["--seeds", bench.folder / f"contender-{seed}.txt"]
        bench.tcim("select", bench.stored("epinions"), *rival, "--gap", 0.05, "--seed", seed, "--seeds-out", files[-1])
    header("Job", "Beside", "Its seconds", "Those of the other", "Ratio")
    job = [bench.text("epinions"), *rival]
    results = in_turns(bench.repeats, partial(bench.tcim, "compare", *job),
                       partial(earlier.tcim, "evaluate", *job, *files[:2], "--runs", round(50000 * bench.scale)))
    ratio_row(["The default comparison", "The release's evaluate"],
              *([run.process.seconds for run in runs] for runs in results))
    for model in ("coicm", "wave"):
        scoring = partial(bench.tcim, "compare", *job, "--model", model, "--precision", 1e-6, "--max-samples",
                          bench.samples(1e7)[1])
        results = in_turns(bench.repeats, partial(scoring, *files), partial(scoring, *files[:2]))
        ratio_row([f"Scoring ten, {model}", "Scoring one"],
                  *([run.seconds["sample"] for run in runs] for runs in results))
