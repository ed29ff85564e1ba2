"""Groups, scenarios and removed nodes give the program's answers."""
import networkx
import pytest
import tcim
from graphs import write_edges
from program import answer, without_run

CLUB = networkx.Graph(networkx.karate_club_graph().edges)
GRAPH = tcim.Graph.from_networkx(CLUB)
GROUPS = dict(networkx.karate_club_graph().nodes(data="club"))


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_edges(tmp_path / "club", CLUB.edges)
    write_edges(tmp_path / "rival", [[0]])
    write_edges(tmp_path / "suspects", [("node", "chance"), (5, 0.5)])
    (tmp_path / "groups").write_text("node,group\n" + "".join(f"{node},{name}\n" for node, name in GROUPS.items()))
    return lambda command, *words: answer(command, "club", "--undirected", *words)


@pytest.mark.parametrize("least", ["max", 0.2])
def test_groups(program, least):
    result = tcim.select(GRAPH, 3, rival=[0], groups=GROUPS, min_share=least)
    assert without_run(result.to_dict()) == program("select", "-k", 3, "--rival", "rival", "--groups", "groups",
                                                    "--min-share", least)
    assert result.worst.name == result.groups[0].name == "Mr. Hi" and result.groups[0].size == 17
    assert result.unconstrained.worst_share <= result.worst.share <= result.worst.upper
    assert [label.get_text() for label in result.plot().get_yticklabels()] == ["Mr. Hi", "Officer"]
    compared = tcim.compare(GRAPH, {"fair": result}, groups=GROUPS)
    assert compared.to_pandas().worst_share[0] == pytest.approx(result.worst.share, rel=0.05)


def test_scenarios(program):
    result = tcim.select(GRAPH, 2, scenarios=[{"probability": 0.1, "head-start": 1}, {"rival": [0], "model": "wave"},
                                              {"rival_chances": {5: 0.5}, "name": "maybe"}, {"rival": "rival"}])
    expected = program("select", "-k", 2, *(f"--scenario={text}" for text in (
        "probability=0.1,head-start=1", "rival=rival,model=wave", "rival=suspects", "rival=rival")))
    assert [one.share for one in result.scenarios] == [one["share"] for one in expected["scenarios"]]
    names = ["probability=0.1,head_start=1", "rival=0,model=wave", "maybe", "rival=rival"]
    assert [one.name for one in result.scenarios] == names
    assert [one.name for one in tcim.evaluate(GRAPH, result).scenarios] == names
    assert tcim.evaluate(GRAPH, result, scenarios="none").worst is None
    assert tcim.compare(GRAPH, [result]).contenders[0].worst.share == pytest.approx(result.worst.share, rel=0.05)


def test_removal(program):
    result = tcim.evaluate(GRAPH, rival=[0], objective="block", remove=[5], runs=1000)
    assert result.gain == program("evaluate", "--rival", "rival", "--objective", "block", "--runs", 1000,
                                  "--remove", "suspects", "--node-column", "node")["gain"] > 0


@pytest.mark.parametrize("keywords, cause", [
    ({"scenarios": {"probability": 0.1}}, "takes a list"), ({"scenarios": [0.1]}, "is no dict"),
    ({"scenarios": [{"k": 3}]}, "unknown key 'k'"), ({"scenarios": [{"rival": [99]}]}, "99"),
    ({"groups": GROUPS, "min_share": 1.5}, "min_share=1.5 is out of range")])
def test_refusals(keywords, cause):
    with pytest.raises(tcim.InputError, match=cause):
        tcim.select(GRAPH, 2, **keywords)
