import gzip
import subprocess
import sys

from graphs import generated
from program import ROOT, TCIM


def test_runs_without_peers(tmp_path):
    text = generated(tmp_path / "graph.txt", 1500, 4000).read_bytes()
    for name in ("facebook-like", "nethept", "epinions", "cnr-2000"):
        (tmp_path / f"{name}.txt.gz").write_bytes(gzip.compress(text))
    sections = ["sampling", "ranks", "models", "budget", "memory", "checkpoint", "guide", "simulation", "projection"]
    done = subprocess.run([sys.executable, "-B", ROOT / "jobs/benchmark/run.py", tmp_path, tmp_path / "work", "--tcim",
                           TCIM, "--scale", "0.002", "--repeats", "1", "--only", *sections],
                          capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    printed = done.stdout.split("\n## ")[1:]
    assert "--subsim was not given" in printed[0]
    two_hosts = subprocess.run([ROOT / "jobs/benchmark/two_hosts.sh", "1", "true"], capture_output=True, timeout=120)
    links = 2 if two_hosts.returncode == 0 else 1
    assert [section.count("\n| ") - 1 for section in printed[1:]] == [4, 6, 1, 2, 2, 12, 6, links + 3]
