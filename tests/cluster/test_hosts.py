"""Jobs on several hosts, which are network namespaces."""
import json
import signal
import subprocess

import pytest
from checkpoints import files, pieces, samples_in
from graphs import generated, rival_for
from processes import finished, send, wait_until
from program import HOSTS, answer, command, error_of, on_hosts, report, without_run


@pytest.mark.parametrize("name", ["graph.txt", "graph.h5"])
def test_two_ranks_on_each_of_two_hosts(tmp_path, name):
    graph = generated(tmp_path / name, 100_000, 2_500_000)
    job = ["select", graph, "--rival", rival_for(graph), "--model", "wave", "--samples", 100_000]
    done = on_hosts("2,2", *job, "--json", "--checkpoint", tmp_path / "saved")
    assert done.returncode == 0, done.stderr
    result = json.loads(done.stdout)
    assert (result["run"]["ranks"], result["run"]["machines"]) == (4, 2)
    assert without_run(result) == answer(*job)


def test_a_failure_ends_both_hosts(tmp_path):
    assert "missing.txt" in error_of(on_hosts("2,2", "select", tmp_path / "missing.txt"))


def test_sixty_four_ranks_on_four_hosts_are_killed_and_resumed_on_three(tmp_path):
    on_hosts("1", "--version")  # skips where there can be none
    graph, folder = generated(tmp_path / "graph.h5", 20000, 100000), tmp_path / "saved"
    job = ["select", graph, "--rival", rival_for(graph), "-k", 20, "--epsilon", 0.025]
    # Each rank leaves its process id, so that the test can end its own.
    signing = ["sh", "-c", 'echo $$ >> "$0"; exec "$@"', tmp_path / "ranks"]
    with subprocess.Popen([HOSTS, "16,16,16,16", *signing, *command(*job, "--checkpoint", folder)],
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as running:
        try:
            in_time = wait_until(lambda: pieces(folder, "select"), running, timeout=300, pause=0.02)
        finally:
            ranks = [int(pid) for pid in (tmp_path / "ranks").read_text().split()]
            send(ranks if running.poll() is None else [], signal.SIGKILL)
        done = finished(running)
    assert in_time and len(ranks) == 64 and "Spread" not in done.stdout, done.stderr
    saved = pieces(folder)
    assert len(files(folder)) * 10 < len(saved)
    result = report(*job, "--checkpoint", folder, ranks=3)
    assert without_run(result) == answer(*job)
    assert result["run"]["resumed_samples"] == samples_in(saved)
