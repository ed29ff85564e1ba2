"""One graph gives one answer, however it was written, saved, packed or passed."""
import json
import os
import random

import pytest

from extras import skip_if_left_out
from graph_writers import NAMED_FORMATS, NUMBERED_FORMATS, PACKINGS, SAVED_FORMS, Graph, as_zip, numbered
from program import answer, run, without_run

NAMES = ["007", "7", "NA", "nan", "C#", "Lee, Ann", "Zoë", "O'Neil & Šon", "a;b", "<x>", "source", "1.5"]
FORMATS = {**NAMED_FORMATS, **NUMBERED_FORMATS}


def random_graph(seed, named, valued):
    """Connected, so that edge lists name every node."""
    draw = random.Random(seed)
    labels = draw.sample(NAMES, len(NAMES)) if named else [str(i + 1) for i in range(draw.randint(8, 40))]
    pairs = sorted({(i, draw.randrange(i)) for i in range(1, len(labels)) for _ in range(3)})
    draw.shuffle(pairs)
    return Graph(labels, [(i, j, draw.randint(1, 99) / 100 if valued else None) for i, j in pairs])


def outcome(path, *command, **options):
    direction = ["--undirected"] if "undeclared" in str(path) else []
    done = skip_if_left_out(run(*(command or ["info"]), path, *direction, "--missing", "none", "--json", **options))
    assert done.returncode == 0, done.stderr
    return without_run(json.loads(done.stdout))


def encoding_of(form):
    return ["--encoding", form] * form.startswith("windows")


def saved(folder, name, data):
    (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder / name


def plain(folder, graph):
    """The graph as directed lines, both ways, below a header."""
    lines = "".join(f"{graph.labels[u]}\t{graph.labels[v]}\t{p or ''}\n"
                    for i, j, p in graph.edges for u, v in [(i, j), (j, i)])
    return saved(folder, "plain.tsv", "source\ttarget\tweight\n" + lines)


@pytest.mark.parametrize("name", FORMATS)
def test_random_graphs_in_every_format(tmp_path, name):
    for seed in range(8):
        graph = random_graph(seed, named=name in NAMED_FORMATS and seed % 2 == 0, valued=seed % 4 < 2)
        found = outcome(saved(tmp_path, name, FORMATS[name](graph)))
        assert found["graph"] == {"nodes": len(graph.labels), "edges": 2 * len(graph.edges)}, seed
        assert found == outcome(plain(tmp_path, graph)), seed
        if graph.edges[0][2] is not None:
            assert found["probability"]["max"] == pytest.approx(max(p for _, _, p in graph.edges))


@pytest.mark.parametrize("name", FORMATS)
def test_every_saved_form_and_packing_gives_the_same_seeds(tmp_path, name):
    graph = random_graph(1, named=name in NAMED_FORMATS, valued=True)
    select = ["select", "-k", 3, "--samples", 2000]
    expected = outcome(plain(tmp_path, graph), *select)
    text = FORMATS[name](graph)
    for form, save in SAVED_FORMS.items():
        assert outcome(saved(tmp_path, name, save(text)), *select, *encoding_of(form)) == expected, form
    for suffix, pack in PACKINGS.items():
        assert outcome(saved(tmp_path, name + suffix, pack(name, text.encode())), *select) == expected, suffix
    assert answer(*select, "-", "--undirected", "--missing", "none", input=text) == expected


@pytest.mark.parametrize("suffix", PACKINGS)
def test_packed_input_through_a_pipe(tmp_path, suffix):
    graph = random_graph(2, named=False, valued=False)
    packed = PACKINGS[suffix]("g.mtx", FORMATS["matrix.mtx"](graph).encode())
    assert outcome("-", input=packed.decode("latin-1"), encoding="latin-1") == outcome(plain(tmp_path, graph))


def test_a_pipe_with_a_name(tmp_path):
    file = plain(tmp_path, random_graph(2, named=True, valued=True))
    reading, writing = os.pipe()
    with open(reading), open(writing, "wb") as pipe:
        pipe.write(file.read_bytes())
        pipe.close()
        assert outcome(f"/dev/fd/{reading}", pass_fds=[reading]) == outcome(file)


def test_tim_folder_declares_its_nodes(tmp_path):
    graph = random_graph(3, named=False, valued=True)
    counts = (len(graph.labels) + 5, len(graph.edges))
    files = {"graph_ic.inf": numbered(graph), "attribute.txt": "n={}\r\nm={}\r\n".format(*counts)}
    expected = outcome(saved(tmp_path, "counts.txt", "{} {}\n".format(*counts) + numbered(graph)))
    assert expected["isolated_nodes"] == 5
    for name, text in files.items():
        saved(tmp_path, name, text)
    assert outcome(tmp_path) == outcome(tmp_path / "graph_ic.inf") == expected
    assert outcome(saved(tmp_path, "folder.zip", as_zip(files))) == expected


def test_an_archive_with_names_like_those_of_side_files(tmp_path):
    archive = as_zip({"CITATION": "Cite us.", "attribute.txt": "a red", "citations.txt": "a b\n"})
    assert outcome(saved(tmp_path, "g.zip", archive))["graph"] == {"nodes": 2, "edges": 1}


def test_seed_files_in_every_saved_form(tmp_path):
    graph = plain(tmp_path, random_graph(4, named=True, valued=True))
    select = ["select", graph, "-k", 4, "--samples", 2000, "--missing", "none"]
    first = answer(*select, "--seeds-out", tmp_path / "seeds.txt", "--output", tmp_path / "seeds.json")
    text = (tmp_path / "seeds.txt").read_text(encoding="utf-8")
    expected = answer(*select, "--rival", tmp_path / "seeds.txt")
    assert sorted(expected["parameters"]["rival"]) == sorted(first["seeds"])
    assert answer(*select, "--rival", tmp_path / "seeds.json") == expected
    assert answer(*select, "--rival", "-", input=text) == expected
    graph.write_bytes(SAVED_FORMS["mark"](graph.read_text("utf-8")))  # Its mark overrides the seeds' encoding.
    forms = {form: save(text) for form, save in SAVED_FORMS.items()}
    for form, data in (forms | {name: pack("s.txt", text.encode()) for name, pack in PACKINGS.items()}).items():
        rival = saved(tmp_path, "rival", data)
        assert outcome(graph, "select", "-k", 4, "--samples", 2000, "--rival", rival, *encoding_of(form)) == expected
