"""Turns each trial into a row of the table."""
from __future__ import annotations

import csv
from pathlib import Path
from typing import NamedTuple

from paper.plan import SAMPLES_PER_RUN, Grid, Trial
from paper.program import Program


class Row(NamedTuple):
    """A row of results.csv, for one selection. None is an empty cell."""

    graph: str
    study: str  # "comparison" or "sweep"
    algorithm: str
    model: str
    k: int
    epsilon: float | None
    rivals: int  # the rival's number of seeds
    repeat: int
    ranks: int
    spread: float | None  # from `tcim compare`, only for the rows in a figure of spread
    standard_error: float | None
    sampled_spread: float | None  # what `tcim select` reports
    lb_estimated: float | None
    lb_refined: float | None
    samples: int | None  # the paper's theta
    evaluations: int | None  # the gains that a baseline estimated, with the look-aheads of CELF++
    seconds: float  # to pick the seeds
    sample_bytes: int | None  # TCIM's final samples, over all ranks
    peak_bytes: int  # of the largest rank


def measure(program: Program, trial: Trial, grid: Grid) -> Row:
    graph = trial.graph
    # The repeats use the seeds from 1 on, so the rival shares no samples with any of them.
    rival = program.file_of("select", graph, {"-k": trial.rivals, "--epsilon": grid.epsilon, "--seed": 0})
    problem = {"--rival": rival, "--model": trial.model, "--seed": trial.repeat}
    is_tcim = trial.algorithm == "tcim"
    # SingleDiscount simulates only to report a spread, which is scored below like any other.
    runs = 1 if trial.algorithm == "single-discount" else grid.runs
    effort = {"--epsilon": trial.epsilon} if is_tcim else {"--runs": runs}
    selecting = {**problem, "--algorithm": trial.algorithm, "-k": trial.k, **effort}
    seeds = program.file_of("select", graph, selecting)
    # The precision is out of reach, so all trials of a repeat are scored on the same samples, and their noise cancels.
    scoring = {**problem, "--seeds": seeds, "--max-samples": SAMPLES_PER_RUN * grid.scoring_runs, "--precision": 1e-9}
    score = program.run("compare", graph, scoring)["contenders"][0] if trial.scored else {}

    result = program.read(seeds)
    run, bounds = result["run"], result.get("bounds", {})
    # A baseline's "sample" phase scores the seeds that it has picked already.
    phases = ["bounds", "sample", "select"] if is_tcim else ["select"]
    seconds = sum(run["seconds"][phase] for phase in phases)
    return Row(graph.name, trial.study, trial.algorithm, trial.model, trial.k, trial.epsilon, trial.rivals,
               trial.repeat, run["ranks"], score.get("gain"), score.get("standard_error"),
               result["spread"] if is_tcim else None, bounds.get("estimated"), bounds.get("refined"),
               result["samples"] if is_tcim else None, result.get("evaluations"), seconds,
               run["sample_bytes"] if is_tcim else None, run["peak_bytes"])


def write_table(file: Path, rows: list[Row]) -> None:
    with file.open("w", newline="", encoding="utf-8") as table:
        csv.writer(table).writerows([Row._fields, *rows])
