"""Questions beyond the paper's, as jobs: on any ranks, with checkpoints, in words, and with bad input."""
import json
import signal

import pytest
from checkpoints import contents, pieces
from graphs import generated, rival_for, star, write_edges
from processes import children_of, finished, send, started, wait_until
from program import answer, refusal, report, run, without_run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("questions")
    rival_for(generated(folder / "graph.h5", 5000, 30000))
    rival = set(map(int, (folder / "rival.txt").read_text().split()))
    for name, nodes in {"own": range(0, 5000, 500), "some": range(0, 5000, 5), "other": range(1, 5000, 3)}.items():
        write_edges(folder / f"{name}.txt", [[node] for node in nodes if node not in rival])
    (folder / "nodes.csv").write_text("id,value,cost\n" + "".join(f"{i},{i % 10},{1 + i % 7}\n" for i in range(5000)))
    edges = [line.split() for line in generated(folder / "text", 5000, 30000).read_text().splitlines()]
    write_edges(folder / "text", edges[:1] + [(u, v, (1 + (int(u) + int(v)) % 7) / 10) for u, v in edges[1:]])
    report("convert", folder / "text", folder / "long.h5", "--lengths", 3, "--partitions", 3)
    return folder


def job_in(folder, words):
    named = [folder / word if word[-4:] in (".txt", ".csv") else word for word in words.split()]
    return ["select", folder / ("long.h5" if "--lengths" in words else "graph.h5"), "--rival", folder / "rival.txt",
            *named]


EVERYTHING = "--objective block --own own.txt --exclude other.txt --values nodes.csv --costs nodes.csv --model wave"


@pytest.mark.parametrize("words", [
    EVERYTHING + " --budget 30", "--candidates some.txt --model rival-wins --algorithm opim -k 9",
    "--objective block --probability 0.2 --model distance -k 5 --samples 3000", "--own own.txt --probability 0.2 -k 4",
    "--lengths 3 --model wave --epsilon 0.2 -k 5",
    "--lengths 3 --deadline 2 --head-start 0.2 --objective block --samples 5e5",
    "--lengths 3 --diffusion threshold --deadline 2 --model distance -k 5"])
def test_the_same_on_any_ranks_and_after_a_kill(folder, tmp_path, words):
    job = job_in(folder, words)
    expected = answer(*job)
    assert answer(*job, ranks=2) == answer(*job, env={"TCIM_SIMD": "off"}) == expected
    assert "--lengths" not in words or answer(job[0], folder / "text", *job[2:]) == expected
    with started(*job, "--checkpoint", tmp_path, "--checkpoint-every", 0, ranks=2) as running:
        wait_until(lambda: pieces(tmp_path), running)
        send(children_of(running), signal.SIGKILL)
        finished(running)
    resumed = report(*job, "--checkpoint", tmp_path, ranks=3)
    assert without_run(resumed) == expected and resumed["run"]["resumed_samples"] > 0
    assert answer("info", tmp_path)["checkpoint"]["whole"]


@pytest.mark.parametrize("words", ["", "--lengths 3 --head-start 0.25", "--diffusion threshold --deadline 3"])
def test_evaluate_is_the_same_on_any_ranks(folder, tmp_path, words):
    words += " --objective block --own own.txt --values nodes.csv --model distance"
    job = ["evaluate", *job_in(folder, words)[1:], "--seeds", folder / "other.txt", "--runs", 200]
    result = answer(*job, "--timeline-out", tmp_path / "one")
    assert answer(*job, "--timeline-out", tmp_path / "three", ranks=3) == result
    assert answer(*job, env={"TCIM_SIMD": "off"}) == result
    assert (tmp_path / "one").read_text() == (tmp_path / "three").read_text()
    assert result["gain"] == pytest.approx(result["rival_spread_before"] - result["rival_spread"])


@pytest.fixture(scope="module")
def saved(folder):
    report(*job_in(folder, EVERYTHING + " --budget 30 --samples 50000"), "--checkpoint", folder / "saved")
    return folder / "saved"


@pytest.mark.parametrize("old, new, cause", [
    ("block", "spread", "--objective block"), ("--own own.txt", "", "other --own"),
    ("--exclude", "--candidates", "other --candidates"), ("--values nodes.csv", "--values some.txt", "other --values"),
    ("--costs nodes.csv", "--costs nodes.csv --cost-column cost --seed 2", "another --seed"),
    ("wave", "wave --deadline 9", "no --deadline"), ("wave", "wave --diffusion threshold", "--diffusion cascade")])
def test_a_checkpoint_of_another_question_is_refused(folder, saved, old, new, cause):
    before = contents(saved)
    assert cause in refusal(*job_in(folder, EVERYTHING.replace(old, new) + " --budget 30"), "--checkpoint", saved)
    assert contents(saved) == before


def test_a_checkpoint_serves_another_budget_and_fewer_samples(folder, saved):
    job = job_in(folder, EVERYTHING + " --budget 12.5 --samples 33333")
    result = report(*job, "--checkpoint", saved, ranks=2)
    assert result["run"]["resumed_samples"] == 33333 and without_run(result) == answer(*job)


def test_parameters_name_the_question(folder, tmp_path):
    (tmp_path / "job.toml").write_text(f'objective = "block"\nk = 3\nown = "{folder}/own.txt"\n')
    words = "--exclude other.txt --values nodes.csv --costs nodes.csv --budget 9 --samples 100"
    parameters = answer(*job_in(folder, words), "--config", tmp_path / "job.toml")["parameters"]
    assert (parameters["objective"], parameters["budget"], "k" in parameters) == ("block", 9, False)
    assert parameters["own"] == (folder / "own.txt").read_text().split()
    sizes = [parameters[name]["size"] for name in ("values", "costs", "exclude")]
    assert sizes == [4500, 5000, len((folder / "other.txt").read_text().split())]


@pytest.fixture
def small(tmp_path):
    write_edges(tmp_path / "graph.txt", [(9, 0)] + star(0, 5) + star(5, 3))
    for name, text in {"rival": "9", "own": "5", "nodes": "id,value,cost\n0,2,3\n1,5,1\n5,1,2"}.items():
        (tmp_path / name).write_text(text)

    def select(words, table=None, command="select"):
        (tmp_path / "t").write_text(table or "")
        return run(command, "graph.txt", "--probability", 1, *words.split(), cwd=tmp_path)
    return select


def test_the_text_speaks_the_questions_terms(small):
    assert "Saved: 5.0" in small("--rival rival --objective block -k 1 --samples 1e6").stdout.replace("4.99", "5.00")
    text = small("--values nodes --costs nodes --budget 4.5 --own own").stdout
    assert "Value won: 8.0" in text and "Spent: 4 of 4.5" in text and "no choice is better" in text
    assert "No seeds within the budget add" in small("--values nodes --costs nodes --budget 3 --own own").stdout
    text = small("--rival rival --objective block --seeds own --runs 5", command="evaluate").stdout
    assert "Saved:          0.00 nodes from 1 seed" in text
    assert "6 of 9 nodes are not in --values (nodes), and are worth 0" in small("--values nodes -k 1").stderr


@pytest.mark.parametrize("words, table, cause", [
    ("--values t", "0,1\n77,2", "t, line 2: '77' is not a node"),
    ("--values t", "0,1\n1,-2", "t, line 2: the value is '-2'; give a number of 0 or more"),
    ("--values t", "id,value\n0,1\n1,", "t, line 3: the value is missing"),
    ("--values t", "0,1\n1,nan", "t, line 2: the value is 'nan'"),
    ("--values t", "0,0\n1,0", "t: all values are 0"),
    ("--values t", "0,1\n1,2\n0,3", "t, line 3: '0' has another value above"),
    ("--values t --value-column worth", "id,value\n0,1", "t, line 1: there is no column 'worth'"),
    ("--costs t --budget 1", "0,1\n1,0", "t, line 2: the cost is '0'"),
    ("--costs t --budget 1", "0\n1", "t is a list of labels"),
    ("--costs nodes --budget 0.5", "", "--budget 0.5 is below every cost in --costs (nodes)"),
    ("--costs nodes --budget 5 -k 50", "", "takes the place of -k"),
    ("--costs nodes", "", "give --budget too"),
    ("--budget 5", "", "give --costs too"),
    ("--candidates t --rival rival --own own", "9\n5", "no node is left to pick: all that --candidates (t) allows"),
    ("--objective block", "", "needs a rival"),
    ("--objective block --rival t", "", "needs a rival"),
    ("--rival rival --own t", "9", "'9' is in both --own (t) and --rival"),
    ("--own own --algorithm celf", "", "so --own (own) needs tcim, opim or a heuristic"),
    ("--values nodes --algorithm celf++", "", "so --values (nodes) needs"),
    ("--deadline -1", "", "--deadline -1 is out of range; give a time of 0 or more"),
    ("--head-start -0.5", "", "--head-start -0.5 is out of range"),
    ("--head-start 1e30", "", "out of all proportion"),
    ("--head-start 1 --model wave", "", "not defined for the model wave, which follows paths; pass --model distance"),
    ("--deadline 1 --algorithm celf", "", "so --deadline needs"),
])
def test_bad_input(small, words, table, cause):
    done = small(words, table)
    assert done.returncode == 2 and cause in done.stderr


def test_a_rumour_that_can_reach_nobody_ends_at_once(small):
    result = json.loads(small("--objective block --rival t --json", "4\n7").stdout)
    assert (result["samples"], result["gain"], result["rival_spread"]) == (0, 0, 2)
    assert "nothing to block" in small("--objective block --rival t", "4").stdout


def test_an_optimum_of_zero_gets_a_bound_and_no_ratio(small):
    result = json.loads(small("--objective block --rival rival --head-start 9 -k 1 --json").stdout)
    assert result["gain"] == result["certificate"]["ratio"] == 0 < result["certificate"]["upper"] < 0.002
    assert result["gap"]["reached"] and result["gap"]["absolute"] <= 8e-4 and not result["certificate"]["reached"]


@pytest.mark.measures_memory
def test_samples_that_the_rumour_misses_take_no_memory(folder):
    job = ["select", folder / "graph.h5", "--rival", folder / "own.txt", "--objective", "block", "--samples", "4e6"]
    assert report(*job, "--probability", 0.01, "--memory", "60M")["run"]["sample_bytes"] < 1e6
