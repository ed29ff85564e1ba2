import shutil
import signal
import struct

import h5py
import numpy
import pytest
import xxhash
from graphs import generated, named_edges, write_edges
from manual import format_page_function
from processes import finished, half_written, started, wait_until
from program import TESTS, answer, error_of, refusal, report, run

SELECT = ["-k", 4, "--epsilon", 0.3]
read_graph = format_page_function("read_graph")


@pytest.fixture
def text(tmp_path):
    return write_edges(tmp_path / "graph.txt", named_edges())


@pytest.fixture
def stored(text):
    report("convert", text, text.with_suffix(".h5"), "--partitions", 3)
    return text.with_suffix(".h5")


@pytest.mark.parametrize("rule", ["weighted-cascade", "column", "normalized", "trivalency", "0.2"])
def test_same_answer_as_the_text(text, rule, tmp_path):
    (tmp_path / "rival.txt").write_text(named_edges()[0][0], encoding="utf-8")
    options = [*SELECT, "--rival", tmp_path / "rival.txt", "--model", "wave"]
    expected = answer("select", text, "--probability", rule, *options)
    for partitions in (1, 3, 16):
        report("convert", text, tmp_path / "graph.h5", "--probability", rule, "--partitions", partitions)
        assert answer("info", tmp_path / "graph.h5") == answer("info", text, "--probability", rule)
        for ranks in (1, 2, 5):
            assert answer("select", tmp_path / "graph.h5", *options, ranks=ranks) == expected


def test_more_partitions_than_nodes(tmp_path):
    text = write_edges(tmp_path / "tiny.txt", [("a", "b"), ("b", "c"), ("d", "d")])
    report("convert", text, tmp_path / "tiny.h5", "--partitions", 16, ranks=2)
    assert answer("select", tmp_path / "tiny.h5", "-k", 2, ranks=5) == answer("select", text, "-k", 2)


def test_generated_text_and_hdf5_are_one_graph(tmp_path):
    text, stored = generated(tmp_path / "g.txt", 3000, 4000), generated(tmp_path / "g.h5", 3000, 4000)
    assert answer("info", text) == answer("info", stored)
    assert answer("info", text)["isolated_nodes"] > 0
    with h5py.File(stored) as file:
        assert "probabilities" not in file


@pytest.mark.parametrize("converted, options", [
    ("column", "--probability weighted-cascade"),
    ("weighted-cascade", "--probability 0.1"),
    ("0.1", "--probability trivalency"),
    ("weighted-cascade", "--probability weighted-cascade --undirected"),
])
def test_options_apply_to_a_stored_graph(text, converted, options):
    report("convert", text, text.with_suffix(".h5"), "--probability", converted)
    job = [*SELECT, *options.split()]
    assert answer("select", text.with_suffix(".h5"), *job, ranks=2) == answer("select", text, *job)


def test_options_that_need_the_original_are_refused(text):
    report("convert", text, text.with_suffix(".h5"), "--probability", 0.1, "--undirected")
    for option in (["--probability", "column"], ["--directed"], ["--repeats", "independent"]):
        assert "convert the original" in refusal("info", text.with_suffix(".h5"), *option)


@pytest.mark.parametrize("folder", ["a" * 250, "with:colon"])
def test_paths_that_upset_mpi_io(stored, folder):
    (stored.parent / folder).mkdir()
    copy = shutil.copy(stored, stored.parent / folder)
    assert answer("select", copy, *SELECT, ranks=2) == answer("select", stored, *SELECT)


def test_private_copies_where_shared_memory_is_small(text, stored, small_disk):
    small = {"OMPI_MCA_osc_sm_backing_directory": str(small_disk)}
    for graph in (text, stored):
        assert answer("select", graph, *SELECT, ranks=3, env=small) == answer("select", graph, *SELECT)
    assert run("select", stored, *SELECT, ranks=3, env=small).stderr.count("private copy") == 1


def seal(file):
    """Sets the checksums by the format page, and returns the fingerprint."""
    def checksum(*items):
        return xxhash.xxh3_64_intdigest(b"".join(
            struct.pack("<Q", item) if isinstance(item, int) else bytes(item) for item in items))

    arrays = [file[name][:] for name in ("offsets", "sources", "probabilities", "label_offsets", "label_text")]
    tables = [file[f"partition_{name}"][:] for name in ("nodes", "edges", "label_bytes")]
    nodes, edges, label_bytes = (table.tolist() for table in tables)
    nodes[-1] += 1
    for p in range(len(nodes) - 1):
        cuts = zip(arrays, (nodes, edges, edges, nodes, label_bytes))
        file["checksums"][p] = checksum(*(array[cut[p]:cut[p + 1]] for array, cut in cuts))
    names = ("nodes edges probability_kind consecutive_labels first_label numeric_labels fingerprint directed "
             "independent_repeats merged_repeats dropped_self_loops").split()
    file.attrs["header_checksum"] = numpy.uint64(checksum(
        *(int(file.attrs[name]) for name in names), file.attrs["probability_rule"], *tables, file["checksums"][:]))
    return checksum(int(file.attrs["nodes"]), 2, 0, 0, *arrays)


def test_h5py_reads_it_by_the_format_page(stored, tmp_path):
    assert sorted(read_graph(stored)[1]) == named_edges()
    with h5py.File(stored, "r+") as file:
        written = file["checksums"][:].tolist(), file.attrs["header_checksum"]
        assert seal(file) == int(file.attrs["fingerprint"])
        assert (file["checksums"][:].tolist(), file.attrs["header_checksum"]) == written
        assert numpy.ptp(numpy.diff(file["partition_edges"][:].astype(int))) < 15

    numbered = write_edges(tmp_path / "numbered.txt", [(1, 3), (2, 3), (3, 1)])
    for rule, chances in (("auto", (1, 0.5, 0.5)), ("0.25", (0.25,) * 3)):
        report("convert", numbered, stored, "--probability", rule)
        assert read_graph(stored) == (["1", "2", "3"], list(zip("312", "133", chances)))


def test_version_1_stays_readable():
    kept = TESTS / "stored" / "version-1"
    assert answer("info", kept / "graph.h5") == answer("info", kept / "graph.txt")
    assert answer("select", kept / "graph.h5", *SELECT, ranks=2) == answer("select", kept / "graph.txt", *SELECT)


@pytest.mark.parametrize("ids, chances", [("i1", "f2"), ("u2", "f4"), (">i4", ">f8"), ("u8", "f8"), ("f4", "f4")])
def test_plain_edge_list(tmp_path, ids, chances):
    edges = [(5, 7, 0.5), (7, 100, 0.25), (100, 5, 1), (5, 100, 0.125)]
    columns = [numpy.array(column, dtype) for column, dtype in zip(zip(*edges), (ids, ids, chances))]
    format_page_function("write_edge_list")(tmp_path / "plain.h5", *columns)
    assert (answer("select", tmp_path / "plain.h5", "-k", 1, ranks=2) ==
            answer("select", write_edges(tmp_path / "plain.txt", edges), "-k", 1))


@pytest.mark.parametrize("dtype, odd", [("i8", -3), ("u8", 2**64 - 1)])
def test_plain_edge_list_compressed_and_without_probabilities(tmp_path, dtype, odd):
    with h5py.File(tmp_path / "plain.h5", "w") as file:
        file.create_dataset("source", data=numpy.array([odd, 1] * 40000, dtype), compression="gzip")
        file.create_dataset("target", data=numpy.array([2, 2] * 40000, dtype), compression="gzip")
    text = write_edges(tmp_path / "plain.txt", [(odd, 2), (1, 2)])
    assert answer("info", tmp_path / "plain.h5") == answer("info", text)


@pytest.mark.parametrize("datasets, cause", [
    ({"temperature": [1, 2]}, "not a graph"),
    ({"source": [1, 2], "target": [3]}, "'target' has 1"),
    ({"source": [1.5], "target": [3]}, "source[0] is 1.5"),
    ({"source": numpy.array([2**24 + 1], "f4"), "target": [3]}, "store node ids as integers"),
    ({"source": [[1, 2]], "target": [[3, 4]]}, "not a list of numbers"),
    ({"source": [b"a"], "target": [b"b"]}, "not a list of numbers"),
    ({"source": [1], "target": [2], "probability": [1.5]}, "1.5"),
    ({"source": [1], "target": [2], "probability": [float("nan")]}, "nan"),
])
def test_bad_plain_edge_list(tmp_path, datasets, cause):
    with h5py.File(tmp_path / "plain.h5", "w") as file:
        file.update(datasets)
    assert cause in refused(tmp_path / "plain.h5", 3)


def test_a_filter_that_is_missing_is_named(tmp_path):
    with h5py.File(tmp_path / "plain.h5", "w") as file:
        for name in ("source", "target"):
            file.create_dataset(name, data=[1] * 1000, compression="lzf")
    assert "filter 'lzf'" in refused(tmp_path / "plain.h5", 1)


def test_a_declared_size_is_not_trusted(tmp_path):
    with h5py.File(tmp_path / "plain.h5", "w") as file:
        for name in ("source", "target"):
            file.create_dataset(name, shape=(10**15,), dtype="i8", chunks=(1024,))
    assert "declares" in refused(tmp_path / "plain.h5", 1)


def refused(graph, ranks):
    done = run("select", graph, *SELECT, ranks=ranks, timeout=60)
    assert "HDF5-DIAG" not in done.stderr
    assert graph.name in error_of(done)
    return error_of(done)


def flip(path, place):
    content = bytearray(path.read_bytes())
    content[place] ^= 0x10
    path.write_bytes(content)


@pytest.mark.parametrize("ranks", [1, 3])
def test_cut_file(stored, ranks):
    content = stored.read_bytes()
    for size in (0, 5, 100, len(content) // 2, len(content) - 1):
        stored.write_bytes(content[:size])
        assert "cut short" in refused(stored, ranks)


@pytest.mark.parametrize("rule", ["column", "0.3"])
def test_flipped_byte_in_each_dataset(text, stored, rule):
    report("convert", text, stored, "--probability", rule, "--partitions", 3)
    with h5py.File(stored) as file:
        extents = [(dataset.id.get_offset(), dataset.nbytes) for dataset in file.values()]
    assert len(extents) == 9
    for first, size in extents:
        for place, ranks in ((first, 1), (first + size // 2, 1), (first + size - 1, 3)):
            flip(stored, place)
            assert "damaged" in refused(stored, ranks)
            flip(stored, place)


def test_no_flipped_byte_gives_another_graph(stored):
    expected = run("info", stored).stdout
    for place in range(0, stored.stat().st_size, 67):
        flip(stored, place)
        done = run("info", stored, "--quiet")
        assert done.stdout == expected or error_of(done) + "\n" == done.stderr
        flip(stored, place)


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("dataset, value, cause", [
    ("sources", 40, "node id 40, out of range"),
    ("offsets", 0, "offsets that run backwards"),
    ("offsets", 10**6, "offsets that run backwards"),
    ("label_offsets", 0, "label_offsets that run backwards"),
    ("probabilities", 1.5, "outside [0, 1]"),
])
def test_nonsense_under_a_right_checksum(stored, dataset, value, cause, ranks):
    with h5py.File(stored, "r+") as file:
        file[dataset][len(file[dataset]) - 3] = value
        seal(file)
    assert cause in refused(stored, ranks)


@pytest.mark.parametrize("ranks", [1, 3])
def test_newer_version(stored, ranks):
    with h5py.File(stored, "r+") as file:
        file.attrs["format_version"] = 3
    assert "format version 3" in refused(stored, ranks)


@pytest.mark.parametrize("free", range(0, 49152, 4096))
def test_a_full_disk_leaves_the_earlier_file(stored, small_disk, tmp_path, free):
    earlier = shutil.copy(stored, small_disk / "out.h5")
    (small_disk / "filler").write_bytes(bytes(shutil.disk_usage(small_disk).free - free))
    done = run("convert", generated(tmp_path / "large.txt", 20000, 100000), earlier)
    assert "No space left" in error_of(done, status=1) and "HDF5" not in done.stderr
    assert earlier.read_bytes() == stored.read_bytes()
    assert sorted(path.name for path in small_disk.iterdir()) == ["filler", "out.h5"]


def test_a_kill_leaves_the_earlier_file(stored, tmp_path):
    large, earlier = generated(tmp_path / "large.h5", 500_000, 8_000_000), stored.read_bytes()

    for _ in range(10):
        with started("convert", large, stored) as job:
            wait_until(lambda: half_written(tmp_path), job, pause=0)
            job.kill()
            if finished(job).returncode == -signal.SIGKILL and half_written(tmp_path):
                break
        stored.write_bytes(earlier)
    else:
        pytest.fail("no kill came in time")
    assert stored.read_bytes() == earlier
