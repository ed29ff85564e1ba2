"""Graph, and the ways to make one."""
from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Literal

from . import _core, _edges, _tables
from ._calls import listening
from ._errors import InputError
from ._keywords import File, checked, count, path
from ._nodes import Nodes, WholeNumbers, as_array
from ._ranks import Ranks, ranks_of

Repeats = Literal["merge", "independent"]
Placement = Literal["auto", "replicated", "partitioned"]


class Graph:
    """A network that is ready for `select` and `evaluate`. It cannot be changed.

    Make one with `read`, `from_networkx`, `from_pandas`, `from_scipy`, `from_igraph`, `from_edges` or `generate`.
    They share these keywords:

    probability
        The chance that an edge passes influence on: one number for all, the name of an attribute or column, or a rule.
        The rules are "weighted-cascade" (1 / in-degree), "column" (the edge's value), "normalized" (its value over the
        sum of those into its target) and "trivalency". "auto" takes what is named as a probability; else weights
        that look like probabilities; else the `weight` that you name, normalized; and else weighted cascade.
    weight
        The attribute or column whose values the rule uses. By default it is found as in a file.
    lengths
        The attribute or column that says how long each edge takes to cross.
    directed
        False makes each edge go both ways. A table, a matrix and arrays are directed.
    reverse
        Turns every edge around.
    repeats
        A repeated edge is one edge ("merge"), or a chance of its own ("independent").
    memory
        The most that one machine may use, in bytes or as in "8G".
    threads
        The threads of each rank that build the graph; by default its share of the cores.
    placement
        With `comm`: each machine holds the whole graph ("replicated"), or a part ("partitioned").
    comm
        A communicator of mpi4py, all of whose ranks make this call and every later one on the graph. Only rank 0's
        input counts, so the others may pass None.
    """

    def __init__(self, *_: object) -> None:
        self._core: _core.Graph
        self._nodes: Nodes
        self._ranks: Ranks
        raise InputError("make a Graph with Graph.read, Graph.from_networkx, Graph.from_pandas or the like")

    @classmethod
    def _holding(cls, core: _core.Graph, nodes: Nodes, ranks: Ranks) -> Graph:
        graph = cls.__new__(cls)
        graph._core, graph._nodes, graph._ranks = core, nodes, ranks
        ranks.hold(core, graph)
        return graph

    @classmethod
    def _built(cls, make: Callable[[], _edges.Edges], comm: Any, directed: bool | None, **reading: Any) -> Graph:
        ranks, edges = ranks_of(comm), _edges.of_arrays([], [], None, "auto", None, None)

        def take() -> tuple[Nodes, dict[str, Any]]:
            nonlocal edges
            edges = make()
            if directed and not edges.directed:
                raise InputError("directed=True would keep one way of each edge; leave it out, and each goes both")
            return edges.nodes, checked(directed=directed if edges.directed else False,
                                        probability=edges.rule, columns=[1, 2, 3] if edges.names_weights else None,
                                        **reading)
        nodes, options = ranks.from_root(take)
        with listening(ranks) as listener:
            return cls._holding(_core.from_arrays(ranks.context, listener, options, edges.sources, edges.targets,
                                                  edges.probabilities, edges.labels, edges.lengths, edges.values),
                                nodes, ranks)

    @classmethod
    def read(cls, file: File, *, probability: str | float = "auto", lengths: str | int | None = None,
             format: str = "auto", header: bool | None = None, columns: Sequence[str | int] | None = None,
             directed: bool | None = None, reverse: bool = False,
             repeats: Repeats | None = None, encoding: str | None = None, missing: Sequence[str] | str | None = None,
             nodes: File | None = None, labels: Literal["names", "ids"] = "names", memory: int | str | None = None,
             threads: int | None = None, placement: Placement = "auto", comm: Any = None) -> Graph:
        """Reads any file that the program does. The nodes are its labels, as strings; integers may stand for them.

        `format` and `header` override what is detected. `columns` names the source, the target and perhaps the value;
        they and `lengths` may be numbers from 1. `encoding` is that of this file and of the lists and tables that are
        read with it. `missing` has the words for a missing end, or is "none". `nodes` is a file of further nodes.
        `labels="ids"` takes ids in place of names. Here `probability` is a rule or a number. See `Graph` for the rest.
        """
        ranks = ranks_of(comm)
        options, name = ranks.from_root(lambda: (
            checked(probability=probability, lengths=lengths, format=format, header=header, columns=columns,
                    directed=directed, reverse=reverse, repeats=repeats, memory=memory, threads=threads,
                    placement=placement, encoding=encoding, missing=missing, nodes=nodes, labels=labels),
            path("file", file)))
        with listening(ranks) as listener:
            return cls._holding(_core.read(ranks.context, listener, options, name), Nodes(), ranks)

    @classmethod
    def from_networkx(cls, graph: Any, *, probability: str | float = "auto", weight: str | None = None,
                      lengths: str | None = None, directed: bool | None = None, reverse: bool = False,
                      repeats: Repeats | None = None, memory: int | str | None = None, threads: int | None = None,
                      placement: Placement = "auto", comm: Any = None) -> Graph:
        """Takes any graph of NetworkX, with its direction and its isolated nodes. See `Graph` for the keywords."""
        return cls._built(lambda: _tables.of_networkx(graph, probability, weight, lengths), comm, directed,
                          reverse=reverse, repeats=repeats, memory=memory, threads=threads, placement=placement)

    @classmethod
    def from_igraph(cls, graph: Any, *, probability: str | float = "auto", weight: str | None = None,
                    lengths: str | None = None, directed: bool | None = None, reverse: bool = False,
                    repeats: Repeats | None = None, memory: int | str | None = None, threads: int | None = None,
                    placement: Placement = "auto", comm: Any = None) -> Graph:
        """Takes a graph of igraph. The nodes are its vertices' names, or else their numbers. See `Graph`."""
        return cls._built(lambda: _tables.of_igraph(graph, probability, weight, lengths), comm, directed,
                          reverse=reverse, repeats=repeats, memory=memory, threads=threads, placement=placement)

    @classmethod
    def from_pandas(cls, frame: Any, source: Hashable = None, target: Hashable = None, *,
                    nodes: Iterable[Hashable] | None = None, probability: str | float = "auto",
                    weight: str | None = None, lengths: str | None = None,
                    directed: bool | None = None, reverse: bool = False,
                    repeats: Repeats | None = None, memory: int | str | None = None, threads: int | None = None,
                    placement: Placement = "auto", comm: Any = None) -> Graph:
        """Takes a DataFrame with a row for each edge.

        `source` and `target` name the columns of the ends: by default those that a file with this header would give.
        `nodes` adds those that have no edge. See `Graph` for the other keywords.
        """
        return cls._built(lambda: _tables.of_pandas(frame, source, target, nodes, probability, weight, lengths,
                                                    checked(directed=directed)["directed"]),
                          comm, directed, reverse=reverse, repeats=repeats, memory=memory, threads=threads,
                          placement=placement)

    @classmethod
    def from_scipy(cls, matrix: Any, *, nodes: Iterable[Hashable] | None = None, probability: str | float = "auto",
                   lengths: Any = None, directed: bool | None = None, reverse: bool = False,
                   repeats: Repeats | None = None, memory: int | str | None = None, threads: int | None = None,
                   placement: Placement = "auto", comm: Any = None) -> Graph:
        """Takes a square matrix, sparse or dense. An entry (i, j) that is not 0 is the edge i -> j, and its value.

        `nodes` names the rows, which are otherwise 0, 1, ... `lengths` is a matrix with entries in the same places.
        Here `probability` is a rule or a number. See `Graph` for the other keywords.
        """
        return cls._built(lambda: _edges.of_matrix(matrix, nodes, probability, lengths, repeats), comm, directed,
                          reverse=reverse, repeats=repeats, memory=memory, threads=threads, placement=placement)

    @classmethod
    def from_edges(cls, sources: Any, targets: Any, probability: Any = "auto", *,
                   nodes: Iterable[Hashable] | None = None, weight: Any = None, lengths: Any = None,
                   directed: bool | None = None, reverse: bool = False,
                   repeats: Repeats | None = None, memory: int | str | None = None, threads: int | None = None,
                   placement: Placement = "auto", comm: Any = None) -> Graph:
        """Takes arrays or lists with an entry for each edge. Arrays of integers from 0 up are quickest.

        `weight` and `lengths` are such arrays too, and `probability` may be. `nodes` adds those that have no edge.
        See `Graph` for the other keywords.
        """
        return cls._built(lambda: _edges.of_arrays(sources, targets, nodes, probability, weight, lengths), comm,
                          directed, reverse=reverse, repeats=repeats, memory=memory, threads=threads,
                          placement=placement)

    @classmethod
    def generate(cls, nodes: int, edges: int, *, exponent: float = 2.3, seed: int = 1, threads: int | None = None,
                 comm: Any = None) -> Graph:
        """Makes a random graph on the integers below `nodes`, with about so many `edges` and power-law degrees."""
        ranks = ranks_of(comm)
        options = ranks.from_root(lambda: {"nodes": count("nodes", nodes),
                                           **checked(edges=edges, exponent=exponent, seed=seed, threads=threads)})
        with listening(ranks) as listener:
            return cls._holding(_core.generate(ranks.context, listener, options), WholeNumbers(), ranks)

    def number_of_nodes(self) -> int:
        """Isolated ones count."""
        return self._core.nodes()

    def number_of_edges(self) -> int:
        """The directed ones, after merging repeats and dropping self-loops."""
        return self._core.edges()

    def nodes(self) -> list[Any]:
        """All nodes, in the order of their labels."""
        return self._nodes.nodes(self._core.labels())

    def to_pandas(self) -> Any:
        """A DataFrame of the directed edges: source, target, the probability in use, and any length."""
        import pandas
        sources, targets, probabilities, lengths = self._core.edge_arrays()
        nodes = as_array(self.nodes())
        return pandas.DataFrame({"source": nodes[sources], "target": nodes[targets], "probability": probabilities,
                                 **({"length": lengths} if len(lengths) else {})})

    def describe(self) -> dict[str, Any]:
        """The JSON of `tcim info`: degrees, probabilities, lengths, and what was merged or dropped."""
        with listening(self._ranks) as listener:
            return dict(json.loads(self._core.describe(listener)))

    def save(self, file: File, *, partitions: int | None = None) -> None:
        """Stores it as HDF5, for `read` and for the program; the name ends in .h5. Nodes are stored as text.

        `partitions` is the number of parts that ranks can read at once, by default one per million edges.
        """
        name, options = self._ranks.from_root(lambda: (path("file", file), checked(partitions=partitions)))
        if name.suffix not in (".h5", ".hdf5"):
            raise InputError(f"save writes HDF5; let {name} end in .h5")
        with listening(self._ranks) as listener:
            self._core.save(listener, name, options["partitions"])

    def __repr__(self) -> str:
        return f"<tcim.Graph of {self.number_of_nodes():,} nodes and {self.number_of_edges():,} directed edges>"

    def __reduce__(self) -> Any:
        raise TypeError("a tcim.Graph cannot be pickled or copied; use save() and Graph.read()")
