"""The programs under test, and their graphs in the forms that each needs."""
from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy
from measuring import MPIRUN, Finished, timed

REAL_GRAPHS = ["nethept", "epinions", "cnr-2000"]
# Nodes and edges.
GENERATED = {"generated": (4_000_000, 60_000_000), "generated-tenth": (400_000, 6_000_000),
             "generated-million": (1_000_000, 5_000_000)}


@dataclass
class Run:
    process: Finished
    json: Any

    @property
    def seconds(self) -> Any:
        return self.json["run"]["seconds"]

    @property
    def work(self) -> float:
        """All but loading."""
        return float(sum(self.seconds.get(phase, 0) for phase in ("bounds", "sample", "select", "prove")))

    @property
    def until_loaded(self) -> float:
        """The whole process less the work after loading. Its exit counts too, so this errs against tcim."""
        return float(self.process.seconds - (self.seconds["total"] - self.seconds["load"]))


@dataclass
class Bench:
    program: Path
    graphs: Path
    folder: Path
    repeats: int
    scale: float
    subsim: Path | None
    risc: Path | None
    ripples: Path | None
    pacim: Path | None
    released: Path | None
    billion: Path | None

    def tcim(self, *words: object, ranks: int = 1) -> Run:
        return self.launched([*MPIRUN, ranks] if ranks > 1 else [], *words)

    def launched(self, launcher: list[object], *words: object) -> Run:
        result = self.folder / "result.json"
        process = timed(*launcher, self.program, *words, "--output", result)
        return Run(process, json.loads(result.read_text()))

    def samples(self, count: float) -> list[object]:
        return ["--samples", max(1, round(count * self.scale))]

    def size(self, name: str) -> tuple[int, int]:
        """The nodes and edges that a generated graph is asked to have."""
        nodes, edges = GENERATED[name]
        return round(nodes * self.scale), round(edges * self.scale)

    def described(self, name: str) -> str:
        """For a table: a reader can look up a public graph, but not a generated one."""
        return "{} (power law, {:,} nodes, {:,} edges)".format(name, *self.size(name)) if name in GENERATED else name

    def text(self, name: str, rule: str = "weighted-cascade") -> Path:
        """An `n m` line and edges with ids from 0, which the peers need; a third column unless the rule is plain."""
        path = self.folder / f"{name}-{rule}-{self.scale:g}.txt"
        if path.exists():
            return path
        if name in GENERATED:
            nodes, edges = self.size(name)
            self.tcim("generate", path, "--nodes", nodes, "--edges", edges)
            return path
        self.tcim("convert", self.graphs / f"{name}.txt.gz", self.folder / "original.h5", "--probability", rule,
                  *(["--undirected"] if name == "nethept" else []))
        with h5py.File(self.folder / "original.h5") as file:
            degrees = numpy.diff(file["offsets"][:].astype(numpy.int64))
            columns = [file["sources"][:], numpy.repeat(numpy.arange(len(degrees)), degrees)]
            if rule == "trivalency":
                columns.append(file["probabilities"][:].astype(str))
        lines = (" ".join(map(str, edge)) + "\n" for edge in zip(*(column.tolist() for column in columns)))
        path.write_text(f"{len(degrees)} {degrees.sum()}\n" + "".join(lines))
        return path

    def convert(self, text: Path, path: Path, rule: str) -> None:
        self.tcim("convert", text, path, "--probability", "column" if rule == "trivalency" else rule)

    def stored(self, name: str, rule: str = "weighted-cascade") -> Path:
        path = self.text(name, rule).with_suffix(".h5")
        if not path.exists():
            self.convert(self.text(name, rule), path, rule)
        return path

    def seeds(self, name: str, side: str = "rival") -> Path:
        """The rival's 50 seeds, picked with no rival; or ours, picked against those."""
        path = self.text(name).with_suffix(f".{side}")
        if not path.exists():
            self.tcim("select", self.stored(name), "--seeds-out", path,
                      *([] if side == "rival" else ["--rival", self.seeds(name)]))
        return path

    def spread_of(self, name: str, seeds: list[Any], *options: object) -> float:
        """By forward simulation, whoever picked the seeds."""
        (self.folder / "seeds.txt").write_text("".join(f"{seed}\n" for seed in seeds))
        runs = max(2, round(self.scale * (20 if name in GENERATED else 500 if name == "cnr-2000" else 3000)))
        return float(self.tcim("evaluate", self.stored(name), "--seeds", self.folder / "seeds.txt", "--runs", runs,
                               *options).json["spread"])
