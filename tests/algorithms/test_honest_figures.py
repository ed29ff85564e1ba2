"""A gain is unbiased and has an honest error, an assumption is stated, and a limit throws no answer away."""
import re
import statistics
from concurrent.futures import ThreadPoolExecutor

import pytest
from graphs import cycle, generated, star, write_edges
from program import answer, refusal, report, run, without_run
from trials import trials


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    """Each source wins 1.5 nodes at a probability of 0.5, so any sources are the best seeds."""
    folder = tmp_path_factory.mktemp("pairs")
    write_edges(folder / "own", [[0]])
    write_edges(folder / "graph", ((2 * i, 2 * i + 1) for i in range(200)))
    return folder


@pytest.mark.parametrize("options", ["--epsilon 0.3", "--algorithm opim", "--gap 0.1", "--own own --epsilon 0.4",
                                     "--algorithm celf --runs 200"])
def test_the_gain_is_unbiased_and_its_error_is_honest(pairs, options):
    def miss(seed):
        result = answer("select", "graph", "--probability", 0.5, "-k", 20, "--seed", seed, "--threads", 1,
                        *options.split(), cwd=pairs)
        seeds = set(map(int, result["seeds"])) | ({0} if "--own" in options else set())
        truth = len(seeds) + sum(node % 2 == 0 and node + 1 not in seeds for node in seeds) / 2
        return result["gain"] - truth + 1.5 * ("--own" in options), result["gain_standard_error"]
    with ThreadPoolExecutor(2) as pool:
        misses, errors = zip(*pool.map(miss, trials(200)))
    assert abs(statistics.mean(misses)) < 2 * statistics.stdev(misses) / len(misses) ** 0.5
    covered = statistics.mean(abs(one) < 2 * error for one, error in zip(misses, errors))
    assert abs(covered - 0.95) <= 0.04 * (200 / len(misses)) ** 0.5


@pytest.mark.parametrize("options", ["--epsilon 0.1", "--gap 0.05", "--algorithm degree", "--algorithm celf"])
def test_the_error_is_under_a_hundredth_and_the_text_has_no_idle_digit(tmp_path, options):
    words = ["select", generated(tmp_path / "graph.txt", 1000, 5000), "-k", 5, *options.split()]
    result = answer(*words)
    assert 0 < result["gain_standard_error"] < result["gain"] / 100
    gain, error = re.search(r"Spread: (\S+) ± (\S+) .*\n.*did not pick", run(*words).stdout).groups()
    assert len(error.replace(".", "").lstrip("0")) == 2 and len(gain.partition(".")[2]) == len(error.partition(".")[2])
    assert float(gain) == pytest.approx(result["gain"], abs=float(error) / 10)


def test_fixed_samples_say_that_they_overstate(pairs):
    assert "overstate" in run("select", "graph", "--samples", 1000, cwd=pairs).stdout


def test_no_error_is_0_by_luck_and_no_gain_above_its_bound(tmp_path):
    write_edges(tmp_path / "graph", star(0, 104))
    write_edges(tmp_path / "hub", [[0]])
    for probability in (0.99999, 0.0000001):
        words = ["graph", "--probability", probability]
        table = answer("compare", *words, "-k", 1, cwd=tmp_path)
        assert all(one["standard_error"] > 0 and one["gain"] <= table["best_possible"] for one in table["contenders"])
        assert answer("evaluate", *words, "--seeds", "hub", "--runs", 20, cwd=tmp_path)["standard_error"] > 0
        for algorithm in ("tcim", "celf"):
            assert answer("select", *words, "-k", 1, "--algorithm", algorithm, cwd=tmp_path)["gain_standard_error"] > 0
    assert answer("evaluate", "graph", "--seeds", "hub", cwd=tmp_path)["standard_error"] == 0


@pytest.mark.parametrize("job", ["select -k 2", "evaluate --seeds own", "compare -k 2 --precision 0.1"])
def test_assumed_probabilities_are_stated(pairs, tmp_path, job):
    report("convert", pairs / "graph", tmp_path / "graph.h5")
    write_edges(tmp_path / "given", [(0, 1, 0.5), (1, 2, 0.25)])

    def says_so(*words):
        text = run(*job.split(), *words, "--quiet", cwd=pairs, check=True).stdout
        return "weighted cascade" in text and "Every amount and proof" in text
    assert says_so("graph") and says_so(tmp_path / "graph.h5")
    assert not says_so("graph", "--probability", "weighted-cascade") and not says_so(tmp_path / "given")


@pytest.mark.measures_memory
@pytest.mark.parametrize("goal, ranks", [("--gap 0.002", 1), ("--gap 0.002", 2), ("--gap 0.002 --time-limit 100", 1),
                                         ("--gap 0.002 --checkpoint saved", 1), ("--certify 0.999", 1)])
def test_a_run_that_is_out_of_memory_ends_with_its_last_whole_round(tmp_path, goal, ranks):
    write_edges(tmp_path / "graph", (edge for first in range(0, 2000, 10) for edge in cycle(first, 10)))
    job = ["select", "graph", "-k", 10 if "gap" in goal else 1, "--absolute-gap", 1e-6]
    ended = report(*job, *goal.split(), "--memory", "150M", cwd=tmp_path, ranks=ranks)
    assert ended["seeds"] and ended["certificate"]["ratio"] > 0.6 and not ended["certificate"]["reached"]
    repeated = answer(*job, *goal.split()[:2], "--max-samples", ended["run"]["max_samples_to_repeat"], cwd=tmp_path)
    del repeated["parameters"]["max_samples"]
    assert without_run(ended) == repeated


@pytest.mark.measures_memory
@pytest.mark.parametrize("contenders", [[], ["--algorithms", "degree"]])
def test_a_bound_that_does_not_fit_costs_no_table(shared, contenders):
    table = report("compare", shared / "data" / "nethept.txt.gz", "-k", 10, "--probability", 0.01, "--memory", "100M",
                   "--precision", 0.02, *contenders)
    assert 10 < table["contenders"][0]["gain"] <= table["best_possible"]


def test_a_bound_takes_no_more_samples_than_the_scores(pairs):
    table = answer("compare", "graph", "-k", 5, "--algorithms", "degree", "--max-samples", 4000, cwd=pairs)
    proved = answer("select", "graph", "-k", 5, "--gap", 0.02, "--max-samples", 2000, cwd=pairs)
    assert table["best_possible"] == proved["certificate"]["upper"]


@pytest.mark.parametrize("gap", [0.033, 0.04])
def test_a_gap_within_reach_is_reached(shared, tmp_path, gap):
    rumour = write_edges(tmp_path / "rumour", [[428], [4357], [4049], [5908], [117]])
    result = answer("select", shared / "data" / "epinions.txt.gz", "--reverse", "--rival", rumour,
                    "--objective", "block", "--model", "rival-wins", "-k", 20, "--gap", gap)
    assert result["gap"]["relative"] <= gap and result["certificate"]["reached"]


@pytest.mark.parametrize("goal", ["--gap 0.001", "--absolute-gap 0.001"])
def test_a_missed_goal_is_not_reached(pairs, goal):
    result = answer("select", "graph", "-k", 5, *goal.split(), "--max-samples", 50000, cwd=pairs)
    assert result["certificate"]["ratio"] > 0.54 and not result["certificate"]["reached"]


@pytest.mark.parametrize("precision", [1e-12, 5e-6])
def test_an_impossible_precision_is_refused_at_once(pairs, precision):
    assert "give a larger one" in refusal("compare", "graph", "-k", 1, "--precision", precision, cwd=pairs, timeout=30)


@pytest.mark.parametrize("contenders", ["tcim", "degree", "opim,celf"])
def test_compare_advises_only_its_own_options(pairs, contenders):
    done = run("compare", "graph", "-k", 5, "--algorithms", contenders, "--max-samples", 2000, cwd=pairs, check=True)
    advised = set(re.findall(r"--[a-z-]+", done.stderr + done.stdout))
    assert advised and advised <= set(re.findall(r"--[a-z-]+", run("compare", "--help").stdout))


def test_a_seed_with_no_price_has_no_cost(pairs, tmp_path):
    prices = write_edges(tmp_path / "prices", [(2, 5), (4, 5)])
    words = ["graph", "--seeds", write_edges(tmp_path / "mine", [[2], [6]]), "--costs", prices]
    scored = answer("evaluate", *words, cwd=pairs)
    [compared] = answer("compare", *words, "--budget", 5, "--curves-out", tmp_path / "curves", cwd=pairs)["contenders"]
    assert (scored["costs"], scored["cost"]) == (compared["costs"], compared["cost"]) == ([5, None], None)
    assert (tmp_path / "curves").read_text().splitlines()[-1].endswith(",")
    assert "The cost is not known" in run("evaluate", *words, cwd=pairs).stdout


@pytest.mark.parametrize("question, worst", [
    ("--seeds hub", "tiny"), ("--seeds far --rival hub --objective block", "g1")])
def test_the_worst_groups_are_shown(tmp_path, question, worst):
    write_edges(tmp_path / "graph", [*star(0, 42), (50, 51)])
    write_edges(tmp_path / "groups", [("node", "group"), *((node, f"g{node // 3}") for node in range(42)), (50, "tiny"),
                                      (51, "tiny")])
    write_edges(tmp_path / "hub", [[0]])
    write_edges(tmp_path / "far", [[1]])
    text = run("evaluate", "graph", *question.split(), "--groups", "groups", "--runs", 2, cwd=tmp_path).stdout
    assert re.search(r"group +nodes.*\n +(\w+)", text)[1] == worst and "fare worst of 15 groups" in text
