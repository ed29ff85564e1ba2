#!/usr/bin/env python3
"""Draws what is won or saved as seeds are added, from the JSON of one `tcim select` or several;
or both sides' spread over time, from the CSV of `tcim evaluate --timeline-out`."""
# It is installed alone, as tcim-plot, and is the module _plot of the Python package too.
from __future__ import annotations

import argparse
import csv
import importlib.util
import itertools
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

MOST_MARKED = 60  # seeds
MOST_NAMED = 20
TIMELINE_SIZE = (6, 3.6)
LONGEST_NAME = 20
SYSTEM_PYTHON = "/usr/bin/python3"


class Refusal(Exception):
    """Bad input, with its cause and remedy."""


@dataclass
class Result:
    file: Path
    seeds: list[str]
    gains: list[float]
    traits: list[str]  # the graph, algorithm, model and rival, in words
    start: float  # the spread of the own seeds
    costs: list[float] | None
    words: tuple[str, str, str]  # for the horizontal axis, for what adds up, and for its unit


def result_of(document: Any, file: Path) -> Result:
    parameters = document["parameters"]
    rivals = len(parameters["rival"])
    seeds = [str(seed) for seed in document["seeds"]]
    blocks, valued = parameters.get("objective") == "block", "values" in parameters
    costs = [float(cost) for cost in document["costs"]] if "budget" in parameters else None
    words = ("Seeds, in the order picked" if costs is None else "Cost so far",
             "Saved from the rival" if blocks else "Value won" if valued else "Spread",
             "expected value" if valued else "expected nodes")
    start = float(document["spread"] - document["gain"]) if "own" in parameters and not blocks else 0
    return Result(file, seeds, [float(gain) for gain in document["gains"]], [
        Path(document.get("run", {}).get("input", "")).name,
        str(parameters["algorithm"]),
        str(parameters["model"]),
        f"{rivals:,} rival seed{'s' * (rivals > 1)}" if rivals else "no rival"], start, costs, words)


def read_result(file: Path) -> Result:
    remedy = "give a file written by `tcim select --output`"
    try:
        result = result_of(json.loads(file.read_bytes()), file)
    except OSError as error:
        raise Refusal(f"cannot read {file}: {error.strerror}; {remedy}") from error
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise Refusal(f"{file} is not the JSON of a selection; {remedy}") from error
    costs, seeds = result.costs, result.seeds
    if costs is not None and (len(costs) != len(seeds) or not all(0 < cost < math.inf for cost in costs)):
        raise Refusal(f"{file} has a seed whose cost is not a number above 0; {remedy}")
    if len(result.gains) != len(seeds) or not all(map(math.isfinite, result.gains)):
        raise Refusal(f"{file} has a seed whose gain is not a number; {remedy}")
    return result


def read_timeline(file: Path) -> list[list[float]]:
    """Its columns: the times, our spread, and the rival's."""
    remedy = "give a file written by `tcim evaluate --timeline-out`"
    try:
        rows = list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))
        columns = [[float(row[name]) for row in rows] for name in ("time", "ours", "rival")]
    except OSError as error:
        raise Refusal(f"cannot read {file}: {error.strerror}; {remedy}") from error
    except (ValueError, KeyError, TypeError, csv.Error) as error:
        raise Refusal(f"{file} is not a timeline; {remedy}") from error
    if not rows or not all(math.isfinite(number) for column in columns for number in column):
        raise Refusal(f"{file} is not a timeline; {remedy}")
    return columns


def describe(results: list[Result]) -> tuple[str, list[str]]:
    """A title of what the results share, and a name for each of what sets it apart."""
    for other in results:
        if other.words != results[0].words:
            raise Refusal(f"{results[0].file} and {other.file} measure different things; draw each by itself")
    traits = list(zip(*(result.traits for result in results)))
    title = ", ".join(values[0] for values in traits if len(set(values)) == 1 and values[0])
    differing = [values for values in traits if len(set(values)) > 1]
    names = [", ".join(values[i] for values in differing if values[i]) for i in range(len(results))]
    if len(set(names)) < len(names) or not all(names):
        names = [str(result.file) for result in results]
    return title, names if len(results) > 1 else []


def literal(text: str) -> str:
    """Keeps matplotlib from reading text as mathematics."""
    return text.replace("$", r"\$")


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[:LONGEST_NAME - 1] + "…"


def find_matplotlib() -> None:
    """The first Python on the PATH often lacks the distribution's packages; then that one's takes over."""
    if importlib.util.find_spec("matplotlib"):
        return
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        if subprocess.run([SYSTEM_PYTHON, "-c", "import dataclasses, matplotlib"], capture_output=True).returncode == 0:
            os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    sys.exit(f"error: {sys.executable} lacks matplotlib; install python3-matplotlib, or run `pip install matplotlib`")


def draw_timelines(axes: Any, timelines: list[list[list[float]]], names: list[str]) -> None:
    end = 1.05 * max(times[-1] for times, _, _ in timelines) or 1
    for number, (times, ours, rival) in enumerate(timelines):
        name = f" ({literal(names[number])})" if names else ""
        for side, spreads, style in (("Ours", ours, "-"), ("The rival's", rival, "--"))[:2 if any(rival) else 1]:
            axes.step([*times, end], [*spreads, spreads[-1]], f"C{number % 10}{style}", where="post", label=side + name)
    axes.set(xlabel="Time", ylabel="Expected spread so far", xlim=(0, end), ylim=(0, None))
    axes.grid(alpha=0.3)
    axes.legend()


def named_seeds(results: list[Result]) -> list[str]:
    return list(map(shortened, results[0].seeds)) if len(results) == 1 and len(results[0].seeds) <= MOST_NAMED else []


def size_for(results: list[Result]) -> tuple[float, float]:
    return 9, 3.6 + 0.06 * max(map(len, named_seeds(results)), default=0)


def draw_selections(panels: list[Any], results: list[Result], names: list[str]) -> None:
    """The first axes get the spread, and the second, if there are two, the gains."""
    from matplotlib.ticker import MaxNLocator

    lines = []
    for result, marker in zip(results, itertools.cycle("os^Dv")):
        style = {"marker": marker if len(result.gains) <= MOST_MARKED else "", "markersize": 3}
        costs = result.costs or [1.0] * len(result.gains)
        places = list(itertools.accumulate(costs))
        lines += panels[0].plot([0, *places], list(itertools.accumulate(result.gains, initial=result.start)), **style)
        for axes in panels[1:]:
            axes.plot(places, [gain / cost for gain, cost in zip(result.gains, costs)], **style)
    across, total, unit = results[0].words
    each = "Each seed's gain" if results[0].costs is None else "Gain per cost"
    for axes, quantity in zip(panels, (total, each)):
        axes.set(xlabel=across, ylabel=f"{quantity} ({unit})")
        axes.autoscale()  # They may hold an earlier result.
        axes.set_xlim(left=0)
        axes.set_ylim(0, 1.03 * axes.get_ylim()[1])
        axes.xaxis.set_major_locator(MaxNLocator(integer=results[0].costs is None, steps=[1, 2, 5, 10]))
        axes.grid(alpha=0.3)
    if names:
        panels[-1].legend(lines, [" " + literal(name) for name in names])  # a leading _ would hide a name
    if len(panels) > 1 and named_seeds(results):
        panels[1].set_xticks(places)
        panels[1].set_xticklabels(list(map(literal, named_seeds(results))), rotation=45, ha="right")
        panels[1].set_xlim(places[0] / 2, places[-1] + costs[-1] / 2)


def draw(files: list[Path], title: str | None, labels: list[str] | None, output: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=TIMELINE_SIZE, dpi=100, constrained_layout=True)
    if all(file.suffix.lower() == ".csv" for file in files):
        names = [str(file) for file in files] if len(files) > 1 else []
        draw_timelines(figure.subplots(), [read_timeline(file) for file in files], labels or names)
        shared = ""
    else:
        results = [read_result(file) for file in files]
        shared, names = describe(results)
        figure.set_size_inches(size_for(results))
        draw_selections(list(figure.subplots(1, 2)), results, labels or names)
    figure.suptitle(literal(shared if title is None else title))
    try:
        with rc_context({"svg.fonttype": "none"}):
            figure.savefig(output, format=output.suffix[1:].lower())
    except OSError as error:
        raise Refusal(f"cannot write {output}: {error.strerror}; choose another --output") from error


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="+", type=Path, metavar="RESULT.json|TIMELINE.csv")
    parser.add_argument("-o", "--output", type=Path, default=Path("spread.png"), metavar="FILE",
                        help="the picture: .png, .svg or .pdf (default spread.png)")
    parser.add_argument("--label", action="append", metavar="TEXT",
                        help="a name in the legend; give one for each result (default: what differs, or the file)")
    parser.add_argument("--title", metavar="TEXT", help="default: what the results share")
    options = parser.parse_args()
    find_matplotlib()
    try:
        if options.output.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise Refusal(f"--output {options.output} names no known format; end it in .png, .svg or .pdf")
        if options.label and len(options.label) != len(options.results):
            raise Refusal(f"{len(options.label)} --label for {len(options.results)} results; give one each")
        draw(options.results, options.title, options.label, options.output)
    except Refusal as refusal:
        parser.exit(2, f"{parser.prog}: error: {refusal}\n")


if __name__ == "__main__":
    main()
