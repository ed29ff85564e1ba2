"""What learning the probabilities costs."""
from __future__ import annotations

import csv
import importlib
import importlib.util
import json
from pathlib import Path

from bench import Bench, Run
from comparisons import lacks
from measuring import header, in_turns, ratio_row, seconds_of, timed


def plain_pass(bench: Bench, graph: Path, adoptions: float) -> float:
    """It writes the log too."""
    done = timed(bench.program.with_name("tcim_plain_pass"), graph, round(adoptions), bench.folder / "log.csv")
    return float(json.loads(done.text)["seconds"])


def learned(bench: Bench, graph: Path, *options: object) -> Run:
    return bench.tcim("learn", graph, bench.folder / "learned.h5", "--log", bench.folder / "log.csv", *options)


def learning(bench: Bench) -> None:
    """`tcim learn` on one thread, with a simulated log on the generated graph. The plain pass, plain_pass.cpp, adds 1
    at the target of each out-edge of each adopter.
    """
    timed("cmake", "--build", bench.program.parent, "--target", "tcim_plain_pass")
    graph = bench.stored("generated")
    header("Adoptions", "Step", "Its time, s", "The plain pass, s", "Ratio", "Peak MB")
    for adoptions in (5e5 * bench.scale, 5e6 * bench.scale):
        plain, runs = zip(*((plain_pass(bench, graph, adoptions), learned(bench, graph)) for _ in range(bench.repeats)))
        for step, phase in (("Counting the trials", "count"), ("The whole command", "total")):
            ratio_row([f"{adoptions:,.0f}", step], [run.seconds[phase] for run in runs], plain,
                      round(runs[0].json["run"]["peak_bytes"] / 1e6))


def beside_the_peer(bench: Bench, edge_count: int) -> None:
    package = importlib.import_module("InfluenceDiffusion")
    estimator = importlib.import_module("InfluenceDiffusion.estimation_models").ICWeightEstimatorEM
    graph, steps = bench.folder / "small.txt", dict[str, dict[int, set[int]]]()
    bench.tcim("generate", graph, "--nodes", edge_count * 3 // 20, "--edges", edge_count)
    plain_pass(bench, graph, edge_count)
    with (bench.folder / "log.csv").open() as log:
        for row in csv.DictReader(log):
            steps.setdefault(row["item"], {}).setdefault(max(1, int(row["time"])), set()).add(int(row["user"]))
    edges = package.Graph([tuple(map(int, line.split())) for line in graph.read_text().splitlines()[1:]])
    nodes = set(edges)
    traces = package.Traces(edges, [tuple(users & nodes for users in item.values()) for item in steps.values()])
    ratio_row([f"{edge_count:,}"], *in_turns(
        bench.repeats, lambda: seconds_of(lambda: estimator(edges, n_jobs=1).fit(traces)),
        lambda: learned(bench, graph).process.seconds))


def influence_diffusion(bench: Bench) -> None:
    """The EM of InfluenceDiffusion 0.0.17 fits a simulated log once, on one thread, without its reading. It knows no
    outside rate, so those who adopt at the times 0 and 1 are its starters. tcim's time is the whole command.
    """
    if lacks(importlib.util.find_spec("InfluenceDiffusion"), "the Python package InfluenceDiffusion"):
        return
    timed("cmake", "--build", bench.program.parent, "--target", "tcim_plain_pass")
    header("Edges, and adoptions", "InfluenceDiffusion, s", "tcim, s", "Speed-up")
    for edge_count in (20_000, 60_000):
        beside_the_peer(bench, edge_count)
