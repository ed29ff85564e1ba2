"""One figure for each of the paper's experiments. A point is the mean over the repeats, a bar their range."""
from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from paper.plan import MODELS, Grid
from paper.table import Row

MODEL_NAMES = {"coicm": "COICM", "distance": "Distance", "wave": "Wave"}
AXIS_NAMES = {"k": "Our seeds, k", "epsilon": "Allowed error, ε", "rivals": "The rival's seeds, |S_A|"}
SPREAD = "Spread (expected nodes)"
TIME = "Time to pick the seeds (s)"
# Hollow markers of different shapes keep curves apart that lie on one another.
MARKERS = "os^vx"


@dataclass
class Curve:
    name: str
    rows: list[Row]
    column: str
    unit: float = 1


@dataclass
class Chart:
    name: str
    x: str
    y_name: str
    panels: dict[str, list[Curve]]
    logarithmic: bool = False


def where(rows: list[Row], **wanted: object) -> list[Row]:
    return [row for row in rows if all(getattr(row, column) == value for column, value in wanted.items())]


def graphs_of(rows: list[Row]) -> list[str]:
    return list(dict.fromkeys(row.graph for row in rows))


def comparison_charts(rows: list[Row], grid: Grid) -> list[Chart]:
    contenders = {**{f"TCIM, ε = {epsilon}": where(rows, epsilon=epsilon)
                     for epsilon in (grid.epsilon, max(grid.epsilons))},
                  "CELF": where(rows, algorithm="celf"), "CELF++": where(rows, algorithm="celf++"),
                  "SingleDiscount": where(rows, algorithm="single-discount")}

    def panels(column: str, names: list[str]) -> dict[str, list[Curve]]:
        return {f"{graph}, {MODEL_NAMES[model]}":
                [Curve(name, where(contenders[name], graph=graph, model=model), column) for name in names]
                for graph in graphs_of(rows) for model in MODELS}

    return [Chart("comparison-spread", "k", SPREAD, panels("spread", list(contenders))),
            Chart("comparison-time", "k", TIME, panels("seconds", list(contenders)[:-1]), logarithmic=True)]


def sweep_charts(rows: list[Row], grid: Grid) -> list[Chart]:
    def sweep(x: str, **wanted: object) -> list[Row]:
        usual = {"k": grid.k, "epsilon": grid.epsilon, "rivals": grid.rivals}
        del usual[x]
        return where(rows, algorithm="tcim", **usual, **wanted)

    def by_model(x: str, column: str, unit: float = 1) -> dict[str, list[Curve]]:
        return {graph: [Curve(MODEL_NAMES[model], sweep(x, graph=graph, model=model), column, unit)
                        for model in MODELS] for graph in graphs_of(rows)}

    def bounds(graph: str) -> list[Curve]:
        tcim = sweep("k", graph=graph, model="wave")
        return [Curve("TCIM", tcim, "spread"),
                Curve("SingleDiscount", where(rows, graph=graph, algorithm="single-discount"), "spread"),
                Curve("Refined bound, LB_r", tcim, "lb_refined"),
                Curve("Estimated bound, LB_e", tcim, "lb_estimated")]

    under_wave = {f"{graph}, Wave": bounds(graph) for graph in graphs_of(rows)}
    return [Chart("spread-and-bounds", "k", SPREAD, under_wave),
            Chart("time-by-k", "k", TIME, by_model("k", "seconds")),
            Chart("time-by-epsilon", "epsilon", TIME, by_model("epsilon", "seconds"), logarithmic=True),
            Chart("time-by-rival", "rivals", TIME, by_model("rivals", "seconds")),
            Chart("memory-by-k", "k", "Memory of the samples (MiB)", by_model("k", "sample_bytes", 2 ** 20))]


def draw_curve(axes: Any, x: str, curve: Curve, marker: str) -> None:
    places = sorted({getattr(row, x) for row in curve.rows})
    values = [[getattr(row, curve.column) / curve.unit for row in where(curve.rows, **{x: place})]
              for place in places]
    line, = axes.plot(places, [fmean(repeats) for repeats in values], label=curve.name, marker=marker,
                      fillstyle="none", linewidth=1.2)
    axes.vlines(places, [min(repeats) for repeats in values], [max(repeats) for repeats in values],
                color=line.get_color(), linewidth=1)
    axes.set_xticks(places)


def draw_chart(chart: Chart, file: Path) -> None:
    columns = min(len(chart.panels), len(MODELS))
    lines = math.ceil(len(chart.panels) / columns)
    figure = Figure(figsize=(9, 3.3 * lines), dpi=100, constrained_layout=True)
    for number, (title, curves) in enumerate(chart.panels.items(), 1):
        axes = figure.add_subplot(lines, columns, number)
        for curve, marker in zip(curves, MARKERS):
            draw_curve(axes, chart.x, curve, marker)
        axes.set(title=title.replace("$", r"\$"), xlabel=AXIS_NAMES[chart.x],
                 ylabel=chart.y_name if (number - 1) % columns == 0 else "")
        axes.grid(alpha=0.3)
        if chart.logarithmic:
            axes.set_yscale("log")
            axes.yaxis.set(major_locator=LogLocator(subs=(1, 3)), major_formatter=StrMethodFormatter("{x:g}"),
                           minor_formatter=NullFormatter())
        else:
            axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    figure.legend(*axes.get_legend_handles_labels(), loc="upper center", bbox_to_anchor=(0.5, 0),
                  ncol=len(MARKERS), frameon=False)
    figure.savefig(file, bbox_inches="tight")


def draw_figures(folder: Path, rows: list[Row], grid: Grid) -> int:
    """Returns how many it drew."""
    charts = [*comparison_charts(where(rows, study="comparison"), grid),
              *sweep_charts(where(rows, study="sweep"), grid)]
    for chart in charts:
        file = folder / f"{chart.name}.png"
        if chart.panels:
            draw_chart(chart, file)
        else:
            file.unlink(missing_ok=True)  # an earlier run's figure would not match the table
    return sum(1 for chart in charts if chart.panels)
