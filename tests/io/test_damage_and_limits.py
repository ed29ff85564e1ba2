"""Damaged files and files past a limit are refused, under a cap on memory."""
import bz2
import gzip
import lzma
import random
import resource

import pytest

from extras import skip_if_left_out
from graph_writers import PACKINGS, as_tar, as_zip
from program import error_of, run

MIB = 1 << 20
EDGES = "".join(f"{random.Random(i).randrange(10**6)} {i}\n" for i in range(3000)).encode()
BANNER = b"%%MatrixMarket matrix coordinate pattern general\n"


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (400 * MIB, 400 * MIB))


def refusal_of(folder, data, name="graph.txt"):
    (folder / name).write_bytes(data)
    # The address sanitizer reserves terabytes.
    sanitized = "AddressSanitizer" in run("--version", env={"ASAN_OPTIONS": "help=1"}).stderr
    done = run("info", folder / name, preexec_fn=None if sanitized else cap_memory)
    message = error_of(skip_if_left_out(done))
    assert name in message
    return message


def packed(data, times):
    return packed(gzip.compress(data), times - 1) if times else data


PAST_A_LIMIT = {
    "line": lambda: b"1 2 " * (17 * MIB),
    "fields": lambda: b"a," * (8 * MIB),
    "label": lambda: b"a " + b"b" * 4097,
    "quote": lambda: b'a,"b\n' + b"c,d\n" * MIB,
    "gml-quote": lambda: b'graph [ label "\n' + b"c d\n" * MIB,
    "gml-nesting": lambda: b"graph [ " + b"a [ " * MIB,
    "xml-nesting": lambda: b"<graphml>" + b"<a>" * (10 * MIB),
    "gexf-nesting": lambda: b"<gexf><graph>" + b"<nodes><node>" * MIB,
    "matrix-columns": lambda: b"".join(b",n%d" % i for i in range(70000)) + b"\nn0" + b",0" * 70000,
    "count-line": lambda: b"2000000000\n0 1\n",
    "counts-line": lambda: b"2000000000 1\n0 1\n",
    "matrix-nodes": lambda: BANNER + b"1000000000000000 1000000000000000 1\n1 2\n",
    "pajek-nodes": lambda: b"*Vertices 2000000000\n*Arcs\n1 2\n",
    "layers": lambda: packed(EDGES, 5),
    "gzip-bomb": lambda: gzip.compress(b"1 2\n" * (4 * MIB)) * 100,
    "nested-bomb": lambda: gzip.compress(gzip.compress(b"\n" * (16 * MIB)) * 1000),
    "bzip2-bomb": lambda: bz2.compress(b"\n" * (16 * MIB)) * 1000,
    "xz-bomb": lambda: lzma.compress(b"a b\n" * (4 * MIB), preset=1) * 100,
    "bomb-beside": lambda: as_zip({"README": bytes(100 * MIB), "graph.txt": EDGES}),
}


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_past_a_limit(tmp_path, kind):
    assert "the limit of" in refusal_of(tmp_path, PAST_A_LIMIT[kind]())


@pytest.mark.parametrize("rows", [b"1\n", b"1\n2\n", b"1,5\n2,6\n"])
def test_a_bomb_in_a_list_of_nodes(tmp_path, rows):
    (tmp_path / "g").write_text("1 2\n")
    (tmp_path / "list").write_bytes(gzip.compress(rows * (4 * MIB)) * 100)
    assert "the limit of" in error_of(run("select", tmp_path / "g", "--values", tmp_path / "list"))


def test_a_declared_number_of_entries_is_not_trusted(tmp_path):
    assert "but 3 follow" in refusal_of(tmp_path, BANNER + b"3 3 1000000000000000\n1 2\n2 3\n3 1\n")


@pytest.mark.parametrize("suffix", PACKINGS)
def test_a_download_cut_short(tmp_path, suffix):
    data = PACKINGS[suffix]("graph.txt", EDGES)
    for length in (len(data) // 10, len(data) // 2):
        assert "cut short" in refusal_of(tmp_path, data[:length], "graph.txt" + suffix)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress,
                                  lambda data: as_tar({"g": data}, "gz")])
def test_a_missing_or_wrong_checksum(tmp_path, pack):
    data = pack(EDGES)
    assert "cut short or damaged" in refusal_of(tmp_path, data[:-3])
    assert "cut short or damaged" in refusal_of(tmp_path, data[:-3] + bytes([data[-3] ^ 1]) + data[-2:])


@pytest.mark.parametrize("data, name, cause", [
    (b"<!DOCTYPE html>\n<html><title>404</title></html>\n", "graph.txt.gz", "no kind of file"),
    (as_zip({"[Content_Types].xml": b"<Types/>", "xl/workbook.xml": b"<w/>"}), "graph.xlsx", "read_excel"),
    (as_zip({"a.txt": EDGES, "b.txt": EDGES}), "graph.zip", "several files, such as a.txt and b.txt"),
    (as_zip({"README.md": b"none"}), "graph.zip", "no data file"),
    (as_zip({"g.csv": b"a,b\nc\nd,e\n"}), "graph.zip", "graph.zip:g.csv, line 2"),
    (gzip.compress(b"\x89HDF\r\n\x1a\n" + bytes(100)), "graph.h5.gz", "HDF5"),
    (gzip.compress(b""), "graph.txt.gz", "is empty"),
], ids=["html", "workbook", "two-graphs", "no-graph", "member-line", "packed-hdf5", "empty"])
def test_says_what_the_file_is(tmp_path, data, name, cause):
    assert cause in refusal_of(tmp_path, data, name)


def test_a_tim_graph_shorter_than_declared(tmp_path):
    (tmp_path / "attribute.txt").write_text("n=3\nm=5\n")
    assert "cut short" in refusal_of(tmp_path, b"0 1 0.5\n", "graph_ic.inf")
