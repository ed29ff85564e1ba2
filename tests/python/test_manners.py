"""Errors, notes, interruptions, pictures, and living beside other packages."""
import importlib.metadata
import inspect
import logging
import os
import pathlib
import pickle
import signal
import subprocess
import sys
import threading
import time

import networkx
import numpy
import pandas
import pytest
import scipy.sparse
import tcim
from manual import blocks
from matplotlib.figure import Figure
from program import ROOT
from tcim import Graph, evaluate, select

SMALL = Graph.from_edges(["a", "a", "b"], ["b", "c", "c"])
NUMBERED = Graph.from_edges(numpy.array([0, 1]), numpy.array([1, 2]))
PATH = networkx.DiGraph([(1, 2, {"p": 0.5}), (2, 3, {})])


@pytest.mark.parametrize("call, cause", [
    ("Graph.from_edges([1, 2], [3])", "2 sources and 1 targets"),
    ("Graph.from_edges([1], [3], [0.5, 0.5])", "1 edges, but probability= has 2"),
    ("Graph.from_edges([1], [3], nodes=[None])", "None cannot be a node"),
    ("Graph.from_edges([1, '1'], [3, 4])", "1 and '1' are both written 1"),
    ("Graph.from_networkx(networkx.Graph([(1, '1')]))", "1 and '1' are both written 1"),
    ("Graph.from_edges([[1]], [3])", "must be hashable"),
    ("Graph.from_edges(numpy.zeros((2, 2)), [3, 4])", r"shape \(2, 2\)"),
    ("Graph.from_edges([], [])", "no edges and no nodes"),
    ("Graph.from_edges(['b'], ['a'], nodes=[''])", "empty label"),
    ("Graph.from_edges([1], [2], [1.5])", "probability='normalized'"),
    ("Graph.from_edges([1], [2], ['high'])", "not a number"),
    ("Graph.from_edges([1], [2], lengths=[0])", "the length 0 is out of range"),
    ("Graph.from_networkx(PATH)", "the edge 2 -> 3 has no number for probability="),
    ("Graph.from_networkx(PATH, lengths='days')", "lengths='days' names no column or attribute .* have 'p'"),
    ("Graph.from_networkx(PATH, probability='q')", "probability='q' names no column"),
    ("Graph.from_networkx([(1, 2)])", "takes a graph of NetworkX, not list"),
    ("Graph.from_pandas(pandas.DataFrame({'a': [1], 'b': [2]}), 'a', 'c')", "target='c' names no column"),
    ("Graph.from_scipy(scipy.sparse.eye(2, 3))", "not square"),
    ("Graph.from_scipy(numpy.eye(2), nodes='ab'.split())", "1 distinct nodes for 2 rows"),
    ("Graph.read('no such file')", "no such file"),
    ("Graph.generate(10, 10, comm='world')", "comm= takes a communicator"),
    ("Graph(PATH)", "make a Graph with"),
    ("select(PATH)", "takes a tcim.Graph, not a networkx.DiGraph"),
    ("select(NUMBERED, rival=numpy.array([False, False, True]))", "is a mask"),
    ("Graph.from_networkx(networkx.path_graph(3), directed=True)", "would keep one way"),
    ("Graph.from_pandas(networkx.to_pandas_adjacency(networkx.path_graph(5)))", "pass a matrix to from_scipy"),
    ("SMALL.save('graph.graphml')", "end in .h5"),
    ("select(SMALL, rival=['z'])", "'z', in rival=, is not a node"),
    ("select(NUMBERED, rival=[7])", "'7', in the rival, is not a node"),
    ("select(NUMBERED, rival=['1'])", "its nodes are integers"),
    ("select(SMALL, rival='a')", r"as in rival=\['a'\]"),
    ("select(NUMBERED, rival=1)", r"as in rival=\[1\]"),
    ("select(SMALL, -1)", "k=-1 is not a count"),
    ("select(SMALL, 2.5)", "k=2.5 is not a count"),
    ("select(SMALL, epsilon=2)", "^epsilon=2 is out of range"),
    ("select(SMALL, epsilon='small')", "is not a number"),
    ("select(SMALL, objective='block')", "^objective='block' needs a rival to block; name its seeds with rival=$"),
    ("select(SMALL, objective='stop')", "not one of 'spread', 'block'"),
    ("select(SMALL, model='first')", "first"),
    ("select(SMALL, memory='much')", "not a size"),
    ("select(SMALL, values={'a': numpy.nan})", "gives 'a' the number nan"),
    ("select(SMALL, values=numpy.ones(3))", "give a dict"),
    ("select(SMALL, 1, costs={'a': 1}, budget=1)", "takes the place of k="),
    ("select(SMALL, time_limit=1)", "add checkpoint="),
    ("select(SMALL, output='/no/such/folder/x')", "cannot write"),
    ("evaluate(SMALL, ['a'], rival=['a'])", "is in both seeds= and rival="),
    ("evaluate(SMALL, ['a'], runs=1).plot()", "timeline=True"),
])
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause) as raised:
        eval(call, globals() | {"scipy": scipy, "pandas": pandas})
    assert raised.type is tcim.InputError and "--" not in str(raised.value)


def test_notes_are_logged_and_warnings_point_at_the_caller(caplog, recwarn):
    with caplog.at_level(logging.INFO, "tcim"):
        graph = Graph.from_edges([1, 1, 2], [2, 2, 2])
    assert "merged 1 repeated edge" in caplog.messages and not recwarn
    select(graph, 5)
    assert [(warning.category, warning.filename) for warning in recwarn] == [(tcim.TcimWarning, __file__)]


def test_nothing_is_misread_in_silence():
    mask = pandas.Series([False, False, True])
    assert select(NUMBERED, 1, rival=mask).to_dict()["parameters"]["rival"] == ["2"]
    assert evaluate(NUMBERED, [2], values=mask, runs=1).spread == 1
    assert evaluate(Graph.from_scipy(networkx.to_pandas_adjacency(networkx.DiGraph([(2, 1), (1, 0)]))), [2]).spread == 3
    assert len({select(SMALL, 1, seed=None).to_dict()["parameters"]["seed"] for _ in range(3)}) > 1


@pytest.mark.parametrize("picked, given, meant", [
    ({"rival": ["a"], "objective": "block", "model": "wave"}, {}, None),
    ({"deadline": 2, "own": ["b"], "diffusion": "threshold"}, {}, None),
    ({"rival": ["a"], "exclude": ["b"]}, {"rival": ["b"]}, {"rival": ["b"]}),
    ({"rival": ["a"], "deadline": 1}, {"rival": [], "deadline": "none"}, {}),
    ({"values": {"a": 1}}, {"values": "none"}, {}),
    ({"rival": ["a"], "rival_chances": {"b": 0.5}}, {"rival_chances": {"b": 0.5}}, None),
])
def test_a_selection_brings_its_question(picked, given, meant):
    selection, meant = select(SMALL, 1, **picked), picked if meant is None else meant
    assert evaluate(SMALL, selection, runs=9, **given).to_dict()["parameters"] == evaluate(
        SMALL, selection.seeds, runs=9, **meant).to_dict()["parameters"]
    assert tcim.compare(SMALL, [selection], **given) == tcim.compare(SMALL, [selection.seeds], **meant)


def test_what_a_selection_cannot_bring_is_refused():
    with pytest.raises(tcim.InputError, match="values=, of which it holds only a checksum"):
        evaluate(SMALL, select(SMALL, 1, values={"a": 1}))
    with pytest.raises(tcim.InputError, match="'one' and in the Selection 'two' were picked with different deadline="):
        tcim.compare(SMALL, {"one": select(SMALL, 1), "two": select(SMALL, 1, deadline=1)})
    assert evaluate(SMALL, rival=["a"]).rival_spread == pytest.approx(evaluate(SMALL, ["a"]).spread, rel=0.01)


@pytest.mark.parametrize("keywords", [
    {"epsilon": 0.1, "algorithm": "celf"}, {"ell": 2, "algorithm": "celf"}, {"runs": 5}, {"ell": 2, "samples": 9}])
def test_an_unused_keyword_is_refused(keywords):
    with pytest.raises(tcim.InputError, match=f"{next(iter(keywords))}= (does not apply|no use)"):
        select(SMALL, 1, **keywords)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("call", [
    "select(graph, 1, gains_out='../graph.h5')", "select(graph, 1, rival='../rival', seeds_out='../rival')",
    "tcim.compare(graph, ['../rival'], curves_out='../rival')", "graph.save('../graph.h5')"])
def test_an_output_never_replaces_an_input(tmp_path, monkeypatch, call):
    texts = {"graph.h5": "0 1\n1 2\n", "rival": "0\n"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    graph = Graph.read("graph.h5", format="edge-list")
    os.mkdir("elsewhere")
    os.chdir("elsewhere")
    with pytest.raises(tcim.InputError, match="choose another file"):
        eval(call, globals(), {"graph": graph})
    assert {name: (tmp_path / name).read_text() for name in texts} == texts


def test_a_file_is_replaced_whole(tmp_path):
    file = tmp_path / "seeds.txt"
    file.write_text("earlier")
    with file.open() as earlier:
        result = select(SMALL, 1, seeds_out=file)
        assert earlier.read() == "earlier" and file.read_text().split() == result.seeds
    assert (result.sentinels, result.caveats, result.run["version"]) == (0, [], tcim.__version__)
    assert evaluate(SMALL, result, runs=1).run["ranks"] == 1
    assert importlib.metadata.version("tcim") == tcim.__version__


@pytest.mark.parametrize("function", [select, evaluate, tcim.compare, tcim.sample, tcim.learn])
def test_the_keywords_are_the_table_of_options(function):
    options = {name for name, _ in tcim._core.option_help(function.__name__)}
    assert set(inspect.signature(function).parameters) - {"contenders"} == options | {"graph", "progress", "comm"}
    assert all(f"\n{name}\n" in function.__doc__ for name in options)


@pytest.mark.filterwarnings("error")
def test_a_warning_may_be_an_error():
    with pytest.raises(tcim.TcimWarning, match="so all are taken"):
        select(SMALL, 5)


@pytest.fixture(scope="module")
def large():
    return Graph.generate(300_000, 3_000_000)


LONG_CALLS = {
    "select": lambda graph, folder: select(graph, 1, samples=2e7, progress=True),
    "checkpoint": lambda graph, folder: select(graph, 1, samples=2e7, progress=True, checkpoint=folder),
    "evaluate": lambda graph, folder: evaluate(graph, range(50), runs=10**9, progress=True),
    "threshold": lambda graph, folder: evaluate(graph, range(50), runs=10**9, diffusion="threshold", progress=True),
    "celf": lambda graph, folder: select(graph, algorithm="celf", runs=10**6, progress=True),
}


# The thread that interrupts can run only if the call has let go of the interpreter.
@pytest.mark.filterwarnings("ignore:at this pace")
@pytest.mark.parametrize("call", LONG_CALLS)
def test_ctrl_c(large, tmp_path, capsys, call):
    def interrupt():
        deadline = time.monotonic() + 30
        while "] " not in shown[-1] and time.monotonic() < deadline:
            time.sleep(0.05)
            shown.append(capsys.readouterr().err)
        if "] " in shown[-1]:
            os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background starts with it ignored.
    shown, before = [""], select(large, 2, samples=1000)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        LONG_CALLS[call](large, tmp_path)
    assert "] " in shown[-1] and select(large, 2, samples=1000) == before
    assert call != "checkpoint" or list(tmp_path.glob("samples-*"))


def test_a_time_limit_saves(large, tmp_path):
    with pytest.raises(tcim.Stopped):
        select(large, samples=10**7, checkpoint=tmp_path, time_limit=1)
    assert select(large, samples=10**5, checkpoint=tmp_path).to_dict()["run"]["resumed_samples"] > 0


def test_results_print_pickle_and_draw():
    result = select(Graph.from_edges(["<b>", "x"], ["c", "y"]), 2)
    assert "&lt;b&gt;" in result._repr_html_() and "Proved" in str(result)
    assert pickle.loads(pickle.dumps(result)) == result
    pair, single = Figure().subplots(1, 2), Figure().subplots()
    assert result.plot(pair) is pair and result.plot(ax=single) is single
    assert single.lines[0].get_ydata()[-1] == pytest.approx(4) and list(pair[1].lines[0].get_ydata()) == result.gains
    assert evaluate(SMALL, ["a"], runs=9, timeline=True).plot().get_xlabel() == "Time"


def test_the_version_is_the_librarys():
    assert importlib.metadata.version("tcim") == tcim.__version__


def python(*words, cwd):
    done = subprocess.run([ROOT / "jobs/this_machine.sh", sys.executable, *words], cwd=cwd, capture_output=True,
                          text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("order", ["tcim, h5py, mpi4py.MPI", "mpi4py.MPI, h5py, tcim", "h5py, tcim"])
def test_beside_other_packages(tmp_path, order):
    code = f"""import {order}
tcim.Graph.generate(50, 200).save("graph.h5")
with h5py.File("graph.h5") as file:
    print(len(file["offsets"]), tcim.Graph.read("graph.h5").number_of_nodes(), tcim._core.mpi_is_running())"""
    assert python("-c", code, cwd=tmp_path) == f"51 50 {'mpi4py' in order}\n"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/judging.md", "docs/fairness.md"])
def test_the_manuals_examples(tmp_path, page):
    assert ("Saved" if page in ("README.md", "docs/python.md") else "Officer") in python(
        "-c", "".join(blocks(page, "python")), cwd=tmp_path)


def test_the_example(tmp_path):
    printed = python(ROOT / "jobs/examples/rumour.py", cwd=tmp_path)
    assert all(words in printed for words in ("blockers saves the most", "in 9 runs of 10", "research"))
    assert all((tmp_path / name).read_bytes().startswith(b"\x89PNG") for name in ("curves.png", "network.png"))


def test_a_gap_and_a_time_limit():
    graph = Graph.generate(2000, 6000)
    result = select(graph, gap=0.05)
    assert result.gap == tcim.Gap(**result.to_dict()["gap"]) and result.gap.reached and result.gap.relative <= 0.05
    assert select(graph, absolute_gap=50).gap.absolute <= 50 and select(graph, samples=10).gap is None
    timed = select(graph, gap=0.001, time_limit=0)
    assert f"max_samples={timed.run['max_samples_to_repeat']} " in str(timed) and not timed.gap.reached
    with pytest.raises(tcim.InputError, match="5% is 0.05"):
        select(graph, gap=5)


def test_a_child_that_is_forked_after_a_call_can_use_threads(tmp_path):
    code = """import multiprocessing, tcim
graph = tcim.Graph.generate(20000, 100000, threads=1)
def pick(threads):
    result = tcim.select(graph, 5, samples=10**6, threads=threads)
    return result.run["threads"], result.run["parallel_seconds"] > 0, result.seeds
seeds = pick(4)[2]
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(pick, [1, 3]) == [(1, False, seeds), (3, True, seeds)])"""
    assert python("-c", code, cwd=tmp_path) == "True\n"


BUSY_THREAD = """import multiprocessing, threading, time, tcim, warnings
warnings.simplefilter("ignore")
graph = tcim.Graph.generate(20000, 100000)
threading.Thread(target=lambda: %s, daemon=True).start()
time.sleep(0.3)
"""


@pytest.mark.parametrize("call", ["tcim.evaluate(graph, range(50), runs=4e9)",
                                  "[tcim.select(graph, 1, samples=9) for _ in range(10**9)]"], ids=["long", "many"])
def test_exiting_while_a_daemon_thread_is_in_a_call(call):
    # The interpreter is slow to end, so the thread comes back from C++ meanwhile.
    code = BUSY_THREAD % call + "slow = type('Slow', (), {'__del__': lambda _, sleep=time.sleep: sleep(0.4)})()"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=20)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("call", ["tcim.evaluate(graph, range(50), runs=4e9, memory='1G')",
                                  "[graph.save('busy.h5') or tcim.Graph.read('busy.h5') for _ in range(10**9)]"],
                         ids=["long", "hdf5"])
def test_forking_while_another_thread_is_in_a_call(tmp_path, call):
    code = BUSY_THREAD % call + """
def pick(number):
    graph.save(f"{number}.h5")
    return len(tcim.select(tcim.Graph.read(f"{number}.h5"), 2, samples=999).seeds)
with multiprocessing.get_context("fork").Pool(4) as pool:
    print(pool.map_async(pick, range(8)).get(60))"""
    assert python("-c", code, cwd=tmp_path) == f"{[2] * 8}\n"


def test_the_package_brings_both_commands():
    folder = pathlib.Path(sys.executable).parent
    assert "built with Open MPI" in subprocess.check_output([folder / "tcim", "--version"], text=True)
    assert "--label" in subprocess.check_output([folder / "tcim-plot", "--help"], text=True)
