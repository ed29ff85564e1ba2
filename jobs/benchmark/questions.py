"""What the questions beyond the paper's cost."""
from __future__ import annotations

import random
from functools import partial
from pathlib import Path

import h5py
import numpy

from bench import Bench
from measuring import header, in_turns, ratio_row, rounded, row, with_range
from own_costs import works


def node_table(bench: Bench) -> Path:
    """A value and a cost for each node of Epinions."""
    with h5py.File(bench.stored("epinions")) as file:
        degrees = numpy.bincount(file["sources"][:], minlength=len(file["offsets"]) - 1)
    nodes = bench.folder / "nodes.csv"
    nodes.write_text("id,value,cost\n" + "".join(f"{v},{v % 10},{1 + d // 20}\n" for v, d in enumerate(degrees)))
    return nodes


def epinions_nodes(bench: Bench) -> range:
    return range(bench.tcim("info", bench.stored("epinions")).json["graph"]["nodes"])


def five_sources(bench: Bench) -> Path:
    sources = bench.folder / "sources.txt"
    sources.write_text("".join(f"{node}\n" for node in random.Random(1).sample(epinions_nodes(bench), 5)))
    return sources


def options(bench: Bench) -> None:
    """Sampling and selection with 5 million samples on Epinions, against its rival, beside the paper's question."""
    nodes, thirds, own = node_table(bench), bench.folder / "thirds.txt", bench.folder / "own.txt"
    thirds.write_text("".join(f"{node}\n" for node in epinions_nodes(bench)[::3]))
    own.write_text("".join(bench.seeds("epinions", "own").read_text().splitlines(keepends=True)[:25]))
    asked: list[list[object]] = [
        ["--model", "rival-wins"], ["--objective", "block"], ["--own", own], ["--candidates", thirds],
        ["--exclude", thirds], ["--values", nodes], ["--budget", 100, "--costs", nodes],
        ["--deadline", 4], ["--head-start", 1]]
    job = ["select", bench.stored("epinions"), "--rival", bench.seeds("epinions"), *bench.samples(5e6)]
    plain = partial(bench.tcim, *job)
    results = in_turns(bench.repeats, plain, *(partial(plain, *words) for words in asked))
    header("Option", "With it, s", "Without, s", "Slowdown")
    for words, runs in zip(asked, results[1:]):
        ratio_row([" ".join(word for word in words if isinstance(word, str))], works(runs), works(results[0]))


def rumour(bench: Bench) -> None:
    """Blocking five random sources on Epinions, beside drawing 100 million samples for the paper's question."""
    graph, sources = bench.stored("epinions"), five_sources(bench)
    block: list[object] = ["--objective", "block"]
    jobs = {"opim": [*block, "--algorithm", "opim"], "The default": block, "Plain samples": bench.samples(1e8)}
    header("Job", "Seconds", "Peak MB", "Samples")
    for name, words in jobs.items():
        [runs] = in_turns(bench.repeats, partial(bench.tcim, "select", graph, "--rival", sources, *words))
        row(name, with_range(works(runs)), rounded(runs[0].json["run"]["peak_bytes"] / 1e6),
            rounded(runs[0].json["samples"]))


def with_lengths(bench: Bench, name: str) -> Path:
    long = bench.stored(name).with_suffix(".lengths.h5")
    if not long.exists():
        with h5py.File(bench.stored(name)) as stored, h5py.File(bench.folder / "edges.h5", "w") as file:
            degrees = numpy.diff(stored["offsets"][:].astype(numpy.int64))
            nodes = numpy.arange(len(degrees), dtype=numpy.uint32)
            # A loop at each node keeps the isolated ones.
            file["source"] = sources = numpy.concatenate([stored["sources"][:], nodes])
            file["target"] = targets = numpy.concatenate([numpy.repeat(nodes, degrees), nodes])
            file["length"] = (1 + (sources + 2 * targets) % 4).astype(numpy.uint8)
        bench.tcim("convert", bench.folder / "edges.h5", long, "--lengths", "length")
    return long


def lengths(bench: Bench) -> None:
    """Sampling against a rival, where u → v has the length 1 + (u + 2v) mod 4. Nodes count if a sample keeps them."""
    header("Graph", "With lengths, ns per node", "Without, ns per node", "Slowdown")
    for name, count in (("epinions", 5e6), ("generated", 5e5)):
        job = partial(bench.tcim, "select", with_lengths(bench, name), "--rival", bench.seeds(name),
                      *bench.samples(count))
        results = in_turns(bench.repeats, job, partial(job, "--lengths", "none"))
        ratio_row([bench.described(name)], *([1e9 * run.seconds["sample"] / (run.json["run"]["sample_bytes"] / 4)
                                              for run in runs] for runs in results))
