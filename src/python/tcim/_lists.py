"""Lists and tables of nodes, from whatever a caller has them in."""
from __future__ import annotations

import json
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _core, _keywords
from ._errors import InputError
from ._graph import Graph
from ._keywords import is_file
from ._nodes import as_cell, as_column, as_frame, is_frame, is_truth, label_of
from ._results import Selection


def file_in(name: str, given: Any) -> Path:
    if not os.path.exists(file := _keywords.path(name, given)):
        raise InputError(f"{name}={given!r} names no file; give a file, or nodes in a list, as in {name}=[{given!r}]")
    return file


def read_frame(graph: Graph, name: str, given: Any, node_column: str, column: str) -> tuple[list[str], list[Any]]:
    """The labels in a DataFrame, and their numbers or groups. An index that only counts the rows is left out."""
    frame, names = as_frame(given)
    columns = [as_column(name, frame.iloc[:, place] if hasattr(frame, "iloc") else frame[key])
               for place, key in enumerate(names)]
    header, index = list(map(as_cell, names)), list(getattr(frame, "index", ()))
    has_nodes = node_column or any(map(_core.names_nodes, header))
    lacks_nodes = len(names) == 1 and (name in ("groups", "costs") or (name, header[0].lower()) == ("values", "value"))
    has_index = bool(index) and (frame.index.name is not None or index != list(range(len(index)))
                                 or (lacks_nodes and not has_nodes))
    if has_index:
        columns, header = [as_column(name, index), *columns], [as_cell(frame.index.name), *header]
    table = _core.Table(f"the DataFrame in {name}=", header, [list(map(as_cell, row)) for row in zip(*columns)])
    labels, entries, groups = table.nodes(graph._core, name, node_column, column)
    if (index and not (has_index or has_nodes) and (len(names) > 1 or name == "values")
            and not header[0].isdigit() and all(map(str.isdigit, labels))):
        raise InputError(f"no column of {name}= is named for nodes; if its index holds them, pass "
                         f"{name}.reset_index(names='node'), and if a column does, name it with node_column=")
    return labels, [groups[int(entry)] for entry in entries] if name == "groups" else entries


def refuse_other_reading(graph: Graph, name: str, given: Any, nodes: list[Any]) -> None:
    """Numbers may be nodes, or a mask or scores."""
    cells = list(given.values()) if isinstance(given, Mapping) else nodes
    if not cells or not all(isinstance(cell, numbers.Real) for cell in cells):
        return
    if isinstance(given, Mapping):
        other = f"[node for node, x in {name}.items() if x]" + ", and if they are chances, rival_chances=" * (
            name == "rival")
    elif len(cells) > len(set(cells)) and len(cells) >= min(3, graph.number_of_nodes()) and set(cells) <= {0, 1}:
        other = f"{name}.astype(bool)" if hasattr(given, "items") else f"numpy.flatnonzero({name})"
    elif hasattr(given, "items") and list(given.index) != list(range(len(cells))) and not _core.names_nodes(
            str(given.name)):
        other = f"{name}.index"
    else:
        return
    raise InputError(f"{name}= may mean the nodes {', '.join(map(str, nodes[:5]))}{', ...' * (len(nodes) > 5)}, or its "
                     f"numbers may be scores or a mask; pass list({name}) for the first, or else {other}")


def labels_in(graph: Graph, name: str, given: Any) -> list[str] | Path:
    if is_file(given):
        return file_in(name, given)
    nodes = given.seeds if isinstance(given, Selection) else given
    if not isinstance(nodes, Iterable):
        raise InputError(f"{name}= takes nodes in a list, as in {name}=[{given!r}]")
    nodes = nodes.to_pylist() if hasattr(nodes, "to_pylist") else list(nodes)
    if nodes and all(map(is_truth, given.values() if isinstance(given, Mapping) else nodes)):
        if not hasattr(given, "items"):  # They would pass for the nodes 0 and 1.
            raise InputError(f"{name}= is a mask; give the nodes themselves, or a Series with them as its index")
        nodes = [node for node, chosen in given.items() if chosen]
    else:
        refuse_other_reading(graph, name, given, nodes)
    return [graph._nodes.label(node, name) for node in nodes]


def table_in(graph: Graph, name: str, given: Any) -> tuple[list[str], list[float]] | Path:
    if is_file(given):
        return file_in(name, given)
    if type(given).__name__.endswith("DegreeView"):
        given = dict(given)
    if not (hasattr(given, "items") or (name == "values" and isinstance(given, Iterable))):
        raise InputError(f"{name}= takes a dict, a Series with the nodes as its index, or a file, "
                         f"not a {type(given).__name__}")
    rows = list(given.items()) if hasattr(given, "items") else [(node, 1) for node in given]
    if hasattr(given, "to_numpy") and hasattr(given, "items"):  # Its items would make 0.100000001 of a float32.
        rows = list(zip(given.index, given.to_numpy()))
    if not hasattr(given, "items") and (len(set(map(str, rows))) < len(rows) or any(is_truth(x) for x, _ in rows)):
        raise InputError("values= looks like a number for each node, but a list names the nodes that count; "
                         "give a dict from each node to its value")
    return ([graph._nodes.label(node, name) for node, _ in rows],
            [float(x) if is_truth(x) else _keywords.number(f"{name}[{node!r}]", x) for node, x in rows])


def groups_in(graph: Graph, name: str, given: Any) -> tuple[list[str], list[str]] | Path:
    if is_file(given):
        return file_in(name, given)
    if not hasattr(given, "items") or any(isinstance(group, (list, set, dict)) for _, group in given.items()):
        raise InputError(f"{name}= takes a dict from each node to the name of its group, such a Series, or a file")
    return ([graph._nodes.label(node, name) for node, _ in given.items()],
            [as_cell(group) for _, group in given.items()])


def scenarios_in(graph: Graph, given: Any) -> list[str]:
    """Each as the program takes it, or as the JSON in which a result states it."""
    def value_of(key: str, value: Any) -> Any:
        if key == "rival_chances" and hasattr(value, "items") and not is_frame(value):
            return [(graph._nodes.label(node, key), _keywords.number(key, chance)) for node, chance in value.items()]
        if key != "rival":
            return _keywords.text(key, value)
        if is_frame(value):
            raise InputError("a scenario takes no DataFrame; give its rival as a list, and rival_chances as a dict")
        nodes = [] if isinstance(value, str) and value == "none" else labels_in(graph, key, value)
        return nodes if isinstance(nodes, list) else str(nodes)

    def text_of(scenario: Any) -> str:
        if isinstance(scenario, str):
            return scenario
        if not isinstance(scenario, Mapping):
            raise InputError(f"the scenario {scenario!r} is no dict; give one such as {{'probability': 0.02}}")
        return json.dumps({str(key).replace("-", "_"): value_of(key, value) for key, value in scenario.items()
                           if value is not None})
    if isinstance(given, (str, Mapping)) or not isinstance(given, Iterable):
        raise InputError("scenarios= takes a list, as in scenarios=[{'probability': 0.02}, {'rival': ['ash']}]")
    return list(map(text_of, given))


def contenders_in(given: Any, seeds_of: Callable[[Any], Any]) -> list[tuple[str, Any]]:
    """Each has a name, which may be empty for a file or an algorithm; and its labels, its file, or its algorithm."""
    def contender(name: str | None, number: int, what: Any) -> tuple[str, Any]:
        if isinstance(what, str) and (what.lower() in _core.algorithms or not os.path.exists(what)):
            if what.lower() not in _core.algorithms:
                raise InputError(f"the contender {what!r} is neither a file nor an algorithm; give seeds in a list, as "
                                 f"in {{'mine': [{what!r}]}}, or one of {', '.join(_core.algorithms)}")
            return name or "", what
        if not is_file(what) and not isinstance(what, (Iterable, Selection)):
            raise InputError(f"the contender {what!r} is no list of seeds; name each, as in {{'mine': [{what!r}]}}")
        return name or ("" if is_file(what) else f"seeds {number}"), seeds_of(what)
    return [contender(name, number, what) for number, (name, what) in enumerate(named_contenders(given), 1)]


def named_contenders(given: Any) -> list[tuple[str | None, Any]]:
    if isinstance(given, Mapping):
        return [(label_of(name), what) for name, what in given.items()]
    return [(None, what) for what in ([] if given is None else given if isinstance(given, (list, tuple)) else [given])]
