"""Suspected rivals, groups, and the picture of a network."""
import pickle

import networkx
import numpy
import pandas
import pytest
import tcim
from graphs import write_edges
from matplotlib import pyplot
from program import answer, without_run

CLUB = networkx.karate_club_graph()
GRAPH = tcim.Graph.from_networkx(networkx.Graph(CLUB.edges))
CHANCES = {0: 0.5, 1: 0.25}


def test_every_way_to_give_suspects_and_groups(tmp_path):
    clubs = dict(CLUB.nodes(data="club"))
    write_edges(tmp_path / "club", CLUB.edges)
    write_edges(tmp_path / "ours", [[33]])
    table = write_edges(tmp_path / "suspects", [("node", "chance"), *CHANCES.items(), (2, 1)])
    pandas.Series(clubs).to_csv(tmp_path / "groups")
    expected = answer("evaluate", "club", "--undirected", "--seeds", "ours", "--rival", table, "--groups", "groups",
                      "--runs", 99, cwd=tmp_path)
    for keywords in [{"rival": [2], "rival_chances": CHANCES, "groups": clubs},
                     {"rival_chances": pandas.Series(CHANCES | {2: 1}), "groups": pandas.Series(clubs)},
                     {"rival": table, "groups": tmp_path / "groups"},
                     {"rival": pandas.read_csv(table, sep=" "),
                      "groups": pandas.Series(clubs).to_frame("club")}]:
        result = tcim.evaluate(GRAPH, [33], runs=99, **keywords)
        assert without_run(result.to_dict()) == expected
    assert [(group.name, group.size) for group in result.groups] == [("Mr. Hi", 17), ("Officer", 17)]
    assert result.quantiles.gain == expected["quantiles"]["gain"] and list(result.to_pandas()["size"]) == [17, 17]


def test_chances_do_not_pass_for_certain_seeds():
    with pytest.raises(tcim.InputError, match="rival_chances="):
        tcim.select(GRAPH, 2, rival=CHANCES)
    listed = tcim.select(GRAPH, 2, rival=list(CHANCES))
    assert listed == tcim.select(GRAPH, 2, rival=[0, 1]) == tcim.select(GRAPH, 2, rival_chances={0: 1, 1: 1})
    assert listed.bounds and not tcim.select(GRAPH, 2, rival_chances=CHANCES).bounds


@pytest.mark.parametrize("keywords, cause", [
    ({"rival_chances": {0: 1.5}}, "gives '0' the number 1.5; give one from 0 to 1"),
    ({"rival_chances": {0: float("nan")}}, "give one from 0 to 1"), ({"rival_chances": {0: None}}, "is not a number"),
    ({"rival_chances": {99: 0.5}}, "99, in rival_chances=, is not a node"),
    ({"rival_chances": pandas.Series([0.5, 0.6], [0, 0])}, "gives '0' both 0.5 and 0.6"),
    ({"rival_chances": {33: 0.5}}, "in both seeds= and rival="),
    ({"groups": pandas.Series(["a", "b"], [0, 0])}, "puts '0' in both 'a' and 'b'"),
    ({"rival_chances": pandas.DataFrame({"node": [0], "chance": [1.5]})}, "takes a dict or a Series"),
    ({"groups": {"left": [0, 1]}}, "a dict from each node to the name")])
def test_bad_input(keywords, cause):
    with pytest.raises(tcim.InputError, match=cause):
        tcim.evaluate(GRAPH, [33], runs=2, **keywords)


def test_groups_whose_nodes_may_be_the_index():
    with pytest.raises(tcim.InputError, match="if its index holds them"):
        tcim.evaluate(GRAPH, [33], runs=1, groups=pandas.DataFrame({"group": ["a", "b"], "age": [25, 27]}))


def test_blocking_shows_the_reach_before():
    path = tcim.Graph.from_edges([0, 1, 2], [1, 2, 3], 1)
    asked = {"rival": [0], "objective": "block", "runs": 3}
    assert tcim.evaluate(path, [3], **asked).to_pandas().loc["rival_spread_before", "mean"] == 4
    timed = tcim.evaluate(path, [3], timeline=True, **asked)
    assert timed.timeline == [(0, 1, 1), (1, 1, 2), (2, 1, 3), (3, 1, 3)]
    assert timed.to_pandas().values.tolist()[-2:] == [[2, 1, 3, 3], [3, 1, 3, 4]]
    assert tcim.evaluate(path, [2], adoption=True, **asked).node_gains == {0: 0, 1: 0, 2: 1, 3: 1}


def test_the_picture_of_a_small_network():
    graph = tcim.Graph.from_edges(["$us$", "them", "them"], ["won", "lost", "maybe"], [1, 1, 0.5])
    result = tcim.evaluate(graph, ["$us$"], rival=["them"], adoption=True, runs=999)
    axes = pickle.loads(pickle.dumps(result)).plot_network()
    assert {text.get_text() for text in axes.texts} == {r"\$us\$", "them", "won", "lost", "maybe"}
    edges, others, ours, theirs = axes.collections
    lost, won, maybe = others.get_facecolors()
    assert len(edges.get_segments()) == 3 and (won == ours.get_facecolors()).all()
    assert (lost == theirs.get_facecolors()).all() and maybe[:3] == pytest.approx((lost[:3] + 0.97) / 2, abs=0.05)
    assert {"Our seed", "The rival's seed", "Not reached"} < {text.get_text() for text in axes.get_legend().texts}
    with pytest.raises(tcim.InputError, match="adoption=True"):
        tcim.evaluate(graph, ["won"], runs=1).plot_network()
    pyplot.close("all")


def test_the_picture_of_a_large_network():
    graph = tcim.Graph.generate(5000, 30000)
    result = tcim.evaluate(graph, tcim.select(graph, 3, algorithm="degree", runs=1), adoption=True, runs=200)
    axes = result.plot_network(most_nodes=80)
    assert axes.get_title() == "The 80 most affected of 5,000 nodes"
    assert len([text for text in axes.texts if text.get_text().isdigit()]) == 3
    palest = max(colour[0] for colour in axes.collections[1].get_facecolors())
    assert 1 - palest / 0.97 == pytest.approx(numpy.sort([ours for ours, _ in result.adoption.values()])[-80])
    pyplot.close("all")
