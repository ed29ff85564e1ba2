"""Edges from a DataFrame, or from a graph's attributes. The library chooses the columns, as it does for a file."""
from __future__ import annotations

import itertools
import numbers
import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import numpy

from . import _core
from ._edges import Edges, expect
from ._errors import InputError
from ._nodes import Listed, as_cell, as_column, as_frame, numbered

RULES = ("auto", "weighted-cascade", "column", "normalized", "trivalency")
SAMPLE_ROWS = 1000


@dataclass
class Table:
    title: str
    names: list[Any]
    cells: Callable[[int, int | None], Any]  # It gives a column's first rows, or all of them for None.

    def place_of(self, keyword: str, name: Any, remedy: str = "") -> int | None:
        if name is not None and (not isinstance(name, Hashable) or name not in self.names):
            raise InputError(f"{keyword}={name!r} names no column or attribute of the edges, which have "
                             f"{', '.join(map(repr, self.names)) or 'none'}; name one{remedy}")
        return None if name is None else self.names.index(name)

    def rows_where(self, place: int, holds: Callable[[str], bool]) -> Any:
        words, places = numpy.unique(as_column("the table", self.cells(place, None)).astype(str), return_inverse=True)
        return numpy.array([holds(word) for word in words.tolist()], bool)[places]

    def find(self, shown: list[int], ends: list[int | None], probability: Any) -> list[Any]:
        """The places of the ends, the values, the direction and the tie, or a refusal in the words of this call."""
        is_graph = len(shown) > 0 and shown[-1] >= len(self.names)
        names = [as_cell([*self.names, "source", "target"][place]) for place in shown]
        columns = [map(as_cell, as_column("the table", self.cells(place, SAMPLE_ROWS)))
                   if place < len(self.names) else [] for place in shown]
        table = _core.Table(self.title, names, [list(row) for row in itertools.zip_longest(*columns, fillvalue="")])

        def as_keywords(match: re.Match[str]) -> str:
            places = [shown[int(word) - 1 if word.isdigit() else names.index(word)] for word in match[1].split(",")]
            return ", ".join(f"{keyword}={self.names[place]!r}" for keyword, place in
                             list(zip(("source", "target", "weight"), places))[2 * is_graph:])
        try:
            found = table.edge_columns({"columns": ["" if end is None else str(shown.index(end) + 1) for end in ends]
                                        + [""], "probability": probability})
        except InputError as error:
            text = re.sub(r"columns='(\w+,\w+(?:,\w+)?)'", as_keywords, str(error).split("; or format=")[0])
            raise InputError(text.replace("columns=", "source= and target=")) from None
        return [None if column is None else shown[column] for column in found]

    def edges(self, of_ends: Callable[[int, int], Edges], ends: list[int | None], probability: Any, weight: Any,
              lengths: Any, directed: bool | None) -> Edges:
        """An end that is None is found. Ends from the number of names on stand for a graph's own."""
        is_rule = isinstance(probability, numbers.Real) or (isinstance(probability, str) and probability in RULES)
        if not is_rule and weight is not None:
            raise InputError(f"with weight=, probability={probability!r} must be one of {', '.join(RULES)}")
        given = (self.place_of("weight", weight) if is_rule else
                 self.place_of("probability", probability, f", or give a number or one of {', '.join(RULES)}"))
        length = None if lengths == "none" and lengths not in self.names else self.place_of("lengths", lengths)
        uses_values = given is not None or probability in ("auto", "column", "normalized")
        # A column whose use is settled is no business of the library's.
        shown = [place for place in range(len(self.names)) if place in ends or place not in (given, length)]
        shown += [end for end in ends if end is not None and end >= len(self.names)]
        source, target, value, direction, tie = self.find(
            shown, ends, probability if uses_values and given is None else "weighted-cascade")
        value = value if given is None else given
        name = "" if value is None else as_cell(self.names[value])
        masks = [] if tie is None else [self.rows_where(tie, _core.says_yes)]
        if is_rule and _core.names_a_weight(name):
            cells = as_column("the table", self.cells(value, None))
            masks.append(cells != 0 if cells.dtype.kind in "iuf" else ~numpy.isin(cells.astype(str), ("0", "0.0")))
        edges = of_ends(source, target).keep(*masks)
        edges.rule, edges.names_weights = probability if is_rule else "auto", weight is not None
        if length is not None:
            edges.lengths = edges.numbers("lengths", self.cells(length, None))
        if uses_values and value is not None and (not is_rule or _core.names_probabilities(name)):
            edges.probabilities = edges.numbers("probability", self.cells(value, None))
        elif uses_values and value is not None:
            edges.values = edges.numbers("weight", self.cells(value, None), may_lack=given is None)
        elif probability == "column":
            raise InputError("probability='column' needs a number on each edge; name it with weight=")
        if direction is not None and directed is None:
            edges.go_both_ways(self.rows_where(direction, _core.is_undirected_type))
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
    # As in a file, names are the nodes if each vertex has its own. Those from NetworkX have an attribute of their own.
    named = (graph.vs[key] for key in ("_nx_name", "name") if key in graph.vs.attributes())
    names = next((own for own in named if None not in own and len(set(own)) == len(own)), range(graph.vcount()))
    nodes, ends = Listed(names), numpy.array(graph.get_edgelist(), numpy.uint64).reshape(-1, 2).T.copy()
    attributes = graph.es.attributes()
    return of_attributes(Edges(ends[0], ends[1], list(nodes.by_label), nodes, graph.is_directed()), attributes,
                         lambda place, rows: graph.es[:rows][attributes[place]], *choices)


def of_pandas(frame: Any, source: Any, target: Any, nodes: Any, *choices: Any) -> Edges:
    expect(frame, "columns", "a DataFrame")
    # The result of a groupby has the ends in its index.
    frame, names = as_frame(frame.reset_index() if getattr(getattr(frame, "index", None), "nlevels", 1) > 1 else frame)
    if len(frame) == len(names) > 3 and list(getattr(frame, "index", ())) == names:
        raise InputError("the frame has the nodes as its rows and its columns; pass a matrix to from_scipy")

    def cells(place: int, rows: int | None = None) -> Any:
        return frame.iloc[:rows, place] if hasattr(frame, "iloc") else frame[names[place]][:rows]
    table = Table("the DataFrame", names, cells)
    edges = table.edges(lambda *ends: Edges(*numbered(cells(ends[0]), cells(ends[1]), nodes)),
                        [table.place_of("source", source), table.place_of("target", target)], *choices)
    if None in (source, target) and (doubt := _core.doubt_about_labels(edges.labels)):
        raise InputError(f"the DataFrame: {doubt}; correct it, or pass source= and target= to take it as it stands")
    return edges
