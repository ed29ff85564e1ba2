"""Finds the graphs in a folder."""
from __future__ import annotations

import hashlib
from pathlib import Path

from paper.program import Failure, Graph

# The paper's graphs, by the names of their published files too.
PAPER_NAMES = {"facebook-like": "facebook-like", "collegemsg": "facebook-like",
               "nethept": "nethept", "hep": "nethept",
               "epinions": "epinions", "soc-epinions1": "epinions"}


def stem_of(file: Path) -> str:
    return file.name.split(".")[0]


def digest_of(file: Path) -> str:
    digest = hashlib.sha256()
    with file.open("rb") as content:
        while block := content.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def files_named(names: list[str], files: list[Path], folder: Path) -> list[Path]:
    """A name may leave out the file's endings."""
    for name in names:
        if not any(name in (file.name, stem_of(file)) for file in files):
            raise Failure(f"{folder} has no file named {name}; check --graph and --undirected")
    return [file for file in files if file.name in names or stem_of(file) in names]


def find_graphs(folder: Path, chosen: list[str], undirected: list[str]) -> list[Graph]:
    files = sorted(file for file in folder.iterdir()
                   if file.is_file() and stem_of(file).upper() not in ("", "README", "LICENSE"))
    both_ways = files_named(undirected, files, folder)
    used = (files_named(chosen, files, folder)
            or [file for file in files if stem_of(file).lower() in PAPER_NAMES] or files)
    if not used:
        raise Failure(f"{folder} holds no graph files; docs/experiments.md says where the paper's are")
    names = [PAPER_NAMES.get(stem_of(file).lower(), stem_of(file)) for file in used]
    return [Graph(name if names.count(name) == 1 else file.name, file,
                  name == "nethept" or file in both_ways, digest_of(file)) for name, file in zip(names, used)]
