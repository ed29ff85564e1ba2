"""Groups and scenarios beside the other options, and on the public graphs."""
import json
import shutil

import pytest
from graphs import generated, rival_for, write_edges
from program import answer, on_hosts, refusal, report, run, without_run

GROUPS = ["--groups", "groups.csv"]
JOBS = {
    "largest": [*GROUPS, "--min-share", "max", "--model", "wave"],
    "least": [*GROUPS, "--min-share", 0.75, "--objective", "block", "--costs", "groups.csv", "--budget", 9],
    "scenarios": ["--scenario", "probability=0.05,model=distance", "--scenario", "rival=other.txt,diffusion=threshold",
                  *GROUPS],
    "giant": ["--scenario", "probability=0.5,rival=none", "--scenario", "probability=0.02"]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shares")
    rival_for(generated(folder / "graph.h5", 1500, 9000))
    write_edges(folder / "other.txt", [[3], [4]])
    write_edges(folder / "groups.csv", [("id", "group", "cost", "code"),
                                        *((v, "abbc"[v % 4], 1 + v % 3, f"c{v}") for v in range(1200))])
    return folder


@pytest.fixture(autouse=True)
def in_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)


def select(*words):
    return ["select", "graph.h5", "--rival", "rival.txt", *words, *(["-k", 6] if "--budget" not in words else [])]


@pytest.mark.parametrize("name", JOBS)
def test_the_answer_is_the_same_however_it_ran(tmp_path, name):
    job = select(*JOBS[name], "--max-samples", 60000)
    expected = answer(*job, "--threads", 1)
    assert expected["sentinels"] == (name == "giant") and "gap" not in expected
    assert answer(*job, "--threads", 5, "--time-limit", 1000) == expected
    saved = ["--checkpoint", tmp_path / "saved"]
    assert run(*job, *saved, "--time-limit", 0).returncode == 75
    assert answer(*job, *saved, ranks=3) == expected
    parts = sorted((tmp_path / "saved").glob("part-*"))
    assert report("info", tmp_path / "saved")["checkpoint"]["parts"] == len(parts) >= 2
    shutil.rmtree(parts[0])
    next(parts[1].glob("samples-*")).write_text("damaged")
    assert not report("info", tmp_path / "saved")["checkpoint"]["whole"]
    resumed = report(*job, *saved)
    assert without_run(resumed) == expected and resumed["run"]["resumed_samples"] > 0
    assert "another --seed" in refusal(*job, *saved, "--seed", 2)


@pytest.mark.parametrize("name", ["largest", "scenarios"])
def test_a_partitioned_graph_gives_the_same(name):
    job = select(*JOBS[name], "--max-samples", 10000)
    done = on_hosts("1,1", *job, "--placement", "partitioned", "--json", check=True)
    assert without_run(json.loads(done.stdout)) == answer(*job)


def test_a_time_limit_ends_with_an_answer():
    for name in JOBS:
        done = run(*select(*JOBS[name]), "--time-limit", 0, "--json")
        assert done.returncode == 0 and "--time-limit ended the sampling" in done.stderr
        assert 0 <= (worst := json.loads(done.stdout)["worst"])["lower"] <= worst["share"]


def test_groups_alone_change_no_seed_and_agree_with_simulation():
    result = answer(*select(*GROUPS), "-o", "plain.json")
    assert result["seeds"] == answer(*select())["seeds"] and set(result["worst"]) == {"name", "share", "lower"}
    simulated = answer("evaluate", "graph.h5", "--seeds", "plain.json", *GROUPS, "--runs", 20000)["groups"][1:]
    [compared] = answer("compare", "graph.h5", "--seeds", "plain.json", *GROUPS)["contenders"]
    for rows in (result["groups"], compared["groups"]):
        assert [(row["name"], row["size"]) for row in rows] == [("a", 300), ("b", 600), ("c", 300)]
        for row, other in zip(rows, simulated):
            assert row["share"] == pytest.approx(other["share"], abs=4.5 * row["standard_error"])


def test_scenarios_carry_over_from_a_result():
    picked = answer(*select(*JOBS["scenarios"][:4]), "-o", "robust.json")
    assert not {"3", "4"} & set(picked["seeds"])
    alone = report("select", "graph.h5", "-k", 6, "--gap", 0.02, "--rival", "other.txt", "--diffusion", "threshold")
    assert picked["scenarios"][1]["best"] == pytest.approx(alone["gain"], rel=0.03)
    evaluated = answer("evaluate", "graph.h5", "--seeds", "robust.json", "--runs", 20000)
    given, own = answer("compare", "graph.h5", "--seeds", "robust.json", "--algorithms", "tcim", "-k", 6)["contenders"]
    assert own["seeds"] == picked["seeds"] and evaluated["gain"] == evaluated["scenarios"][0]["gain"]
    assert evaluated["parameters"]["scenarios"] == picked["parameters"]["scenarios"]
    for other in (evaluated, given):
        for row, same in zip(picked["scenarios"], other["scenarios"], strict=True):
            assert abs(row["share"] - same["share"]) <= 4 * (row["standard_error"] + same["standard_error"])
    assert "scenarios" not in answer("evaluate", "graph.h5", "--seeds", "robust.json", "--scenario", "none")


def test_a_comparison_says_whom_its_bound_leaves_out():
    text = run("compare", "graph.h5", "-k", 2, "--algorithms", "random,tcim", *JOBS["scenarios"][:4]).stdout
    assert "tcim does best in its worst scenario" in text and "no 2 seeds that no scenario's rival has" in text


def test_a_job_file_has_a_list_whose_files_lie_beside_it(folder, tmp_path):
    (folder / "job.toml").write_text('graph = "graph.h5"\nk = 2\nscenario = ["rival=other.txt", "model = wave"]\n')
    assert answer("select", "--config", folder / "job.toml", cwd=tmp_path) == answer(
        "select", "graph.h5", "-k", 2, "--scenario", "rival=other.txt", "--scenario", "model = wave")


def test_the_text_opens_with_a_share_that_is_not_reached():
    text = run(*select(*GROUPS, "--min-share", 0.5)).stdout
    assert text.startswith("Not reached: --min-share 0.5 is proved impossible") and "best possible" not in text
    shares = [float(line.split()[2]) for line in text.splitlines() if line[:4] in ("  a ", "  b ", "  c ")]
    assert len(shares) == 3 and shares == sorted(shares)


@pytest.mark.parametrize("words, cause", [
    ([*GROUPS, "--min-share", 0], "--min-share 0 is out of range"),
    ([*GROUPS, "--min-share", 5], "5% is 0.05"),
    ([*GROUPS, "--min-share", "inf"], "is not a share"),
    (["--min-share", "max"], "name them with --groups"),
    ([*GROUPS, "--min-share", "max", "--scenario", "model=wave"], "--min-share does not go with --scenario"),
    ([*GROUPS, "--min-share", "max", "--gap", 0.1], "leave out --gap"),
    (["--scenario", "model=wave", "--algorithm", "degree"], "leave out --algorithm"),
    ([*GROUPS, "--min-share", "max", "--values", "other.txt"], "the group 'b' is worth nothing"),
    ([*GROUPS, "--min-share", "max", "--group-column", "code"], "has 1,200 groups"),
    ([f"--scenario=head-start={i}" for i in range(17)], "16 are the most"),
    (["--scenario", "deadline=3"], "unknown key 'deadline'"),
    (["--scenario", "0.1"], "is not a list of KEY=VALUE"),
    (["--scenario", "probability=0.1,probability=0.2"], "'probability' twice"),
    (["--scenario", "probability=7"], "in the scenario 'probability=7'"),
    (["--scenario", "probability=trivalency"], "must be read with --probability trivalency"),
    (["--scenario", "probability=0.9,diffusion=threshold"], "allows at most 1"),
    (["--scenario", "model=wave,head-start=1"], "is not defined for the model wave"),
    (["--scenario", "head-start=-1"], "out of range"),
    (["--scenario", "rival=absent.txt"], "cannot read absent.txt"),
    (["--scenario", "rival=other.txt", "--seeds-out", "other.txt"], "would be overwritten"),
    (["--scenario", "rival=none", "--objective", "block"], "needs a rival"),
    (["--scenario", "model=wave", "--scenario", "probability=0", "--objective", "block"], "can gain anything in")])
def test_refusals(words, cause):
    assert cause in refusal(*select(*words))


@pytest.mark.parametrize("words, cause", [
    (["--seeds", "other.txt", "--remove", "other.txt"], "in both --remove and --seeds"),
    (["--remove", "other.txt", "--placement", "partitioned"], "--remove needs forward simulation"),
    (["--scenario", "model=wave"], "give --seeds"),
    (["--seeds", "other.txt", "--scenario", "model=wave", "--scenario", "rival=other.txt"], "scenario 'rival=other")])
def test_refusals_of_evaluate(words, cause):
    assert cause in refusal("evaluate", "graph.h5", "--rival", "rival.txt", *words)


@pytest.mark.measures_memory
def test_scenarios_share_the_graph(tmp_path):
    job = ["select", generated(tmp_path / "dense.h5", 20000, 5_000_000), "-k", 1, "--max-samples", 2000, "--threads", 1]
    scenarios = [f"--scenario=probability={i + 1}e-5" for i in range(16)]
    one, many = report(*job, scenarios[0])["run"], report(*job, *scenarios)["run"]
    assert many["peak_bytes"] < one["peak_bytes"] + one["graph_bytes"]


@pytest.mark.measures_memory
def test_memory_ends_the_pools_with_an_answer():
    job = select(*GROUPS, "--min-share", "max", "--probability", 0.001, "--model", "wave", "--threads", 1)
    done = run(*job, "--memory", "40M", "--json")
    assert done.returncode == 0 and "did not fit in memory" in done.stderr
    assert json.loads(done.stdout)["worst"]["share"] == pytest.approx(2 / 600, rel=0.3)


def test_a_group_of_little_value_counts_like_any_other(tmp_path):
    values = write_edges(tmp_path / "values.txt", [(v, 1 if v % 4 else 1e-9) for v in range(1500)])
    for row in answer(*select(*GROUPS, "--min-share", "max", "--values", values))["groups"]:
        assert row["standard_error"] < 0.01 * row["share"]


ANTELOPE = ["groups/antelope.edges.csv", "--probability", 0.1]
VILLAGES = ["groups/villages.edges.csv.gz", "--undirected", "--nodes", "groups/villages.nodes.csv.gz"]


@pytest.mark.parametrize("graph, k, column, share, lottery", [
    (ANTELOPE, 15, "ethnicity", 0.07, 0.074), (ANTELOPE, 15, "age", 0.065, 0.073),
    (ANTELOPE, 15, "region", 0.052, 0.071), (VILLAGES, 100, "village", 0.152, 0.172)])
def test_groups_on_the_real_graphs(shared, tmp_path, graph, k, column, share, lottery):
    """The last two are what an independent Saturate reached, and the best lottery over seed sets."""
    job = [*graph, "--groups", graph[0].replace("edges", "nodes"), "--group-column", column]
    picked = report("select", *job, "-k", k, "--min-share", "max", "-o", tmp_path / "fair.json", cwd=shared / "data")
    groups = report("evaluate", *job, "--seeds", tmp_path / "fair.json", "--runs", 3_000_000 // k, cwd=shared / "data")
    assert min(group["share"] for group in groups["groups"]) >= 0.97 * share
    assert picked["worst"]["upper"] <= 1.15 * lottery


@pytest.mark.parametrize("graph, share", [(["nethept.txt.gz", "--undirected"], 0.939), (VILLAGES, 0.961)])
def test_scenarios_on_the_real_graphs(shared, tmp_path, graph, share):
    rules, seeds = (0.02, 0.05, 0.1, "weighted-cascade"), tmp_path / "robust.txt"
    picked = report("select", *graph, *(f"--scenario=probability={rule}" for rule in rules), "--seeds-out", seeds,
                    cwd=shared / "data")
    for rule, row in zip(rules, picked["scenarios"], strict=True):
        gain = report("evaluate", *graph, "--seeds", seeds, "--probability", rule, cwd=shared / "data")["gain"]
        assert gain / row["best"] >= 0.97 * share
