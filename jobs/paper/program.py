"""Runs tcim, and keeps every result so that no run is made twice."""
from __future__ import annotations

import hashlib
import json
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping


class Failure(Exception):
    """What stopped the experiments, with its remedy and an exit status like tcim's."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Graph:
    name: str
    file: Path
    undirected: bool
    digest: str  # of the file's content


def find_program(given: str | None) -> str:
    built = str(Path(__file__).resolve().parents[2] / "build" / "tcim")
    for candidate in [given] if given else [built, "tcim"]:
        if found := shutil.which(candidate):
            return found
    raise Failure(f"cannot find the program {given or 'tcim'}; build it, or give its path with --tcim")


class Program:
    def __init__(self, path: str | None, launcher: list[str], folder: Path) -> None:
        self.command = [*launcher, find_program(path)]
        self.launcher = launcher
        self.version = self.call([self.command[-1], "--version"])
        self.folder = folder
        self.runs = 0
        folder.mkdir(parents=True, exist_ok=True)

    def file_of(self, verb: str, graph: Graph, options: Mapping[str, object]) -> Path:
        """The JSON of a run, which is made now unless it is there. Its name depends on all that it does."""
        named = {key: value.name if isinstance(value, Path) else value for key, value in options.items()}
        identity = json.dumps([self.version, self.launcher, graph.digest, graph.undirected, named])
        file = self.folder / f"{graph.name}-{verb}-{hashlib.sha256(identity.encode()).hexdigest()[:16]}.json"
        if not file.exists():
            words = [str(word) for option in options.items() for word in option]
            reading = ["--probability", "weighted-cascade", *["--undirected"] * graph.undirected]
            self.call([*self.command, verb, str(graph.file.absolute()), *reading, *words, "--quiet",
                       "--output", str(file.absolute())])
            self.runs += 1
        return file.absolute()

    def run(self, verb: str, graph: Graph, options: Mapping[str, object]) -> Any:
        return self.read(self.file_of(verb, graph, options))

    @staticmethod
    def read(file: Path) -> Any:
        try:
            return json.loads(file.read_bytes())
        except ValueError as error:
            raise Failure(f"{file} is damaged; delete it, and run the same command again") from error

    @staticmethod
    def call(command: list[str]) -> str:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              errors="replace")
        if done.returncode != 0:
            raise Failure(f"`{shlex.join(command)}` gave status {done.returncode}:\n{done.stderr.strip()}",
                          status=2 if done.returncode == 2 else 1)
        return done.stdout
