"""select, evaluate, compare and sample."""
from __future__ import annotations

import dataclasses
import random
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypeVar, Union

from ._calls import listening, warn
from ._errors import InputError
from ._graph import Graph
from ._keywords import KINDS, File, checked, documented, is_file
from ._lists import contenders_in, groups_in, labels_in, named_contenders, read_frame, scenarios_in, table_in
from ._network import most_affected
from ._nodes import is_frame
from ._ranks import ranks_of
from ._results import Bounds, Certificate, Comparison, Contender, Evaluation, Gap, Group, Quantiles, Result, Selection
from ._samples import Samples, samples_of, sparse_module
from ._shares import Unconstrained, shares_in

NodeList = Union[Iterable[Hashable], Selection, File]
NodeTable = Union[Mapping[Any, float], Iterable[Any], File]
Chances = Mapping[Any, float]
Groups = Union[Mapping[Any, Hashable], File]
Scenarios = Iterable[Union[Mapping[str, Any], str]]
Model = Literal["coicm", "distance", "wave", "rival-wins"]
Objective = Literal["spread", "block"]
Diffusion = Literal["cascade", "threshold"]
Device = Literal["auto", "cpu", "gpu"]
Algorithm = Literal["tcim", "opim", "greedy-mc", "celf", "celf++", "single-discount", "degree", "pagerank", "proximity",
                    "random"]
R = TypeVar("R", bound=Result)
NO_OPTIONS = ("graph", "progress", "comm")
INHERITED = ("rival", "model", "objective", "own", "values", "deadline", "head_start", "diffusion", "scenarios")
Unset = Literal["none"]


def prepared(graph: Graph, comm: Any, keywords: dict[str, Any]) -> dict[str, Any]:
    """Gives the keywords of rank 0, as the extension module takes them."""
    if not isinstance(graph, Graph):
        kind = f"{type(graph).__module__.split('.')[0]}.{type(graph).__name__}"
        raise InputError(f"this takes a tcim.Graph, not a {kind}; make one, as with tcim.Graph.from_networkx")
    if comm is not None and ranks_of(comm) is not graph._ranks:
        raise InputError("comm= is not that of the graph; pass it where the graph is made, as in Graph.read(comm=)")

    def value_of(name: str, given: Any) -> Any:
        if name == "contenders":
            return contenders_in(given, lambda nodes: value_of("seeds", nodes))
        if isinstance(given, str) and given == "none" and name in INHERITED:
            return given
        if name == "scenarios" and given is not None:
            return scenarios_in(graph, given)
        convert = {"nodes": labels_in, "table": table_in, "groups": groups_in}.get(KINDS[name])
        if given is None:
            return random.SystemRandom().getrandbits(32) if name == "seed" else None
        if name == "rival_chances" and (is_file(given) or is_frame(given)):
            raise InputError("rival_chances= takes a dict or a Series; pass a table as rival=, and name its "
                             "column of chances 'chance'")
        if convert and is_frame(given):
            return of_frame(name, given)
        return convert(graph, name, given) if convert else checked(**{name: given})[name]

    def of_frame(name: str, frame: Any) -> Any:
        keyword = f"{name[:-1]}_column"
        columns = checked(**{key: keywords[key] for key in ("node_column", keyword) if key in keywords})
        labels, entries = read_frame(graph, name, frame, columns["node_column"] or "", columns.get(keyword) or "")
        settled.update({keyword: None} if keyword in keywords else {})
        if name == "rival" and set(entries) - {1}:
            if keywords["rival_chances"] is not None:
                raise InputError("rival= has a column of chances; leave out rival_chances=")
            settled["rival_chances"], labels = (labels, entries), []
        return labels if KINDS[name] == "nodes" else (labels, entries)

    def converted() -> dict[str, Any]:
        contenders = named_contenders(keywords.get("contenders"))
        seeds = [("this Selection", keywords.get("seeds")),
                 *((f"the Selection {name or number!r}", what) for number, (name, what) in enumerate(contenders, 1))]
        return {"selections": [(name, what._json) for name, what in seeds if isinstance(what, Selection)],
                "contenders": [],
                **{name: value_of(name, given) for name, given in keywords.items() if name not in NO_OPTIONS}} | settled
    settled: dict[str, Any] = {}  # Reading a DataFrame decides these too.
    return graph._ranks.from_root(converted)


def run(command: str, keywords: dict[str, Any]) -> tuple[Any, ...]:
    options = prepared(graph := keywords["graph"], keywords["comm"], keywords)
    with listening(graph._ranks, keywords["progress"]) as listener:
        if command == "sample":  # A missing SciPy must not waste the work.
            with graph._ranks.together():
                sparse_module()
        return tuple(graph._core.run(command, listener, options))


def result_of(kind: type[R], text: str, json: str, document: dict[str, Any], **own: Any) -> R:
    """Each field is that of the document, unless `own` has it."""
    fields: dict[str, Any] = {field.name: document.get(field.name) for field in dataclasses.fields(kind)[2:]}
    return kind(text, json, **fields | own)


@documented
def select(graph: Graph, k: int | None = None, *, rival: NodeList = (), model: Model = "coicm",
           objective: Objective = "spread", own: NodeList = (), candidates: NodeList | None = None,
           exclude: NodeList = (), values: NodeTable | None = None, value_column: str | int | None = None,
           costs: NodeTable | None = None, cost_column: str | int | None = None, budget: float | None = None,
           deadline: float | None = None, head_start: float = 0, diffusion: Diffusion = "cascade",
           algorithm: Algorithm | None = None, epsilon: float | None = None, ell: float | None = None,
           certify: float | None = None, max_samples: int | None = None, samples: int | None = None,
           gap: float | None = None, absolute_gap: float | None = None, runs: int | None = None, seed: int | None = 1,
           memory: int | str | None = None, checkpoint: File | None = None, checkpoint_every: float | None = None,
           time_limit: float | None = None, output: File | None = None, seeds_out: File | None = None,
           gains_out: File | None = None, threads: int | None = None, node_column: str | int | None = None,
           rival_chances: Chances | None = None, progress: bool | None = None, comm: Any = None,
           device: Device = "cpu", groups: Groups | None = None, group_column: str | int | None = None,
           min_share: float | Literal["max"] | None = None, scenarios: Scenarios | None = None) -> Selection:
    """Picks the `k` seeds, by default 50, that do best against a rival. The keywords are the program's options.

    A list of nodes may also be a `Selection`, a DataFrame or a file's name. A table is a dict, a Series with the nodes
    as its index, a DataFrame or a file. A scenario is a dict, such as {"probability": 0.02, "rival": ["ash"]}.
    `seed=None` takes a fresh random seed. With a `checkpoint`, Ctrl-C saves it, and so does the
    `time_limit`, which then raises `Stopped`. `progress` says whether to show a bar, as is the default in a terminal
    or a notebook. `comm` is the communicator that the graph was made with; the keywords of rank 0 count.
    """
    text, json, document, *_ = run("select", dict(locals()))
    result = result_of(Selection, text, json, document, seeds=list(map(graph._nodes.node, document["seeds"])),
                       bounds=Bounds(**document["bounds"]) if "bounds" in document else None,
                       certificate=Certificate(**document["certificate"]) if "certificate" in document else None,
                       gap=Gap(**document["gap"]) if "gap" in document else None, caveats=document.get("caveats", []),
                       unconstrained=(other := document.get("unconstrained")) and Unconstrained(**other),
                       **shares_in(document, "groups", "scenarios"))
    with graph._ranks.together():
        for caveat in result.caveats if graph._ranks.is_root else []:
            warn(caveat)
    return result


@documented
def evaluate(graph: Graph, seeds: NodeList | None = None, *, rival: NodeList | None = None, model: Model | None = None,
             objective: Objective | None = None, own: NodeList | None = None, values: NodeTable | None = None,
             value_column: str | int | None = None, deadline: float | Unset | None = None,
             head_start: float | None = None, diffusion: Diffusion | None = None, runs: int | None = None,
             precision: float | None = None, seed: int | None = 1, adoption: bool = False,
             timeline: bool = False, memory: int | str | None = None, output: File | None = None,
             adoption_out: File | None = None, timeline_out: File | None = None, threads: int | None = None,
             node_column: str | int | None = None, rival_chances: Chances | None = None,
             groups: Groups | None = None, group_column: str | int | None = None,
             costs: NodeTable | None = None, cost_column: str | int | None = None, progress: bool | None = None,
             comm: Any = None, remove: NodeList = (), scenarios: Scenarios | Unset | None = None) -> Evaluation:
    """Scores any `seeds` by forward simulation. Without them, it gives the rival's reach.

    A `Selection`, or the JSON file of one, brings whatever part of its question is not given; "none" unsets a part.
    Nodes, tables, `progress` and `comm` are as in `select`.
    """
    text, json, document, nodes, moments = run("evaluate", dict(locals()))
    rows: list[tuple[str, float, float, float]] = graph._ranks.from_root(lambda: list(nodes))
    node = graph._nodes.node
    return result_of(
        Evaluation, text, json, document,
        adoption={node(label): (ours, theirs) for label, ours, theirs, _ in rows} or None,
        node_gains={node(label): gain for label, _, _, gain in rows} or None,
        timeline=[(time, ours, theirs) for time, ours, theirs, _ in moments] or None,
        rival_before=[(time, before) for time, _, _, before in moments] or None,
        quantiles=Quantiles(**document["quantiles"]) if "quantiles" in document else None,
        groups=[Group(**group) for group in document["groups"]] if "groups" in document else None,
        _network=most_affected(graph._core, rows, document["parameters"]) if rows else None,
        **shares_in(document, "scenarios"))


@documented
def compare(graph: Graph, contenders: Mapping[str, NodeList] | Iterable[NodeList] | None = None, k: int | None = None,
            *, algorithms: Iterable[Algorithm] | str | None = None, rival: NodeList | None = None,
            model: Model | None = None, objective: Objective | None = None, own: NodeList | None = None,
            candidates: NodeList | None = None, exclude: NodeList = (), values: NodeTable | None = None,
            value_column: str | int | None = None, costs: NodeTable | None = None,
            cost_column: str | int | None = None, budget: float | None = None, deadline: float | Unset | None = None,
            head_start: float | None = None, diffusion: Diffusion | None = None,
            precision: float = 0.005, max_samples: int | None = None, seed: int | None = 1,
            memory: int | str | None = None, output: File | None = None, curves_out: File | None = None,
            threads: int | None = None, node_column: str | int | None = None, rival_chances: Chances | None = None,
            progress: bool | None = None, comm: Any = None, device: Device = "cpu", groups: Groups | None = None,
            group_column: str | int | None = None, scenarios: Scenarios | Unset | None = None) -> Comparison:
    """Scores several seed sets on the same samples, so that each difference has an error of its own.

    `contenders` is a dict from a name to some seeds or to an algorithm, as in {"mine": seeds, "top": "degree"}; or a
    list of those. A `Selection` brings its question, as in `evaluate`.
    Nodes, tables, `progress` and `comm` are as in `select`.
    """
    text, json, document, *_ = run("compare", dict(locals()))
    return result_of(Comparison, text, json, document, contenders=[
        Contender(**one | {"seeds": list(map(graph._nodes.node, one["seeds"]))} | shares_in(one, "groups", "scenarios"))
        for one in document["contenders"]])


@documented
def sample(graph: Graph, n: int, *, rival: NodeList = (), model: Model = "coicm", objective: Objective = "spread",
           own: NodeList = (), candidates: NodeList | None = None, exclude: NodeList = (),
           values: NodeTable | None = None, value_column: str | int | None = None, costs: NodeTable | None = None,
           cost_column: str | int | None = None, budget: float | None = None, deadline: float | None = None,
           head_start: float = 0, diffusion: Diffusion = "cascade", rival_chances: Chances | None = None,
           seed: int | None = 1, memory: int | str | None = None, threads: int | None = None,
           node_column: str | int | None = None, progress: bool | None = None, comm: Any = None,
           device: Device = "cpu") -> Samples:
    """Draws `n` whole samples (RR sets) for a question, as a sparse matrix. It needs SciPy.

    Nodes, tables, `progress` and `comm` are as in `select`.
    """
    return samples_of(graph, *run("sample", dict(locals())))
