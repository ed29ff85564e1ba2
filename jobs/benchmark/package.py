"""The Python package beside the program."""
from __future__ import annotations

import importlib
import importlib.util

import numpy

from bench import Bench
from comparisons import lacks, turns
from measuring import header, ratio_row, seconds_of


def python(bench: Bench) -> None:
    """Loading ten million edges from NumPy's arrays or from text; and the default job on Epinions against a rival."""
    if lacks(importlib.util.find_spec("tcim"), "the Python package tcim"):
        return
    tcim, text = importlib.import_module("tcim"), bench.folder / "ten-million.txt"
    bench.tcim("generate", text, "--nodes", round(1e6 * bench.scale), "--edges", round(1e7 * bench.scale))
    text.write_bytes(text.read_bytes().partition(b"\n")[2])  # Its counts would add nodes that the arrays lack.
    sources, targets = numpy.loadtxt(text, numpy.int64).T.copy()
    header("Job", "Python, s", "The program, s", "Python ÷ the program")
    ratio_row(["Loading"], *turns(bench, lambda: seconds_of(lambda: tcim.Graph.from_edges(sources, targets)),
                                  lambda: bench.tcim("info", text).seconds["load"]))
    graph, rival = bench.stored("epinions"), bench.seeds("epinions")
    ratio_row(["Loading and selecting"], *turns(
        bench, lambda: seconds_of(lambda: tcim.select(tcim.Graph.read(graph), rival=rival)),
        lambda: bench.tcim("select", graph, "--rival", rival).seconds["total"]))


def samples(bench: Bench) -> None:
    """A million samples on Epinions as a SciPy matrix, beside the time in which the program draws as many."""
    if lacks(importlib.util.find_spec("tcim"), "the Python package tcim"):
        return
    tcim, stored, count = importlib.import_module("tcim"), bench.stored("epinions"), bench.samples(1e6)
    graph, rival = tcim.Graph.read(stored), bench.seeds("epinions")
    tcim.sample(graph, 1)  # The first call imports SciPy.
    header("Job", "tcim.sample, s", "Drawing, s", "Ratio")
    jobs: dict[str, dict[str, object]] = {"No rival": {}, "Against the rival": {"rival": rival},
                                          "The same under Wave": {"rival": rival, "model": "wave"}}
    for title, asked in jobs.items():
        flags = [word for name, given in asked.items() for word in (f"--{name}", given)]
        ratio_row([title], *turns(bench, lambda: seconds_of(lambda: tcim.sample(graph, count[1], **asked)),
                                  lambda: bench.tcim("select", stored, *count, *flags).seconds["sample"]))
