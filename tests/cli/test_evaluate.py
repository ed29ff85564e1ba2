"""`tcim evaluate`, from outside."""
import csv
import json
import math

import pytest

from program import MODELS, answer, refusal, report, run
from reference import REFERENCE


def write(path, *lines):
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


@pytest.fixture
def example(tmp_path):
    """The arguments for a graph of certain edges in which we and the rival tie at two nodes."""
    graph = write(tmp_path / "graph.txt", "1 0", "2 0", "3 1", "4 1", "4 2", "5 2")
    return [graph, "--probability", "1", "--seeds", write(tmp_path / "ours.txt", 4),
            "--rival", write(tmp_path / "rival.txt", 3)]


@pytest.mark.parametrize("name, options, their_runs, runs, alone, by_model", REFERENCE)
def test_matches_the_reference_on_the_real_graphs(shared, name, options, their_runs, runs, alone, by_model):
    def check(result, prefix, mean):
        error = result[prefix + "standard_error"] * math.sqrt(1 + runs / their_runs)
        assert result[prefix + "spread"] == pytest.approx(mean, abs=3.5 * error + 0.05)

    def check_error(result, error):
        scaled = result["standard_error"] * math.sqrt(runs / their_runs)
        assert scaled == pytest.approx(error, abs=0.05 + 0.05 * error)

    own, rival = (shared / "reference" / f"{name}.{side}.txt" for side in ("own", "rival"))
    evaluate = ["evaluate", shared / "data" / f"{name}.txt.gz", *options, "--runs", runs]
    if alone:
        result = report(*evaluate, "--seeds", rival)
        check(result, "", alone[0])
        check_error(result, alone[1])
    for model, (ours, error, theirs) in zip(MODELS, by_model):
        result = report(*evaluate, "--seeds", own, "--rival", rival, "--model", model)
        check(result, "", ours)
        check(result, "rival_", theirs)
        check_error(result, error)


def test_json_and_text_give_both_sides(example):
    result = report("evaluate", *example, "--model", "wave")
    assert result.pop("run")["seconds"]["simulate"] > 0
    assert (result.pop("gain"), result.pop("gain_standard_error")) == (result["spread"], result["standard_error"])
    assert result == {
        "graph": {"nodes": 6, "edges": 6},
        "parameters": {"model": "wave", "runs": 2000, "seed": 1, "seeds": ["4"], "rival": ["3"]},
        "spread": 3.25, "standard_error": 0, "rival_spread": 1.75, "rival_standard_error": 0, "runs": 2000,
        "seed_value": 1, "quantiles": {"levels": [0.05, 0.25, 0.5, 0.75, 0.95], "gain": [3.25] * 5,
                                       "spread": [3.25] * 5, "rival_spread": [1.75] * 5}}
    ours, theirs, how = run("evaluate", *example, "--model", "wave").stdout.splitlines()
    assert "3.25 nodes" in ours and "1.75 nodes" in theirs and "2,000 simulations" in how


def test_one_run_claims_no_standard_error(example):
    assert report("evaluate", *example, "--runs", 1)["standard_error"] is None
    assert "no standard error" in run("evaluate", *example, "--runs", 1).stdout


def test_evaluate_is_the_same_on_any_ranks_and_any_processor(small_problem, tmp_path):
    report("select", *small_problem, "-k", 5, "--samples", 5000, "--output", tmp_path / "ours.json")
    arguments = ["evaluate", *small_problem, "--seeds", tmp_path / "ours.json", "--model", "wave", "--runs", 1001,
                 "--adoption-out", tmp_path / "nodes.csv"]
    outcomes = [(answer(*arguments, **how), (tmp_path / "nodes.csv").read_bytes())
                for how in ({}, {"ranks": 2}, {"ranks": 3}, {"env": {"TCIM_SIMD": "off"}},
                            {"env": {"TCIM_SIMD": "avx2"}})]
    assert all(outcome == outcomes[0] for outcome in outcomes)
    rows = list(csv.DictReader(outcomes[0][1].decode().splitlines()))
    assert len(rows) == 300
    assert sum(float(row["ours"]) for row in rows) == pytest.approx(outcomes[0][0]["spread"])
    assert sum(float(row["rival"]) for row in rows) == pytest.approx(outcomes[0][0]["rival_spread"])
    assert answer(*arguments, "--seed", 2)["spread"] != outcomes[0][0]["spread"]


@pytest.mark.parametrize("ranks", [1, 2])
def test_bad_input_is_named(example, tmp_path, ranks):
    assert "--runs 0" in refusal("evaluate", *example, "--runs", 0, ranks=ranks)
    write(tmp_path / "ours.txt", 4, "nobody")
    assert "nobody" in refusal("evaluate", *example, ranks=ranks)
    write(tmp_path / "ours.txt", 4, 3)
    assert "'3' is in both" in refusal("evaluate", *example, ranks=ranks)


def test_missing_seeds_and_an_unwritable_table_are_refused(example, tmp_path):
    assert "--seeds" in refusal("evaluate", example[0])
    assert "absent" in refusal("evaluate", *example, "--adoption-out", tmp_path / "absent" / "nodes.csv")


def test_a_table_that_is_written_in_parts_has_each_node_once(tmp_path):
    labels = [f"{node:0>500}x" for node in range(5000)]
    report("evaluate", write(tmp_path / "graph.txt", *(f"{labels[0]} {label}" for label in labels[1:])),
           "--seeds", write(tmp_path / "ours.txt", labels[0]), "--runs", 2, "--adoption-out", tmp_path / "nodes.csv")
    header, *rows = (tmp_path / "nodes.csv").read_text().splitlines()
    assert header == "label,ours,rival,gain" and sorted(rows) == [f"{label},1,0,1" for label in labels]


def test_labels_stay_text_in_a_spreadsheet(tmp_path):
    shown = {"=1+1": "'=1+1", "+SUM(A1)": "'+SUM(A1)", "-2+3": "'-2+3", "@cmd": "'@cmd", "-5": "-5",
             '=A1&",x"': "'=A1&\",x\"", "Smith, J": "Smith, J", "a;b": "a;b", "a=b": "a=b", "Zoë": "Zoë"}
    with open(tmp_path / "graph.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(
            [("source", "target"), *(("hub", label) for label in shown)])
    (tmp_path / "ours.json").write_text(json.dumps({"seeds": ["=1+1"]}))
    result = report("evaluate", tmp_path / "graph.csv", "--seeds", tmp_path / "ours.json", "--runs", 2,
                    "--adoption-out", tmp_path / "nodes.csv")
    assert result["parameters"]["seeds"] == ["=1+1"]
    with open(tmp_path / "nodes.csv", newline="", encoding="utf-8") as file:
        rows = {row["label"]: (row["ours"], row["rival"]) for row in csv.DictReader(file, strict=True)}
    assert rows == {label: ("1" if label == "'=1+1" else "0", "0") for label in ["hub", *shown.values()]}


@pytest.mark.parametrize("options, noted", [
    ("--undirected --rival rival.txt --model wave", None),
    ("--directed", "on 6 nodes and 12 directed edges, not 6 and 6"),
    ("--probability 0.5", "pass --probability weighted-cascade"),
])
def test_says_how_its_graph_differs_from_the_one_that_picked_the_seeds(example, tmp_path, options, noted):
    report("select", example[0], "--undirected", "--rival", "rival.txt", "--model", "wave", "-k", 1,
           "--output", "picked.json", cwd=tmp_path)
    done = run("evaluate", example[0], "--seeds", "picked.json", "--runs", 2, *options.split(), cwd=tmp_path, ranks=2)
    notes = [line for line in done.stderr.splitlines() if "were picked" in line]
    assert done.returncode == 0 and [noted in note for note in notes] == ([True] if noted else [])


def test_runs_double_until_the_gain_is_precise(tmp_path):
    """One seed wins each of 400 leaves with the chance 1/2, so a run has the mean 201 and the deviation 10."""
    job = ["evaluate", write(tmp_path / "star.txt", *(f"0 {leaf}" for leaf in range(1, 401))), "--probability", 0.5,
           "--seeds", write(tmp_path / "hub.txt", 0)]
    for options, runs in [([], 4000), (["--precision", 0.01], 2000), (["--precision", 0.0005], 16000),
                          (["--adoption-out", tmp_path / "nodes.csv"], 50000)]:
        result = answer(*job, *options)
        assert result["runs"] == runs and result["gain"] == pytest.approx(201, abs=40 / math.sqrt(runs))
        fixed = answer(*job, "--runs", runs)
        assert {**result, "parameters": None} == {**fixed, "parameters": None}
    short = run(*job, "--precision", 1e-5)
    assert "50,000 simulations" in short.stdout and "--precision was not reached" in short.stderr
    assert "--precision" in refusal(*job, "--precision", 0.01, "--runs", 100)
    assert "--precision" in refusal(*job, "--precision", 0)


def test_a_rare_gain_gets_all_the_runs(tmp_path):
    """Blocking saves a node in one run of 5,000, so the first runs are likely to agree on 0."""
    graph = write(tmp_path / "graph.txt", "0 1 0.0002", "1 2 1", "3 2 1")
    assert report("evaluate", graph, "--objective", "block", "--rival", write(tmp_path / "rival.txt", 0),
                  "--seeds", write(tmp_path / "ours.txt", 3), "--probability", "column")["runs"] == 50000
