"""learn, on DataFrames and files."""
import numpy
import pandas
import polars
import pyarrow
import pytest
import tcim
from manual import blocks
from matplotlib.figure import Figure
from program import answer, without_run
from test_ranks import on_ranks

GRAPH = tcim.Graph.generate(300, 1500)
EDGES = GRAPH.to_pandas()[["source", "target"]]


@pytest.fixture(scope="module")
def log():
    """Each item starts at one source, and half of its out-neighbours follow."""
    starters = pandas.DataFrame({"item": range(200), "source": EDGES.source.sample(200, random_state=1).to_numpy()})
    followers = starters.merge(EDGES).sample(frac=0.5, random_state=2)
    return pandas.concat([starters.rename(columns={"source": "user"}).assign(time=0),
                          followers[["item", "target"]].rename(columns={"target": "user"}).assign(time=1)])


def test_every_table_gives_the_programs_graph(tmp_path, log):
    GRAPH.save(tmp_path / "graph.h5")
    log.to_csv(tmp_path / "log.csv", index=False)
    expected = answer("learn", "graph.h5", "out.h5", "--log", "log.csv", cwd=tmp_path)
    dates = pandas.Timestamp("2024-03-09") + pandas.to_timedelta(log.time, unit="h")
    columns = {name: log[name].to_numpy() for name in log}
    for table in (log, tmp_path / "log.csv", log.assign(time=dates), log.assign(time=dates.dt.tz_localize("UTC")),
                  log.astype(float), polars.DataFrame(columns), pyarrow.table(columns)):
        result = tcim.learn(GRAPH, table)
        assert without_run(result.to_dict()) == expected
        assert result.graph.describe()["fingerprint"] == answer("info", tmp_path / "out.h5")["fingerprint"]
    picked = tcim.select(result.graph, 3)
    assert picked.seeds == list(map(int, answer("select", tmp_path / "out.h5", "-k", 3)["seeds"]))
    assert "Assumed" not in repr(picked)
    assert result.to_pandas().name[0] == "learned" and result.log.items == 200
    assert len(result.plot(Figure().subplots()).lines) == 6


def test_the_direction_is_checked_unless_it_is_given(log):
    with pytest.raises(tcim.InputError, match="pass reverse=True"):
        tcim.learn(tcim.Graph.from_pandas(EDGES, "target", "source"), log.assign(time=numpy.arange(len(log))))
    turned = tcim.Graph.from_pandas(EDGES, "target", "source", directed=True)
    assert tcim.learn(turned, log.assign(time=numpy.arange(len(log)))).held_out


def test_a_missing_cell_is_refused():
    with pytest.raises(tcim.InputError, match="the DataFrame as CSV, line 3: the user is missing"):
        tcim.learn(GRAPH, pandas.DataFrame({"item": "x", "user": [1, None], "time": [0, 1]}))


def test_on_several_ranks(tmp_path, log):
    log.to_csv(tmp_path / "log.csv", index=False)
    result = tcim.learn(GRAPH, log)
    assert on_ranks("""import pandas
result = tcim.learn(tcim.Graph.generate(300, 1500, comm=comm), None if comm.rank else pandas.read_csv("log.csv"))
finish([result.outside_rate, tcim.select(result.graph, 3).seeds])""", tmp_path) == [
        [result.outside_rate, tcim.select(result.graph, 3).seeds]] * 3


def test_the_manuals_example():
    names = {}
    exec("".join(blocks("docs/learning.md", "python")), names)
    assert names["result"].log.adoptions == 5
