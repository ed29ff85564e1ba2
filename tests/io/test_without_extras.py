"""The program as it is built without libarchive and pugixml."""
import bz2
import gzip
import json
import lzma
import pathlib
import subprocess

import pytest
from graphs import generated
from program import TCIM, answer, error_of, without_run


def select(graph):
    program = pathlib.Path(TCIM).parent / "tests" / "tcim_without_extras"
    return subprocess.run([program, "select", graph, "-k", "2", "--json"], capture_output=True, text=True, timeout=120)


def test_reads_gzip_and_picks_the_same_seeds(tmp_path):
    plain = generated(tmp_path / "graph.txt", 100, 400)
    (tmp_path / "graph.gz").write_bytes(gzip.compress(plain.read_bytes()))
    assert without_run(json.loads(select(tmp_path / "graph.gz").stdout)) == answer("select", plain, "-k", 2)


@pytest.mark.parametrize("name, library, content", [
    ("xz", "libarchive", lzma.compress(b"1 2\n")),
    ("bzip2", "libarchive", bz2.compress(b"1 2\n")),
    ("GraphML", "pugixml", b"<graphml><graph><edge source='a' target='b'/></graph></graphml>"),
    ("GEXF", "pugixml", b"<gexf><graph/></gexf>"),
], ids=["xz", "bzip2", "GraphML", "GEXF"])
def test_refuses_a_left_out_format_by_name(tmp_path, name, library, content):
    (tmp_path / "graph").write_bytes(content)
    error = error_of(select(tmp_path / "graph"))
    assert f"cannot read {name}" in error and f"install {library}" in error
