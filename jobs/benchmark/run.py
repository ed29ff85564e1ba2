#!/usr/bin/env python3
"""Benchmarks tcim beside its peers, an earlier release, and itself.

The programs in a row take turns within each repeat. A figure is a median, with its range. Unless a section says
otherwise, a job has one rank, one thread, k = 50, weighted cascade and no rival. A rival is the 50 seeds that tcim
picks with none. Where the cost of touching fresh memory varies, as on a virtual machine, it weighs differently on each
program, and a ratio to a peer can move by half between runs.
"""
from __future__ import annotations

import argparse
import inspect
import os
import sys
from pathlib import Path

try:
    import cliffs
    import comparisons
    import device
    import gaps
    import judging
    import learning
    import own_costs
    import package
    import projection
    import questions
    import released
    import scale
    import shares
    import threads
    from bench import Bench
except ModuleNotFoundError as error:
    sys.exit(f"the benchmark needs the Python package {error.name} (on Debian: python3-h5py, with /usr/bin/python3)")

SECTIONS = {
    "sampling": comparisons.sampling,
    "risc": comparisons.risc,
    "certified": comparisons.certified,
    "files": comparisons.files,
    "ripples": comparisons.ripples,
    "cynetdiff": comparisons.cynetdiff,
    "simulation": comparisons.simulation,
    "ranks": own_costs.ranks,
    "uneven": own_costs.uneven,
    "models": own_costs.models,
    "hist": cliffs.hist,
    "giants": cliffs.giants,
    "ties": cliffs.ties,
    "budget": cliffs.budget,
    "options": questions.options,
    "lengths": questions.lengths,
    "rumour": questions.rumour,
    "python": package.python,
    "samples": package.samples,
    "memory": own_costs.memory,
    "checkpoint": own_costs.checkpoint,
    "guide": own_costs.guide,
    "partitioned": scale.partitioned,
    "converting": scale.converting,
    "counts": projection.counts,
    "projection": projection.projection,
    "threads": threads.threads,
    "everyday": threads.everyday,
    "one-thread": threads.one_thread,
    "tiny": threads.tiny,
    "pacim": threads.pacim,
    "overlap": threads.overlap,
    "timed-evaluation": threads.timed_evaluation,
    "gap": gaps.gap,
    "compare": judging.compare,
    "suspects": judging.suspects,
    "shares": shares.shares,
    "learning": learning.learning,
    "influence-diffusion": learning.influence_diffusion,
    "gpu": device.gpu,
    "released": released.released,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     epilog="It needs h5py and GNU time, and root for hosts.")
    add = parser.add_argument
    add("graphs", type=Path, help="a folder with facebook-like, nethept, epinions and cnr-2000, each as NAME.txt.gz")
    add("work", type=Path, help="a folder for about 3 GB of prepared graphs, which later runs reuse")
    add("--tcim", type=Path, default=Path(__file__).resolve().parents[2] / "build" / "tcim")
    add("--subsim", type=Path, help="SUBSIM's program, which holds HIST too; without it, its comparisons are left out")
    add("--risc", type=Path, help="the program bpm, which holds RISC; likewise")
    add("--ripples", type=Path, help="Ripples' mpi-imm; likewise")
    add("--pacim", type=Path, help="PaC-IM's program IM; likewise")
    add("--released", type=Path, metavar="PATH", help="the program of an earlier release of tcim; likewise")
    add("--billion", type=Path, metavar="FOLDER", help="what jobs/billion.sh has left, for the projection")
    add("--repeats", type=int, default=5)
    add("--scale", type=float, default=1, help="shrinks the generated graph and the sample counts, for a trial")
    add("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), metavar="SECTION", help=", ".join(SECTIONS))
    options = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = "1"  # Unlike --threads, it suits earlier releases too.
    options.work.mkdir(parents=True, exist_ok=True)
    others = options.subsim, options.risc, options.ripples, options.pacim, options.released, options.billion
    bench = Bench(options.tcim.resolve(), options.graphs.resolve(), options.work.resolve(), options.repeats,
                  options.scale, *(program and program.resolve() for program in others))
    print(__doc__.partition("\n\n")[2], end="")
    if options.scale != 1:
        print(f"This is a trial: counts of samples and simulations are {options.scale:g} times those stated.")
    for name in options.only:
        print(f"\n## {name}\n\n{inspect.getdoc(SECTIONS[name])}\n", flush=True)
        SECTIONS[name](bench)


if __name__ == "__main__":
    main()
