"""Seeds in the JSON of a selection are scored on the question that they were picked for."""
import shutil

import pytest
from graphs import generated, write_edges
from program import answer, refusal, report, run

RUNS = ["--runs", 200]


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    edges = generated(folder / "plain.txt", 1500, 6000).read_text().splitlines()[1:]
    (folder / "g.csv").write_text("a,b,days\n" + "".join(f"{edge.replace(' ', ',')},{i % 3 + 1}\n"
                                                         for i, edge in enumerate(edges)))
    nodes = sorted({node for edge in edges for node in edge.split()})
    for name, rows in {"rival": nodes[:5], "other": nodes[5:8], "own": nodes[8:10], "many": nodes[10:1100],
                       "values": [f"{node} 2" for node in nodes],
                       "suspects": ["node,chance", f"{nodes[0]},0.5"]}.items():
        write_edges(folder / name, ([row] for row in rows))
    return folder


@pytest.fixture
def folder(inputs, tmp_path):
    return shutil.copytree(inputs, tmp_path / "job")


def pick(folder, options, name="picked.json"):
    report("select", "g.csv", "-k", 3, "--samples", 5000, *options.split(), "-o", name, "--seeds-out", "list",
           cwd=folder)


def scored(folder, seeds, options="", graph="g.csv", **more):
    return answer("evaluate", graph, "--seeds", seeds, *RUNS, *options.split(), cwd=folder, **more)


@pytest.mark.parametrize("options", [
    "--reverse", "--undirected --probability 0.05", "--columns b,a --header yes --repeats independent",
    "--rival rival --objective block --model rival-wins", "--own own --diffusion threshold",
    "--rival rival --lengths days --deadline 2.5 --head-start 1"])
def test_the_question_comes_with_the_seeds(folder, options):
    pick(folder, options)
    expected = scored(folder, "list", options)
    assert scored(folder, "picked.json", ranks=2) == expected != scored(folder, "list")
    assert scored(folder, "-", input=(folder / "picked.json").read_text()) == expected
    compare = ["compare", "g.csv", "--max-samples", 2000, "--seeds"]
    shutil.copy(folder / "list", folder / "picked")
    assert answer(*compare, "picked.json", cwd=folder) == answer(*compare, "picked", *options.split(), cwd=folder)


@pytest.mark.parametrize("given, meant", [
    ("--rival other", "--rival other --reverse --deadline 2 --probability 0.1"),
    ("--rival none --deadline none", "--reverse --probability 0.1"),
    ("--reverse=none --probability none", "--rival rival --deadline 2")])
def test_what_is_given_wins_and_none_unsets(folder, given, meant):
    pick(folder, "--rival rival --reverse --deadline 2 --probability 0.1")
    assert scored(folder, "picked.json", given) == scored(folder, "list", meant)


def test_what_limits_the_choice_is_never_taken(folder):
    pick(folder, "--candidates many --exclude own")
    result = answer("compare", "g.csv", "--seeds", "picked.json", "--max-samples", 1000, cwd=folder)
    assert not {"k", "candidates", "exclude"} & set(result["parameters"])


def test_reading_options_are_taken_only_for_the_same_file(folder):
    pick(folder, "--reverse --rival rival")
    expected = scored(folder, "picked.json")
    (folder / "g.csv").rename(folder / "moved.csv")
    assert scored(folder, "picked.json", graph="moved.csv") == expected
    report("convert", "moved.csv", "g.h5", "--reverse", cwd=folder)
    assert scored(folder, "picked.json", graph="g.h5") == expected
    done = run("evaluate", "plain.txt", "--seeds", "picked.json", *RUNS, cwd=folder)
    assert "picked on reversed edges" in done.stderr


@pytest.mark.parametrize("option, file", [("--values", "values"), ("--own", "many"), ("--rival", "suspects")])
def test_a_checksum_is_refused_by_name(folder, option, file):
    pick(folder, f"{option} {file}")
    message = refusal("evaluate", "g.csv", "--seeds", "picked.json", cwd=folder, ranks=2)
    assert "only a checksum" in message and f"{option} none" in message
    assert scored(folder, "picked.json", f"{option} {file}") == scored(folder, "list", f"{option} {file}")
    assert scored(folder, "picked.json", f"{option} none") == scored(folder, "list")


@pytest.mark.parametrize("option, one, other", [("--rival", "rival", "other"), ("--probability", "0.1", "auto")])
def test_a_disagreement_is_refused_by_name(folder, option, one, other):
    pick(folder, f"{option} {one}", "one.json")
    pick(folder, f"{option} {other}", "other.json")
    compare = ["compare", "g.csv", "--seeds", "one.json", "--seeds", "other.json", "--max-samples", 1000]
    assert f"different {option}" in refusal(*compare, cwd=folder)
    for value in (one, "none"):
        assert len(answer(*compare, option, value, cwd=folder)["contenders"]) == 2


def test_with_no_seeds_it_gives_the_rivals_reach(folder):
    words = ["evaluate", "g.csv", "--runs", 4000]
    reach, as_ours = (answer(*words, option, "rival", cwd=folder) for option in ("--rival", "--seeds"))
    assert reach["spread"] == 0
    assert reach["rival_spread"] == pytest.approx(as_ours["spread"], abs=6 * as_ours["standard_error"])
    assert run(*words, "--rival", "rival", cwd=folder).stdout.startswith("Rival's spread")
