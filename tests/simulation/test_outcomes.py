"""What `evaluate` says beyond the means: quantiles, groups, each node's gain, and the seeds' value and cost."""
import collections
import csv
import dataclasses
import itertools
import math

import pytest
from exact import Question, random_question, uncertain_question
from graphs import write_edges
from program import answer, refusal, report, run
from trials import trials

RUNS = 20000
GROUPS = {0: "007", 1: "007", 2: "b", 3: "=sum", 4: "b", 6: "b"}


def rows_of(file):
    with open(file, newline="") as lines:
        return list(csv.DictReader(lines))


def amounts(question, before, after, nodes):
    """Of one world."""
    ours, theirs = ([sum(question.value_of(node) * abs(side - shares[node]) for node in nodes if node in shares)
                     for shares in (before, after)] for side in (0, 1))
    gain = theirs[0] - theirs[1] if question.objective == "block" else ours[1] - ours[0]
    return {"spread": ours[1], "rival_spread": theirs[1], "gain": gain}


@pytest.mark.parametrize("seed", trials(72))
def test_against_the_exact_distribution(tmp_path, seed):
    question = (uncertain_question if seed % 3 == 0 else random_question)(seed)
    seeds = [node for node in question.nodes if node not in [*question.rival, *question.own]][:2]
    job = [*question.arguments(tmp_path, "evaluate", seeds), "--groups", write_edges(tmp_path / "g", GROUPS.items())]
    result = report(*job, "--runs", RUNS, "--adoption-out", tmp_path / "nodes", "--timeline-out", tmp_path / "times")
    worlds = [(chance, before, after) for (chance, before), (_, after) in zip(*map(question.outcomes, ([], seeds)))]

    quantiles = result["quantiles"]
    assert quantiles.pop("levels") == [0.05, 0.25, 0.5, 0.75, 0.95]
    assert set(quantiles) == {"spread", "rival_spread", *["gain"] * (question.diffusion == "cascade")}
    totals = [(chance, amounts(question, *shares, question.nodes)) for chance, *shares in worlds]
    for name, values in quantiles.items():
        for level, value in zip([0.05, 0.25, 0.5, 0.75, 0.95], values):
            below, up_to = (sum(chance for chance, world in totals if world[name] < value + margin)
                            for margin in (-1e-6, 1e-6))
            assert below < up_to and below - 0.016 <= level <= up_to + 0.016

    members = collections.defaultdict(list)
    for node in question.nodes:
        members[GROUPS.get(node, "")].append(node)
    reverse = report(*job, "--runs", 2000, "--placement", "partitioned")
    assert "quantiles" not in reverse
    for whole in (result, reverse):
        assert [(group["name"], group["size"]) for group in whole["groups"]] == [
            ("", 2), ("007", 2), ("=sum", 1), ("b", 3)]
        for name in ("spread", "rival_spread", "gain"):
            total = sum(group[name] for group in whole["groups"])
            assert max(total, 0) == pytest.approx(whole[name], abs=1e-9)
    for forward, backward in zip(result["groups"], reverse["groups"]):
        exact = [(chance, amounts(question, *shares, members[forward["name"]])) for chance, *shares in worlds]
        for name, group in itertools.product(("spread", "rival_spread", "gain"), (forward, backward)):
            assert group[name] == pytest.approx(sum(chance * world[name] for chance, world in exact),
                                                abs=2 * question.total_value() / math.sqrt(RUNS))

    gains = {int(row["label"]): float(row["gain"]) for row in rows_of(tmp_path / "nodes")}
    total = sum(gain * question.value_of(node) for node, gain in gains.items())
    assert max(total, 0) == pytest.approx(result["gain"], abs=1e-7)
    assert question.diffusion == "threshold" or min(gains.values()) >= 0
    assert result["seed_value"] == sum(map(question.value_of, seeds))

    times = rows_of(tmp_path / "times")
    for row in (times[len(times) // 2], times[-1]):
        by_then = dataclasses.replace(question, deadline=float(row["time"]))
        assert float(row["rival_before"]) == pytest.approx(by_then.spreads([])[1],
                                                           abs=2.5 * question.total_value() / math.sqrt(RUNS))
    assert float(times[-1]["rival_before"]) == pytest.approx(result.get("rival_spread_before",
                                                                        float(times[-1]["rival_before"])))


def test_the_same_on_any_ranks_and_threads(small_problem, tmp_path):
    graph, _, rival = small_problem
    rows = [(seed, 0.5) for seed in rival.read_text().split()]
    suspects = write_edges(tmp_path / "suspects", [("id", "prob"), *rows])
    job = ["evaluate", graph, "--rival", suspects, "--seeds", write_edges(tmp_path / "seeds", [[1], [2]]), "--groups",
           write_edges(tmp_path / "groups", [("id", "team"), *((node, node % 7) for node in range(250))]), "--model",
           "distance", "--deadline", 4, "--runs", 999]
    assert answer(*job, "--threads", 1) == answer(*job, "--threads", 4) == answer(*job, ranks=3)


@pytest.fixture
def rumour(tmp_path):
    """The rumour of 0 gets to 1 and its three followers in half of the runs."""
    question = Question([(0, 1, 0.5), (1, 2, 1), (1, 3, 1), (1, 4, 1)], [0], objective="block",
                        values={1: 90, 2: 5, 3: 5})
    job = question.arguments(tmp_path, "evaluate", [1])

    def with_table(words, table="", call=run):
        (tmp_path / "t").write_text(table)
        return call(*job, *words.split(), cwd=tmp_path)
    return with_table


def test_the_text(rumour):
    lines = rumour("--costs t --groups t", "id,cost,department\n1,12.5,sales\n2,1,sales\n").stdout.splitlines()
    assert lines[2].startswith("Saved: ") and lines[2].endswith("; in 9 runs of 10, between 0 and 100")
    assert lines[3].startswith("Without the new seeds, the rival would reach ")
    assert lines[4:6] == ["The new seeds themselves are worth 90.00.", "The seeds cost 12.5."]
    assert lines[-1].split()[:4] == ["sales", "2", "95.00", "(100.0%)"]


def test_groups_that_look_alike_get_a_warning(rumour):
    assert "has both 'Sales' and 'sales'" in rumour("--groups t", "1,sales\n2,Sales\n").stderr


def test_costs_change_no_estimate(rumour):
    priced, plain = rumour("--costs t", "1,3\n", answer), rumour("", "", answer)
    assert (priced.pop("costs"), priced.pop("cost"), priced["parameters"].pop("costs")["size"]) == ([3], 3, 1)
    assert priced == plain
    assert "no price for 1 seed, such as '1'" in rumour("--costs t", "2,3\n").stderr


def test_select_gives_the_seeds_value(tmp_path):
    job = Question([(0, 1, 1), (2, 1, 1)], [], values={0: 90, 1: 1, 2: 5}, own=[2], k=1).arguments(tmp_path, "select")
    assert report(*job)["seed_value"] == 90 and "themselves are worth 90.00" in run(*job).stdout


@pytest.mark.parametrize("table, words, groups", [
    ("1 a\n2 b\n", "", ["", "a", "b"]), ("a;1\nb;2\n", "", ["", "a", "b"]), ("1,2\n3,2\n", "", ["", "2"]),
    ('id,value,Department\n1,5,"R, D"\n2,5,\n', "", ["", "R, D"]), (",0\n1,x\n", "", ["", "x"]),
    ("id,age,city\n1,30,Oslo\n2,40,1.0\n", "--group-column city", ["", "1.0", "Oslo"]),
    ("".join(f"{node}\tall of us\n" for node in range(5)), "", ["all of us"])])
def test_tables_of_groups(rumour, table, words, groups):
    assert [group["name"] for group in rumour(f"--groups t {words}", table, report)["groups"]] == groups


@pytest.mark.parametrize("words, table, cause", [
    ("--groups t", "id,group\n1,a\n2,b\n1,c\n", "t, line 4: '1' has another group above; keep one"),
    ("--groups t", "id,group\nzed,a\n2,b\n", "t, line 2: 'zed' is not a node"),
    ("--groups t", "9,a\n2,b\n", "t, line 1: '9' is not a node"),
    ("--groups t", "1\n2\n", "t is a list of labels; give a label and a group on each line"),
    ("--groups t", "id,age,city\n1,30,Oslo\n", "several columns could hold the groups"),
    ("--group-column 2", "", "name one with --groups")])
def test_bad_groups(rumour, words, table, cause):
    assert cause in rumour(words, table, refusal)
