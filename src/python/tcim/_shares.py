"""How seeds do for each group, or in each scenario."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Share:
    """How seeds do for one group or in one scenario, on samples that did not pick them."""
    name: str
    share: float
    """The part of a group that ends up ours, or when blocking that the rival does not get; or `gain` / `best`."""
    standard_error: float | None
    gain: float
    """What the seeds add there."""
    size: int | None = None
    """A group's nodes."""
    best: float | None = None
    """In a scenario: the gain of the seeds that `gap=0.02` picks for it alone."""
    ordinary_share: float | None = None
    """If the worst share was raised: that of the seeds which ignore the groups, or suit the first scenario alone."""


@dataclass(frozen=True)
class Worst:
    """The lowest share, of the scenarios or else of the groups."""
    name: str
    share: float
    lower: float
    """Every share is proved to be at least this."""
    upper: float | None = None
    """With `min_share`: no allowed seeds give every group more."""
    reached: bool | None = None
    """With a number for `min_share`: whether every share is above it, or within two standard errors."""


@dataclass(frozen=True)
class Unconstrained:
    """The seeds that ignore the groups, which show the price of `min_share`."""
    gain: float
    worst_share: float


def shares_in(document: dict[str, Any], *lists: str) -> dict[str, Any]:
    """The fields of a result that hold shares."""
    fields: dict[str, Any] = {name: [Share(**one) for one in document[name]] for name in lists if name in document}
    return fields | ({"worst": Worst(**document["worst"])} if "worst" in document else {})
