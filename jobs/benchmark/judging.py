"""What it costs to judge an answer."""
from __future__ import annotations

import dataclasses
from functools import partial

from bench import Bench, Run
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


def suspects(bench: Bench) -> None:
    """Sampling and simulating on Epinions, against its rival with a chance of 0.5 for each seed, beside the certain
    one. A sample's nodes count if it keeps them, and a simulation's if either side reaches them.
    """
    table = bench.folder / "suspects.csv"
    table.write_text("node,chance\n" + "".join(f"{seed},0.5\n" for seed in bench.seeds("epinions").read_text().split()))
    header("Job", "Suspected, ns per node", "Certain, ns per node", "Slowdown")

    def against_both(repeats: int, *words: object) -> list[list[Run]]:
        return in_turns(repeats, *(partial(bench.tcim, *words, bench.stored("epinions"), "--rival", rival)
                                   for rival in (table, bench.seeds("epinions"))))
    for options in ("--model coicm", "--model wave", "--deadline 4", "--diffusion threshold"):
        job = ["select", *options.split(), *bench.samples(5e6)]
        # Under COICM a sample stores nothing but its nodes.
        nodes = [run.json["run"]["sample_bytes"] / 4 for [run] in against_both(1, *job, "--model", "coicm")]
        ratio_row([f"Sampling, {options}"], *([1e9 * run.seconds["sample"] / count for run in runs]
                                              for runs, count in zip(against_both(bench.repeats, *job), nodes)))
    results = against_both(bench.repeats, "evaluate", "--seeds", bench.seeds("epinions", "ours"), "--runs",
                           round(3000 * bench.scale))
    ratio_row(["Simulating"], *([1e9 * run.seconds["simulate"] / run.json["runs"] /
                                 (run.json["spread"] + run.json["rival_spread"]) for run in runs] for runs in results))
