"""The paper's graphs against answers that forward simulation gave, and the tiny graphs through the reader."""
import fractions
import json
import math

import pytest
from graphs import write_edges
from program import MODELS, TESTS, answer
from reference import SPREAD

# n * E[alpha], under COICM and under the other two models.
ALPHA = {"facebook-like": (185, 153), "nethept": (258, 248), "epinions": (739, 674)}
# Where the best single seed is no part of the best pair, these are what an exact greedy may pick.
GREEDY_MISSES = {("layers-2", "coicm"): {"sets": [[3, 5], [3, 7], [3, 10]], "spread": "46/5"}}


def job(shared, graph, model):
    return [shared / "data" / f"{graph}.txt.gz", "--rival", shared / "reference" / f"{graph}.rival.txt",
            "--model", model, *(["--undirected"] if graph == "nethept" else [])]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("graph", SPREAD)
def test_tcim(shared, graph, model):
    result = answer("select", *job(shared, graph, model), ranks=2)
    bounds, n = result["bounds"], result["graph"]["nodes"]
    assert result["sentinels"] == 0
    assert 0.99 <= result["spread"] / SPREAD[graph][model] <= 1.02
    assert 0.45 <= bounds["estimated"] / ALPHA[graph][model != "coicm"] <= 0.55
    assert bounds["estimated"] <= bounds["refined"] <= result["spread"]
    ell = 1 + math.log(3) / math.log(n)
    demand = 8.2 * n * (ell * math.log(n) + math.log(math.comb(n, 50)) + math.log(2)) / 0.1**2
    assert result["samples"] == math.ceil(demand / bounds["refined"])


@pytest.mark.parametrize("epsilon", [0.1, 0.02])
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("graph", SPREAD)
def test_opim(shared, graph, model, epsilon, tmp_path):
    result = answer("select", *job(shared, graph, model), "--algorithm", "opim", "--epsilon", epsilon,
                    "--seeds-out", tmp_path / "seeds.txt")
    certificate = result["certificate"]
    assert certificate["reached"] and certificate["ratio"] >= 1 - 1 / math.e - epsilon
    assert result["sentinels"] == 0
    simulated = answer("evaluate", *job(shared, graph, model), "--seeds", tmp_path / "seeds.txt", "--runs", 1000)
    assert certificate["lower"] <= simulated["spread"]
    assert certificate["upper"] >= SPREAD[graph][model]


@pytest.mark.parametrize("graph, probability, best", [("epinions", 0.05, 5868), ("epinions", 0.1, 10494),
                                                      ("nethept", 0.3, 4476)])
def test_high_influence(shared, graph, probability, best, tmp_path):
    problem = [shared / "data" / f"{graph}.txt.gz", "--probability", probability,
               *(["--undirected"] if graph == "nethept" else [])]
    assert answer("select", *problem, "--seeds-out", tmp_path / "seeds.txt", ranks=2)["sentinels"] > 0
    simulated = answer("evaluate", *problem, "--seeds", tmp_path / "seeds.txt", "--runs", 4000, ranks=2)
    assert simulated["spread"] >= 0.998 * best


def test_opim_gives_up_on_a_ratio_out_of_reach(shared):
    certificate = answer("select", *job(shared, "nethept", "wave"), "--certify", 0.95)["certificate"]
    assert not certificate["reached"] and 0.7 < certificate["ratio"] < 0.95


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("case", json.loads((TESTS / "support" / "exact.json").read_text()),
                         ids=lambda case: case["name"])
def test_finds_the_exact_optimum(case, model, tmp_path):
    (tmp_path / "rival.txt").write_text("".join(f"{node}\n" for node in case["rival"]))
    result = answer("select", write_edges(tmp_path / "graph.txt", case["edges"]), "--probability", "column",
                    "--rival", tmp_path / "rival.txt", "--model", model, "-k", case["optimum"]["k"],
                    "--epsilon", 0.01)
    best = GREEDY_MISSES.get((case["name"], model), case["optimum"][model])
    assert sorted(map(int, result["seeds"])) in best["sets"]
    assert result["gain_standard_error"] < 0.004 * result["spread"]
    assert abs(result["spread"] - fractions.Fraction(best["spread"])) < 3.5 * result["gain_standard_error"]
