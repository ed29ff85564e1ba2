#!/usr/bin/env python3
"""Runs the experiments of Lin and Lui's paper on a folder of graphs, and writes a table and figures.

Finished runs are kept, so the same command carries on after an interruption.
"""
from __future__ import annotations

import argparse
import dataclasses
import shlex
import sys
from pathlib import Path

from paper import plan
from paper.graphs import find_graphs
from paper.program import Failure, Program
from paper.table import measure, write_table
from plot import find_matplotlib


def count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, metavar="GRAPHS", help="a folder of graph files")
    add("--out", type=Path, default=Path("experiments"), metavar="DIR", help="default: experiments")
    add("--quick", action="store_true", help="a coarse grid that takes seconds, to try the set-up")
    add("--graph", action="append", default=[], metavar="NAME",
        help="a file of the folder to use; may be repeated (default: the paper's graphs, or else all)")
    add("--undirected", action="append", default=[], metavar="NAME",
        help="a file to read as undirected; may be repeated")
    add("--repeats", type=count, metavar="N", help=f"default {plan.FULL.repeats}")
    add("--runs", type=count, metavar="N", help=f"CELF's simulations for a gain (default {plan.FULL.runs})")
    add("--scoring-runs", type=count, metavar="N",
        help=f"score each seed set on {plan.SAMPLES_PER_RUN} N samples (default {plan.FULL.scoring_runs})")
    add("--small-nodes", type=count, metavar="N",
        help=f"graphs up to this size get CELF, larger ones the sweeps (default {plan.FULL.small_nodes})")
    add("--tcim", metavar="PATH", help="the program (default: build/tcim, or tcim on PATH)")
    add("--launcher", type=shlex.split, default=[], metavar="COMMAND", help="such as 'mpirun -n 4' or srun")
    return parser


def run_experiments(options: argparse.Namespace) -> None:
    find_matplotlib()
    overrides = {name: getattr(options, name) for name in ("repeats", "runs", "scoring_runs", "small_nodes")
                 if getattr(options, name) is not None}
    grid = dataclasses.replace(plan.QUICK if options.quick else plan.FULL, **overrides)
    graphs = find_graphs(options.folder, options.graph, options.undirected)
    program = Program(options.tcim, options.launcher, options.out / "runs")
    trials = [trial for graph in graphs
              for trial in plan.trials_for(graph, program.run("info", graph, {})["graph"]["nodes"], grid)]
    rows = []
    for number, trial in enumerate(trials, 1):
        runs_before = program.runs
        rows.append(measure(program, trial, grid))
        if program.runs > runs_before:
            print(f"[{number}/{len(trials)}] {trial}: {rows[-1].seconds:.2f} s", file=sys.stderr)
    write_table(options.out / "results.csv", rows)
    from paper.figures import draw_figures  # late, since it needs matplotlib
    figures = draw_figures(options.out, rows, grid)
    print(f"Ran tcim {program.runs} times. Wrote results.csv and {figures} figures in {options.out}.")


def main() -> None:
    parser = make_parser()
    try:
        run_experiments(parser.parse_args())
    except Failure as failure:
        parser.exit(failure.status, f"{parser.prog}: error: {failure}\n")
    except OSError as error:
        parser.exit(2, f"{parser.prog}: error: {error.filename}: {error.strerror}\n")
    except KeyboardInterrupt:
        parser.exit(130, f"{parser.prog}: interrupted; the same command carries on\n")


if __name__ == "__main__":
    main()
