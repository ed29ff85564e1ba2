"""Questions on tiny graphs, answered by going forwards through every world of live edges."""
import dataclasses
import functools
import itertools
import math

from graphs import write_edges


@dataclasses.dataclass
class Question:
    """The fields are the options. An edge is (source, target, probability)."""
    edges: list
    rival: list
    model: str = "coicm"
    objective: str = "spread"
    own: list = ()
    values: dict = None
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
        return [(math.prod(chance for chance, _ in world), [edge for _, live in world for edge in live])
                for world in itertools.product(*outcomes)]

    def shares(self, live, ours):
        """For each node that is reached, the chance that it is ours."""
        share = {**dict.fromkeys(self.rival, 0), **dict.fromkeys(ours, 1)}
        nearest = {seed: {seed} for seed in share}
        level = set(share)
        while level:
            senders = {}
            for source, target, *_ in live:
                if source in level and target not in share:
                    senders.setdefault(target, []).append(source)
            for node, sources in senders.items():
                nearest[node] = set().union(*(nearest[source] for source in sources))
                votes = [share[voter] for voter in (sources if self.model == "wave" else nearest[node])]
                share[node] = {"coicm": max(votes), "rival-wins": min(votes)}.get(self.model, sum(votes) / len(votes))
            level = set(senders)
        return share

    def spreads(self, seeds):
        """Ours and the rival's."""
        ours = theirs = 0
        for chance, live in self.worlds:
            for node, share in self.shares(live, [*self.own, *seeds]).items():
                value = chance * (1 if self.values is None else self.values.get(node, 0))
                ours, theirs = ours + value * share, theirs + value * (1 - share)
        return ours, theirs

    def gain(self, seeds):
        before, after = self.spreads([]), self.spreads(seeds)
        return before[1] - after[1] if self.objective == "block" else after[0] - before[0]

    def allowed_sets(self):
        free = [node for node in self.nodes if node not in [*self.rival, *self.own, *self.exclude]
                and all(listed is None or node in listed for listed in (self.candidates, self.costs))]
        sizes = range(1, len(free) + 1) if self.budget else [min(self.k, len(free))]
        return [seeds for size in sizes for seeds in itertools.combinations(free, size)
                if not self.budget or sum(self.costs[seed] for seed in seeds) <= self.budget]

    def optimum(self):
        return max(map(self.gain, self.allowed_sets()))

    def arguments(self, folder, command, seeds=None):
        """Writes the files."""
        header = ("source", "target", "probability")
        words = [command, write_edges(folder / "graph.txt", [header, *self.edges])]
        names = [field.name for field in dataclasses.fields(self)][1:]
        options = {name: getattr(self, name) for name in names[:names.index("k") if command == "evaluate" else None]}
        for name, given in {**options, "seeds": seeds}.items():
            flag = "-k" if name == "k" else "--" + name.replace("_", "-")
            if isinstance(given, (dict, list, tuple)) and given:
                rows = given.items() if isinstance(given, dict) else [[node] for node in given]
                words += [flag, write_edges(folder / f"{name}.txt", rows)]
            elif given:
                words += [flag, given]
        return words
