#!/usr/bin/env python3
"""Draws what is won or saved as seeds are added, from the JSON of `tcim select` or `tcim compare`;
or both sides' spread over time, from the CSV of `tcim evaluate --timeline-out`. Several files share one picture.
Of one selection with groups or scenarios, it draws the shares, and of the JSON of `tcim learn`, the calibration."""
# It is installed alone, as tcim-plot, and is the module _plot of the Python package too.
from __future__ import annotations

import argparse
import csv
import importlib.util
import itertools
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

MOST_MARKED = 60  # seeds
MOST_NAMED = 20
TIMELINE_SIZE = (6, 3.6)
CALIBRATION_SIZE = (5.6, 5)
NOTHING_HELD_OUT = "nothing was held out, so there is no calibration to draw; learn from a log with more items"
LONGEST_NAME = 20
MOST_BARS = 40
SYSTEM_PYTHON = "/usr/bin/python3"
# A title names these traits where the results share them. The others appear only where they differ.
IN_TITLE = ("input", "algorithm", "model", "rivals", "diffusion", "deadline", "head_start")
LAST_RESORT = ("graph", "k", "seed", "seeds")  # They name a result only if no other trait does.


class Refusal(Exception):
    """Bad input, with its cause and remedy."""


@dataclass
class Curve:
    name: str  # within its result
    seeds: list[str]
    totals: list[float]  # before the first seed, and after each
    costs: list[float] | None
    errors: list[float] | None = None  # of the totals, in a comparison
    gains: list[float] | None = None  # in a selection

    @property
    def places(self) -> list[float]:
        return list(itertools.accumulate(self.costs or [1.0] * len(self.seeds), initial=0.0))


@dataclass
class Result:
    source: str  # Its name in a legend, if no trait sets it apart.
    traits: dict[str, str]  # What was asked, in words.
    words: tuple[str, str, str]  # for the horizontal axis, for what adds up, and for its unit
    curves: list[Curve] = field(default_factory=list)
    best: tuple[float, float] | None = None  # the number of seeds or the budget, and the best possible gain
    timeline: list[list[float]] | None = None
    label: str | None = None

    @property
    def is_selection(self) -> bool:
        return len(self.curves) == 1 and self.curves[0].errors is None


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[:LONGEST_NAME - 1] + "…"


def in_words(name: str, value: Any) -> str:
    """A long list or a table is known by its size and its checksum."""
    if name == "scenarios":
        value = [scenario["name"] for scenario in value]
    if isinstance(value, list):
        digest = f" ({zlib.crc32(json.dumps(value).encode()):08x})"
        value = shortened(text := " ".join(map(str, value))) + digest * (len(text) > LONGEST_NAME)
    elif isinstance(value, dict):
        value = f"of {value['size']:,} node{'s' * (value['size'] != 1)} ({value['checksum'][:8]})"
    return f"{name.replace('_', ' ')} {f'{value:.12g}' if isinstance(value, float) else value}"


def traits_of(document: Any) -> dict[str, str]:
    parameters, run = dict(document["parameters"]), document.get("run", {})
    rivals, read, graph = len(parameters["rival"]), run.get("read", {}), document.get("graph", {})
    return {"input": Path(run.get("input", "")).name,
            "algorithm": str(parameters.pop("algorithm", "")),
            "model": str(parameters.pop("model")),
            "rivals": f"{rivals:,} {'suspected ' * ('rival_chances' in parameters)}rival seed{'s' * (rivals > 1)}"
            if rivals else "no rival",
            "probability": in_words("probability", read["probability"]) if "probability" in read else "",
            "directed": "directed" if read.get("directed", True) else "undirected",
            "lengths": "with lengths" * read.get("lengths", False),
            "graph": ", ".join(f"{count:,} {name}" for name, count in graph.items()),
            **{name: in_words(name, value) for name, value in parameters.items() if value != []}}


def result_of(document: Any, source: str = "") -> Result:
    """Of the JSON of a selection or a comparison."""
    parameters = document["parameters"]
    blocks, valued, priced = parameters.get("objective") == "block", "values" in parameters, "budget" in parameters
    is_net = "own" in parameters and "contenders" in document
    result = Result(source, traits_of(document), (
        "Cost so far" if priced else "Seeds, in the order picked",
        "Saved from the rival" if blocks else "Gain" if is_net else "Value won" if valued else "Spread",
        "expected value" if valued else "expected nodes"))

    def curve_of(name: str, part: Any, totals: Any, errors: Any = None) -> Curve:
        return Curve(name, [str(seed) for seed in part["seeds"]], [float(total) for total in totals],
                     [float(cost or 0) for cost in part["costs"]] if priced else None, errors)
    if "contenders" not in document:
        start = document["spread"] - document["gain"] if "own" in parameters and not blocks else 0
        result.curves = [curve_of("", document, itertools.accumulate(document["gains"], initial=start))]
        result.curves[0].gains = [float(gain) for gain in document["gains"]]
        return result
    result.curves = [curve_of(one["name"] + " (not allowed)" * (not one["allowed"]), one, [0, *one["curve"]],
                              [float(error or 0) for error in [0, *one["curve_standard_error"]]])
                     for one in document["contenders"]]
    if priced:
        # Beyond a seed with no price, the cost so far is not known.
        for curve, one in zip(result.curves, document["contenders"]):
            known = [*one["costs"], None].index(None)
            if known < len(one["costs"]):
                for points, before in ((curve.seeds, 0), (curve.costs, 0), (curve.totals, 1), (curve.errors, 1)):
                    del (points or [])[known + before:]
    if "best_possible" in document:
        result.best = float(parameters["budget" if priced else "k"]), float(document["best_possible"])
    return result


def timeline_of(columns: list[list[float]], traits: dict[str, str], source: str = "") -> Result:
    """The columns are the times, our spread, and the rival's."""
    return Result(source, traits, ("Time", "Expected spread so far", ""), timeline=columns)


def read_result(file: Path) -> Result:
    remedy = "give a file written by `tcim select --output` or `tcim compare --output`"
    try:
        result = result_of(json.loads(file.read_bytes()), str(file))
    except OSError as error:
        raise Refusal(f"cannot read {file}: {error.strerror}; {remedy}") from error
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise Refusal(f"{file} is not the JSON of a selection or a comparison; {remedy}") from error
    for curve in result.curves:
        costs, errors = curve.costs, curve.errors or curve.totals
        # A comparison by tcim 0.2 has 0 for a seed with no price.
        if costs is not None and (len(costs) != len(curve.seeds) or not all(
                0 < cost < math.inf or (cost == 0 and curve.errors) for cost in costs)):
            raise Refusal(f"{file} has a seed whose cost is not a number above 0; {remedy}")
        if {len(curve.totals), len(errors)} != {len(curve.seeds) + 1} or not math.isfinite(sum(curve.totals + errors)):
            raise Refusal(f"{file} has a seed whose gain is not a number; {remedy}")
    return result


def read_timeline(file: Path) -> Result:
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
    return timeline_of(columns, {}, str(file))


def describe(results: list[Result]) -> tuple[str, list[str]]:
    """A title of what the results share, and a name for each of what sets it apart."""
    traits = {name: [result.traits.get(name, "") for result in results]
              for name in dict.fromkeys(name for result in results for name in result.traits)}
    title = ", ".join(values[0] for name, values in traits.items()
                      if name in IN_TITLE and len(set(values)) == 1 and values[0])
    if len(set(traits.get("rivals", []))) == len(results):
        traits.pop("rival", None)  # Their numbers are easier to read.

    def names_without(left_out: tuple[str, ...]) -> list[str]:
        differing = [(name, values) for name, values in traits.items() if len(set(values)) > 1 and name not in left_out]
        return [", ".join(values[i] for _, values in differing if values[i])
                or "".join(f"no {name.replace('_', ' ')}" for name, _ in differing[:1]) for i in range(len(results))]
    names = next((names for names in map(names_without, (LAST_RESORT, ())) if len(set(names)) == len(names)),
                 [result.source or f"result {number}" for number, result in enumerate(results, 1)])
    return title, [name if result.label is None else result.label for name, result in zip(names, results)]


def literal(text: str) -> str:
    """Keeps matplotlib from reading text as mathematics, and writes out what XML forbids or a terminal acts on."""
    unsafe = "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
    return re.sub(unsafe, lambda found: ascii(found[0])[1:-1], text).replace("$", r"\$")


def find_matplotlib() -> None:
    """The first Python on the PATH often lacks the distribution's packages; then that one's takes over."""
    if importlib.util.find_spec("matplotlib"):
        return
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        if subprocess.run([SYSTEM_PYTHON, "-c", "import dataclasses, matplotlib"], capture_output=True).returncode == 0:
            os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    sys.exit(f"error: {sys.executable} lacks matplotlib; install python3-matplotlib, or run `pip install matplotlib`")


def named_seeds(results: list[Result]) -> list[str]:
    is_alone = len(results) == 1 and results[0].is_selection and len(results[0].curves[0].seeds) <= MOST_NAMED
    return list(map(shortened, results[0].curves[0].seeds)) if is_alone else []


def layout_for(results: list[Result]) -> tuple[int, tuple[float, float]]:
    """How many panels there are, and the size of their figure."""
    if all(result.is_selection for result in results):
        return 2, (9, 3.6 + 0.06 * max(map(len, named_seeds(results)), default=0))
    return 1, TIMELINE_SIZE if results[0].timeline else (8, 4.2)


class Picture:
    """The first axes get the totals, and the second, if there are two, each seed's gain. The axes keep their Picture,
    so that the title, the legend and the seeds' names can be put right whenever a result is added.
    """

    def __init__(self, panels: list[Any], has_title: bool) -> None:
        self.panels, self.has_title = panels, has_title
        self.results: list[Result] = []
        self.entries: list[tuple[Any, int, str]] = []  # a line, the number of its result, and its name within that
        self.colours = 0

    @staticmethod
    def on(panels: list[Any], has_title: bool = False) -> Picture:
        picture: Picture | None = getattr(panels[0], "tcim_picture", None)
        if picture is None or not any(line in panels[0].lines for line, _, _ in picture.entries):
            picture = panels[0].tcim_picture = Picture(panels, has_title)
        picture.panels = max(panels, picture.panels, key=len)
        return picture

    def add(self, result: Result) -> None:
        self.results.append(result)
        if result.timeline:
            self.draw_timeline(*result.timeline)
        for curve in result.curves:
            self.draw_curve(curve)
        if result.best:
            place, gain = result.best
            self.enter(self.panels[0].plot([0, place], [gain, gain], ":*", markevery=[1], color="black")[0],
                       f"best possible {'for' if 'budget' in result.traits else 'with'} {place:,.12g}")
        self.label_axes()
        self.name_results()

    def enter(self, line: Any, name: str) -> None:
        self.entries.append((line, len(self.results) - 1, name))

    def next_colour(self) -> str:
        self.colours += 1
        return f"C{(self.colours - 1) % 10}"

    def draw_timeline(self, times: list[float], ours: list[float], rival: list[float]) -> None:
        colour = self.next_colour()
        for side, spreads, style in (("Ours", ours, "-"), ("The rival's", rival, "--"))[:2 if any(rival) else 1]:
            self.enter(self.panels[0].step([*times, times[-1]], [*spreads, spreads[-1]], style, color=colour,
                                           where="post")[0], side)
        # Every line goes on to the end of the longest.
        lines = [line for line, number, _ in self.entries if self.results[number].timeline]
        end = 1.05 * max(line.get_xdata()[-2] for line in lines) or 1
        for line in lines:
            line.set_xdata([*line.get_xdata()[:-1], end])
        self.panels[0].set_xlim(0, end)

    def draw_curve(self, curve: Curve) -> None:
        style = {"marker": "os^Dv"[self.colours % 5] if len(curve.seeds) <= MOST_MARKED else "", "markersize": 3,
                 "linestyle": ("-", "--", "-.")[self.colours // 10 % 3], "color": self.next_colour()}
        places, totals = curve.places, curve.totals
        self.enter(self.panels[0].plot(places, totals, **style)[0], curve.name)
        if curve.errors:
            band = [[total + times * error for total, error in zip(totals, curve.errors)] for times in (-2, 2)]
            self.panels[0].fill_between(places, *band, color=style["color"], alpha=0.2, linewidth=0)
        for axes in self.panels[1:]:
            gains = curve.gains or [after - before for before, after in zip(totals, totals[1:])]
            costs = curve.costs or itertools.repeat(1)
            axes.plot(places[1:], [gain / cost if cost else math.nan for gain, cost in zip(gains, costs)], **style)

    def label_axes(self) -> None:
        from matplotlib.ticker import MaxNLocator, ScalarFormatter

        across, total, unit = (" or ".join(dict.fromkeys(words)) for words in zip(*(one.words for one in self.results)))
        priced = "Cost" in across
        for axes, quantity in zip(self.panels, (total, "Gain per cost" if priced else "Each seed's gain")):
            axes.set(xlabel=across, ylabel=quantity + f" ({unit})" * bool(unit))
            axes.autoscale(axis="y" if across == "Time" else "both")
            axes.set_xlim(left=0)
            axes.set_ylim(0, 1.03 * axes.get_ylim()[1])
            axes.xaxis.set_major_locator(MaxNLocator(integer=across.startswith("Seeds"), steps=[1, 2, 5, 10]))
            axes.xaxis.set_major_formatter(ScalarFormatter())
            for text in axes.get_xticklabels():
                text.set(rotation=0, ha="center")
            axes.grid(True, alpha=0.3)
        if len(self.panels) > 1 and (names := named_seeds(self.results)):
            places = self.results[0].curves[0].places
            self.panels[1].set_xticks(places[1:])
            self.panels[1].set_xticklabels(list(map(literal, names)), rotation=45, ha="right")
            self.panels[1].set_xlim(places[1] / 2, places[-1] + (places[-1] - places[-2]) / 2)

    def name_results(self) -> None:
        title, names = describe(self.results)
        if self.has_title:
            self.panels[0].figure.suptitle(literal(title))
        for line, number, own in self.entries:
            name = f"{own} ({names[number]})" if own and names[number] else own or names[number]
            # A leading _ would hide a name.
            line.set_label(" " * name.startswith("_") + literal(textwrap.fill(name, 40)))
        if not any(names) and not any(own for _, _, own in self.entries):
            return
        has_bands = any(curve.errors for result in self.results for curve in result.curves)
        beside: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "frameon": False}
        self.panels[0].legend(title="Bands: ± 2 standard errors" if has_bands else None,
                              **beside if has_bands and self.has_title else {})


def draw_calibration(axes: Any, held_out: Any) -> None:
    """A decile in which nobody adopted has no place on these axes."""
    for number, score in enumerate(held_out):
        deciles = [decile for decile in score["calibration"] if decile["observed"] > 0]
        axes.plot(*([float(decile[side]) for decile in deciles] for side in ("predicted", "observed")),
                  marker="os^Dv"[number % 5], markersize=4, label=literal(score["name"]))
    axes.set(xscale="log", yscale="log", xlabel="Predicted chance of adopting, by decile",
             ylabel="Share that adopted, on held-out items")
    ends = min(axes.get_xlim()[0], axes.get_ylim()[0]), min(1.2, max(axes.get_xlim()[1], axes.get_ylim()[1]))
    axes.plot(ends, ends, ":", color="black", label="perfect")
    axes.set(xlim=ends, ylim=ends)
    axes.grid(True, alpha=0.3)
    axes.legend()


def shares_size(document: Any) -> tuple[float, float]:
    return 8, 1.6 + 0.3 * min(len(document.get("scenarios") or document["groups"]), MOST_BARS)


def draw_shares(axes: Any, document: Any, label: str | None = None) -> None:
    """A bar for each group or scenario, the worst on top, beside that of the ordinary seeds."""
    are_groups, parameters = "scenarios" not in document, document["parameters"]
    parts = sorted(document["groups" if are_groups else "scenarios"], key=lambda part: float(part["share"]))
    shown, has_two = parts[:MOST_BARS], "ordinary_share" in parts[0]
    height = 0.4 if has_two else 0.7
    axes.barh([row - height / 2 * has_two for row in range(len(shown))], [100 * part["share"] for part in shown],
              height, xerr=[200 * (part["standard_error"] or 0) for part in shown],
              label=literal(label or "These seeds") + " (± 2 standard errors)")
    if has_two:
        axes.barh([row + height / 2 for row in range(len(shown))], [100 * part["ordinary_share"] for part in shown],
                  height, color="0.7", label="Ignoring the groups" if are_groups else "For the first scenario alone")
    if isinstance(least := parameters.get("min_share"), float):
        axes.axvline(100 * least, linestyle=":", color="black", label="Asked for")
    axes.set_yticks(range(len(shown)))
    axes.set_yticklabels([literal(textwrap.fill(str(part["name"]), 32, max_lines=2)) for part in shown])
    axes.set(ylim=(len(shown) - 0.4, -0.6), ylabel=f"The worst {len(shown)} of {len(parts)}" * (shown != parts),
             xlabel="Gain, as a share of that scenario's best (%)" if not are_groups else
             f"Share {'kept from the rival' if parameters.get('objective') == 'block' else 'that ends up ours'} (%)")
    axes.grid(True, axis="x", alpha=0.3)
    axes.set_axisbelow(True)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=3, frameon=False, fontsize="small", columnspacing=1)


def figure_of_one(files: list[Path], label: str | None) -> Any:
    """It is None unless the first file is of a kind that has a picture to itself."""
    from matplotlib.figure import Figure

    try:
        document = dict(json.loads(files[0].read_bytes() if files[0].is_file() else ""))
    except (OSError, ValueError, TypeError, RecursionError):
        return None
    is_learned = "held_out" in document
    if not is_learned and ("worst" not in document or len(files) > 1):
        return None
    if is_learned and (not document["held_out"] or len(files) > 1):
        raise Refusal(f"{files[0]} is a result of learn; draw it by itself" if document["held_out"]
                      else NOTHING_HELD_OUT)
    try:
        figure = Figure(CALIBRATION_SIZE if is_learned else shares_size(document), dpi=100, constrained_layout=True)
        if is_learned:
            draw_calibration(figure.subplots(), document["held_out"])
        else:
            draw_shares(figure.subplots(), document, label)
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise Refusal(f"{files[0]} has no {'calibration' if is_learned else 'shares'}; give a file written by "
                      f"`tcim {'learn' if is_learned else 'select'} --output`") from error
    return figure


def results_figure(files: list[Path], labels: list[str] | None) -> Any:
    from matplotlib.figure import Figure

    results = list(map(read_timeline if all(file.suffix.lower() == ".csv" for file in files) else read_result, files))
    panels, size = layout_for(results)
    figure = Figure(figsize=size, dpi=100, constrained_layout=True)
    picture = Picture(list(figure.subplots(1, panels, squeeze=False)[0]), has_title=True)
    for result, label in itertools.zip_longest(results, labels or []):
        if result.words != results[0].words:
            raise Refusal(f"{files[0]} and {result.source} measure different things; draw each by itself")
        result.label = label
        picture.add(result)
    return figure


def draw(files: list[Path], title: str | None, labels: list[str] | None, output: Path) -> None:
    from matplotlib import rc_context

    figure = figure_of_one(files, labels[0] if labels else None) or results_figure(files, labels)
    if title is not None:
        figure.suptitle(literal(title))
    # The picture is whole or absent. A link is followed, and a file that is replaced keeps its permissions.
    target = Path(os.path.realpath(output))
    try:
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".tcim-partial-") as folder:
            with rc_context({"svg.fonttype": "none"}):
                figure.savefig(partial := Path(folder, "picture"), format=output.suffix[1:].lower())
            if target.exists():
                shutil.copymode(target, partial)
            os.replace(partial, target)
    except OSError as error:
        raise Refusal(f"cannot write {output}: {error.strerror}; choose another --output") from error


def unused_name() -> Path:
    names = (Path(f"spread-{number}.png" if number > 1 else "spread.png") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", nargs="+", type=Path, metavar="RESULT.json|TIMELINE.csv")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE",
                        help="the picture: .png, .svg or .pdf (default spread.png, or spread-2.png if that exists)")
    parser.add_argument("--label", action="append", metavar="TEXT",
                        help="a name in the legend; give one for each result (default: what differs, or the file)")
    parser.add_argument("--title", metavar="TEXT", help="default: what the results share")
    options = parser.parse_args()
    find_matplotlib()
    if options.output is None:
        options.output = unused_name()
        print(f"{parser.prog}: drawing {options.output}", file=sys.stderr)
    try:
        if options.output.exists() and any(file.exists() and file.samefile(options.output) for file in options.results):
            raise Refusal(f"--output {options.output} is one of the results; choose another file")
        if options.output.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise Refusal(f"--output {options.output} names no known format; end it in .png, .svg or .pdf")
        if options.label and len(options.label) != len(options.results):
            raise Refusal(f"{len(options.label)} --label for {len(options.results)} results; give one each")
        draw(options.results, options.title, options.label, options.output)
    except Refusal as refusal:
        parser.exit(2, f"{parser.prog}: error: {refusal}\n")


if __name__ == "__main__":
    main()
