"""The build under test beside an earlier release, to show what a change has cost or gained."""
from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Callable, Iterator
from pathlib import Path

from bench import Bench, Run
from comparisons import OPIM, lacks
from measuring import header, in_turns, ratio_row
from own_costs import MODELS


@dataclasses.dataclass
class Stored:
    """A graph that each program converts for itself, since the earlier one may not read a later format."""
    name: str
    rule: str = "weighted-cascade"


@dataclasses.dataclass
class Job:
    title: str
    graph: str
    phases: list[str]  # of the JSON's run.seconds, whose sum is compared
    words: list[object]
    ranks: int = 1
    varies_seed: bool = False


def jobs(bench: Bench) -> Iterator[Job]:
    """Each is sized for about half a second, which is long enough to be timed."""
    def select(title: str, graph: Stored, phases: list[str], *options: object) -> Job:
        return Job(title, graph.name, phases, ["select", graph, *options])

    def runs(count: int) -> list[object]:
        return ["--runs", max(2, round(count * bench.scale))]

    epinions, large, work = Stored("epinions"), Stored("generated"), ["bounds", "sample", "select"]
    for graph, count in ((epinions, 5e6), (large, 1e5), (Stored("epinions", "0.01"), 1e7),
                         (Stored("epinions", "trivalency"), 2e4)):
        yield select(f"Sampling, probability {graph.rule}", graph, ["sample"], *bench.samples(count))
    for k in (50, 1000):
        yield select(f"Selection at k = {k:,}", epinions, ["select"], "-k", k, *bench.samples(5e6))
    for model in MODELS:
        yield select(f"Sampling and selection against a rival, {model}", epinions, work, "--model", model,
                     "--rival", bench.seeds("epinions"), *bench.samples(5e6))
    # The round in which a run stops is a matter of chance, so one seed could favour either program.
    yield Job("A certified run", "generated", work, ["select", large, *OPIM], varies_seed=True)
    yield Job("Sampling and selection on two ranks", "epinions", work, ["select", epinions, *bench.samples(1e7)], 2)
    yield Job("Evaluating against a rival", "nethept", ["simulate"],
              ["evaluate", Stored("nethept"), "--seeds", bench.seeds("nethept", "ours"),
               "--rival", bench.seeds("nethept"), *runs(20000)])
    yield select("CELF against a rival", Stored("facebook-like"), work, "--algorithm", "celf",
                 "--rival", bench.seeds("facebook-like"), *runs(3000))
    name, output = "generated-tenth", bench.folder / "output.h5"
    nodes, edges = bench.size(name)
    yield Job("Converting text", name, ["total"], ["convert", bench.text(name), output])
    yield Job("Generating", name, ["total"], ["generate", output, "--nodes", nodes, "--edges", edges])
    yield select("Loading HDF5", large, ["load"], "--samples", 1, "-k", 1)


@dataclasses.dataclass
class Side:
    """One of the two programs, with the graphs that it has converted in this run."""
    bench: Bench
    name: str
    converted: set[Path] = dataclasses.field(default_factory=set)

    def file_of(self, graph: Stored, text: Path) -> Path:
        path = text.with_suffix(f".{self.name}.h5")
        if path not in self.converted:
            self.bench.convert(text, path, graph.rule)
            self.converted.add(path)
        return path

    def runner(self, job: Job, text_of: Callable[[str, str], Path]) -> Callable[[], Run]:
        words = [self.file_of(word, text_of(word.name, word.rule)) if isinstance(word, Stored) else word
                 for word in job.words]
        seeds = itertools.count(1)
        return lambda: self.bench.tcim(*words, *(["--seed", next(seeds)] if job.varies_seed else []), ranks=job.ranks)


def released(bench: Bench) -> None:
    """The same jobs under an earlier release and under this build. A speed-up below 1 means that this build is slower.
    Only the phases that a row names are timed.
    """
    if lacks(bench.released, "--released"):
        return
    assert bench.released
    sides = [Side(dataclasses.replace(bench, program=bench.released), "released"), Side(bench, "tested")]
    header("Job", "Graph", "The release, s", "This build, s", "Speed-up")
    for job in jobs(bench):
        results = in_turns(bench.repeats, *(side.runner(job, bench.text) for side in sides))
        ratio_row([job.title, bench.described(job.graph)],
                  *([sum(run.seconds[phase] for phase in job.phases) for run in runs] for runs in results))
    for side in sides:
        for path in side.converted:
            path.unlink()
