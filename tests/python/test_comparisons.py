"""tcim.compare, and pictures that hold several results."""
import gzip

import networkx
import pandas
import pytest
import tcim
from graphs import write_edges
from matplotlib import pyplot
from program import answer, without_run

CLUB = networkx.Graph(networkx.karate_club_graph().edges)
GRAPH = tcim.Graph.from_networkx(CLUB)


def legend_of(axes):
    return [" ".join(text.get_text().split()) for text in axes.get_legend().get_texts()]


def test_gives_the_programs_answer(tmp_path):
    write_edges(tmp_path / "club", CLUB.edges)
    write_edges(tmp_path / "rival", [[0]])
    mine = write_edges(tmp_path / "mine.txt", [[33], [5], [2]])
    expected = answer("compare", "club", "--undirected", "--rival", "rival", "--seeds", mine, "--algorithms",
                      "degree,tcim", "-k", 2, cwd=tmp_path)
    for contenders, algorithms in [({"mine": [33, 5, 2], "degree": "degree"}, "tcim"), ([mine, "degree", "tcim"], None),
                                   ({"mine": pandas.DataFrame({"node": [33, 5]})}, ["degree", "tcim"])]:
        result = tcim.compare(GRAPH, contenders, k=2, rival=[0], algorithms=algorithms)
        assert without_run(result.to_dict()) == expected
    assert result["mine"].seeds == [33, 5] and result[result.leader].behind == 0
    table = result.to_pandas()
    assert list(table.name) == ["mine", "degree", "tcim"]
    assert list(table.behind) == [one["behind"] for one in expected["contenders"]]


def test_names_stay_text():
    result = tcim.compare(GRAPH, {"<b>$x$": [33], "_top": "degree", 7: tcim.select(GRAPH, 1)}, k=1)
    assert result[7].name == "7" and "_top" in result and "top" not in result
    page = result._repr_html_()
    assert "<td>&lt;b&gt;$x$</td>" in page and "<b>" not in page and page.count("<tr>") == 4
    assert legend_of(result.plot()) == [r"<b>\$x\$", "_top", "7", "best possible with 1"]


@pytest.mark.parametrize("contenders, cause", [
    ({"top": "closeness"}, "neither a file nor an algorithm"), ({"mine": [99]}, "99, in seeds=, is not a node"),
    ([33, 5], "no list of seeds"), ({"mine": [0]}, "in both the seeds of 'mine' and rival=")])
def test_bad_contenders(contenders, cause):
    with pytest.raises(tcim.InputError, match=cause):
        tcim.compare(GRAPH, contenders, rival=[0])


def test_pagerank_has_the_order_of_networkx(shared):
    with gzip.open(shared / "data" / "epinions.txt.gz", "rt") as lines:
        edges = networkx.parse_edgelist(lines, create_using=networkx.DiGraph)
    ranks = networkx.pagerank(edges.reverse(), tol=1e-14, max_iter=500)
    picked = tcim.select(tcim.Graph.from_networkx(edges), 500, algorithm="pagerank", runs=1).seeds
    assert picked == sorted(ranks, key=ranks.get, reverse=True)[:500]


def test_overlaid_selections():
    first = tcim.select(GRAPH, 3, rival=[0])
    axes = first.plot()
    figure = axes[0].figure
    assert [text.get_text() for text in axes[1].get_xticklabels()] == list(map(str, first.seeds))
    assert axes[0].get_legend() is None and "coicm" in figure.get_suptitle()
    tcim.select(tcim.Graph.from_networkx(CLUB, probability=0.1), 2, rival=[0], model="wave").plot(axes)
    figure.canvas.draw()
    assert figure.get_suptitle() == "tcim, 1 rival seed"
    assert legend_of(axes[0]) == ["coicm, probability weighted-cascade", "wave, probability 0.1"]
    assert [text.get_text() for text in axes[1].get_xticklabels()][:4] == ["0", "1", "2", "3"]
    tcim.select(GRAPH, 3, rival=[1]).plot(axes, label="another")
    assert legend_of(axes[0])[::2] == ["coicm, probability weighted-cascade, rival 0", "another"]
    with pytest.warns(tcim.TcimWarning, match="measures something else"):
        tcim.select(GRAPH, 3, rival=[1], objective="block").plot(axes)
    assert axes[0].get_ylabel() == "Spread or Saved from the rival (expected nodes)"
    pyplot.close("all")


def test_overlaid_timelines():
    early, late = (tcim.evaluate(GRAPH, [33], rival=[0], head_start=start, timeline=True, runs=99) for start in (0, 2))
    axes = late.plot(early.plot())
    assert legend_of(axes) == ["Ours (no head start)", "The rival's (no head start)", "Ours (head start 2)",
                               "The rival's (head start 2)"]
    assert len({line.get_color() for line in axes.lines}) == 2
    assert len({line.get_xdata()[-1] for line in axes.lines}) == 1
    pyplot.close("all")
