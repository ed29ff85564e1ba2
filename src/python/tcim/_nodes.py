"""The caller's own nodes, and the labels by which the library knows them."""
from __future__ import annotations

import functools
import itertools
import numbers
from collections.abc import Hashable, Iterable
from typing import Any

import numpy
from numpy.typing import NDArray

from . import _core
from ._errors import InputError

Ids = NDArray[numpy.uint64]
Floats = NDArray[numpy.float64]


class SortedSet(frozenset[Any]):
    """A frozenset of strings is printed in an order that differs between processes."""

    def __repr__(self) -> str:
        items = sorted(self, key=lambda item: (0, item, "") if isinstance(item, (int, float)) else (1, 0, repr(item)))
        return f"frozenset({{{', '.join(map(repr, items))}}})" if items else "frozenset()"


def plain(node: Any) -> Any:
    """What equals the node, in the form in which a file would have it."""
    if type(node) in (str, int):
        return node
    if isinstance(node, (tuple, frozenset)):
        return (tuple if isinstance(node, tuple) else SortedSet)(map(plain, node))
    if isinstance(node, numbers.Integral) or (isinstance(node, (float, numpy.floating)) and float(node).is_integer()):
        return int(node)
    return str(node) if isinstance(node, numpy.str_) else node


def is_missing(cell: Any) -> bool:
    return cell is None or type(cell).__name__ == "NAType" or (is_truth(differs := cell != cell) and bool(differs))


def as_written(number: Any) -> Any:
    return float(str(number)) if isinstance(number, (numpy.float16, numpy.float32)) else number


def as_cell(cell: Any) -> str:
    """As a file would have it."""
    return "" if is_missing(cell) else str(cell) if is_truth(cell) else label_of(as_written(cell))


def as_frame(frame: Any) -> tuple[Any, list[Any]]:
    """A table of pandas, Polars or Arrow, and the names of its columns."""
    frame = frame.collect() if hasattr(type(frame), "collect") else frame
    return frame, list(frame.column_names if hasattr(type(frame), "column_names") else frame.columns)


def is_frame(given: Any) -> bool:
    return hasattr(type(given), "columns")


def label_of(node: Any) -> str:
    if is_missing(node):
        raise InputError(f"{node!r} cannot be a node; leave it out")
    label = str(plain(node))
    return label if label.isascii() else label.encode(errors="backslashreplace").decode()


class Nodes:
    """Those of a file are its labels."""

    def label(self, node: Any, role: str) -> str:
        return label_of(node)

    def node(self, label: str) -> Any:
        return label

    def nodes(self, labels: list[str]) -> list[Any]:
        return labels if type(self) is Nodes else list(map(self.node, labels))


def is_truth(thing: object) -> bool:
    return isinstance(thing, (bool, numpy.bool_))


def unknown(node: object, role: str, hint: str = "") -> InputError:
    return InputError(f"{node!r}, in {role}=, is not a node of the graph; {hint or 'give nodes as the graph has them'}")


class WholeNumbers(Nodes):
    def label(self, node: Any, role: str) -> str:
        if not isinstance(plain(node), int):
            raise unknown(node, role, "its nodes are integers")
        return label_of(node)

    def node(self, label: str) -> Any:
        return int(label)


class Listed(Nodes):
    def __init__(self, nodes: Iterable[Hashable]) -> None:
        self.by_label: dict[str, Any] = {}
        for node in nodes:
            other = self.by_label.setdefault(label := label_of(node), node)
            if other is not node:
                raise InputError(f"the nodes {other!r} and {node!r} are both written {label}, so results and files "
                                 "could not tell them apart; rename one, or give all nodes one type")

    @functools.cached_property
    def labels(self) -> dict[Any, str]:
        return {node: label for label, node in self.by_label.items()}

    def label(self, node: Any, role: str) -> str:
        try:
            return self.labels[node]
        except (KeyError, TypeError):
            alike = self.by_label.get(str(node))
            raise unknown(node, role, "" if alike is None else f"the graph has {alike!r}") from None

    def node(self, label: str) -> Any:
        return self.by_label[label]


def as_column(name: str, given: Any) -> NDArray[Any]:
    """NumPy would turn [1, "1"] into text, and a list of pairs into a matrix."""
    if isinstance(given, numpy.ma.MaskedArray) and given.mask.any():
        given = numpy.where(given.mask, numpy.array(None), given.data)
    if hasattr(given, "to_pylist") and given.null_count:  # Arrow would give a null of a dictionary some other value.
        given = given.to_pylist()
    if hasattr(given, "__array__"):
        column: NDArray[Any] = numpy.asarray(given)
    elif isinstance(given, Iterable) and not isinstance(given, (str, bytes)):
        column = numpy.fromiter(given, dtype=object)
    else:
        raise InputError(f"{name}= takes an array or a list, not {given!r}")
    if column.ndim != 1:
        raise InputError(f"{name}= has the shape {column.shape}; give it one dimension")
    return column


def as_array(nodes: list[Any]) -> NDArray[Any]:
    """It holds integers where the nodes are, and else objects."""
    are_integers = all(type(node) is int and abs(node) < 2**63 for node in nodes)
    return numpy.fromiter(nodes, numpy.int64 if are_integers else object, len(nodes))


def as_ids(column: NDArray[Any]) -> Ids:
    """With no copy, where that can be."""
    return numpy.ascontiguousarray(column.view(numpy.uint64) if column.dtype == numpy.int64 else column, numpy.uint64)


def numbered(sources: Any, targets: Any, nodes: Any = None) -> tuple[Ids, Ids, list[str], Nodes]:
    """The ends as the library takes them, and the labels that they are places in, if they are not labels themselves.
    A missing end has the place after the last label."""
    ends = [as_column("sources", sources), as_column("targets", targets)]
    if len(ends[0]) != len(ends[1]):
        raise InputError(f"there are {len(ends[0]):,} sources and {len(ends[1]):,} targets; give one of each per edge")
    if nodes is None and all(end.dtype.kind in "iu" and end.min(initial=0) >= 0 for end in ends):
        return as_ids(ends[0]), as_ids(ends[1]), [], WholeNumbers()
    lists = [end.tolist() for end in ends]
    try:
        given = dict.fromkeys([] if nodes is None else as_column("nodes", nodes).tolist())
        distinct = [node for node in given | dict.fromkeys(itertools.chain(*lists))
                    if node in given or not (is_missing(node) or node == "")]
    except TypeError as error:
        raise InputError(f"a node must be hashable, like a number, a string or a tuple: {error}") from None
    exact_below = 2**24 if numpy.float32 in (ends[0].dtype, ends[1].dtype) else 2**53
    if any(isinstance(node, float) and abs(node) >= exact_below for node in distinct):
        raise InputError("floats as large as these ids have lost digits, so nodes may have merged; read them as text")
    words = (node for node in distinct if not str(plain(node)).isdigit())
    if all(isinstance(word, str) and word not in given and _core.is_missing(as_cell(word)) for word in words):
        distinct = [node for node in distinct if str(plain(node)).isdigit()] or distinct  # "NA" among ids is a gap.
    places, listed = dict(zip(distinct, itertools.count())), Listed(distinct)
    ids = [numpy.fromiter(map(places.get, end, itertools.repeat(len(places))), numpy.uint64, len(end)) for end in lists]
    return ids[0], ids[1], list(listed.by_label), listed
