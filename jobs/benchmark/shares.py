"""What it costs to raise the worst share."""
from __future__ import annotations

from functools import partial

from bench import Bench
from measuring import header, in_turns, ratio_row
from questions import epinions_nodes


def shares(bench: Bench) -> None:
    """On Epinions against its rival, less loading. A group is a range of ids, so the first has the oldest and busiest
    accounts. The plain runs have --gap 0.02: one for each group, or each scenario by itself.
    """
    limit = ["--max-samples", 2000] if bench.scale < 1 else []
    job = ["select", bench.stored("epinions"), "--rival", bench.seeds("epinions"), *limit]
    nodes = epinions_nodes(bench)

    def seconds(*jobs: list[object]) -> float:
        return sum(float(run.seconds["total"] - run.seconds["load"]) for run in (bench.tcim(*job, *j) for j in jobs))

    def groups(count: int) -> list[object]:
        table = bench.folder / f"{count}-groups.csv"
        table.write_text("id,group\n" + "".join(f"{node},g{node * count // len(nodes)}\n" for node in nodes))
        return ["--groups", table, "--min-share", "max"]

    def beside(names: list[str], ours: list[object], *others: list[object]) -> None:
        ratio_row(names, *in_turns(bench.repeats, partial(seconds, ours), partial(seconds, *others)))
    header("Job", "Beside", "Its seconds", "Those of the other", "Ratio")
    beside(["10 groups", "10 plain runs"], groups(10), *[["--gap", 0.02]] * 10)
    beside(["100 groups", "10 groups"], groups(100), groups(10))
    for key, values in (("probability", ["0.02", "0.05", "0.1", "weighted-cascade"]),
                        ("model", ["coicm", "distance", "wave", "rival-wins"])):
        beside([f"4 scenarios, by {key}", "4 plain runs"], [f"--scenario={key}={value}" for value in values],
               *(["--gap", 0.02, f"--{key}", value] for value in values))
