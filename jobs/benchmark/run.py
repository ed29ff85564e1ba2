#!/usr/bin/env python3
"""Benchmarks tcim beside its peers. Rivals take turns within each repeat; figures are medians with their range."""
from __future__ import annotations

import argparse
import sys
from pathlib import Path

try:
    import comparisons
    import own_costs
    import projection
    from bench import Bench
except ModuleNotFoundError as error:
    sys.exit(f"the benchmark needs the Python package {error.name} (on Debian: python3-h5py, with /usr/bin/python3)")

SECTIONS = {
    "sampling": comparisons.sampling,
    "certified": comparisons.certified,
    "files": comparisons.files,
    "ripples": comparisons.ripples,
    "simulation": comparisons.simulation,
    "ranks": own_costs.ranks,
    "models": own_costs.models,
    "budget": own_costs.budget,
    "memory": own_costs.memory,
    "checkpoint": own_costs.checkpoint,
    "guide": own_costs.guide,
    "projection": projection.projection,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("graphs", type=Path, help="a folder with facebook-like, nethept, epinions and cnr-2000, each as NAME.txt.gz")
    add("work", type=Path, help="a folder for about 3 GB of prepared graphs, which later runs reuse")
    add("--tcim", type=Path, default=Path(__file__).resolve().parents[2] / "build" / "tcim")
    add("--subsim", type=Path, help="SUBSIM's program; without it, its comparisons are left out")
    add("--ripples", type=Path, help="Ripples' mpi-imm; likewise")
    add("--repeats", type=int, default=5)
    add("--scale", type=float, default=1, help="shrinks the generated graph and the sample counts, for a trial")
    add("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), metavar="SECTION", help=", ".join(SECTIONS))
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(options.tcim.resolve(), options.graphs.resolve(), options.work.resolve(), options.repeats,
                  options.scale, options.subsim and options.subsim.resolve(),
                  options.ripples and options.ripples.resolve())
    for name in options.only:
        print(f"\n## {name}\n", flush=True)
        SECTIONS[name](bench)


if __name__ == "__main__":
    main()
