"""What `sample` returns."""
from __future__ import annotations

import functools
from dataclasses import dataclass
from typing import Any

import numpy

from ._graph import Graph
from ._nodes import as_array


@dataclass(frozen=True, repr=False, eq=False)
class Samples:
    """Whole samples (RR sets). `scale * matrix.mean(axis=0)` estimates what each node would gain as the only new seed.

    Under "coicm" and "rival-wins" every entry is 1, and a set of seeds wins the samples that hold any of them. Under
    the other models, several tied seeds may together score more than the best of them.
    """
    matrix: Any
    """A SciPy CSR array of samples by nodes. An entry is what that node alone would add to the own seeds' score."""
    nodes: list[Any]
    """Your own node for each column."""
    root_columns: Any
    """An array with the column of each sample's root."""
    scale: float
    """A mean score times this is a gain."""

    @functools.cached_property
    def roots(self) -> Any:
        """An array with each sample's root, as one of `nodes`."""
        return as_array(self.nodes).take(self.root_columns)

    def __len__(self) -> int:
        return len(self.root_columns)

    def __repr__(self) -> str:
        return f"<tcim.Samples: {len(self):,} on {len(self.nodes):,} nodes, with {self.matrix.nnz:,} entries>"


def sparse_module() -> Any:
    try:
        from scipy import sparse
    except ImportError as error:
        raise ImportError("sample needs one more package: pip install scipy") from error
    return sparse


def samples_of(graph: Graph, offsets: Any, columns: Any, scores: Any, roots: Any, scale: float) -> Samples:
    # SciPy wants one type for both arrays of indices, and would copy the larger to widen it.
    offsets = offsets.astype(numpy.int32) if max(len(columns), len(roots)) < 2**31 else offsets.view(numpy.int64)
    nodes = graph.nodes()
    matrix = sparse_module().csr_array((scores, columns.view(numpy.int32), offsets), shape=(len(roots), len(nodes)))
    return Samples(matrix, nodes, roots, scale)
