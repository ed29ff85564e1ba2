"""Archives with other members and other names, streams that were joined, and methods that cannot be read."""
import bz2
import gzip
import lzma
import struct

import pytest

from extras import skip_if_left_out
from graph_writers import as_tar, as_zip, as_zstd
from program import error_of, run

COMPRESSIONS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress, "zstd": as_zstd}


def info(folder, data, **options):
    (folder / "packed").write_bytes(data)
    return skip_if_left_out(run("info", folder / "packed", encoding="utf-8", **options))


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
@pytest.mark.parametrize("pack", [as_zip, as_tar])
def test_names_beyond_ascii(tmp_path, pack, locale):
    done = info(tmp_path, pack({"straße.graph": b"2 1\n2\n1\n"}), env={"LC_ALL": locale})
    assert "packed:straße.graph as metis" in done.stderr
    done = info(tmp_path, pack({"réseau/README": b"x", "réseau/g.txt": b"a b\n"}), env={"LC_ALL": locale})
    assert "packed:réseau/g.txt as edge-list" in done.stderr


@pytest.mark.parametrize("names", [("edges.csv", "nodes.csv", "gprops.csv"), ("gprops.csv", "edges.csv", "nodes.csv"),
                                   ("d/my_edges.csv", "d/colours.csv")])
def test_the_edges_among_other_tables(tmp_path, names):
    done = info(tmp_path, as_zip({name: "# source, target\n0,1\n" if "edges" in name else "x\n" for name in names}))
    assert done.returncode == 0 and "first edge '0' -> '1'" in done.stderr


def test_two_tables_of_edges(tmp_path):
    assert "several files" in error_of(info(tmp_path, as_zip({"a_edges.csv": "a,b\n", "b_edges.csv": "b,c\n"})))


@pytest.mark.parametrize("kind", COMPRESSIONS)
def test_a_second_stream_that_is_cut_or_damaged(tmp_path, kind):
    first, second = COMPRESSIONS[kind](b"a b\n"), COMPRESSIONS[kind](b"b c\n")
    for whole in (first + second, first + second + bytes(0 if kind == "zstd" else 4)):  # zstd knows no padding
        assert "edges        2 directed" in info(tmp_path, whole).stdout
    for rest in [second[:length] for length in (1, 2, 3, 5, 9)] + [b"\x07" + second[1:], bytes(3) + second[3:]]:
        assert "cut short or damaged" in error_of(info(tmp_path, first + rest)), rest


def test_a_sound_file_that_cannot_be_unpacked_is_not_called_damaged(tmp_path):
    stored = as_zip({"g.txt": "a b\n"})
    deflate64 = stored[:8] + struct.pack("<H", 9) + stored[10:]
    long_window = b"\x28\xb5\x2f\xfd\x00" + bytes([(30 - 10) << 3]) + struct.pack("<I", 4 << 3 | 1)[:3] + b"a b\n"
    for data, cause in [(deflate64, "Deflate64"), (long_window, "long mode")]:
        message = error_of(info(tmp_path, data))
        assert cause in message and "unpack it first" in message and "damaged" not in message
