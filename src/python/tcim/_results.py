"""What `select` and `evaluate` return."""
from __future__ import annotations

import html
import json
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Any

from . import _plot
from ._errors import InputError


@dataclass(frozen=True)
class Bounds:
    """TCIM's lower bounds on the optimum: the first estimate, and the refined one that set the number of samples."""
    estimated: float
    refined: float


@dataclass(frozen=True)
class Certificate:
    """The gain is at least `lower` and the optimum at most `upper`. `reached` says if their `ratio` is as asked."""
    lower: float
    upper: float
    ratio: float
    reached: bool


@dataclass(frozen=True)
class Gap:
    """No allowed seeds gain `absolute` more than ours, which reach at least 1 - `relative` of the optimum."""
    absolute: float
    relative: float
    reached: bool
    """Whether either gap that was asked for is proved."""


@dataclass(frozen=True, repr=False)
class Result:
    _text: str = field(compare=False)
    _json: str = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The program's JSON, in which nodes are strings."""
        return dict(json.loads(self._json))

    @property
    def run(self) -> dict[str, Any]:
        """How the job ran: its version, ranks, times and memory. Unlike the rest, this varies from run to run."""
        return dict(self.to_dict()["run"])

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"


def new_axes(count: int, size: tuple[float, float]) -> Any:
    from matplotlib import pyplot
    return pyplot.subplots(1, count, figsize=size, constrained_layout=True)[1]


@dataclass(frozen=True, repr=False)
class Selection(Result):
    """The seeds, and what is known about them. Amounts are expected nodes, or expected value with `values`."""
    seeds: list[Any]
    """Your own nodes, in the order picked."""
    gains: list[float]
    """What each seed adds to those before it."""
    gain: float
    """Their sum: what the seeds win, or save from the rival."""
    samples: int
    """How many samples, or simulations of a baseline, the amounts stand on."""
    spread: float | None
    """All that is ours, own seeds included; None when blocking."""
    rival_spread_before: float | None
    """When blocking: the rival's spread without the seeds."""
    rival_spread: float | None
    """When blocking: with them."""
    costs: list[float] | None
    """With a budget: each seed's cost."""
    cost: float | None
    """With a budget: their sum."""
    bounds: Bounds | None
    """From the default algorithm, on the paper's question."""
    certificate: Certificate | None
    """What was proved, by "opim" or by a run that stops by its gap."""
    sentinels: int | None = None
    """How many of the first seeds were picked ahead, so that searches could end there; None for a baseline."""
    caveats: list[str] = field(default_factory=list)
    """What limits the guarantee of this run, in whole sentences. It is usually empty."""
    gap: Gap | None = None
    """How far the seeds may be from the best possible; from the default algorithm, without `samples`."""

    def _columns(self) -> dict[str, list[Any]]:
        so_far = list(accumulate(self.gains, initial=0 if self.spread is None else self.spread - self.gain))[1:]
        return {"seed": self.seeds, "gain": self.gains, "saved" if self.spread is None else "spread": so_far,
                **({} if self.costs is None else {"cost": self.costs})}

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each seed: seed, gain, the spread or what is saved so far, and any cost."""
        import pandas
        return pandas.DataFrame(self._columns())

    def plot(self, ax: Any = None) -> Any:
        """Draws the spread as seeds are added, and each seed's gain, with matplotlib. Returns the axes.

        `ax` is two axes; or one, which gets the spread alone. By default there is a new figure.
        """
        results = [_plot.result_of(self.to_dict(), Path())]
        if ax is None:
            ax = new_axes(2, _plot.size_for(results))
            ax[0].figure.suptitle(_plot.literal(_plot.describe(results)[0]))
        _plot.draw_selections([ax] if hasattr(ax, "plot") else list(ax), results, [])
        return ax


@dataclass(frozen=True, repr=False)
class Evaluation(Result):
    """Both sides' spread, by forward simulation. A single run has no standard errors, and they are then None."""
    gain: float
    """What the seeds add to the objective, beyond the own ones."""
    gain_standard_error: float | None
    spread: float
    """All that is ours."""
    standard_error: float | None
    rival_spread: float
    """All that is the rival's."""
    rival_standard_error: float | None
    rival_spread_before: float | None
    """When blocking: the rival's spread without the seeds."""
    runs: int
    """How many simulations."""
    adoption: dict[Any, tuple[float, float]] | None
    """On request: each node's chances of ending up ours, and the rival's."""
    timeline: list[tuple[float, float, float]] | None
    """On request: a time, and our spread and the rival's by then."""

    def to_pandas(self) -> Any:
        """A DataFrame: of the nodes if `adoption` was asked for, else of the `timeline`, else of the three means."""
        import pandas
        if self.adoption is not None:
            rows = [(node, *chances) for node, chances in self.adoption.items()]
            return pandas.DataFrame(rows, columns=["node", "ours", "rival"])
        if self.timeline is not None:
            return pandas.DataFrame(self.timeline, columns=["time", "ours", "rival"])
        return pandas.DataFrame({"mean": [self.gain, self.spread, self.rival_spread],
                                 "standard_error": [self.gain_standard_error, self.standard_error,
                                                    self.rival_standard_error]},
                                index=["gain", "spread", "rival_spread"])

    def plot(self, ax: Any = None) -> Any:
        """Draws both sides' spread over time, on `ax` or in a new figure, with matplotlib. Returns the axes."""
        if self.timeline is None:
            raise InputError("there is no timeline to draw; call evaluate with timeline=True")
        ax = new_axes(1, _plot.TIMELINE_SIZE) if ax is None else ax
        _plot.draw_timelines(ax, [[list(column) for column in zip(*self.timeline)]], [])
        return ax
