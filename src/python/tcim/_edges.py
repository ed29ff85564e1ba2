"""Edges from other libraries' objects, none of which is imported here."""
from __future__ import annotations

import itertools
import numbers
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy

from ._calls import warn
from ._errors import InputError
from ._nodes import Floats, Ids, Listed, Nodes, WholeNumbers, as_column, numbered

RULES = ("auto", "weighted-cascade", "column", "normalized", "trivalency")
# In lower case, and the best first.
PROBABILITY_NAMES = ("probability", "prob", "p")
WEIGHT_NAMES = ("weight", "weights", "w", "value", "strength", "count")
END_NAMES = (("source", "target"), ("src", "dst"), ("from", "to"), ("sender", "receiver"), ("u", "v"))


def no_numbers() -> Floats:
    return numpy.empty(0)


@dataclass
class Edges:
    sources: Ids = field(default_factory=lambda: numpy.empty(0, numpy.uint64))
    targets: Ids = field(default_factory=lambda: numpy.empty(0, numpy.uint64))
    labels: list[str] = field(default_factory=list)
    nodes: Nodes = field(default_factory=Nodes)
    directed: bool = True
    rule: Any = "auto"
    probabilities: Floats = field(default_factory=no_numbers)
    values: Floats = field(default_factory=no_numbers)  # which may be weights
    lengths: Floats = field(default_factory=no_numbers)

    def numbers(self, name: str, given: Any, may_lack: bool = False) -> Floats:
        column = as_column(name, given)
        if len(column) != len(self.sources):
            raise InputError(f"there are {len(self.sources):,} edges, but {name}= has {len(column):,} entries; "
                             "give one for each edge")
        try:
            if column.dtype.kind not in "biufOUS":
                raise TypeError(f"its type is {column.dtype}, which must be divided by a unit")
            floats = numpy.ascontiguousarray(column, dtype=numpy.float64)
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"{name}= has something that is not a number ({error}); correct it") from None
        if not may_lack and numpy.isnan(floats).any():
            edge = numpy.isnan(floats).argmax()
            source, target = (self.nodes.node(self.labels[int(end[edge])] if self.labels else str(end[edge]))
                              for end in (self.sources, self.targets))
            raise InputError(f"the edge {source!r} -> {target!r} has no number for {name}=; give every edge one")
        return floats

    def take(self, names: Collection[Any], column: Callable[[Any], Any], probability: Any, weight: Any,
             lengths: Any) -> Edges:
        """Takes the numbers from the attributes or columns that have these `names`, as a file's would be."""
        def named(keyword: str, name: Any, remedy: str = "") -> Floats:
            if not isinstance(name, Hashable) or name not in names:
                raise InputError(f"{keyword}={name!r} names no column or attribute of the edges, which have "
                                 f"{', '.join(map(repr, names)) or 'none'}; name one{remedy}")
            return self.numbers(keyword, column(name))

        if lengths is not None and not (lengths == "none" and lengths not in names):
            self.lengths = named("lengths", lengths)
        is_rule = isinstance(probability, numbers.Real) or (isinstance(probability, str) and probability in RULES)
        if not is_rule:
            if weight is not None:
                raise InputError(f"with weight=, probability={probability!r} must be one of {', '.join(RULES)}")
            self.probabilities = named("probability", probability, f", or give a number or one of {', '.join(RULES)}")
            return self
        self.rule = probability
        lower = {str(name).lower(): name for name in names if name != lengths}
        found = [known for known in PROBABILITY_NAMES + WEIGHT_NAMES if known in lower]
        if weight is not None:
            self.values = named("weight", weight)
        elif probability not in ("auto", "column", "normalized"):
            pass
        elif found and found[0] in PROBABILITY_NAMES:
            self.probabilities = named("probability", lower[found[0]])
        elif found:
            self.values = self.numbers("weight", column(lower[found[0]]), may_lack=True)
        elif probability != "auto":
            raise InputError(f"probability={probability!r} needs a number on each edge; name it with weight=")
        return self


def expect(thing: object, attribute: str, what: str) -> None:
    if not hasattr(thing, attribute):
        raise InputError(f"this takes {what}, not {type(thing).__name__}; see the other constructors of Graph")


def of_arrays(sources: Any, targets: Any, nodes: Any, probability: Any, weight: Any, lengths: Any) -> Edges:
    edges = Edges(*numbered(sources, targets, nodes))
    if isinstance(probability, (str, numbers.Real)):
        edges.rule = probability
    else:
        edges.probabilities = edges.numbers("probability", probability)
    if weight is not None:
        if len(edges.probabilities):
            raise InputError("probability= and weight= are both arrays; leave one out")
        edges.values = edges.numbers("weight", weight)
    if lengths is not None:
        edges.lengths = edges.numbers("lengths", lengths)
    return edges


def of_networkx(graph: Any, *choices: Any) -> Edges:
    expect(graph, "is_multigraph", "a graph of NetworkX")
    sources, targets, data = list(zip(*graph.edges(data=True))) or ((), (), ())
    names = dict.fromkeys(itertools.chain.from_iterable(data))
    edges = Edges(*numbered(sources, targets, iter(graph)), graph.is_directed())
    return edges.take(names, lambda name: [attributes.get(name) for attributes in data], *choices)


def of_igraph(graph: Any, *choices: Any) -> Edges:
    expect(graph, "get_edgelist", "a graph of igraph")
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if None in names or len(set(names)) < len(names):
        warn("not every vertex has a name of its own, so the nodes are the vertices' numbers")
        names = range(graph.vcount())
    nodes, ends = Listed(names), numpy.array(graph.get_edgelist(), numpy.uint64).reshape(-1, 2).T.copy()
    edges = Edges(ends[0], ends[1], list(nodes.by_label), nodes, graph.is_directed())
    return edges.take(graph.es.attributes(), graph.es.__getitem__, *choices)


def of_pandas(frame: Any, source: Any, target: Any, nodes: Any, *choices: Any) -> Edges:
    expect(frame, "columns", "a DataFrame")
    names = list(frame.columns)
    lower = {str(name).lower(): name for name in names}
    usual = next(([lower[end] for end in pair] for pair in END_NAMES if set(pair) <= set(lower)), None)
    ends = [source, target]
    if source is None or target is None:
        taken = [name for name in (source, target, *choices) if isinstance(name, str)]
        rest = iter([name for name in usual or names if name not in taken])
        ends = [next(rest, None) if end is None else end for end in ends]
        if not usual and (len(names) > 2 or any(isinstance(name, str) for name in names)):
            warn(f"took the edges from {ends[0]!r} to {ends[1]!r}; if that is wrong, pass source= and target=")
    for keyword, end in zip(("source", "target"), ends):
        if not isinstance(end, Hashable) or end not in names:
            raise InputError(f"{keyword}={end!r} names no column; name one of {', '.join(map(repr, names))}")
    if len(frame) == len(names) > 3 and list(frame.index) == names:
        raise InputError("the frame has the nodes as its rows and its columns; pass a matrix to from_scipy")
    if "type" in lower and frame[lower["type"]].astype(str).str.lower().isin(["undirected", "mutual"]).any():
        warn(f"the column {lower['type']!r} was not used; to make every edge go both ways, pass directed=False")
    edges = Edges(*numbered(frame[ends[0]], frame[ends[1]], nodes))
    return edges.take([name for name in names if name not in ends], frame.__getitem__, *choices)


def entries_of(name: str, matrix: Any) -> tuple[Any, Any, Any]:
    """The rows, columns and values of those that are not 0, row by row."""
    expect(matrix, "shape", "a matrix of SciPy or NumPy")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name} has the shape {matrix.shape}, which is not square; give it a row and a column for "
                         "each node, or pass a list of edges to from_edges")
    if not hasattr(matrix, "tocsr"):
        dense = numpy.asarray(matrix)
        rows, columns = dense.nonzero()
        return rows, columns, dense[rows, columns]
    sparse = matrix.tocsr(copy=True)
    sparse.sum_duplicates()
    sparse.eliminate_zeros()
    entries = sparse.tocoo()
    return entries.row, entries.col, entries.data


def of_matrix(matrix: Any, nodes: Any, probability: Any, lengths: Any) -> Edges:
    rows, columns, values = entries_of("the matrix", matrix)
    count = matrix.shape[0]
    if hasattr(matrix, "columns"):
        if list(matrix.index) != list(matrix.columns):
            raise InputError("the frame's rows and columns are not the same nodes in the same order; make them so")
        nodes = matrix.index if nodes is None else nodes
    edges = Edges(rows.astype(numpy.uint64), columns.astype(numpy.uint64), rule=probability)
    if nodes is None:
        edges.labels, edges.nodes = list(map(str, range(count))), WholeNumbers()
    else:
        edges.nodes = listed = Listed(as_column("nodes", nodes).tolist())
        edges.labels = list(listed.by_label)
        if len(edges.labels) != count:
            raise InputError(f"nodes= has {len(edges.labels):,} distinct nodes for {count:,} rows; give one for each")
    if not (values == 1).all() or probability in ("column", "normalized"):
        edges.values = edges.numbers("matrix", values)
    if lengths is not None:
        *places, long = entries_of("lengths=", lengths)
        if not all(map(numpy.array_equal, places, (rows, columns))):
            raise InputError("lengths= must have an entry just where the matrix has one; give every edge a length")
        edges.lengths = edges.numbers("lengths", long)
    return edges
