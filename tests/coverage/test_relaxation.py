"""The relaxation's bound on a pool, against the integer and the linear optimum that HiGHS finds."""
import json
import math
import pathlib
import subprocess

import numpy
import pytest
from graphs import generated, write_edges
from program import TCIM
from scipy import optimize, sparse

PROBE = pathlib.Path(TCIM).parent / "tests" / "tcim_relaxation_probe"
NODES = 400


@pytest.mark.parametrize("edges, k, budget, eta", [
    (2000, 1, None, 0.1), (2000, 5, None, 0.5), (1200, 30, None, 0.1), (1600, 12, None, 0.02), (2000, 0, 12.5, 0.2)])
def test_against_highs(tmp_path, edges, k, budget, eta):
    costs = numpy.array([1 + node % 7 / 2 if budget else 1 for node in range(NODES)])
    knapsack = [write_edges(tmp_path / "costs", enumerate(costs)), budget] if budget else []
    words = [PROBE, generated(tmp_path / "graph.h5", NODES, edges), 2000, eta, k, *knapsack]
    pool = json.loads(subprocess.run(list(map(str, words)), capture_output=True, check=True, timeout=120).stdout)
    samples, seeds = pool["samples"], set(pool["seeds"])
    ours = numpy.array([bool(seeds.intersection(sample)) for sample in samples])
    weights = numpy.where(ours, math.log1p(eta), -math.log1p(-eta)) / eta

    # The variables are the nodes that are picked, and then the samples that they cover.
    rows = [j for j, sample in enumerate(samples) for _ in sample]
    holds = sparse.coo_matrix((numpy.ones(len(rows)), (rows, numpy.concatenate(samples))), (len(samples), NODES))
    constraints = [optimize.LinearConstraint(sparse.hstack([-holds, sparse.eye(len(samples))]), ub=0),
                   optimize.LinearConstraint(numpy.r_[costs, 0 * weights], ub=budget or k)]

    def optimum(whole):
        solved = optimize.milp(-numpy.r_[0 * costs, weights], constraints=constraints, bounds=optimize.Bounds(0, 1),
                               integrality=numpy.r_[numpy.full(NODES, whole), 0 * weights])
        assert solved.success
        return -solved.fun

    bound, linear = pool["bound"] + weights[ours].sum(), optimum(0)
    assert optimum(1) - 1e-6 <= linear <= bound + 1e-6 and bound <= 1.005 * linear
