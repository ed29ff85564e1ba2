import gzip
import re
import subprocess
import sys

from graphs import generated
from program import ROOT, TCIM, report


def test_runs_without_peers(tmp_path):
    text = generated(tmp_path / "graph.txt", 1500, 4000).read_bytes()
    for name in ("facebook-like", "nethept", "epinions", "cnr-2000"):
        (tmp_path / f"{name}.txt.gz").write_bytes(gzip.compress(text))
    job = ["select", generated(tmp_path / "graph.h5"), "--rival", tmp_path / "rival.json"]
    report(*job[:2], "-o", job[-1])
    report(*job, "-o", tmp_path / "result.json")
    report(*job, "--placement", "partitioned", "-o", tmp_path / "partitioned.json")
    sections = ["sampling", "ranks", "uneven", "models", "budget", "memory", "checkpoint", "guide", "simulation",
                "counts", "partitioned", "converting", "giants", "ties", "options", "lengths", "rumour",
                "projection", "threads", "everyday", "one-thread", "overlap", "timed-evaluation", "gap", "compare",
                "suspects", "shares", "learning", "released"]
    done = subprocess.run([sys.executable, "-B", ROOT / "jobs/benchmark/run.py", tmp_path, tmp_path / "work", "--tcim",
                           TCIM, "--released", TCIM, "--scale", "0.002", "--repeats", "1", "--billion", tmp_path,
                           "--only", *sections],
                          capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    printed = done.stdout.split("\n## ")[1:]
    assert "--subsim was not given" in printed[0]
    two_hosts = subprocess.run([ROOT / "jobs/benchmark/hosts.sh", "1,1", "true"], capture_output=True, timeout=120)
    rows = [section.count("\n| ") - 1 for section in printed[1:]]
    assert rows == [4, 2, 6, 1, 2, 2, 12, 6, 2, -1 if two_hosts.returncode else 2, 2, 6, 6, 9, 2, 3, 3,
                    8, 3, 4, 1, 4, 26, 3, 5, 4, 4, 16]
    assert all(line.endswith("× |") for line in printed[-1].strip().splitlines()[-16:])
    for ratio in re.findall(r"([\d.,]+)×", done.stdout):
        assert re.fullmatch(r"0\.0*[1-9]\d|[1-9]\.\d|[1-9],?\d[0,]*", ratio), "a ratio has two significant digits"
    assert set(re.findall(r"\| (generated[^|]*) \|", done.stdout)) == {
        "generated-million (power law, 2,000 nodes, 10,000 edges)",
        "generated (power law, 8,000 nodes, 120,000 edges)", "generated-tenth (power law, 800 nodes, 12,000 edges)"}

    [guide] = [section for section in printed if "| Proved | Samples |" in section]
    picks = [line.split(" | ") for line in guide.splitlines() if "| nethept |" in line]
    assert len(picks) == 5
    for _, options, proved, samples, *_ in picks:
        result = report("select", tmp_path / "work/nethept-weighted-cascade-0.002.h5", *options.strip("`").split())
        share = 1 - result["gap"]["relative"] if "gap" in result else result["certificate"]["ratio"]
        assert samples == f"{result['samples']:,}" and 0 <= 100 * share - float(proved[:-1]) < 0.1
