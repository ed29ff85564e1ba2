"""Converting on several ranks, within a cap and from parts, gives just what one rank gives with all in memory."""
import gzip
import random

import h5py
import pytest
import xxhash
from graphs import generated
from processes import finished, half_written, started, wait_until
from program import answer, error_of, refusal, report, run


def lines_of(form, count=120_000, nodes=30_000):
    draw = random.Random(1)
    return [form.format(u=draw.randrange(nodes), v=int(nodes * draw.random() ** 3), w=draw.randint(1, 9), i=i) + "\n"
            for i in range(count)]


def both_ways(lines):
    return lines + [" ".join([*line.split()[1::-1], "1\n"]) for line in lines]


INPUTS = {
    "plain": ("", lines_of("{u} {v}"), ""),
    "counts": ("30010 120000\n", lines_of("{u} {v}"), "--reverse"),
    "no counts": ("", lines_of("{u} {v}")[::-1], "--undirected --probability trivalency"),
    "gaps": ("# a comment\n", lines_of("{u}00\t{v}00\r"), "--probability 0.1 --repeats independent"),
    "sparse": ("", lines_of("1{u:05}000 1{v:05}999"), ""),
    "text": ("days,to,from,weight\n", lines_of("0.{w},n{v},{u},{w}"),
             "--lengths days --probability normalized --undirected"),
    "decimals": ("", lines_of("{u}.0 {v} 0.5"), ""),
    "both ways": ("", both_ways(lines_of("{u} {v} {w}", 60_000)), "--undirected --lengths 3"),
    "mixed": ("source,target,type\n", lines_of("{u},{v},directed") + ["1,2,undirected\n"], ""),
    "late fraction": ("", lines_of("{u} x{i} 1") + ["1 2 0.5\n"], ""),
    "quotes": ("from,to,remark\n", lines_of('{u},{v},"on\n{i},{i},two lines"', 50_000), ""),
    "late proof of an edge": ("ash,oak\n", lines_of("x{u}y,x{v}y") + ["oak,elm\n"], ""),
    "missing ends": ("", lines_of("{u},{v}") + ["NA,777777\n"], ""),
    "named weights": ("", lines_of("{u} {v} {w}"), "--columns 2,1,3"),
    "zero weights": ("from,to,weight\n", lines_of("{u},{v},{w}") + ["888888,1,0\n"], ""),
    "no tie": ("from,to,tie\n", lines_of("{u},{v},1") + ["888888,ash,0\n"], ""),
    "further nodes": ("", lines_of("{u} {v}"), "--nodes {folder}/nodes"),
    "late remark": ("", lines_of("{u} {v}") + ["#tag 5\n", "7 8\n"], ""),
}


def content(path):
    """All but HDF5's own time stamp."""
    with h5py.File(path) as file:
        return dict(file.attrs), {name: xxhash.xxh3_64_hexdigest(file[name][:].tobytes()) for name in file}


def converted(source, options, ranks=1):
    """The file, and what was said."""
    done = run("convert", source, source.with_name("out.h5"), "--partitions", 3, *options.split(), ranks=ranks)
    assert done.returncode == 0, done.stderr
    return content(source.with_name("out.h5")), sorted(done.stderr.splitlines())


@pytest.mark.parametrize("name", INPUTS)
def test_three_ranks_give_the_same_file(tmp_path, name):
    head, lines, options = INPUTS[name]
    (tmp_path / "edges").write_text(head + "".join(lines))
    (tmp_path / "nodes").write_text("node\n5\n999999\n")
    options = options.format(folder=tmp_path)
    assert converted(tmp_path / "edges", options, ranks=3) == converted(tmp_path / "edges", options)


def as_parts(folder, head, lines):
    folder.mkdir()
    cuts = [0, 0, 30_000, 30_001, 70_000, 100_000, len(lines)]
    for number, (first, end) in enumerate(zip(cuts, cuts[1:])):
        text = (head + "".join(lines[first:end])).rstrip("\n").encode()
        (folder / f"part-{number:05}{'.gz' * (number % 2)}").write_bytes(gzip.compress(text, 1) if number % 2 else text)
        (folder / f".part-{number:05}.crc").write_bytes(b"\0")
    (folder / "_SUCCESS").touch()
    return folder


@pytest.mark.parametrize("name", ["plain", "text"])
def test_a_folder_of_parts(tmp_path, name):
    head, lines, options = INPUTS[name]
    (tmp_path / "edges").write_text(head + "".join(lines))
    expected, parts = converted(tmp_path / "edges", options)[0], as_parts(tmp_path / "parts", head, lines)
    assert converted(parts, options)[0] == converted(parts, options, ranks=3)[0] == expected
    assert answer("info", parts, *options.split()) == answer("info", tmp_path / "out.h5")


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("bad, cause", [("1 2 3 4 5\n", "has 5 fields"), ("1 2 7\n", "the values mix fractions")])
def test_a_bad_line_is_named(tmp_path, ranks, bad, cause):
    lines = lines_of("{u} {v} 0.5")
    lines[100_004] = lines[110_000] = bad
    (tmp_path / "edges").write_text("".join(lines))
    for source, place in ((tmp_path / "edges", "edges, line 100005:"),
                          (as_parts(tmp_path / "parts", "from to w\n", lines), "part-00005.gz, line 6:")):
        error = refusal("convert", source, tmp_path / "out.h5", ranks=ranks)
        assert place in error and cause in error


@pytest.mark.parametrize("ranks", [1, 3])
@pytest.mark.parametrize("index, part", [(4, "part-00001.gz"), (70_004, "part-00004")])
def test_a_refusal_names_the_line_in_its_part(tmp_path, ranks, index, part):
    lines = lines_of("{u} {v}")
    lines[index:index + 2] = ["caf? 1\n", "7 5\n"]
    path = as_parts(tmp_path / "parts", "from to\n", lines) / part
    unpack, pack = (gzip.decompress, gzip.compress) if path.suffix else (bytes, bytes)
    path.write_bytes(pack(unpack(path.read_bytes()).replace(b"?", "é".encode("cp1252"))))
    done = run("convert", path.parent, tmp_path / "out.h5", ranks=ranks)
    assert done.returncode == 2 and f"{path}, line 6: the text is not valid UTF-8" in done.stderr
    assert "read" in "\n".join(converted(path.parent, "--encoding windows-1252", ranks)[1])


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    return generated(tmp_path_factory.mktemp("large") / "graph.txt", 200_000, 8_000_000)


@pytest.mark.measures_memory
@pytest.mark.parametrize("ranks, cap", [(1, 56), (3, 150)])
@pytest.mark.parametrize("options", ["", "--undirected --probability trivalency"])
def test_within_a_cap(large, tmp_path, ranks, cap, options):
    free = report("convert", large, tmp_path / "free.h5", *options.split())
    (scratch := tmp_path / "scratch").mkdir()
    held = report("convert", large, tmp_path / "held.h5", *options.split(), "--memory", f"{cap}M", "--scratch", scratch,
                  ranks=ranks)
    assert content(tmp_path / "held.h5") == content(tmp_path / "free.h5") and not list(scratch.iterdir())
    assert held["run"]["peak_bytes"] < (cap // ranks + 32) << 20 < free["run"]["peak_bytes"]


@pytest.mark.measures_memory
@pytest.mark.parametrize("ranks, cap", [(1, 100), (3, 240)])
def test_values_lengths_and_parts_within_a_cap(tmp_path, ranks, cap):
    head, lines, options = INPUTS["text"]
    parts = as_parts(tmp_path / "parts", head, lines * 14)
    assert converted(parts, f"{options} --memory {cap}M", ranks)[0] == converted(parts, options)[0]


@pytest.mark.measures_memory
@pytest.mark.parametrize("name", ["graph.h5", "graph.txt"])
def test_generating_within_a_cap(large, tmp_path, name):
    job = ["--nodes", 200_000, "--edges", 8_000_000, "--memory", "40M", "--threads", 64]
    assert report("generate", tmp_path / name, *job)["run"]["peak_bytes"] < 50 << 20
    assert answer("info", tmp_path / name) == answer("info", large)


@pytest.mark.measures_memory
@pytest.mark.parametrize("ranks", [1, 3])
def test_a_full_scratch_disk(large, small_disk, tmp_path, ranks):
    done = run("convert", large, tmp_path / "out.h5", "--memory", f"{50 * ranks}M", "--scratch", small_disk,
               ranks=ranks)
    assert "No space left" in error_of(done, status=1) and "--scratch" in done.stderr
    assert not list(tmp_path.glob("*.h5")) + list(tmp_path.glob(".tcim*")) + list(small_disk.iterdir())


def test_a_rerun_clears_what_a_kill_left(large, tmp_path):
    for _ in range(10):
        with started("convert", large, tmp_path / "out.h5") as job:
            wait_until(lambda: half_written(tmp_path), job, pause=0)
            job.kill()
            finished(job)
        if half_written(tmp_path):
            break
    assert half_written(tmp_path)
    report("convert", large, tmp_path / "out.h5")
    assert [path.name for path in tmp_path.iterdir()] == ["out.h5"]
