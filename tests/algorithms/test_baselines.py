"""The baselines of `tcim select`, from outside."""
import subprocess
import threading

import pytest

from program import answer, command, report

BASELINES = ["greedy-mc", "celf", "celf++", "single-discount"]


@pytest.mark.parametrize("algorithm", BASELINES)
def test_a_baseline_is_the_same_on_any_ranks(small_problem, algorithm):
    arguments = ["select", *small_problem, "-k", 4, "--algorithm", algorithm, "--model", "wave", "--runs", 200]
    assert answer(*arguments) == answer(*arguments, ranks=2) == answer(*arguments, ranks=3)


@pytest.mark.measures_memory
def test_celf_keeps_within_memory_and_picks_the_same(small_problem):
    arguments = ["select", *small_problem, "-k", 2, "--algorithm", "celf", "--model", "wave", "--runs", 20000]
    free, tight = report(*arguments), report(*arguments, "--memory", "50M")
    assert tight.pop("run")["peak_bytes"] < 50 << 20 < free.pop("run")["peak_bytes"]
    assert tight == free


def test_celf_is_level_with_tcim_and_single_discount_is_no_better(shared, tmp_path):
    problem = [shared / "data" / "facebook-like.txt.gz",
               "--rival", shared / "reference" / "facebook-like.rival.txt"]

    def spread_of(*options):
        report("select", *problem, *options, "--output", tmp_path / "seeds.json")
        return report("evaluate", *problem, "--seeds", tmp_path / "seeds.json", "--runs", 10000)["spread"]

    tcim = spread_of()
    assert spread_of("--algorithm", "celf", "--runs", 3000) == pytest.approx(tcim, rel=0.01)
    assert spread_of("--algorithm", "single-discount", "--runs", 1) < tcim


def test_a_run_of_hours_says_so_at_the_start(small_problem):
    arguments = command("select", *small_problem, "--algorithm", "greedy-mc", "--runs", 4000000000,
                        "--memory", "1G")
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        timeout = threading.Timer(60, process.kill)
        timeout.start()
        note = next((line for line in process.stderr if "will take about" in line), "")
        timeout.cancel()
        process.kill()
    assert " h; " in note and "--algorithm tcim" in note
