"""select and evaluate."""
from __future__ import annotations

import dataclasses
import json
import os
import random
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar, Union

from . import _keywords, _outputs
from ._calls import Listener, listening, warn
from ._errors import InputError
from ._graph import Graph
from ._keywords import File, checked, is_file
from ._nodes import is_truth
from ._ranks import ranks_of
from ._results import Bounds, Certificate, Evaluation, Result, Selection

NodeList = Union[Iterable[Hashable], Selection, File]
NodeTable = Union[Mapping[Any, float], Iterable[Any], File]
Model = Literal["coicm", "distance", "wave", "rival-wins"]
Objective = Literal["spread", "block"]
Diffusion = Literal["cascade", "threshold"]
Algorithm = Literal["tcim", "opim", "greedy-mc", "celf", "celf++", "single-discount"]
R = TypeVar("R", bound=Result)
NO_OPTIONS = ("graph", "progress", "comm")


def file_in(name: str, given: Any) -> Path:
    if not os.path.exists(file := _keywords.path(name, given)):
        raise InputError(f"{name}={given!r} names no file; give a file, or nodes in a list, as in {name}=[{given!r}]")
    return file


def labels_in(graph: Graph, name: str, given: Any) -> list[str] | Path:
    if is_file(given):
        return file_in(name, given)
    nodes = given.seeds if isinstance(given, Selection) else given
    if not isinstance(nodes, Iterable) or hasattr(nodes, "columns"):
        example = "frame['node']" if hasattr(nodes, "columns") else f"[{given!r}]"
        raise InputError(f"{name}= takes nodes in a list, as in {name}={example}")
    nodes = list(nodes)
    if nodes and all(map(is_truth, nodes)):  # They would pass for the nodes 0 and 1.
        if not hasattr(given, "items"):
            raise InputError(f"{name}= is a mask; give the nodes themselves, or a Series with them as its index")
        nodes = [node for node, chosen in given.items() if chosen]
    return [graph._nodes.label(node, name) for node in nodes]


def table_in(graph: Graph, name: str, given: Any) -> tuple[list[str], list[float]] | Path:
    if is_file(given):
        return file_in(name, given)
    if type(given).__name__.endswith("DegreeView"):
        given = dict(given)
    if hasattr(given, "columns") or not (hasattr(given, "items") or (name == "values" and isinstance(given, Iterable))):
        raise InputError(f"{name}= takes a dict, a Series with the nodes as its index, or a file, "
                         f"not a {type(given).__name__}")
    rows = list(given.items()) if hasattr(given, "items") else [(node, 1) for node in given]
    if not hasattr(given, "items") and (len(set(map(str, rows))) < len(rows) or any(is_truth(x) for x, _ in rows)):
        raise InputError("values= looks like a number for each node, but a list names the nodes that count; "
                         "give a dict from each node to its value")
    return ([graph._nodes.label(node, name) for node, _ in rows],
            [float(x) if is_truth(x) else _keywords.number(f"{name}[{node!r}]", x) for node, x in rows])


def prepared(graph: Graph, comm: Any, keywords: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Path]]:
    """The options as the extension module takes them, but with the files that are still to be read; and the outputs."""
    if not isinstance(graph, Graph):
        kind = f"{type(graph).__module__.split('.')[0]}.{type(graph).__name__}"
        raise InputError(f"this takes a tcim.Graph, not a {kind}; make one, as with tcim.Graph.from_networkx")
    if comm is not None and ranks_of(comm) is not graph._ranks:
        raise InputError("comm= is not that of the graph; pass it where the graph is made, as in Graph.read(comm=)")

    def prepare() -> tuple[dict[str, Any], dict[str, Path]]:
        options: dict[str, Any] = {}
        outputs = {}
        for name, given in keywords.items():
            if name in NO_OPTIONS or (given is None and name != "seed"):
                continue
            if name == "output" or name.endswith("_out"):
                outputs[name] = _keywords.output(name, given)
            elif name in ("seeds", "rival", "own", "candidates", "exclude"):
                options[name] = labels_in(graph, name, given)
            elif name in ("values", "costs"):
                options[name] = table_in(graph, name, given)
            elif name == "seed" and given is None:
                options[name] = random.SystemRandom().getrandbits(32)
            else:
                options.update(checked(**{name: given}))
        for table, column in (("values", "value_column"), ("costs", "cost_column")):
            if column in options and not isinstance(options.get(table), Path):
                raise InputError(f"{column}= applies only where {table}= is a file; leave it out")
        for name in ("time_limit", "checkpoint_every"):
            if name in options and "checkpoint" not in options:
                raise InputError(f"{name}= needs a place to save; add checkpoint=")
        if "k" in options and "budget" in options:
            raise InputError("budget= takes the place of k=; leave one out")
        return options, outputs
    return graph._ranks.from_root(prepare)


def read_files(graph: Graph, listener: Listener, options: dict[str, Any]) -> None:
    for name, given in options.items():
        if isinstance(given, Path) and name in ("values", "costs"):
            column = options.get(name[:-1] + "_column", "")
            options[name] = graph._core.read_table(listener, given, column, name == "costs")
        elif isinstance(given, Path) and name != "checkpoint":
            options[name] = graph._core.read_seeds(listener, given)


def result_of(kind: type[R], report: tuple[str, str], document: dict[str, Any], **own: Any) -> R:
    """Each field is that of the JSON, unless `own` has it."""
    fields: dict[str, Any] = {field.name: document.get(field.name) for field in dataclasses.fields(kind)[2:]}
    return kind(*report, **fields | own)


def warn_of_differences(picked: Selection, options: dict[str, Any]) -> None:
    """Scoring seeds in another setting may be meant, but more often a keyword was forgotten."""
    asked = picked.to_dict()["parameters"]
    names = [name for name in ("rival", "objective", "own", "values", "deadline", "head_start", "diffusion")
             if asked.get(name) and not options.get(name)]
    names += ["model"] if asked["rival"] and asked["model"] != options.get("model") else []
    if names:
        warn(f"the seeds were picked with {', '.join(name + '=' for name in names)}; pass that to score them alike")


def select(graph: Graph, k: int | None = None, *, rival: NodeList = (), model: Model = "coicm",
           objective: Objective = "spread", own: NodeList = (), candidates: NodeList | None = None,
           exclude: NodeList = (), values: NodeTable | None = None, value_column: str | int | None = None,
           costs: NodeTable | None = None, cost_column: str | int | None = None, budget: float | None = None,
           deadline: float | None = None, head_start: float = 0, diffusion: Diffusion = "cascade",
           algorithm: Algorithm | None = None, epsilon: float = 0.1, ell: float = 1, certify: float | None = None,
           max_samples: int | None = None, samples: int | None = None, runs: int = 10000, seed: int | None = 1,
           memory: int | str | None = None, checkpoint: File | None = None, checkpoint_every: float | None = None,
           time_limit: float | None = None, output: File | None = None, seeds_out: File | None = None,
           gains_out: File | None = None, progress: bool | None = None, comm: Any = None) -> Selection:
    """Picks the `k` seeds, by default 50, that do best against a rival. The keywords are the program's options.

    A list of nodes may also be a `Selection`, or the name of a file.

    Parameters
    ----------
    rival
        The rival's seeds.
    model
        Who gets a node that both sides reach at once: we do ("coicm"), the rival does ("rival-wins"), or it follows
        one of its nearest seeds ("distance") or one of the neighbours that reached it ("wave").
    objective
        Raise our "spread", or "block" the rival's.
    own
        Seeds that we have already. They cost nothing, and the gain counts beyond them.
    candidates, exclude
        The only nodes that may be picked; those that may not.
    values, value_column
        What nodes are worth: a dict, a Series, a list of those that count, or a file and its column. Others count 0.
    costs, cost_column, budget
        Each seed's price, likewise, and the most to spend in place of `k`. A node with no price cannot be picked.
    deadline, head_start
        Only what adopts by the deadline counts. The rival starts at time 0, and we start at `head_start`.
    diffusion
        Independent "cascade", or linear "threshold".
    algorithm
        "tcim", the default, for the best seeds; "opim", which stops once it can prove its seeds good; or a baseline.
    epsilon, ell
        The seeds reach 1 - 1/e - epsilon of the optimum, with probability 1 - n^-ell.
    certify, max_samples
        Run "opim" until it proves this ratio; the most samples in each pool of a certificate.
    samples
        Draw exactly so many samples, with no guarantee.
    runs
        For a baseline: the simulations behind each estimate.
    seed
        The random seed; None takes a fresh one.
    memory
        The most that one machine may use, in bytes or as in "8G".
    checkpoint, checkpoint_every, time_limit
        A folder to save in and resume from; the seconds between saves (300); and the seconds after which the call
        saves and raises `Stopped`. Ctrl-C saves too.
    output, seeds_out, gains_out
        Files for the JSON, for the seeds, and for a CSV of their gains.
    progress
        Whether to show a bar; by default in a terminal or a notebook.
    comm
        If given, the communicator that the graph was made with. Rank 0's keywords count.
    """
    algorithm = algorithm or ("tcim" if certify is None else "opim")
    options, outputs = prepared(graph, comm, dict(locals()))
    with listening(progress) as listener:
        read_files(graph, listener, options)
        report = graph._core.select(listener, options, options.get("time_limit"))
    document = json.loads(report[1])
    result = result_of(Selection, report, document, seeds=list(map(graph._nodes.node, document["seeds"])),
                       bounds=Bounds(**document["bounds"]) if "bounds" in document else None,
                       certificate=Certificate(**document["certificate"]) if "certificate" in document else None)
    if graph._ranks.is_root:
        columns = result._columns() | {"seed": document["seeds"]}
        _outputs.write(outputs, output=lambda: report[1], seeds_out=lambda: "".join(f"{s}\n" for s in columns["seed"]),
                       gains_out=lambda: _outputs.as_csv(columns, zip(*columns.values())))
        for caveat in document.get("caveats", []):
            warn(caveat)
    return result


def evaluate(graph: Graph, seeds: NodeList, *, rival: NodeList = (), model: Model = "coicm",
             objective: Objective = "spread", own: NodeList = (), values: NodeTable | None = None,
             value_column: str | int | None = None, deadline: float | None = None, head_start: float = 0,
             diffusion: Diffusion = "cascade", runs: int = 50000, seed: int | None = 1, adoption: bool = False,
             timeline: bool = False, memory: int | str | None = None, output: File | None = None,
             adoption_out: File | None = None, timeline_out: File | None = None, progress: bool | None = None,
             comm: Any = None) -> Evaluation:
    """Scores any `seeds` by forward simulation. Repeat the rival and the question that they were picked for.

    Parameters
    ----------
    runs
        How many simulations.
    adoption, adoption_out
        Find each node's chance of ending up on either side; and write those to a CSV file.
    timeline, timeline_out
        Find both sides' spread by time; and write that to a CSV file.

    The other keywords are those of `select`.
    """
    adoption, timeline = adoption or adoption_out is not None, timeline or timeline_out is not None
    options, outputs = prepared(graph, comm, dict(locals()))
    if isinstance(seeds, Selection) and graph._ranks.is_root:
        warn_of_differences(seeds, options)
    seed_file = options.pop("seeds") if isinstance(options.get("seeds"), Path) else None
    with listening(progress) as listener:
        read_files(graph, listener, options)
        report, nodes, moments = graph._core.evaluate(listener, options, seed_file)
    if graph._ranks.is_root:
        _outputs.write(outputs, output=lambda: report[1],
                       adoption_out=lambda: _outputs.as_csv(("label", "ours", "rival"), nodes),
                       timeline_out=lambda: _outputs.as_csv(("time", "ours", "rival"), moments))
    rows = graph._ranks.from_root(lambda: nodes)
    chances = {graph._nodes.node(label): (ours, theirs) for label, ours, theirs in rows}
    return result_of(Evaluation, report, json.loads(report[1]), adoption=chances or None, timeline=moments or None)
