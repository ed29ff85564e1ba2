"""Questions on tiny graphs, answered by going forwards through every world of live edges."""
import collections
import dataclasses
import functools
import itertools
import math
import random
from fractions import Fraction

from graphs import cycle, write_edges
from program import MODELS

ALL_MODELS = [*MODELS, "rival-wins"]


@functools.cache
def thousandths(time=1):
    return int(Fraction(str(time)) * 1000)


@dataclasses.dataclass
class Question:
    """The fields are the options. An edge is (source, target, probability), and perhaps its length."""
    edges: list
    rival: list
    model: str = "coicm"
    objective: str = "spread"
    own: list = ()
    values: dict = None
    deadline: float = None
    head_start: float = 0
    diffusion: str = "cascade"
    chances: dict = None  # of the rival's seeds that are only suspected
    k: int = None
    candidates: list = None
    exclude: list = ()
    costs: dict = None
    budget: float = None

    @functools.cached_property
    def nodes(self):
        return sorted({node for edge in self.edges for node in edge[:2]})

    @functools.cached_property
    def worlds(self):
        """Each with its chance."""
        outcomes = [[(p, [edge]), (1 - p, [])] if (p := edge[2]) < 1 else [(1, [edge])] for edge in self.edges]
        if self.diffusion == "threshold":
            into = [[edge for edge in self.edges if edge[1] == node] for node in self.nodes]
            outcomes = [[(e[2], [e]) for e in edges] + [(1 - sum(e[2] for e in edges), [])] for edges in into]
            outcomes = [[outcome for outcome in of_node if outcome[0] > 0] for of_node in outcomes]
        return [(math.prod(chance for chance, _ in world), [edge for _, live in world for edge in live])
                for world in itertools.product(*outcomes)]

    @functools.cached_property
    def rivals(self):
        """Each set of seeds that the rival may have, with its chance."""
        coins = [[(chance, [seed]), (1 - chance, [])] if (chance := (self.chances or {}).get(seed, 1)) < 1
                 else [(1, [seed])] for seed in self.rival]
        return [(math.prod(chance for chance, _ in tosses), [seed for _, seeds in tosses for seed in seeds])
                for tosses in itertools.product(*coins)]

    def outcomes(self, seeds):
        """The chance of each world, and our shares in it."""
        return [(chance * other, self.shares(live, [*self.own, *seeds], rival))
                for chance, live in self.worlds for other, rival in self.rivals]

    def value_of(self, node):
        return 1 if self.values is None else self.values.get(node, 0)

    def shares(self, live, ours, rival):
        """For each node that is reached, the chance that it is ours."""
        share, nearest, out_edges = {}, {}, collections.defaultdict(list)
        for edge in live:
            out_edges[edge[0]].append(edge)
        # Each is the time, the node, the share that it brings, and the seeds that it comes from.
        arrivals = [(0, seed, 0, {seed}) for seed in rival]
        arrivals += [(thousandths(self.head_start), seed, 1, {seed}) for seed in ours]
        while arrivals := [arrival for arrival in arrivals if arrival[1] not in share]:
            now, node = min(arrival[:2] for arrival in arrivals)
            if self.deadline is not None and now > thousandths(self.deadline):
                break
            heard = [arrival for arrival in arrivals if arrival[:2] == (now, node)]
            nearest[node] = set().union(*(arrival[3] for arrival in heard))
            votes = [arrival[2] for arrival in heard] if self.model == "wave" else [s in ours for s in nearest[node]]
            share[node] = {"coicm": max(votes), "rival-wins": min(votes)}.get(self.model, sum(votes) / len(votes))
            arrivals += [(now + thousandths(*length), target, share[node], nearest[node])
                         for _, target, _, *length in out_edges[node]]
        return share

    @functools.cached_property
    def known_spreads(self):
        return {}

    def spreads(self, seeds):
        """Ours and the rival's."""
        key = tuple(sorted(seeds))
        if key not in self.known_spreads:
            self.known_spreads[key] = self.spreads_in_all_worlds(key)
        return self.known_spreads[key]

    def spreads_in_all_worlds(self, seeds):
        ours = theirs = 0
        for chance, shares in self.outcomes(seeds):
            for node, share in shares.items():
                value = chance * self.value_of(node)
                ours, theirs = ours + value * share, theirs + value * (1 - share)
        return ours, theirs

    def gain(self, seeds):
        before, after = self.spreads([]), self.spreads(seeds)
        return before[1] - after[1] if self.objective == "block" else after[0] - before[0]

    def total_value(self):
        return sum(self.values.values()) if self.values else len(self.nodes)

    def pickable(self):
        return [node for node in self.nodes if node not in [*self.rival, *self.own, *self.exclude]
                and all(listed is None or node in listed for listed in (self.candidates, self.costs))]

    def allowed_sets(self):
        free = self.pickable()
        sizes = range(1, len(free) + 1) if self.budget else [min(self.k, len(free))]
        return [seeds for size in sizes for seeds in itertools.combinations(free, size)
                if not self.budget or sum(self.costs[seed] for seed in seeds) <= self.budget]

    def optimum(self):
        return max(map(self.gain, self.allowed_sets()))

    def arguments(self, folder, command, seeds=None):
        """Writes the files."""
        header = ("source", "target", "probability", "length")[:len(self.edges[0])]
        words = [command, write_edges(folder / "graph.txt", [header, *self.edges])]
        words += ["--lengths", "length"] if "length" in header else []
        names = [field.name for field in dataclasses.fields(self)][1:]
        options = {name: getattr(self, name) for name in names[:names.index("k") if command == "evaluate" else None]}
        if chances := options.pop("chances"):
            options["rival"] = {"node": "chance"} | {seed: chances.get(seed, 1) for seed in self.rival}
        for name, given in {**options, "seeds": seeds}.items():
            flag = "-k" if name == "k" else "--" + name.replace("_", "-")
            if isinstance(given, (dict, list, tuple)) and given:
                rows = given.items() if isinstance(given, dict) else [[node] for node in given]
                words += [flag, write_edges(folder / f"{name}.txt", rows)]
            elif isinstance(given, (str, int, float)):
                words += [flag, given]
        return words


def random_question(seed):
    draw = random.Random(seed)
    pairs = sorted({*cycle(0, 8), *(tuple(draw.sample(range(8), 2)) for _ in range(8))})
    uncertain = draw.sample(pairs, 6)
    edges = [(*pair, draw.choice([0.25, 0.5, 0.75]) if pair in uncertain else 1) for pair in pairs]
    nodes = draw.sample(range(8), 8)
    options = [{"objective": "block"}, {"own": nodes[2:3]}, {"candidates": nodes[1:7]}, {"exclude": nodes[6:]},
               {"values": {node: draw.choice([0.5, 1, 7]) for node in draw.sample(nodes, 6)}},
               {"costs": {node: draw.choice([1, 1.5, 2.5]) for node in nodes[1:]}, "budget": 3, "k": None}]
    model, step = ALL_MODELS[seed % 4], draw.choice([1, 0.1])
    if step != 1:
        edges = [(*edge, draw.choice([0.1, 0.1, 0.2, 0.3])) for edge in edges]
    options += [{"deadline": round(step * draw.choice([1, 2, 2.5, 3, 4]), 3)}, {"diffusion": "threshold"}]
    options += [{"head_start": round(step * draw.choice([0.5, 1, 1, 2]), 3)}] * 2 * (model != "wave")
    chosen = {"k": 2}
    for option in draw.sample(options, draw.randint(1, len(options))):
        chosen |= option
    if "diffusion" in chosen:
        degrees = collections.Counter(edge[1] for edge in edges)
        edges = [(u, v, (0.5 if v in nodes[2:4] else 1) / degrees[v], *length) for u, v, _, *length in edges]
    return Question(edges, nodes[:2], model, **chosen)


def uncertain_question(seed):
    """One of the two suspects may be certain, or innocent."""
    question, draw = random_question(seed), random.Random(-seed)
    chances = [draw.choice([0.2, 0.5, 0.9]), draw.choice([0, 0.3, 0.6, 1])]
    return dataclasses.replace(question, chances=dict(zip(question.rival, chances)))


def seeds_of(result):
    return tuple(sorted(map(int, result["seeds"])))


def check_certificate(question, result, optimum):
    proved, gain = result["certificate"], question.gain(seeds_of(result))
    assert proved["lower"] - 1e-9 <= gain and optimum <= proved["upper"] + 1e-9
    assert gain >= proved["ratio"] * optimum - 1e-9
    assert ("gap" in result) == (result["parameters"]["algorithm"] == "tcim")
    if "gap" in result:
        check_gap(result, gain, optimum)


def check_gap(result, gain, optimum):
    assert optimum - gain <= result["gap"]["absolute"] + 1e-9
    assert gain >= (1 - result["gap"]["relative"]) * optimum - 1e-9
