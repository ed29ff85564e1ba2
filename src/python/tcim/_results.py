"""What `select`, `evaluate` and `compare` return."""
from __future__ import annotations

import html
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from . import _plot
from ._calls import warn
from ._errors import InputError
from ._network import Network
from ._nodes import label_of
from ._shares import Share, Unconstrained, Worst


@dataclass(frozen=True)
class Bounds:
    """TCIM's lower bounds on the optimum: the first estimate, and the refined one that set the number of samples."""
    estimated: float
    refined: float


@dataclass(frozen=True)
class Certificate:
    """The gain is at least `lower` and the optimum at most `upper`. `reached` says if the goal was met."""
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


def drawn(result: _plot.Result, ax: Any, label: str | None) -> Any:
    """Adds the result to what the axes hold, or to a new figure."""
    if is_new := ax is None:
        from matplotlib import pyplot
        panels, size = _plot.layout_for([result])
        ax = pyplot.subplots(1, panels, figsize=size, constrained_layout=True)[1]
    picture = _plot.Picture.on([ax] if hasattr(ax, "plot") else list(ax), has_title=is_new)
    if any(other.words != result.words for other in picture.results):
        warn("these axes hold a result that measures something else; draw each by itself")
    result.label = None if label is None else str(label)
    picture.add(result)
    return ax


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
    """How many samples picked the seeds; for a baseline, how many scored them."""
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
    seed_value: float | None = None
    """What the new seeds are worth themselves."""
    gain_standard_error: float | None = None
    gain_samples: int | None = None
    """How many samples or simulations the amounts stand on. Unless `samples` was set, they did not pick the seeds."""
    groups: list[Share] | None = None
    """With `groups`, in the order of their names."""
    scenarios: list[Share] | None = None
    """In the order given. The amounts above are those of the first."""
    worst: Worst | None = None
    unconstrained: Unconstrained | None = None

    def _columns(self) -> dict[str, list[Any]]:
        so_far = list(accumulate(self.gains, initial=0 if self.spread is None else self.spread - self.gain))[1:]
        return {"seed": self.seeds, "gain": self.gains, "saved" if self.spread is None else "spread": so_far,
                **({} if self.costs is None else {"cost": self.costs})}

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each seed: seed, gain, the spread or what is saved so far, and any cost."""
        import pandas
        return pandas.DataFrame(self._columns())

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws the spread as seeds are added, and each seed's gain, with matplotlib. Returns the axes.

        `ax` is two axes; or one, which gets the spread alone. By default there is a new figure. Where the axes hold
        other results, a legend says what differs, or else shows the `label`. With groups or scenarios, it draws their
        shares instead, unless `ax` is two axes.
        """
        if self.worst and (ax is None or hasattr(ax, "plot")):
            if ax is None:
                from matplotlib import pyplot
                ax = pyplot.subplots(figsize=_plot.shares_size(self.to_dict()), constrained_layout=True)[1]
            _plot.draw_shares(ax, self.to_dict(), None if label is None else str(label))
            return ax
        return drawn(_plot.result_of(self.to_dict()), ax, label)


@dataclass(frozen=True)
class Quantiles:
    """The range of outcomes: for each of the `levels`, the amount that this share of the runs does not exceed."""
    levels: list[float]
    spread: list[float]
    rival_spread: list[float]
    gain: list[float] | None = None
    """None under linear threshold."""


@dataclass(frozen=True)
class Group:
    """One group's part of an evaluation. The nodes that are not listed form one whose name is empty."""
    name: str
    size: int
    spread: float
    rival_spread: float
    gain: float
    value: float | None = None
    """With `values`: what its nodes are worth together."""
    share: float | None = None
    """The part of its value that ends up ours, or when blocking that the rival does not get."""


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

    quantiles: Quantiles | None = None
    """None on a partitioned graph."""
    seed_value: float | None = None
    """What the new seeds are worth themselves."""
    groups: list[Group] | None = None
    """On request, in the order of their names."""
    node_gains: dict[Any, float] | None = None
    """With `adoption`: the rise in each node's chance of being won, or saved."""
    rival_before: list[tuple[float, float]] | None = None
    """With `timeline`: a time, and the rival's spread by then without the seeds."""
    costs: list[float | None] | None = None
    """With `costs`: each seed's, in the order of their labels; None for one that has no price."""
    cost: float | None = None
    """Their sum."""
    _network: Network | None = field(default=None, compare=False)
    scenarios: list[Share] | None = None
    """In the order given. The amounts above are those of the first."""
    worst: Worst | None = None

    def to_pandas(self) -> Any:
        """A DataFrame of the first of these that was asked for: `adoption`, `timeline`, `groups`; else of the means."""
        import pandas
        if self.adoption and self.node_gains:
            nodes = [(node, *chances, self.node_gains[node]) for node, chances in self.adoption.items()]
            return pandas.DataFrame(nodes, columns=["node", "ours", "rival", "gain"])
        if self.timeline and self.rival_before:
            moments = [(*moment, before) for moment, (_, before) in zip(self.timeline, self.rival_before)]
            return pandas.DataFrame(moments, columns=["time", "ours", "rival", "rival_before"])
        if self.groups:
            return pandas.DataFrame(self.to_dict()["groups"])
        means = {"gain": (self.gain, self.gain_standard_error), "spread": (self.spread, self.standard_error),
                 "rival_spread": (self.rival_spread, self.rival_standard_error)}
        if self.rival_spread_before is not None:
            means["rival_spread_before"] = (self.rival_spread_before, None)
        return pandas.DataFrame(means.values(), columns=["mean", "standard_error"], index=list(means))

    def plot_network(self, ax: Any = None, most_nodes: int = 300) -> Any:
        """Draws the seeds of both sides and the nodes that they affect most, up to 400, coloured by their chances.

        It needs `adoption=True`, matplotlib and NetworkX. Returns the axes.
        """
        if self._network is None:
            raise InputError("there are no nodes to draw; call evaluate with adoption=True")
        return self._network.draw(ax, most_nodes)

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws both sides' spread over time, with matplotlib. Returns the axes. See `Selection.plot`."""
        if self.timeline is None:
            raise InputError("there is no timeline to draw; call evaluate with timeline=True")
        columns = [list(column) for column in zip(*self.timeline)]
        return drawn(_plot.timeline_of(columns, _plot.traits_of(self.to_dict())), ax, label)


@dataclass(frozen=True)
class Contender:
    """How one seed set of a comparison did."""
    name: str
    seeds: list[Any]
    """Your own nodes: those that count, in their order."""
    gain: float
    standard_error: float | None
    behind: float
    """The leader's gain less this one's."""
    behind_standard_error: float | None
    """The error of that difference, which is often far below that of either gain."""
    curve: list[float] = field(repr=False)
    """The gain of the first 1, 2, ... seeds."""
    curve_standard_error: list[float | None] = field(repr=False)
    allowed: bool
    """Whether the seeds may be picked, and fit the budget."""
    costs: list[float | None] | None = field(default=None, repr=False)
    """With a budget: each seed's cost, or None if it has no price."""
    cost: float | None = None
    """With a budget: their sum."""
    groups: list[Share] | None = field(default=None, repr=False)
    scenarios: list[Share] | None = field(default=None, repr=False)
    worst: Worst | None = None


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    """Seed sets that were scored on the same samples. `comparison["degree"]` is the contender of that name."""
    contenders: list[Contender]
    """In the order given."""
    leader: str
    """The name of the one with the highest gain."""
    samples: int
    best_possible: float | None
    """With `k`, a budget or an algorithm: no allowed seeds gain more."""

    def __getitem__(self, name: Any) -> Contender:
        return {contender.name: contender for contender in self.contenders}[label_of(name)]

    def __contains__(self, name: Any) -> bool:
        return any(contender.name == label_of(name) for contender in self.contenders)

    def __iter__(self) -> Iterator[Contender]:
        return iter(self.contenders)

    def _columns(self) -> dict[str, list[Any]]:
        names = ["name", "gain", "standard_error", "behind", "behind_standard_error",
                 *["cost"] * (self.contenders[0].costs is not None), "allowed", "seeds"]
        shares = [contender.worst.share for contender in self.contenders if contender.worst]
        return {**{name: [getattr(contender, name) for contender in self.contenders] for name in names},
                **({"worst_share": shares} if shares else {})}

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each contender."""
        import pandas
        return pandas.DataFrame(self._columns())

    def _repr_html_(self) -> str:
        def cell(value: Any) -> str:
            text = (f"{len(value):,}" if isinstance(value, list) else
                    f"{value:,.{2 if abs(value) >= 1 else 4}f}" if isinstance(value, float) else str(value))
            return f"<td>{html.escape(text if text.isprintable() else ascii(text))}</td>"
        columns = self._columns()
        heading, sentences = (html.escape(part) for part in (self._text.partition("\n")[0],
                                                             self._text.rpartition("\n\n")[2]))
        rows = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in zip(*columns.values()))
        # These classes keep a notebook from reading a name as mathematics.
        return (f'<div class="tex2jax_ignore mathjax_ignore"><p>{heading}</p><table><thead><tr>'
                f"{''.join(f'<th>{name}</th>' for name in columns)}</tr></thead><tbody>{rows}</tbody></table>"
                f"<pre>{sentences}</pre></div>")

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws each contender's gain over k or cost, with matplotlib. Returns the axes. See `Selection.plot`."""
        return drawn(_plot.result_of(self.to_dict()), ax, label)
