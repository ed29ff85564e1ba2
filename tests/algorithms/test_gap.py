"""Runs that prove their gap: how they stop, what they say, and that none is endless."""
import json
import re
import shutil
import signal

import pytest
from checkpoints import pieces
from exact import Question, check_certificate
from graphs import cycle, generated, rival_for, star, write_edges
from processes import finished, send, started, wait_until
from program import TESTS, answer, refusal, report, run, without_run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gap")
    rival = rival_for(generated(folder / "g.h5", 3000, 9000)).read_text().split()
    write_edges(folder / "table", [(node, 1 + node % 5) for node in range(3000)])
    own = next(str(node) for node in range(3000) if str(node) not in rival)
    (folder / "own").write_text(own)
    for name, dear in {"ones": None, "dear-rival": rival[0], "dear-own": own}.items():
        write_edges(folder / name, [(node, 1e7 if str(node) == dear else 1) for node in range(3000)])
    return folder


@pytest.mark.parametrize("options", [
    "-k 10 --epsilon 0.3", "-k 10 --gap 0.03 --model wave",
    "-k 5 --objective block --own own --model distance --epsilon 0.3",
    "--costs table --budget 12 --values table --gap 0.05", "-k 3 --probability 0.2 --gap 0.03",
    "-k 5 --diffusion threshold --deadline 3 --head-start 1 --absolute-gap 5"])
def test_the_same_on_any_ranks(folder, options):
    job = ["select", "g.h5", "--rival", "rival.txt", *options.split()]
    expected = answer(*job, cwd=folder)
    assert expected["gap"]["relative"] < 0.15
    assert answer(*job, "--placement", "partitioned", cwd=folder, ranks=3) == expected
    assert answer(*job, "--memory", "600M", cwd=folder, ranks=2) == expected


@pytest.mark.parametrize("options", ["--gap 0.01", "--epsilon 0.06"])
def test_the_same_after_a_kill(folder, tmp_path, options):
    job = ["select", folder / "g.h5", *options.split()]
    with started(*job, "--checkpoint", tmp_path, "--checkpoint-every", 0) as running:
        wait_until(lambda: pieces(tmp_path, "validate"), running)
        send([running.pid], signal.SIGKILL)
        finished(running)
    resumed = report(*job, "--checkpoint", tmp_path, ranks=2)
    assert without_run(resumed) == answer(*job) and resumed["run"]["resumed_samples"] > 0


def test_the_default_proves_the_gap_of_the_papers_seeds(folder):
    done = run("select", "g.h5", "-o", "default.json", cwd=folder)
    result = json.loads((folder / "default.json").read_text())
    assert result["seeds"] == answer("select", "g.h5", "--samples", result["samples"], cwd=folder)["seeds"]
    assert result["gap"]["reached"] and 0 < result["gap"]["relative"] < 0.03 and "certificate" not in result
    assert result["run"]["seconds"]["prove"] > 0
    percent, more = re.search(r"Proved: at least (.*)% of the best possible. No 50 seeds win (.*) nodes more.\n"
                              r"That holds with probability at least 1 - 1/", done.stdout).groups()
    assert "Guarantee" not in done.stdout
    assert 0 <= 100 * (1 - result["gap"]["relative"]) - float(percent) < 0.1
    assert 0 <= float(more) - result["gap"]["absolute"] < 1


@pytest.mark.parametrize("options", ["--algorithm opim", "--samples 100", "--algorithm single-discount --runs 2"])
def test_other_runs_report_no_gap(folder, options):
    assert "gap" not in answer("select", "g.h5", *options.split(), cwd=folder)


def test_it_stops_at_the_first_round_that_proves_either_gap(folder):
    done = run("select", "g.h5", "--gap", 0.03, "--json", cwd=folder)
    result, shown = json.loads(done.stdout), [float(gap) for gap in re.findall(r"a gap of (\S+)%", done.stderr)]
    assert len(shown) > 3 and min(shown[:-1]) > 3 >= shown[-1] and result["gap"]["relative"] <= 0.03
    proved = result["certificate"]
    assert proved["ratio"] == proved["lower"] / proved["upper"] and proved["reached"] and result["gap"]["reached"]
    sooner = answer("select", "g.h5", "--gap", 0.03, "--absolute-gap", 60, cwd=folder)
    assert sooner["gap"]["reached"] and sooner["gap"]["absolute"] <= 60 and sooner["samples"] < result["samples"]
    capped = run("select", "g.h5", "--gap", 0.03, "--max-samples", 5000, cwd=folder)
    assert "--max-samples allows more" in capped.stderr and "was not reached" in capped.stdout


@pytest.mark.parametrize("ranks, seconds", [(1, 0), (1, 0.3), (3, 0.3)])
def test_a_time_limit_ends_with_the_last_whole_round(folder, ranks, seconds):
    job = ["select", "g.h5", "--rival", "rival.txt", "-k", 3, "--gap", 1e-5, "--absolute-gap", 1e-5]
    done = run(*job, "--time-limit", seconds, "-o", "timed.json", cwd=folder, ranks=ranks)
    timed = json.loads((folder / "timed.json").read_text())
    samples = timed["run"]["max_samples_to_repeat"]
    assert done.returncode == 0 and f"--max-samples {samples} " in done.stdout and not timed["gap"]["reached"]
    repeated = answer(*job, "--max-samples", samples, cwd=folder)
    assert repeated["parameters"].pop("max_samples") == samples and repeated == without_run(timed)


def test_it_gives_up_where_the_greedy_is_trapped(tmp_path):
    sets = {0: range(100, 200), 1: range(200, 300), 2: range(149, 251)}
    question = Question([(hub, leaf, 1) for hub in sets for leaf in sets[hub]], [], k=2, candidates=[0, 1, 2])
    done = run(*question.arguments(tmp_path, "select"), "--gap", 0.01, "--json")
    result = json.loads(done.stdout)
    check_certificate(question, result, question.optimum())
    assert not result["gap"]["reached"] and "more samples are unlikely to prove under 2" in done.stderr


def test_a_sentinel_that_stands_in_the_way_is_dropped(tmp_path):
    # The cycle fills the large samples, but the star wins more.
    graph = write_edges(tmp_path / "graph", [(*pair, 1) for pair in cycle(0, 100) + star(100, 110)])
    done = run("select", graph, "-k", 2, "--gap", 0.1, "--json")
    assert json.loads(done.stdout)["sentinels"] == 1
    done = run("select", write_edges(graph, [(*pair, 1) for pair in cycle(0, 100) + star(100, 90)]), "-k", 1,
               "--gap", 0.1, "--json")
    assert json.loads(done.stdout)["gap"]["reached"] and "stands in the way" in done.stderr


@pytest.mark.parametrize("options", ["", "--objective block --values table", "--diffusion threshold --own own"])
def test_with_no_choice_the_gains_are_simulated(folder, tmp_path, options):
    rival = (folder / "rival.txt").read_text().split()
    others = answer("select", "g.h5", "--rival", "rival.txt", "--objective", "block", "-k", 40, "--samples", 20000,
                    cwd=folder)["seeds"]
    pair = write_edges(tmp_path / "pair", [[node] for node in others if node not in rival][-2:])
    question = ["g.h5", "--rival", "rival.txt", *options.split()]
    result = answer("select", *question, "--candidates", pair, "-k", 2, cwd=folder)
    assert result == answer("select", *question, "--candidates", pair, "-k", 2, cwd=folder, ranks=2)
    assert result["gap"] == {"absolute": 0, "relative": 0, "reached": True} and result["samples"] <= 2**18
    simulated = answer("evaluate", *question, "--seeds", pair, "--runs", 20000, cwd=folder)
    assert result["gain"] == pytest.approx(simulated["gain"], abs=10 * simulated["gain_standard_error"])
    side = "rival_spread" if "block" in options else "spread"
    assert result[side] == pytest.approx(simulated[side], rel=0.05)
    assert result["certificate"]["lower"] <= simulated["gain"] <= result["certificate"]["upper"]


def test_a_node_over_the_budget_is_no_choice(folder, tmp_path):
    costs = write_edges(tmp_path / "costs", [(17, 1), (18, 100)])
    result = answer("select", folder / "g.h5", "--costs", costs, "--budget", 1, "--max-samples", "1e9")
    assert result["seeds"] == ["17"] and result["gap"]["absolute"] == 0 and result["samples"] <= 2**18


def test_an_absolute_gap_goes_on_from_a_first_round_with_no_gain(tmp_path):
    graph = write_edges(tmp_path / "graph", [(node, node + 1) for node in range(999)])
    rival = write_edges(tmp_path / "rival", [[node] for node in range(998)])
    result = answer("select", graph, "-k", 1, "--rival", rival, "--absolute-gap", 0.5)
    assert result["gap"]["reached"] and result["gap"]["absolute"] <= 0.5 and result["seeds"] == ["998"]


def test_no_gain_ends_by_the_absolute_gap(tmp_path):
    path = write_edges(tmp_path / "path", [(node, node + 1) for node in range(99)])
    for algorithm in ("tcim", "opim"):
        result = answer("select", path, "--own", write_edges(tmp_path / "own", [[0]]), "--algorithm", algorithm)
        assert result["gain"] == 0 and result["certificate"]["upper"] < 0.03 and result["samples"] < 2e6


@pytest.mark.parametrize("options", ["", "--objective block --epsilon 0.3", "--head-start 0.5", "--algorithm opim"])
def test_a_dear_seed_costs_no_samples(folder, options):
    job = ["select", "g.h5", "--rival", "rival.txt", "--own", "own", "-k", 5, *options.split(), "--values"]
    plain, rival, own = (answer(*job, name, cwd=folder) for name in ("ones", "dear-rival", "dear-own"))
    for field in ("seeds", "gains", "samples", "certificate"):
        assert plain[field] == rival[field] == own[field]
    if "block" in options:
        assert rival["rival_spread"] == pytest.approx(plain["rival_spread"] + 1e7 - 1, abs=1e-6)
        assert own["rival_spread"] == plain["rival_spread"]
    else:
        assert own["spread"] == pytest.approx(plain["spread"] + 1e7 - 1, rel=1e-12)
        assert rival["spread"] == plain["spread"]


@pytest.mark.parametrize("objective", ["spread", "block"])
def test_the_rival_may_take_a_dear_own_seed_first(tmp_path, objective):
    question = Question([(0, 1, 0.25), (0, 2, 1), (2, 3, 1), (3, 4, 1)], [0], objective=objective, own=[1], k=1,
                        head_start=1.5, values={0: 500, 1: 1000, 2: 1, 3: 1, 4: 1})
    result = report(*question.arguments(tmp_path, "select"))
    side = objective == "block"
    assert result["rival_spread" if side else "spread"] == pytest.approx(question.spreads([3])[side], abs=2)
    check_certificate(question, result, 2)


def test_a_released_checkpoint_with_a_dear_seed_resumes(tmp_path):
    folder = shutil.copytree(TESTS / "stored" / "version-2", tmp_path / "copy")
    result = report("select", "--config", folder / "dear-seed" / "job.toml")
    expected = json.loads((folder / "dear-seed" / "result.json").read_text()) | {
        "seed_value": 1, "gain_samples": 300, "gain_standard_error": result["gain_standard_error"]}
    assert result["run"]["resumed_samples"] == result["samples"] and without_run(result) == expected


def test_a_ratio_of_one_is_given_up_at_once(folder):
    done = run("select", "g.h5", "--own", "own", "--certify", 1, "-k", 1, "--json", cwd=folder)
    assert json.loads(done.stdout)["samples"] < 1e6 and "out of reach" in done.stderr and "--gap" in done.stderr


@pytest.mark.parametrize("options, cause", [
    ("--gap 0", "above 0 and below 1, such as 0.01"), ("--gap 1", "such as 0.01"), ("--gap nan", "not a number"),
    ("--gap 5", "5% is 0.05"), ("--gap 0.1 --samples 10", "leave one out"), ("--gap 0.1 --certify 0.7", "leave one"),
    ("--gap 0.1 --algorithm opim", "only to tcim"), ("--absolute-gap 0", "an amount above 0"),
    ("--absolute-gap 1 --algorithm celf", "does not apply"), ("--time-limit 1", "add --checkpoint or --gap"),
    ("--time-limit 1 --own own --algorithm opim", "add --checkpoint"),
    ("--own own --epsilon 1e-9", "--epsilon 1e-09 would need more samples"), ("--gap 1e-9", "give a larger one"),
    ("--absolute-gap 1e-9", "--absolute-gap 1e-09 would need more samples")])
def test_bad_values(folder, options, cause):
    assert cause in refusal("select", "g.h5", *options.split(), cwd=folder)
