import json
import subprocess

import pytest
from graphs import generated, rival_for
from program import ROOT, answer, command, error_of, without_run

TWO_HOSTS = ROOT / "jobs" / "benchmark" / "two_hosts.sh"


def on_two_hosts(*arguments):
    done = subprocess.run([TWO_HOSTS, "2", *command(*arguments)], capture_output=True, text=True, timeout=120)
    if done.returncode == 77:
        pytest.skip("making network namespaces needs root and iproute2")
    return done


@pytest.mark.parametrize("name", ["graph.txt", "graph.h5"])
def test_two_ranks_on_each_of_two_hosts(tmp_path, name):
    graph = generated(tmp_path / name, 100_000, 2_500_000)
    job = ["select", graph, "--rival", rival_for(graph), "--model", "wave", "--samples", 100_000]
    done = on_two_hosts(*job, "--json", "--checkpoint", tmp_path / "saved")
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert (result["run"]["ranks"], result["run"]["machines"]) == (4, 2)
    assert without_run(result) == answer(*job)


def test_a_failure_ends_both_hosts(tmp_path):
    assert "missing.txt" in error_of(on_two_hosts("select", tmp_path / "missing.txt"))
