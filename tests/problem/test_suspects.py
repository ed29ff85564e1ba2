"""A rival whose seeds are only suspected. test_answers.py and test_compare.py check it against the exact mixture."""
import json

import pytest
from graphs import generated, rival_for, write_edges
from program import answer, on_hosts, refusal, report, run, without_run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("suspects")
    seeds = rival_for(generated(folder / "graph.txt")).read_text().split()
    for name, chances in {"sure": [1] * 5, "some": [0.5, 0.25, 1, 0, 0.75], "other": [0.5] * 5}.items():
        write_edges(folder / name, [("node", "probability"), *zip(seeds, chances)])
    write_edges(folder / "ours", [[1], [2]])
    return folder


@pytest.mark.parametrize("job", ["select -k 3 --epsilon 0.4", "select -k 2 --algorithm celf --runs 5",
                                 "evaluate --seeds ours --runs 99", "compare -k 2 --precision 0.05"])
def test_chances_of_one_ask_the_plain_question(folder, job):
    assert len({json.dumps(answer(*job.split(), "graph.txt", "--rival", rival, cwd=folder))
                for rival in ("sure", "rival.txt")}) == 1


@pytest.mark.parametrize("words", ["--model wave --gap 0.1", "--probability 0.5 --objective block --samples 2000",
                                   "--diffusion threshold --algorithm opim", "--deadline 3 --model distance --gap 0.1"])
def test_the_same_seeds_however_it_runs(folder, tmp_path, words):
    job = ["select", "graph.txt", "--rival", "some", "-k", 4, *words.split()]
    expected = answer(*job, "--threads", 1, "--checkpoint", tmp_path, cwd=folder)
    assert not {*expected["seeds"]} & {*expected["parameters"]["rival"]}
    assert expected["parameters"]["rival_chances"]["size"] == 4 and ("0.5" not in words or expected["sentinels"] > 0)
    resumed = report(*job, "--checkpoint", tmp_path, cwd=folder, ranks=3)
    assert without_run(resumed) == expected and resumed["run"]["resumed_samples"] > 0
    cut = on_hosts("1,2", *job, "--placement", "partitioned", "--json", cwd=folder, check=True)
    assert without_run(json.loads(cut.stdout)) == expected


def test_a_checkpoint_knows_its_chances(folder, tmp_path):
    job = ["select", "graph.txt", "--samples", 100, "--checkpoint", tmp_path, "--rival"]
    report(*job, "some", "-o", tmp_path.with_suffix(".json"), cwd=folder)
    for rival in ("other", "sure"):
        assert "was made with other chances in --rival;" in refusal(*job, rival, cwd=folder)


@pytest.fixture
def against(tmp_path):
    """With no edge from 0, 1 or 2, the rival's spread is the sum of its chances."""
    write_edges(tmp_path / "graph", [(3, 0), (3, 1), (3, 2), (4, 3)])

    def select(table, *more, call=run):
        (tmp_path / "t").write_text(table)
        return call("select", "graph", "--objective", "block", "--rival", "t", *more, "--json", cwd=tmp_path)
    return select


@pytest.mark.parametrize("table, spread", [
    ("id,chance\n0,0.5\n1,1\n0,.5\n", 1.5), ("Prob;Node\n0,25;0\n1;1\n", 1.25), ("node,p\n0,0.5\n", 0.5),
    ("chance,account\n0,1\n1,2\n", 1), ("user\tnote\tProbability\n1\tx\t30%\n", 0.3),
    ('"","id","prob"\n"1",2,0.5\n"2",0,0.25\n', 0.75), ("id,chance,selected\n0,0.5,1\n1,,0\n", 0.5)])
def test_tables(against, table, spread):
    assert json.loads(against(table).stdout)["rival_spread"] == spread


@pytest.mark.parametrize("table, cause", [
    ("id,chance\n0,0.5\n1,\n", "t, line 3: the chance is missing"),
    ("id,chance\n0\n1,0.5\n", "t, line 2: the chance is missing"),
    ("id,chance\n0,likely\n", "t, line 2: the chance is 'likely'"),
    ("id,chance\n0,-0.1\n", "t, line 2: the chance is '-0.1'"),
    ("id,score\n0,0.5\n", "name it 'chance'"),
    ("id,chance\n0,0.5\n1,1\n0,0.6\n", "t, line 4: '0' has another chance above"),
    ("id,chance\n0,0.5\n9,0.5\n", "t, line 3: '9' is not a node")])
def test_bad_tables(against, table, cause):
    assert cause in against(table, call=refusal)


def test_a_suspect_is_never_ours_or_certain_too(against, tmp_path):
    write_edges(tmp_path / "zero", [[0]])
    assert "'0' is in both --own" in against("id,chance\n0,0\n", "--own", "zero", call=refusal)
    assert "and also has the chance 0.5" in against("id,chance\n0,0.5\n", "--rival", "zero", call=refusal)
