"""Scripts under mpirun."""
import json
import pathlib
import subprocess
import sys

import pytest
from graphs import generated, rival_for
from program import MPIRUN, TESTS, answer, without_run

HEAD = """
import gc, json, os, signal, sys, threading
import numpy, tcim
from mpi4py import MPI
comm = MPI.COMM_WORLD
def finish(result):
    results = comm.gather(result)
    if comm.rank == 0:
        print(json.dumps(results))
def failure(call):
    try:
        call()
    except BaseException as error:
        return f"{type(error).__name__}: {error}"
"""


def on_ranks(code, folder):
    done = subprocess.run([MPIRUN, "-n", "3", sys.executable, "-c", HEAD + code], cwd=folder, capture_output=True,
                          text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("way", [
    "read('graph.txt', comm=comm)", "generate(3000, 20000, comm=comm)",
    "from_edges(*ends, nodes=range(3000), comm=comm)",
    "from_pandas(pandas.DataFrame(ends.T), nodes=range(3000), comm=comm)",
    "from_scipy(matrix, comm=comm)", "from_igraph(igraph.Graph(3000, ends.T.tolist(), True), comm=comm)",
    "from_networkx(None if comm.rank else networkx.DiGraph(matrix), comm=comm)"], ids=lambda way: way.split("(")[0])
def test_the_programs_answers(tmp_path, way):
    problem = [graph := generated(tmp_path / "graph.txt"), "--rival", rival_for(graph), "--objective", "block"]
    expected = answer("select", *problem, "-k", 4, "--seeds-out", tmp_path / "seeds")
    scored = answer("evaluate", *problem, "--seeds", tmp_path / "seeds", "--runs", 200)
    imports = "".join(f"import {name}\n" for name in ("igraph", "networkx", "pandas") if name in way)  # Each is slow.
    for selection, evaluation, adopters in on_ranks(f"""{imports}import scipy.sparse
ends = numpy.loadtxt("graph.txt", int, skiprows=1).T
matrix = scipy.sparse.coo_array((numpy.ones(ends.shape[1]), tuple(ends)), (3000, 3000))
graph = tcim.Graph.{way}
asked = dict(rival=numpy.loadtxt("rival.txt", int), objective="block")
result = tcim.select(graph, 4, **asked, comm=comm)
scored = tcim.evaluate(graph, result.seeds, **asked, runs=200, adoption=True)
finish([result.to_dict(), scored.to_dict(), len(scored.adoption)])""", tmp_path):
        assert (without_run(selection), without_run(evaluation), adopters) == (expected, scored, 3000)
        assert selection["run"]["ranks"] == 3


def test_a_partitioned_graph(tmp_path):
    expected = answer("select", generated(tmp_path / "graph.h5"), "-k", 4)
    for result, described in on_ranks("""
graph = tcim.Graph.read("graph.h5", placement="partitioned", comm=comm)
finish([tcim.select(graph, 4).to_dict(), graph.describe()])""", tmp_path):
        assert without_run(result) == expected and result["run"]["placement"] == "partitioned"
        assert without_run(described) == answer("info", tmp_path / "graph.h5")


def test_graphs_may_be_freed_at_any_moment(tmp_path):
    results = on_ranks("""
def shared():
    return sum("osc_sm" in line for line in open("/proc/self/maps"))
kept = tcim.Graph.generate(100, 300, comm=comm)
at_first = shared()
graphs = [tcim.Graph.generate(1000, 3000 + i, comm=comm) for i in range(6)]
at_most = shared()
for step in range(6):
    del graphs[(comm.rank * step) % len(graphs)]
    tcim.select(kept, 1, samples=10)
half = comm.Split(comm.rank % 2)
last = [tcim.Graph.generate(100, 300, comm=other) for other in (half, comm, comm)]
half.Free()
del last[comm.rank]
finish([at_first, at_most, shared()])""", tmp_path)
    for at_first, at_most, at_last in results:
        assert at_most - at_first >= 6 and at_last - at_first <= 3 * (at_most - at_first) / 6


def test_all_ranks_fail_together(tmp_path):
    results = on_ranks("""
graph = tcim.Graph.generate(200000, 2000000, comm=comm)
found = [failure(lambda: tcim.Graph.from_edges([1], [2], nodes=[None], comm=comm)),
         failure(lambda: tcim.select(graph, rival=["x"])),
         failure(lambda: tcim.select(tcim.Graph.generate(9, 9), comm=comm))]
if comm.rank == 1:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
found.append(failure(lambda: tcim.evaluate(graph, [1], runs=4e9)))
finish(found + [tcim.select(graph, 1, samples=100).seeds])""", tmp_path)
    for rank, (no_node, no_rival, other_comm, interrupted, seeds) in enumerate(results):
        assert no_node.startswith("InputError: None cannot") and no_rival.startswith("InputError: 'x', in rival=")
        assert "pass it where the graph is made" in other_comm and seeds == results[0][-1]
        assert interrupted.startswith("KeyboardInterrupt" if rank == 1 else "Cancelled")


def test_a_warning_as_an_error_is_raised_on_all_ranks(tmp_path):
    for found in on_ranks("""
import shutil, warnings
old = shutil.copytree(%r, f"old{comm.rank}")
graph, stored = tcim.Graph.generate(20, 60, comm=comm), tcim.Graph.read(f"{old}/graph.h5", comm=comm)
with open(f"edges{comm.rank}", "w") as file:
    file.write("from,to\\nAsh,ash\\n")
warnings.simplefilter("error")
found = [failure(call) for call in (
    lambda: tcim.select(graph, 99), lambda: tcim.select(graph, 99, checkpoint="saved"),
    lambda: tcim.Graph.read("edges0", comm=comm),
    lambda: tcim.evaluate(graph, [1], runs=4e9, deadline=1, head_start=2), lambda: tcim.compare(graph, k=99),
    lambda: tcim.select(stored, 2, rival=f"{old}/rival.txt", model="wave", epsilon=0.5,
                        checkpoint=f"{old}/checkpoint"))]
finish(found + [len(tcim.select(tcim.Graph.generate(9, 9, comm=comm), 2).seeds)])
""" % str(TESTS / "stored/version-1"), tmp_path):
        assert [text.split(":")[0] for text in found[:-1]] == ["TcimWarning"] * 6 and found[-1] == 2


def test_large_objects_travel_in_pieces(tmp_path):
    for largest, labels, adopters in on_ranks("""
class Watched(MPI.Intracomm):
    sizes = []
    def Dup(self):
        return Watched(super().Dup())
    def Bcast(self, data):
        self.sizes.append(len(data))
        super().Bcast(data)
    def bcast(self, thing):
        self.sizes.append(len(MPI.pickle.dumps(thing)))
        return super().bcast(thing)
tcim._ranks.PIECE_BYTES = 1000
names = [f"node number {i}" for i in range(3000)]
graph = tcim.Graph.from_edges(names[1:], names[:-1], comm=Watched(comm))
adoption = tcim.evaluate(graph, names[-1:], runs=1, adoption=True).adoption
finish([max(Watched.sizes), graph.nodes() == sorted(names), sum(ours for ours, _ in adoption.values())])""", tmp_path):
        assert (largest, labels, adopters) == (1000, True, 3000)


def test_graphs_are_freed_with_their_communicator(tmp_path):
    for counts, seeds in on_ranks("""
def shared():
    return sum("osc_sm" in line for line in open("/proc/self/maps"))
counts = [shared()]
for keeps in [False] * 3 + [True] * 4:
    own = comm.Dup()
    graph = tcim.Graph.generate(1000, 3000, comm=own)
    if not keeps:
        del graph
    own.Free()
    counts.append(shared())
seeds = tcim.select(graph, 2, samples=99).seeds
finish([counts, seeds == tcim.select(tcim.Graph.generate(1000, 3000), 2, samples=99).seeds])""", tmp_path):
        assert counts[:4] == [counts[0]] * 4 and counts[4:] == [counts[4]] * 4 and counts[4] > counts[0] and seeds


def test_samples_on_several_ranks(tmp_path):
    assert on_ranks("""
ends = numpy.random.default_rng(1).integers(500, size=(2, 3000))
alone, *others = (tcim.sample(tcim.Graph.from_edges(*ends, **how), 5000, rival=[1, 2], model="distance").matrix
                  for how in ({}, {"comm": comm}, {"comm": comm, "placement": "partitioned"}))
finish([(alone != other).nnz for other in others])""", tmp_path) == [[0, 0]] * 3


def test_an_mpi4py_on_another_mpi_is_refused(tmp_path):
    for library in pathlib.Path("/usr/lib").glob("*/libmpich.so.12"):
        (tmp_path / "libmpi.so.12").symlink_to(library)
    code = "from mpi4py import MPI; import tcim; tcim.Graph.generate(9, 9, comm=MPI.COMM_WORLD)"
    done = subprocess.run(["env", "MPI4PY_MPIABI=mpich", f"LD_LIBRARY_PATH={tmp_path}", sys.executable, "-c", code],
                          capture_output=True, text=True, timeout=120)
    if "tcim" not in done.stderr:
        pytest.skip("this mpi4py cannot be made to load MPICH")
    assert "InputError: mpi4py runs on MPICH" in done.stderr and "tcim was built with Open MPI" in done.stderr
