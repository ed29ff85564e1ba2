"""Small inputs that several test files use."""
import random

from program import report


def generated(path, nodes=3000, edges=20000):
    report("generate", path, "--nodes", nodes, "--edges", edges)
    return path


def rival_for(graph, count=5):
    path = graph.with_name("rival.txt")
    report("select", graph, "-k", count, "--samples", 20000, "--seeds-out", path)
    return path


def named_edges(nodes=40, edges=160):
    """Distinct (source, target, probability), with text labels and probabilities that floats hold exactly."""
    rng = random.Random(1)
    names = [f"{rng.choice(['node', 'Zoë', 'é'])}-{i}" for i in range(nodes)]
    pairs = sorted({tuple(rng.sample(names, 2)) for _ in range(edges)})
    return [(source, target, rng.randint(1, 31) / 32) for source, target in pairs]


def cycle(first, size):
    return [(first + i, first + (i + 1) % size) for i in range(size)]


def star(hub, size):
    return [(hub, leaf) for leaf in range(hub + 1, hub + size)]


def write_edges(path, edges):
    path.write_text("".join(" ".join(map(str, edge)) + "\n" for edge in edges), encoding="utf-8")
    return path
