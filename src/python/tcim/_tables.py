"""Edges from a DataFrame, or from a graph's attributes. The library chooses the columns, as it does for a file."""
from __future__ import annotations

import itertools
import numbers
from collections.abc import Callable, Hashable
from typing import Any

import numpy

from . import _core
from ._calls import listening, warn
from ._edges import Edges, expect
from ._errors import InputError
from ._nodes import Listed, as_column, as_csv, numbered
from ._ranks import Ranks

RULES = ("auto", "weighted-cascade", "column", "normalized", "trivalency")
SAMPLE_ROWS = 1000


class Table:
    """`cells(place, rows)` gives a column's first rows, or all of them for None."""

    def __init__(self, title: str, names: list[Any], cells: Callable[[int, int | None], Any]) -> None:
        self.title, self.names, self.cells = title, names, cells

    def place_of(self, keyword: str, name: Any, remedy: str = "") -> int | None:
        if name is not None and (not isinstance(name, Hashable) or name not in self.names):
            raise InputError(f"{keyword}={name!r} names no column or attribute of the edges, which have "
                             f"{', '.join(map(repr, self.names)) or 'none'}; name one{remedy}")
        return None if name is None else self.names.index(name)

    def rows_where(self, place: int, holds: Callable[[str], bool]) -> Any:
        words, places = numpy.unique(as_column("the table", self.cells(place, None)).astype(str), return_inverse=True)
        return numpy.array([holds(word) for word in words.tolist()], bool)[places]

    def edges(self, of_ends: Callable[[int, int], Edges], ends: list[int | None], probability: Any, weight: Any,
              lengths: Any, directed: bool | None, reverse: bool = False) -> Edges:
        """An end that is None is found. Ends from the number of names on stand for a graph's own."""
        is_rule = isinstance(probability, numbers.Real) or (isinstance(probability, str) and probability in RULES)
        if not is_rule and weight is not None:
            raise InputError(f"with weight=, probability={probability!r} must be one of {', '.join(RULES)}")
        given = (self.place_of("weight", weight) if is_rule else
                 self.place_of("probability", probability, f", or give a number or one of {', '.join(RULES)}"))
        length = None if lengths == "none" and lengths not in self.names else self.place_of("lengths", lengths)
        uses_values = given is None and probability in ("auto", "column", "normalized")
        # A column whose use is settled is no business of the library's.
        shown = [place for place in range(len(self.names)) if place in ends or place not in (given, length)]
        shown += [end for end in ends if end is not None and end >= len(self.names)]
        columns = [[self.names[place], *as_column("the table", self.cells(place, SAMPLE_ROWS))]
                   if place < len(self.names) else ["end", "end"] for place in shown]
        options = {"columns": ["" if end is None else str(shown.index(end) + 1) for end in ends] + [""],
                   "probability": probability if uses_values else "weighted-cascade", "directed": directed,
                   "reverse": bool(reverse)}
        with listening(Ranks()) as listener:
            found = _core.find_columns(listener, options, as_csv(itertools.zip_longest(*columns)), self.title)
        value, direction, tie = (None if column is None else shown[column] for column in found[2:])
        edges = of_ends(shown[found[0]], shown[found[1]])
        kept = slice(None) if tie is None else self.rows_where(tie, _core.says_yes)
        edges.keep(kept)

        def numbers_in(keyword: str, place: int, may_lack: bool = False) -> Any:
            return edges.numbers(keyword, as_column(keyword, self.cells(place, None))[kept], may_lack)
        edges.rule = probability if is_rule else "auto"
        if length is not None:
            edges.lengths = numbers_in("lengths", length)
        if given is not None:
            setattr(edges, "values" if is_rule else "probabilities", numbers_in("weight" if is_rule else "probability",
                                                                                given))
        elif uses_values and value is not None:
            name = str(self.names[value])
            if _core.names_probabilities(name):
                edges.probabilities = numbers_in("probability", value)
            else:
                edges.values = numbers_in("weight", value, may_lack=True)
        elif uses_values and probability == "column":
            raise InputError("probability='column' needs a number on each edge; name it with weight=")
        if direction is not None and directed is None:
            edges.go_both_ways(~self.rows_where(direction, _core.is_directed_type)[kept])
        return edges


def of_attributes(edges: Edges, names: list[Any], cells: Callable[[int, int | None], Any], *choices: Any) -> Edges:
    table = Table("the edges' attributes", names, cells)
    return table.edges(lambda *_: edges, [len(names), len(names) + 1], *(*choices, edges.directed))


def of_networkx(graph: Any, *choices: Any) -> Edges:
    expect(graph, "is_multigraph", "a graph of NetworkX")
    sources, targets, data = list(zip(*graph.edges(data=True))) or ((), (), ())
    names = list(dict.fromkeys(itertools.chain.from_iterable(data)))
    return of_attributes(Edges(*numbered(sources, targets, iter(graph)), graph.is_directed()), names,
                         lambda place, rows: [attributes.get(names[place]) for attributes in data[:rows]], *choices)


def of_igraph(graph: Any, *choices: Any) -> Edges:
    expect(graph, "get_edgelist", "a graph of igraph")
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if None in names or len(set(names)) < len(names):
        warn("not every vertex has a name of its own, so the nodes are the vertices' numbers")
        names = range(graph.vcount())
    nodes, ends = Listed(names), numpy.array(graph.get_edgelist(), numpy.uint64).reshape(-1, 2).T.copy()
    attributes = graph.es.attributes()
    return of_attributes(Edges(ends[0], ends[1], list(nodes.by_label), nodes, graph.is_directed()), attributes,
                         lambda place, rows: graph.es[:rows][attributes[place]], *choices)


def of_pandas(frame: Any, source: Any, target: Any, nodes: Any, *choices: Any) -> Edges:
    expect(frame, "columns", "a DataFrame")
    names = list(getattr(frame, "column_names", frame.columns))  # as pyarrow has them
    if len(names) < 2:
        raise InputError("the frame has fewer than two columns; give it one for the sources and one for the targets")
    if len(frame) == len(names) > 3 and list(getattr(frame, "index", ())) == names:
        raise InputError("the frame has the nodes as its rows and its columns; pass a matrix to from_scipy")

    def cells(place: int, rows: int | None = None) -> Any:
        return frame.iloc[:rows, place] if hasattr(frame, "iloc") else frame[names[place]][:rows]
    table = Table("the DataFrame", names, cells)
    return table.edges(lambda *ends: Edges(*numbered(cells(ends[0]), cells(ends[1]), nodes)),
                       [table.place_of("source", source), table.place_of("target", target)], *choices)
