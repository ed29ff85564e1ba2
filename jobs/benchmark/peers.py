"""Runs the peers' programs, and reads what they report."""
from __future__ import annotations

import array
import json
import re
import shutil
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy
from bench import Bench
from measuring import MPIRUN, WITH_PEAK, Finished, timed

SUBSIM_RULES = {"weighted-cascade": ["-pdist=wc"], "trivalency": ["-pdist=weights"]}


@dataclass
class PeerRun:
    process: Finished
    samples: int
    sample_seconds: float
    work_seconds: float  # all but loading
    seeds: list[str]


def subsim_format(bench: Bench, name: str, rule: str = "weighted-cascade") -> Finished:
    return timed(*WITH_PEAK, bench.subsim, "-func=format", f"-dir={bench.folder}",
                 f"-gname={bench.text(name, rule).name}", *SUBSIM_RULES.get(rule, ["-pdist=uniform", f"-pedge={rule}"]))


def subsim_run(bench: Bench, name: str, rule: str, option: str) -> tuple[Finished, list[str]]:
    """Certifies 1 - 1/e - 0.01, and returns the seeds too."""
    text, results = bench.text(name, rule), bench.folder / "subsim"
    if not list(bench.folder.glob(f"{text.name}.*")):
        subsim_format(bench, name, rule)
    shutil.rmtree(results, ignore_errors=True)
    process = timed(*WITH_PEAK, bench.subsim, "-func=im", f"-dir={bench.folder}", f"-gname={text.name}",
                    "-seedsize=50", "-eps=0.01", option, f"-outpath={results}")
    return process, next(results.glob("seed/seed_*")).read_text().split()


def subsim(bench: Bench, name: str, rule: str = "weighted-cascade", delta: float = -1) -> PeerRun:
    """A negative `delta` is SUBSIM's default, 1/n."""
    process, seeds = subsim_run(bench, name, rule, f"-delta={delta}")
    samples = re.findall(r"#RR sets: (\d+)", process.text)[-1]
    sampling, greedy = map(float, re.findall(r"Time for RR sets and greedy: (\S+), (\S+)", process.text)[0])
    return PeerRun(process, int(samples), sampling, sampling + greedy, seeds)


def hist(bench: Bench, name: str, rule: str) -> tuple[float, list[str]]:
    """Its seconds without loading, and its seeds."""
    process, seeds = subsim_run(bench, name, rule, "-hist=1")
    return float(re.findall(r"\|Time \(sec\): (\S+)", process.text)[0]), seeds


def risc_seconds(bench: Bench, name: str, samples: int, model: str = "ic") -> float:
    path = bench.folder / f"risc-{bench.text(name).stem}"
    graph = [f"-dir={bench.folder}", f"-gname={path.name}"]
    if not path.exists():
        # It takes no first line, and needs the largest id to be a target: so one more node follows the last.
        head, _, edges = bench.text(name).read_bytes().partition(b"\n")
        nodes = int(head.split()[0])
        path.write_bytes(edges + f"{nodes - 1} {nodes}\n".encode())
        timed(bench.risc, "-func=format", *graph)
    process = timed(bench.risc, "-func=evalRRset", *graph, f"-rrnum={samples}", f"-model={model}",
                    "-sampleOpt=1")
    return float(re.findall(r"build RR set time: ([\d.]+)", process.text)[0])


def pacim(bench: Bench, graph: Path, probability: float) -> tuple[float, list[str]]:
    """Its seconds on two threads, without loading, and its seeds. The stored `graph` must be undirected."""
    path = graph.with_name("pacim_sym.bin")  # It takes a file with "sym" in its name for undirected.
    with h5py.File(graph) as file:
        arrays = file["offsets"][:].astype("<u8").tobytes() + file["sources"][:].astype("<u4").tobytes()
        sizes = [len(file["offsets"]) - 1, len(file["sources"]), 24 + len(arrays)]
    path.write_bytes(numpy.array(sizes, "<u8").tobytes() + arrays)
    text = timed("env", "PARLAY_NUM_THREADS=2", bench.pacim, path, "-k", 50, "-R", 256, "-UIC", probability,
                 "-compact", 1, "-t", 1).text
    return float(re.findall(r"average total time: (\S+)", text)[0]), text.rpartition("seeds:")[2].split()


def cynetdiff(bench: Bench, name: str, diffusion: str, seeds: list[int]) -> Callable[[int], list[int]]:
    """A function that gives the spreads of so many simulations."""
    from cynetdiff import models

    edges = numpy.loadtxt(bench.text(name), dtype=numpy.uint32)
    nodes, (sources, targets) = int(edges[0, 0]), edges[1:][numpy.argsort(edges[1:, 0], kind="stable")].T
    starts = numpy.searchsorted(sources, numpy.arange(nodes))
    weights = array.array("f", 1 / numpy.bincount(targets)[targets])
    graph = array.array("I", starts), array.array("I", targets)
    model = (models.LinearThresholdModel(*graph, influence=weights, rng=1) if diffusion == "threshold"
             else models.IndependentCascadeModel(*graph, activation_probs=weights, rng=1))
    model.set_seeds(seeds)

    def simulate() -> int:
        model.reset_model()
        model.advance_until_completion()
        return int(model.get_num_activated_nodes())
    return lambda runs: [simulate() for _ in range(runs)]


def weighted_edges(bench: Bench, name: str) -> Path:
    path = bench.text(name).with_suffix(".tsv")
    if not path.exists():
        edges = [line.split() for line in bench.text(name).read_text().splitlines()[1:]]
        degrees = Counter(target for _, target in edges)
        path.write_text("".join(f"{source}\t{target}\t{1 / degrees[target]}\n" for source, target in edges))
    return path


def ripples(bench: Bench, name: str) -> PeerRun:
    """IMM at epsilon = 0.1 on two ranks."""
    result = bench.folder / "ripples.json"
    process = timed(*MPIRUN, 2, bench.ripples, "-i", weighted_edges(bench, name), "-w", "-k", 50, "-p", "-d", "IC",
                    "-e", 0.1, "-o", result)
    record = json.loads(result.read_text())[0]
    # It keeps the samples of its estimate, whose counts are for one rank, and adds what θ still needs.
    samples = max(record["Theta"], 2 * sum(record["ThetaPrimeDeltas"]))
    milliseconds = sum(record["ThetaEstimationGenerateRRR"]) + record["GenerateRRRSets"]
    return PeerRun(process, samples, milliseconds / 1000, record["Total"] / 1000, record["Seeds"])
