"""Edges from arrays and matrices. SciPy is not imported here."""
from __future__ import annotations

import numbers
from dataclasses import dataclass, field
from typing import Any

import numpy

from ._calls import warn
from ._errors import InputError
from ._nodes import Floats, Ids, Listed, Nodes, WholeNumbers, as_column, as_written, is_missing, numbered


@dataclass
class Edges:
    sources: Ids
    targets: Ids
    labels: list[str] = field(default_factory=list)
    nodes: Nodes = Nodes()
    directed: bool = True
    rule: Any = "auto"
    probabilities: Floats = field(default_factory=lambda: numpy.empty(0))
    values: Floats = field(default_factory=lambda: numpy.empty(0))  # which may be weights
    lengths: Floats = field(default_factory=lambda: numpy.empty(0))
    names_weights: bool = False
    kept: Any = None  # which of the given rows are edges, unless all are

    def keep(self, *masks: Any) -> Edges:
        """Drops the rows that fail a mask or lack an end. Their nodes stay."""
        if self.labels:
            masks += (numpy.maximum(self.sources, self.targets) < len(self.labels),)
        if not all(mask.all() for mask in masks):
            if not self.labels:
                ids, ends = numpy.unique([self.sources, self.targets], return_inverse=True)
                self.labels = list(map(str, ids.tolist()))
                self.sources, self.targets = ends.astype(numpy.uint64).reshape(2, -1)
            self.kept = numpy.logical_and.reduce(masks)
            self.sources, self.targets = self.sources[self.kept], self.targets[self.kept]
        return self

    def numbers(self, name: str, given: Any, may_lack: bool = False) -> Floats:
        column = as_column(name, given)
        if len(column) != (rows := len(self.sources if self.kept is None else self.kept)):
            raise InputError(f"there are {rows:,} edges, but {name}= has {len(column):,} entries; give one for each")
        column = column if self.kept is None else column[self.kept]
        try:
            if column.dtype == object:
                column = self.in_one_unit(name, [numpy.nan if is_missing(cell) else cell for cell in column])
            if name == "lengths" and column.dtype in (numpy.float16, numpy.float32):
                distinct, places = numpy.unique(column, return_inverse=True)
                column = distinct.astype(str)[places]  # The float32 0.1 means 0.1, and not 0.100000001.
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

    @staticmethod
    def in_one_unit(name: str, cells: list[Any]) -> Any:
        if not cells or not all(isinstance(cell, numpy.timedelta64) for cell in cells):
            return numpy.fromiter(map(as_written, cells), object, len(cells))
        times = numpy.array(cells)
        warn(f"took {name}= in the unit {numpy.datetime_data(times.dtype)[0]!r}; give deadline= and head_start= in it")
        return numpy.where(numpy.isnat(times), numpy.nan, times.astype(numpy.int64))

    def go_both_ways(self, rows: Any) -> None:
        rows = rows if self.kept is None else rows[self.kept]
        self.directed = not (len(rows) and rows.all())
        back = rows & self.directed & (self.sources != self.targets)
        self.sources, self.targets = (numpy.append(self.sources, self.targets[back]),
                                      numpy.append(self.targets, self.sources[back]))
        self.probabilities, self.values, self.lengths = (numpy.append(column, column[back[:len(column)]])
                                                         for column in (self.probabilities, self.values, self.lengths))


def expect(thing: object, attribute: str, what: str) -> None:
    if not hasattr(type(thing), attribute):
        raise InputError(f"this takes {what}, not {type(thing).__name__}; see the other constructors of Graph")


def of_arrays(sources: Any, targets: Any, nodes: Any, probability: Any, weight: Any, lengths: Any) -> Edges:
    edges = Edges(*numbered(sources, targets, nodes), names_weights=weight is not None).keep()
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


def entries_of(name: str, matrix: Any, repeats: Any) -> tuple[Any, Any, Any]:
    """The rows, columns and values of those that are not 0, row by row."""
    expect(matrix, "shape", "a matrix of SciPy or NumPy")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name} has the shape {matrix.shape}, which is not square; give it a row and a column for "
                         "each node, or pass a list of edges to from_edges")
    if not hasattr(matrix, "tocsr"):
        dense = numpy.asarray(matrix.filled(0) if hasattr(type(matrix), "filled") else matrix)
        if dense.dtype == object:  # As in a file, a cell with no value is no edge.
            dense = numpy.where(numpy.vectorize(is_missing, [bool])(dense), 0, dense)
        rows, columns = ((dense != 0) & (dense == dense)).nonzero()
        return rows, columns, dense[rows, columns]
    entries = matrix.tocoo(copy=True)
    if entries.dtype.kind in "iu":  # Small integers would wrap when they are summed.
        entries.data = entries.data.astype(numpy.float64)
    if repeats != "independent":
        entries = entries.tocsr().tocoo()  # This sums the repeats.
    entries.eliminate_zeros()
    order = numpy.lexsort((entries.col, entries.row)) if repeats == "independent" else slice(None)
    return entries.row[order], entries.col[order], entries.data[order]


def of_matrix(matrix: Any, nodes: Any, probability: Any, lengths: Any, repeats: Any) -> Edges:
    rows, columns, values = entries_of("the matrix", matrix, repeats)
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
        *places, long = entries_of("lengths=", lengths, repeats)
        if not all(map(numpy.array_equal, places, (rows, columns))):
            raise InputError("lengths= must have an entry just where the matrix has one; give every edge a length")
        edges.lengths = edges.numbers("lengths", long)
    return edges
