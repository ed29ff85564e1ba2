"""Which selections the experiments need."""
from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import product

from paper.program import Failure, Graph

MODELS = ("coicm", "distance", "wave")
SAMPLES_PER_RUN = 100  # So many samples stand in for each simulation with which the paper scores a seed set.


@dataclass(frozen=True)
class Grid:
    """The values that are swept. While one is, the others stay at `k`, `epsilon` and `rivals`."""

    ks: tuple[int, ...]
    epsilons: tuple[float, ...]
    rival_sizes: tuple[int, ...]
    repeats: int
    runs: int
    scoring_runs: int
    small_nodes: int = 5000

    @property
    def k(self) -> int:
        return max(self.ks)

    @property
    def epsilon(self) -> float:
        return min(self.epsilons)

    @property
    def rivals(self) -> int:
        return max(self.rival_sizes)


FULL = Grid(ks=(1, 5, 15, 30, 50), epsilons=(0.1, 0.2, 0.3, 0.4, 0.5), rival_sizes=(1, 10, 30, 50),
            repeats=3, runs=10000, scoring_runs=50000)
QUICK = Grid(ks=(1, 10), epsilons=(0.4, 0.5), rival_sizes=(5, 10), repeats=1, runs=100, scoring_runs=100)


@dataclass(frozen=True)
class Trial:
    """One selection. `study` is "comparison" on a small graph, and "sweep" on a large one."""

    graph: Graph
    study: str
    algorithm: str
    model: str
    k: int
    epsilon: float | None  # TCIM only
    rivals: int
    repeat: int
    scored: bool = False  # whether `compare` scores its seeds

    def __str__(self) -> str:
        epsilon = f", epsilon {self.epsilon}" if self.epsilon else ""
        return (f"{self.graph.name}, {self.algorithm}, {self.model}, k {self.k}{epsilon}, "
                f"rival {self.rivals}, repeat {self.repeat}")


def comparison(usual: Trial, grid: Grid) -> list[Trial]:
    contenders = [("tcim", grid.epsilon), ("tcim", max(grid.epsilons)),
                  ("celf", None), ("celf++", None), ("single-discount", None)]
    return [replace(usual, study="comparison", algorithm=algorithm, epsilon=epsilon, k=k, scored=True)
            for k, (algorithm, epsilon) in product(grid.ks, contenders)]


def sweeps(usual: Trial, grid: Grid) -> list[Trial]:
    by_k = [replace(usual, k=k, scored=usual.model == "wave") for k in grid.ks]
    return [*by_k,
            *(replace(trial, algorithm="single-discount", epsilon=None) for trial in by_k if trial.scored),
            *(replace(usual, epsilon=epsilon) for epsilon in grid.epsilons if epsilon != grid.epsilon),
            *(replace(usual, rivals=rivals) for rivals in grid.rival_sizes if rivals != grid.rivals)]


def trials_for(graph: Graph, nodes: int, grid: Grid) -> list[Trial]:
    if nodes < grid.k + grid.rivals:
        raise Failure(f"{graph.file} has {nodes} nodes, too few for {grid.k} seeds against {grid.rivals}; "
                      "choose other graphs with --graph")
    study = comparison if nodes <= grid.small_nodes else sweeps
    # Repeats are outermost, so that a slow spell of the machine does not fall on one point alone.
    usual = [Trial(graph, "sweep", "tcim", model, grid.k, grid.epsilon, grid.rivals, repeat)
             for repeat, model in product(range(1, grid.repeats + 1), MODELS)]
    return [trial for start in usual for trial in study(start, grid)]
