"""Both algorithms done again in plain Python, on the samples that their checkpoints hold."""
import collections
import math

import h5py
import pytest
from checkpoints import pieces
from graphs import generated, rival_for
from manual import format_page_function
from program import answer

N, K, ELL, C = 400, 4, 1.5, 1 - 1 / math.e


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    return generated(tmp_path_factory.mktemp("replay") / "graph.h5", N, 1200)


@pytest.fixture(scope="module")
def rival(graph):
    return rival_for(graph)


def samples_of(folder, stream):
    """Under COICM, a sample is the set of nodes that would win it."""
    read = format_page_function("read_samples")
    return [set(sample["sure"]) for piece in pieces(folder, stream) for sample in read(piece.file, piece.row)]


def greedy(samples):
    """The seeds, the samples that they win, and the bound on what any K seeds win."""
    seeds, left, bound = [], samples, len(samples)
    while True:
        gains = collections.Counter(node for sample in left for node in sample)
        bound = min(bound, len(samples) - len(left) + sum(gain for _, gain in gains.most_common(K)))
        if len(seeds) == K:
            return seeds, len(samples) - len(left), bound
        seeds.append(min(gains, key=lambda node: (-gains[node], node)))
        left = [sample for sample in left if seeds[-1] not in sample]


def test_tcim(graph, rival, tmp_path):
    epsilon = 0.3
    result = answer("select", graph, "--rival", rival, "-k", K, "--ell", ELL, "--epsilon", epsilon,
                    "--checkpoint", tmp_path)
    in_degree = collections.Counter(int(target) for _, target, _ in format_page_function("read_graph")(graph)[1])
    free_edges = in_degree.total() - sum(in_degree[int(node)] for node in rival.read_text().split())
    ell, left = ELL + math.log(3) / math.log(N), samples_of(tmp_path, "estimate")
    for i in range(1, int(math.log2(N))):
        count = math.ceil((6 * ell * math.log(N) + 6 * math.log(math.log2(N))) * 2**i)
        fresh, left = left[:count], left[count:]
        alpha = sum(1 - (1 - sum(in_degree[node] for node in sample) / free_edges)**K for sample in fresh)
        if alpha > count / 2**i:
            break
    estimated = N * alpha / (2 * count)
    assert i > 1 and left == [] and result["bounds"]["estimated"] == pytest.approx(estimated, rel=1e-9)

    loose = 5 * (ell * epsilon**2 / (ell + K))**(1 / 3)
    [tally] = pieces(tmp_path, "refine")
    with h5py.File(tally.file) as file:
        count, score = tally.end, int(file["index"][9 * tally.row + 4]) / 2**24
    assert count == math.ceil((2 + loose) * ell * N * math.log(N) / loose**2 / estimated)
    refined = N * score / count / (1 + loose)
    assert refined > estimated and result["bounds"]["refined"] == pytest.approx(refined, rel=1e-9)

    samples = samples_of(tmp_path, "select")
    demand = (8 + 2 * epsilon) * N * (ell * math.log(N) + math.log(math.comb(N, K)) + math.log(2)) / epsilon**2
    assert result["samples"] == len(samples) == math.ceil(demand / refined)
    seeds, won, _ = greedy(samples)
    fixed = answer("select", graph, "--rival", rival, "-k", K, "--samples", len(samples))
    assert (fixed["seeds"], fixed["spread"]) == (result["seeds"], pytest.approx(N * won / len(samples)))
    checking = samples_of(tmp_path, "validate")
    assert result["seeds"] == list(map(str, seeds)) and len(checking) == math.ceil(len(samples) / 8)
    spread = N * sum(not set(sample).isdisjoint(seeds) for sample in checking) / len(checking)
    error = result["gain_standard_error"] * math.sqrt(result["gain_samples"] / len(checking))
    assert abs(result["spread"] - spread) < 4 * error


@pytest.mark.parametrize("epsilon", [0.3, 0.02])
def test_opim(graph, rival, tmp_path, epsilon):
    result = answer("select", graph, "--rival", rival, "-k", K, "--ell", ELL, "--epsilon", epsilon,
                    "--algorithm", "opim", "--checkpoint", tmp_path)
    picking, checking, delta = samples_of(tmp_path, "select"), samples_of(tmp_path, "validate"), N**-ELL
    assert picking != checking
    x = C * math.sqrt(math.log(6 / delta)) + math.sqrt(C * math.log(math.comb(N, K) * 6 / delta))
    rounds = math.ceil(math.log2(N / (K * epsilon**2))) + 1
    a = math.log(3 * rounds / delta)
    for i in range(rounds):
        count = math.ceil(2 * x**2) * 2**i
        seeds, _, bound = greedy(picking[:count])
        won = sum(not sample.isdisjoint(seeds) for sample in checking[:count])
        lower = ((math.sqrt(won + 2 * a / 9) - math.sqrt(a / 2))**2 - a / 18) * N / count
        upper = (math.sqrt(bound + a / 2) + math.sqrt(a / 2))**2 * N / count
        if lower / upper >= C - epsilon:
            break
    assert i > 0 and (result["samples"], result["seeds"]) == (2 * count, list(map(str, seeds)))
    assert result["certificate"] == pytest.approx({"lower": lower, "upper": upper, "ratio": lower / upper,
                                                   "reached": True}, rel=1e-9)
    share = result["gain"] / N
    error = N * math.sqrt(share * (1 - share) / (result["gain_samples"] - 1))
    assert result["gain_standard_error"] == pytest.approx(error)
    assert 0 < abs(result["gain"] - N * won / count) < 4 * error * math.sqrt(1 + result["gain_samples"] / count)
