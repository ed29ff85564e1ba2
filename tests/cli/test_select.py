import gzip
import json
import random
import subprocess

import pytest
from graphs import generated, rival_for, write_edges
from program import MODELS, answer, command, refusal, report, run, without_run


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    return generated(tmp_path_factory.mktemp("select") / "graph.txt")


@pytest.fixture(scope="module")
def rival(graph):
    return rival_for(graph)


def test_text_json_and_files_agree(graph, rival, tmp_path):
    done = run("select", graph, "--rival", rival, "-k", 7, "--output", tmp_path / "out.json",
               "--seeds-out", tmp_path / "seeds.txt", "--quiet", ranks=2)
    result = json.loads((tmp_path / "out.json").read_text())
    assert (done.returncode, done.stderr) == (0, "")
    assert [line.split()[1] for line in done.stdout.splitlines()[3:10]] == result["seeds"]
    assert "nodes more.\nThat holds with probability at least 1 - 1/3,000" in done.stdout
    assert (tmp_path / "seeds.txt").read_text().split() == result["seeds"]
    assert sum(result["gains"]) == pytest.approx(result["spread"])
    assert result["parameters"] == {"algorithm": "tcim", "model": "coicm", "k": 7, "epsilon": 0.1, "ell": 1,
                                    "seed": 1, "rival": sorted(rival.read_text().split(), key=int)}
    assert set(result["run"]["seconds"]) == {"load", "bounds", "sample", "select", "prove", "total"}
    assert (result["run"]["ranks"], result["run"]["resumed_samples"]) == (2, 0)
    assert result["run"]["peak_bytes"] > result["run"]["sample_bytes"] / 2
    assert without_run(result) == answer("select", graph, "--rival", rival, "-k", 7)


@pytest.mark.parametrize("model", MODELS)
def test_same_answer_on_any_ranks_and_line_order(graph, rival, model, tmp_path):
    options = ["--rival", rival, "--model", model, "-k", 10, "--epsilon", 0.3]
    expected = answer("select", graph, *options)
    for ranks in (2, 3, 4, 7):
        assert answer("select", graph, *options, ranks=ranks) == expected
    first, *lines = graph.read_text().splitlines()
    random.Random(1).shuffle(lines)
    (tmp_path / "shuffled.txt").write_text("\n".join([first, *lines]))
    assert answer("select", tmp_path / "shuffled.txt", *options) == expected
    assert answer("select", graph, *options, "--seed", 2)["gains"] != expected["gains"]


@pytest.mark.parametrize("probability", ["auto", "0.05", "trivalency"])
@pytest.mark.parametrize("model", MODELS)
def test_opim_is_the_same_on_any_ranks_and_instructions(graph, rival, model, probability):
    job = ["select", graph, "--rival", rival, "--model", model, "--probability", probability, "-k", 10,
           "--algorithm", "opim", "--epsilon", 0.02]
    expected = answer(*job)
    assert expected["certificate"]["reached"]
    assert answer(*job, ranks=2, env={"TCIM_SIMD": "avx2"}) == expected
    plain = report(*job, ranks=3, env={"TCIM_SIMD": "off"})
    assert (plain["run"]["simd"], without_run(plain)) == ("off", expected)


def test_more_ranks_than_samples_or_nodes(tmp_path):
    tiny = write_edges(tmp_path / "tiny.txt", [("a", "b"), ("b", "c")])
    for options in (["--samples", 2], ["--epsilon", 0.5]):
        assert answer("select", tiny, "-k", 2, *options, ranks=7) == answer("select", tiny, "-k", 2, *options)


def test_takes_all_free_nodes_and_says_so(tmp_path):
    tiny = write_edges(tmp_path / "tiny.txt", [("a", "b"), ("b", "c")])
    (tmp_path / "rival.txt").write_text("b\n")
    done = run("select", tiny, "--rival", tmp_path / "rival.txt", "--json")
    assert sorted(json.loads(done.stdout)["seeds"]) == ["a", "c"]
    assert "only 2 nodes may be picked, so all are taken" in done.stderr
    (tmp_path / "rival.txt").write_text("a\nb\nc\n")
    assert answer("select", tiny, "--rival", tmp_path / "rival.txt")["seeds"] == []


def test_fixed_samples_claim_no_guarantee(graph):
    result = answer("select", graph, "--samples", "1e4")
    assert (result["samples"], "bounds" in result) == (10000, False)
    assert "No guarantee" in run("select", graph, "--samples", 10).stdout


def test_certify(graph, rival):
    job = ["select", graph, "--rival", rival, "-k", 10]
    result = answer(*job, "--certify", 0.66)
    assert result["parameters"]["algorithm"] == "opim"
    assert result["certificate"]["reached"] and result["certificate"]["ratio"] >= 0.66
    assert "Proved: at least 6" in run(*job, "--certify", 0.66).stdout

    hopeless = run(*job, "--certify", 0.99, "--json")
    assert hopeless.returncode == 0 and "out of reach" in hopeless.stderr
    assert not json.loads(hopeless.stdout)["certificate"]["reached"]
    capped = answer(*job, "--certify", 0.66, "--max-samples", 700)
    assert (capped["samples"], capped["certificate"]["reached"]) == (1400, False)


BAD_FILES = {
    "empty": (b"", "empty"),
    "cut line": (b"1 2\n2 3\n3", "3"),
    "cut gzip": (gzip.compress(b"".join(b"%d %d\n" % (i, i * i) for i in range(5000)))[:4000], "cut"),
}


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("case", BAD_FILES)
def test_bad_graph_file(tmp_path, case, ranks):
    content, cause = BAD_FILES[case]
    (tmp_path / "bad.txt").write_bytes(content)
    message = refusal("select", "bad.txt", ranks=ranks, cwd=tmp_path)
    assert "bad.txt" in message and cause in message


@pytest.mark.parametrize("words, cause", [
    ("convert bad.txt out.h5", "bad.txt"),
    ("convert missing.txt out.h5", "missing.txt"),
    ("convert good.txt nowhere/out.h5", "nowhere"),
    ("info bad.txt", "bad.txt"),
    ("info bad.h5", "bad.h5"),
    ("info .", "name the graph's file"),
    ("generate out.h5 --nodes 0 --edges 1", "--nodes"),
    ("evaluate bad.txt --seeds good.txt", "bad.txt"),
])
def test_no_command_leaves_a_rank_waiting(tmp_path, words, cause):
    for name, text in (("bad.txt", "1 2\n2 3\n3"), ("bad.h5", "1 2\n"), ("good.txt", "1 2\n")):
        (tmp_path / name).write_text(text)
    assert cause in refusal(*words.split(), ranks=2, cwd=tmp_path, timeout=60)


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("options, cause", [
    ("missing.txt", "missing.txt"),
    ("good.txt --rival unknown.txt", "'nobody'"),
    ("high.txt --probability column", "1.5"),
    ("good.txt --probability 1.5", "--probability"),
    ("good.txt -k 0", "-k 0"),
    ("good.txt --epsilon nan", "--epsilon 'nan'"),
    ("good.txt --epsilon 1", "--epsilon 1"),
    ("good.txt --output nowhere/out.json", "nowhere/out.json"),
])
def test_bad_input(tmp_path, options, cause, ranks):
    write_edges(tmp_path / "good.txt", [("a", "b")])
    write_edges(tmp_path / "high.txt", [("a", "b", 0.5), ("b", "c", 1.5)])
    (tmp_path / "unknown.txt").write_text("a\nnobody\n")
    assert cause in refusal("select", *options.split(), ranks=ranks, cwd=tmp_path)


@pytest.mark.parametrize("options, cause", [
    ("-k -1", "-k '-1'"),
    ("-k 2.5", "-k '2.5'"),
    ("--epsilon 0", "--epsilon 0"),
    ("--ell -1", "--ell -1"),
    ("--model linear", "--model 'linear'"),
    ("--memory lots", "--memory 'lots'"),
    ("--samples 0", "--samples 0"),
    ("--certify 1.5", "--certify 1.5"),
    ("--certify 0.7 --algorithm tcim", "--certify"),
    ("--samples 10 --algorithm opim", "--samples"),
    ("--max-samples 10", "--max-samples"),
    ("--runs 10", "--runs"),
    ("--algorithm celf --epsilon 0.2", "--epsilon"),
    ("--algorithm single-discount --checkpoint saved", "--checkpoint"),
    ("--time-limit 10", "--checkpoint"),
    ("--directed --undirected", "--undirected"),
    ("--rival missing-rival.txt", "missing-rival.txt"),
    ("--rival a.txt --seeds-out a.txt", "overwritten"),
    ("--output .", "folder"),
    ("--frobnicate", "--frobnicate is not an option of select; see"),
    ("--k 5", "--k is not an option of select; try -k,"),
    ("--eps=0.2", "--eps is not an option of select; try --epsilon,"),
    ("rival.txt", "'rival.txt' is one argument too many"),
    ("--rivals r.txt", "try --rival,"),
    ("-o .", "folder"),
])
def test_options_are_checked_before_the_graph_is_read(tmp_path, options, cause):
    assert cause in refusal("select", "no-such-graph.txt", *options.split(), cwd=tmp_path)


def test_says_that_a_picture_name_gets_json(graph, tmp_path):
    for name, noted in (("seeds.png", True), ("seeds.json", False)):
        done = run("select", "--samples", 10, "-o", tmp_path / name, "--", graph)
        assert ("will hold JSON" in done.stderr) == noted and "seeds" in json.loads((tmp_path / name).read_text())


@pytest.mark.parametrize("words, cause", [
    ("", "no command"), ("selct graph.txt", "'selct' is not a command; give one of select,"), ("plot", "tcim-plot")])
def test_a_missing_or_mistyped_command(words, cause):
    assert cause in refusal(*words.split())


def test_the_gains_as_csv(tmp_path):
    (tmp_path / "stars.csv").write_text('from,to\n"=a,b",c\n"=a,b",d\ne,f\n')
    report("select", "stars.csv", "-k", 2, "--algorithm", "celf", "--gains-out", "gains.csv", cwd=tmp_path)
    assert (tmp_path / "gains.csv").read_bytes() == b"seed,gain,spread\r\n\"'=a,b\",3,3\r\ne,2,5\r\n"


def test_leading_zeros_are_decimal(graph):
    assert len(answer("select", graph, "-k", "010", "--samples", 100)["seeds"]) == 10


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("options", [["--epsilon", 0.002], ["--samples", "1e9"], ["--ell", 1000, "-k", 1]])
def test_a_job_that_cannot_fit_says_so(graph, options, ranks):
    message = refusal("select", graph, *options, "--memory", "200M", status=1, ranks=ranks, timeout=60)
    assert "needs about" in message and "200.0 MiB" in message and "more machines" in message


def test_the_machine_limits_memory_by_default(graph):
    assert "not enough memory" in refusal("select", graph, "--samples", "2.7e11", status=1)


def test_a_full_disk_loses_neither_the_result_nor_an_earlier_file(graph, small_disk):
    (small_disk / "out.json").write_text("earlier")
    with pytest.raises(OSError):
        (small_disk / "filler").write_bytes(bytes(3 << 20))
    done = run("select", graph, "--samples", 100, "--output", small_disk / "out.json")
    assert done.returncode == 1 and "No space left" in done.stderr and "Spread:" in done.stdout
    assert (small_disk / "out.json").read_text() == "earlier"


def test_files_survive_a_failed_print_and_logs_survive_a_file(graph, tmp_path):
    job = command("select", graph, "--samples", 100, "-k", 2, "--quiet")
    with open("/dev/full", "w") as full:
        assert subprocess.run([*job, "--output", tmp_path / "out.json"], stdout=full, timeout=60).returncode == 1
    seeds = json.loads((tmp_path / "out.json").read_text())["seeds"]
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        subprocess.run([*job, "--seeds-out", "/dev/stdout"], stdout=log, timeout=60, check=True)
    lines = (tmp_path / "log").read_text().splitlines()
    assert lines[:3] == ["earlier", *seeds] and any(line.startswith("Spread:") for line in lines[3:])


def test_a_fixed_number_of_samples_takes_the_place_of_epsilon(graph, tmp_path):
    job = ["select", graph, "-k", 1, "--samples", 100]
    assert "--samples leaves --epsilon no use" in refusal(*job, "--epsilon", 0.2, ranks=2)
    (tmp_path / "job.toml").write_text("epsilon = 0.2")
    assert answer(*job, "--config", tmp_path / "job.toml") == answer(*job)


def test_help_and_version():
    assert "mpirun -n 8 tcim select" in run("select", "--help").stdout
    assert run("--version", ranks=2).stdout.count("HDF5 1.") == 1
    assert "tcim --help" in refusal()
