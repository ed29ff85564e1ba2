"""Random graphs, written as tables with random headers, are read as they were written or refused."""
import ast
import collections
import csv
import random
import re
import string

import pandas
import pytest

import tcim
from trials import trials

KNOWN_ENDS = [("source", "target"), ("From", "To"), ("src_id", "dst_id"), ("node1", "node2"), ("sender", "Recipient"),
              ("user_a", "user_b"), ("followee", "follower")]
TABLES = len(trials(1600))


def word(draw):
    return "".join(draw.choices(string.ascii_lowercase, k=draw.randint(5, 9)))


def extra_cells(draw, rows):
    """None of these holds nodes: a table with three columns of nodes is how two different graphs are written."""
    few = [word(draw) for _ in range(3)]
    return draw.choice([
        lambda: [f"2021-{draw.randint(1, 12):02}-{draw.randint(1, 28):02}" for _ in rows],
        lambda: sorted(draw.randrange(10**9, 15 * 10**8) for _ in rows),
        lambda: [20 * (row // 3 + 1) for row in rows],
        lambda: [row + 1 for row in rows],
        lambda: [draw.randint(1, 5) for _ in rows],
        lambda: [draw.randint(1, 900) for _ in rows],
        lambda: [round(draw.uniform(0, 3), 2) for _ in rows],
        lambda: [draw.choice(few) for _ in rows],
        lambda: [f"{word(draw)} {word(draw)}" for _ in rows],
        lambda: [draw.choice(["true", "false"]) for _ in rows],
    ])()


class Table:
    def __init__(self, seed):
        draw = random.Random(seed)
        count = draw.choice([8, 20, 60, 300])
        first = draw.choice([0, 1, 100, 5000])
        labels = draw.choice([[str(first + i) for i in range(count)], [word(draw) for _ in range(count)]])
        pairs = [draw.sample(labels, 2) for _ in range(draw.choice([2, 5]) * count)]
        pairs = [list(pair) for pair in dict.fromkeys(map(tuple, pairs))]
        if draw.random() < 0.5:
            pairs.sort(key=lambda pair: labels.index(pair[0]))
        for pair in pairs[2:] if draw.random() < 0.4 else []:
            if draw.random() < 0.1:
                pair[draw.randrange(2)] = draw.choice(["", "NA"])
        self.is_known = draw.random() < 0.4
        self.has_header = self.is_known or draw.random() < 0.8
        self.separator = draw.choice(",;\t")
        names = draw.choice(KNOWN_ENDS) if self.is_known else (word(draw), word(draw))
        columns = [(name, [pair[end] for pair in pairs]) for end, name in enumerate(names)]
        if self.is_known:  # Without names, only their order tells the ends apart.
            draw.shuffle(columns)
        chances = [draw.randint(1, 99) / 100 if self.has_header and seed % 3 == 0 else None for _ in pairs]
        extras = [(word(draw), extra_cells(draw, range(len(pairs)))) for _ in range(draw.randint(0, 3))]
        for column in extras + [("probability", chances)] * (chances[0] is not None):
            # With no header, numbers after the ends are weights, and small numbers before them may be nodes.
            is_text = isinstance(column[1][0], str)
            if self.has_header or is_text or (column[1][0] > 10**8 and isinstance(column[1][0], int)):
                columns.insert(draw.randint(0, len(columns)), column)
        for _, cells in extras:
            if draw.random() < 0.2:
                cells[draw.randrange(2, len(cells))] = ""
        self.title = draw.choice([[], [], [[f"Report on {word(draw)}"], []], [[f"{word(draw)} survey"]]])
        self.rows = [[name for name, _ in columns]] * self.has_header + list(zip(*(cells for _, cells in columns)))
        self.nodes = {end for pair in pairs for end in pair} - {"", "NA"}
        self.edges = {tuple(pair): chance for pair, chance in zip(pairs, chances) if set(pair) <= self.nodes}

    def write(self, file):
        with open(file, "w", newline="") as text:
            csv.writer(text, delimiter=self.separator).writerows(self.title + self.rows)

    def is_graph(self, graph):
        found = {(str(plain(u)), str(plain(v))): p for u, v, p in graph.to_pandas().itertuples(index=False)}
        degrees = collections.Counter(target for _, target in self.edges)
        expected = {edge: chance or 1 / degrees[edge[1]] for edge, chance in self.edges.items()}
        return {str(plain(node)) for node in graph.nodes()} == self.nodes and found == pytest.approx(expected)


def plain(node):
    return int(node) if isinstance(node, float) else node


def offers(message):
    """The sets of keywords that a refusal offers."""
    keyword = r"\w+=(?:True|False|'[^']*'|\d+)"
    for offer in re.findall(rf"{keyword}(?:,? {keyword})*", message.split("; ", 1)[-1]):
        yield {name: ast.literal_eval(value) for name, value in (one.split("=") for one in re.findall(keyword, offer))}


def can_reach(table, read, options):
    """Whether the options, or those that its refusals then offer, give the graph."""
    try:
        return table.is_graph(read(**options))
    except tcim.InputError as error:
        return any(can_reach(table, read, options | offer) for offer in offers(str(error))
                   if offer.keys() - options.keys())


def outcome(table, read, seed):
    try:
        graph = read()
    except tcim.InputError as error:
        is_for_cells = "may be a label or a missing end" in str(error) or "probabilities" in str(error)
        assert is_for_cells or not table.is_known, (seed, error)
        assert can_reach(table, read, {}), (seed, error, table.rows[:4])
        return "refused"
    assert table.is_graph(graph), (seed, table.title, table.rows[:6])
    return "read"


def test_read_rightly_or_refused(tmp_path):
    outcomes = collections.Counter()
    for seed in range(TABLES):
        table, file = Table(seed), tmp_path / "table.txt"
        table.write(file)
        outcomes[outcome(table, lambda **options: tcim.Graph.read(file, **options), seed)] += 1
        frame = pandas.read_csv(file, sep=table.separator, skiprows=len(table.title),
                                header=0 if table.has_header else None)
        outcomes["frame " + outcome(table, lambda **options: tcim.Graph.from_pandas(frame, **options), seed)] += 1
    print(outcomes)
    assert min(outcomes["read"], outcomes["frame read"]) > TABLES / 3 and outcomes["refused"] > 0
