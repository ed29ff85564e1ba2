"""learn, and what it returns."""
from __future__ import annotations

import csv
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _plot
from ._errors import InputError
from ._graph import Graph
from ._keywords import File, documented
from ._nodes import as_cell, as_column, as_frame, is_frame
from ._questions import result_of, run
from ._results import Result


@dataclass(frozen=True)
class LogSummary:
    """What a log held. `unexposed_share` is of the adoptions that no in-neighbour can have caused."""
    items: int
    adoptions: int
    unknown_users: int
    unexposed_share: float


@dataclass(frozen=True)
class Prior:
    """What an edge with few trials is drawn towards: a function of its ends' degrees."""
    intercept: float
    in_degree: float
    out_degree: float
    strength: float


@dataclass(frozen=True)
class HeldOutScore:
    """How well one model predicts items that it was not fitted to."""
    name: str
    log_likelihood: float
    """The mean over the exposures."""
    auc: float | None
    calibration: list[dict[str, float]] = field(repr=False)
    """For each decile: the `predicted` and `observed` share that adopts, and its `exposures`."""


@dataclass(frozen=True, repr=False)
class Learning(Result):
    """Probabilities that were fitted to a log."""
    graph: Graph = field(compare=False)
    """The same edges with those probabilities, for `select` and the other calls."""
    log: LogSummary
    outside_rate: float
    """The chance that a user adopts an item for reasons outside the graph."""
    prior: Prior
    held_out: list[HeldOutScore]
    """It is empty with under 20 items."""

    def to_pandas(self) -> Any:
        """A DataFrame of the held-out scores. `graph.to_pandas()` has the probabilities."""
        import pandas
        return pandas.DataFrame([(one.name, one.log_likelihood, one.auc) for one in self.held_out],
                                columns=["name", "log_likelihood", "auc"])

    def plot(self, ax: Any = None) -> Any:
        """Draws each model's predicted against observed adoption, by decile, with matplotlib. Returns the axes."""
        if not self.held_out:
            raise InputError(_plot.NOTHING_HELD_OUT)
        if ax is None:
            from matplotlib import pyplot
            ax = pyplot.subplots(figsize=_plot.CALIBRATION_SIZE, constrained_layout=True)[1]
        _plot.draw_calibration(ax, self.to_dict()["held_out"])
        return ax


def write_table(given: Any, file: Path) -> None:
    """As a file, a DataFrame gets the rules of the one reader."""
    frame, names = as_frame(given)
    columns = (as_column("log", frame.iloc[:, place] if hasattr(frame, "iloc") else frame[name])
               for place, name in enumerate(names))
    cells = [column.astype(str).tolist() if column.dtype.kind in "iuM" else map(as_cell, column) for column in columns]
    with file.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
        writer.writerow(map(as_cell, names))
        writer.writerows(zip(*cells))


@documented
def learn(graph: Graph, log: Any, *, out: File | None = None, log_columns: Sequence[str | int] | None = None,
          window: float | str | None = None, strength: float | None = None, seed: int | None = 1,
          memory: int | str | None = None, threads: int | None = None, output: File | None = None,
          progress: bool | None = None, comm: Any = None) -> Learning:
    """Fits each edge's probability to a `log` of adoptions: a DataFrame or a file, with an item, a user and a time.

    The result's `graph` goes to `select`. `progress` and `comm` are as there.
    """
    keywords = dict(locals())
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "log.csv")
        if isinstance(graph, Graph) and graph._ranks.from_root(lambda: is_frame(log)):
            graph._ranks.from_root(lambda: write_table(log, copy))
            keywords["log"] = copy
        try:
            text, json, document, core = run("learn", keywords)
        except InputError as error:
            raise InputError(str(error).replace(str(copy), "the DataFrame as CSV")) from None
    return result_of(Learning, text, json, document, graph=Graph._holding(core, graph._nodes, graph._ranks),
                     log=LogSummary(**document["log"]), prior=Prior(**document["prior"]),
                     held_out=[HeldOutScore(**one) for one in document["held_out"]])
