"""The greedy under a budget, against exact optima."""
import random

import pytest
from exact import Question, check_certificate, seeds_of
from program import answer


def stars(*sizes):
    """Hub i is node i, and surely reaches its own leaves."""
    return [(hub, 100 * (hub + 1) + leaf, 1) for hub, size in enumerate(sizes) for leaf in range(size)]


@pytest.mark.parametrize("sizes, costs, budget", [
    ((30, 2, 1), (10, 0.5, 0.5), 10.6),  # The hub alone beats the small nodes.
    ((5, 3, 2), (10, 0.5, 0.5), 10.6),  # It beats them only with the money that it leaves.
])
@pytest.mark.parametrize("algorithm", ["tcim", "opim"])
def test_the_greedy_goes_on_from_the_best_single_node(tmp_path, sizes, costs, budget, algorithm):
    question = Question(stars(*sizes), [], costs=dict(enumerate(costs)), budget=budget)
    result = answer(*question.arguments(tmp_path, "select"), "--algorithm", algorithm, "--epsilon", 0.01)
    assert seeds_of(result) == (0, 1) and question.gain((0, 1)) == question.optimum()


def exact_greedy(question, seeds):
    while fitting := [node for node, cost in question.costs.items() if node not in seeds
                      and cost + sum(map(question.costs.get, seeds)) <= question.budget]:
        gain = question.gain(seeds)
        seeds = [*seeds, max(fitting, key=lambda node: (question.gain([*seeds, node]) - gain) / question.costs[node])]
    return seeds


def test_random_budgets(tmp_path):
    rng, second_runs_that_won = random.Random(1), 0
    for trial in range(60):
        hubs = range(5)
        edges = stars(*(rng.choice([1, 2, 3, 7, 11]) for _ in hubs)) + [(0, 200, 0.5), (1, 300, 0.5)]
        costs = {hub: rng.choice([0.5, 0.7, 1.1, 5.3, 6.1]) for hub in hubs}
        question = Question(edges, [], costs=costs, budget=rng.choice([6.2, 6.9, 7.5]))
        single = max(hubs, key=lambda hub: question.gain([hub]))
        plain, from_single = (question.gain(exact_greedy(question, first)) for first in ([], [single]))
        second_runs_that_won += from_single > plain + 0.5
        result = answer(*question.arguments(tmp_path, "select"), "--epsilon", 0.03, ranks=2 if trial < 2 else 1)
        optimum, gain = question.optimum(), question.gain(seeds_of(result))
        assert seeds_of(result) in question.allowed_sets()
        assert gain >= max(plain, from_single, 0.405 * optimum) - 0.5, trial
        check_certificate(question, result, optimum)
    assert second_runs_that_won >= 3
