"""Certificates of runs that pick sentinels, against exact optima.

Sentinels need large samples, and exact optima need tiny graphs. So each graph has a random core of seven nodes, and
followers that copy a core node over certain edges: a long path, which makes the samples large, and some stars, which
compete with it for the seeds. A follower is never a better seed than its core node. The optimum is therefore that of
the core alone, with each node worth as much as itself and its followers.
"""
import collections
import dataclasses
import random

import pytest
from exact import Question, check_certificate, seeds_of
from graphs import cycle
from program import MODELS, report

CORE = list(range(7))
PATH_LENGTH = 120
OPTIONS = ["values", "own", "candidates", "block", "deadline", "head start", "threshold", "budget"]
RULES = [["--algorithm", "opim"], ["--algorithm", "opim", "--epsilon", 0.02], ["--certify", 0.75], ["--certify", 0.97]]
# The default often drops its sentinels to close the gap. A wide gap leaves most in place.
GAP_RULES = [[], ["--gap", 0.3]]
CASES = 15


def core_question(draw, options):
    """The rival is node 0, and node 1 may be our own."""
    pairs = sorted({*cycle(0, len(CORE)), *(tuple(draw.sample(CORE, 2)) for _ in range(2))})
    uncertain = draw.sample(pairs, 3)
    edges = [(*pair, draw.choice([0.25, 0.5, 0.75]) if pair in uncertain else 1) for pair in pairs]
    models = ["coicm", "distance"] if "head start" in options else MODELS
    question = Question(edges, [0], draw.choice([*models, "rival-wins"]), k=draw.randint(1, 3))
    if "values" in options:
        question.values = {node: draw.choice([0.5, 1, 3]) for node in CORE}
    if "own" in options:
        question.own = [1]
    if "candidates" in options:
        question.candidates = draw.sample(CORE[1:], 5)
    if "block" in options:
        question.objective = "block"
    if "threshold" in options:
        degrees = collections.Counter(target for _, target in pairs)
        question.edges = [(u, v, p / degrees[v]) for u, v, p in edges]
        question.diffusion = "threshold"
    if "deadline" in options:
        question.edges = [(*edge, draw.choice([1, 2])) for edge in question.edges]
        question.deadline = draw.choice([2.5, 4.5])
    if "head start" in options:
        # A follower could be seeded after the rival has taken its core node, so only the core may be picked.
        question.head_start, question.candidates = 1, question.candidates or CORE[1:]
    if "budget" in options:
        question.costs = {node: draw.choice([1, 1.5, 2.5]) for node in CORE[1:]}
        question.k, question.budget = None, draw.choice([2.5, 4])
    return question


def with_followers(draw, core):
    """The question on the whole graph, and its exact optimum."""
    edges, leader = list(core.edges), {node: node for node in CORE}
    certain = (1,) if core.deadline is None else (1, 0.001)  # so quick that no deadline cuts off a follower
    head_of_path = draw.choice(CORE[2:])
    for node in CORE[1:]:
        source = node
        for _ in range(PATH_LENGTH if node == head_of_path else draw.choice([0, 10, 40])):
            follower = len(leader)
            leader[follower] = node
            edges.append((source, follower, *certain))
            source = follower if node == head_of_path else node
    values = core.values and {node: core.values[leader[node]] for node in leader}
    whole = dataclasses.replace(core, edges=edges, values=values)

    sizes = collections.Counter(leader.values())
    merged = dataclasses.replace(core, values={node: sizes[node] * (values[node] if values else 1) for node in CORE})
    best = max(merged.allowed_sets(), key=merged.gain)
    assert whole.gain(best) == pytest.approx(merged.gain(best))
    return whole, merged.gain(best)


@pytest.mark.parametrize("option", OPTIONS)
def test_certificates_hold(tmp_path, option):
    with_sentinels = collections.Counter()
    for case in range(CASES):
        draw = random.Random(f"{option} {case}")
        question, optimum = with_followers(draw, core_question(draw, {option, *draw.sample(OPTIONS, case % 3)}))
        for rule in [RULES[case % len(RULES)], *GAP_RULES]:
            words = [*question.arguments(tmp_path, "select"), *rule, "--ell", 2, "--seed", case]
            print(*words)  # A failure then shows its job.
            result = report(*words, "--max-samples", 50000 if rule else 100000)
            check_certificate(question, result, optimum)
            # A certificate that claims nothing would hold too.
            if "--gap" not in rule:
                assert optimum == 0 or result["certificate"]["ratio"] >= (0.4 if question.budget else 0.53)
            assert result.get("cost", 0) <= (question.budget or 0)
            assert len(seeds_of(result)) <= (question.k or len(CORE))
            with_sentinels[result["parameters"]["algorithm"]] += result["sentinels"] > 0
    assert min(with_sentinels["opim"], with_sentinels["tcim"]) >= CASES / 2
