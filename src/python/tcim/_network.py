"""A picture of the part of a network that the seeds of both sides affect most."""
from __future__ import annotations

import heapq
import math
from dataclasses import dataclass
from typing import Any

import numpy

from . import _core
from ._errors import InputError
from ._keywords import count
from ._plot import literal, shortened

MOST_NODES = 400
MOST_SEEDS = 60  # of each side
MOST_EDGES_IN_FULL = 300
ALL_NAMED_UP_TO = 40  # nodes
OURS, RIVAL, NEITHER = numpy.array([[0.0, 0.40, 0.72], [0.87, 0.33, 0.0], [0.97, 0.97, 0.97]])
SEEDS = {"ours": ("Our seed", "s"), "rival": ("The rival's seed", "D")}


@dataclass(frozen=True)
class Node:
    label: str
    ours: float
    rival: float
    side: str  # for a seed; otherwise empty

    @property
    def colour(self) -> Any:
        return numpy.clip(self.ours * OURS + self.rival * RIVAL + (1 - self.ours - self.rival) * NEITHER, 0, 1)


@dataclass(frozen=True)
class Network:
    """It is kept with an evaluation, which then needs no graph. The seeds come first, and then the most affected."""
    nodes: list[Node]
    edges: list[tuple[int, int, float]]
    graph_nodes: int
    all_seeds: int

    def main_edges(self, shown: int) -> list[tuple[int, int]]:
        """All edges would hide a large network's shape. There, a node keeps its two likeliest ways in, a seed one."""
        edges = [edge for edge in self.edges if max(edge[:2]) < shown]
        if len(edges) <= MOST_EDGES_IN_FULL:
            return [edge[:2] for edge in edges]
        ways: list[list[tuple[float, int]]] = [[] for _ in range(shown)]
        for source, target, probability in edges:
            sender, receiver = self.nodes[source], self.nodes[target]
            ways[target].append((probability * (sender.ours * receiver.ours + sender.rival * receiver.rival), source))
        return [(source, target) for target in range(shown)
                for _, source in heapq.nlargest(1 if self.nodes[target].side else 2, ways[target])]

    def draw(self, ax: Any, most_nodes: int) -> Any:
        try:
            import networkx
            from matplotlib import collections, lines, patheffects, pyplot
        except ImportError as error:
            raise ImportError("plot_network needs two more packages: pip install networkx matplotlib") from error
        if count("most_nodes", most_nodes) > MOST_NODES:
            raise InputError(f"most_nodes={most_nodes} is too many to tell apart; give {MOST_NODES} at most")
        seeds = sum(1 for node in self.nodes if node.side)
        nodes = self.nodes[:max(int(most_nodes), seeds, 1)]
        edges = self.main_edges(len(nodes))
        places = lay_out(networkx, len(nodes), seeds, edges)

        if ax is None:
            ax = pyplot.subplots(figsize=(9, 6.5), constrained_layout=True)[1]
        ax.add_collection(collections.LineCollection([places[list(edge)] for edge in edges], colors="0.78",
                                                     linewidths=0.6, zorder=1))
        size = min(330, 7000 / len(nodes))
        for side, (_, marker) in {"": ("", "o"), **SEEDS}.items():
            if members := [i for i, node in enumerate(nodes) if node.side == side]:
                ax.scatter(*places[members].T, c=[nodes[i].colour for i in members], marker=marker,
                           zorder=2 + bool(side), s=max(size, 60) if side else size,
                           edgecolors="black" if side else "0.45", linewidths=1.2 if side else 0.5)
        halo = [patheffects.withStroke(linewidth=2.5, foreground="white")]
        for node, place in zip(nodes, places):
            if node.side or len(nodes) <= ALL_NAMED_UP_TO:
                ax.annotate(literal(shortened(node.label)), place, xytext=(0, 2 + math.sqrt(max(size, 60)) * 0.62),
                            textcoords="offset points", ha="center", path_effects=halo, zorder=4,
                            fontsize=9 if seeds <= 20 else 7, fontweight="bold" if node.side else "normal")

        def key(name: str, ours: float, rival: float, marker: str = "o") -> Any:
            return lines.Line2D([], [], label=name, marker=marker, linestyle="", markersize=9, markeredgecolor="0.2",
                                markerfacecolor=Node("", ours, rival, "").colour)
        sides = [("ours", "Ours", (1, 0))] + [("rival", "The rival's", (0, 1))] * any(node.rival for node in nodes)
        keys = [key(SEEDS[side][0], *shares, SEEDS[side][1]) for side, _, shares in sides]
        keys += [key(f"{name} in {chance:.0%} of runs", chance * ours, chance * rival)
                 for _, name, (ours, rival) in sides for chance in (1, 0.5)]
        keys += [key("Either, evenly", 0.5, 0.5)] * (len(sides) > 1) + [key("Not reached", 0, 0)]
        ax.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
        ax.set_title(("Who is reached" if len(nodes) == self.graph_nodes else
                      f"The {len(nodes):,} most affected of {self.graph_nodes:,} nodes") +
                     f", with {seeds:,} of the {self.all_seeds:,} seeds" * (seeds < self.all_seeds))
        if len(edges) < sum(max(edge[:2]) < len(nodes) for edge in self.edges):
            ax.annotate("Only the likeliest edges\ninto each node are drawn.", (1.02, 0), xycoords="axes fraction",
                        color="0.35", fontsize=9)
        ax.margins(0.05)
        ax.set_axis_off()
        return ax


def lay_out(networkx: Any, nodes: int, seeds: int, edges: list[tuple[int, int]]) -> Any:
    """A weak spring from each node to a hidden one keeps the loose parts in the picture. Springs between seeds are
    weak too, which leaves room for their names.
    """
    graph = networkx.Graph()
    graph.add_edges_from(((node, nodes) for node in range(nodes)), weight=0.1)
    graph.add_weighted_edges_from((*edge, 0.05 if max(edge) < seeds else 1) for edge in edges)
    places = networkx.spring_layout(graph, k=1.6 / math.sqrt(nodes), iterations=200, seed=1)
    return numpy.array([places[node] for node in range(nodes)])


def most_affected(graph: _core.Graph, rows: list[tuple[str, float, float, float]], parameters: Any) -> Network:
    """Each row has a label, both sides' chances, and the gain."""
    # A long list of own seeds is not in the parameters; those then count as ordinary nodes that are surely ours.
    own = parameters["own"] if isinstance(parameters.get("own"), list) else []
    listed = {"ours": list(dict.fromkeys(parameters["seeds"] + own)), "rival": parameters["rival"]}
    is_seed = {label for labels in listed.values() for label in labels}
    sides = {label: side for side, labels in listed.items() for label in labels[:MOST_SEEDS]}
    chosen = [row for row in rows if row[0] in sides]
    # When blocking, the nodes that are saved matter most.
    weight_of_gain = 2 if parameters.get("objective") == "block" else 0
    chosen += heapq.nlargest(MOST_NODES - len(chosen), (row for row in rows if row[0] not in is_seed),
                             key=lambda row: row[1] + row[2] + weight_of_gain * row[3])
    if len(rows) > MOST_NODES:
        chosen = [row for row in chosen if row[0] in sides or row[1] + row[2] > 0]
    return Network([Node(label, ours, rival, sides.get(label, "")) for label, ours, rival, _ in chosen],
                   graph.edges_among([row[0] for row in chosen]), len(rows), len(is_seed))
