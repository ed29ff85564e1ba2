"""The public files give the counts that their description gives, less self-loops."""
import pytest

from extras import skip_if_left_out
from program import refusal, report, run

FILES = [
    ("facebook-like.txt.gz", 1899, 20296),
    ("nethept.txt.gz --undirected", 15233, 62774 - 22),
    ("epinions.txt.gz", 75879, 508837),
    ("cnr-2000.txt.gz", 325557, 3216152 - 87442),
    ("formats/p2p-Gnutella08.txt", 6301, 20777),
    ("formats/out.moreno_vdb_vdb", 32, 710),
    ("formats/out.moreno_train", 64, 486),
    ("formats/soc-dolphins.mtx", 62, 318),
    ("formats/Hamrle1.mtx --probability weighted-cascade", 32, 98 - 5),
    ("formats/ca-GrQc.mtx", 4158, 26844),
    ("formats/moreno_oz.edges", 217, 2672),
    ("formats/asoiaf-book1-edges.csv", 187, 1368),
    ("formats/got-s1-edges.csv --undirected", 126, 1098),
    ("formats/imm-nethept", 15229, 62752),
    ("formats/imm-nethept/graph_ic.inf", 15229, 62752),
    ("formats/network.txt", 62, 159),
    ("formats/lesmis.graph", 77, 508),
    ("formats/Hi-tech.net", 36, 147),
    ("formats/quakers-network.graphml", 96, 324),
    ("formats/football.gml", 115, 1226),
]


@pytest.mark.parametrize("arguments, nodes, edges", FILES)
def test_counts(shared, arguments, nodes, edges):
    name, *options = arguments.split()
    done = skip_if_left_out(run("info", shared / "data" / name, *options))
    assert "first edge" in done.stderr
    assert report("info", shared / "data" / name, *options)["graph"] == {"nodes": nodes, "edges": edges}


def test_a_circuit_matrix_needs_a_rule(shared):
    assert "--probability" in refusal("info", shared / "data" / "formats" / "Hamrle1.mtx")
