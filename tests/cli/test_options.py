"""What the command line means, whatever the command: letter case, lost values, direction and odd labels."""
import json

import h5py
import pytest
from program import answer, refusal, report, run

ESCAPE = "\x1b[2J"


def saved(folder, text, name="graph.txt"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


@pytest.mark.parametrize("option, choice", [
    ("--model", "Wave"), ("--model", "COICM"), ("--algorithm", "OPIM"), ("--format", "Edge-List"),
    ("--probability", "Trivalency"), ("--repeats", "Independent"), ("--header", "NO")])
def test_choices_take_any_letter_case(tmp_path, option, choice):
    select = ["select", saved(tmp_path, "a b\nb c\nc d\n"), "-k", 1, option]
    assert answer(*select, choice) == answer(*select, choice.lower())


@pytest.mark.parametrize("option, next_one", [("--seeds-out", "--undirected"), ("--output", "--json"),
                                              ("--checkpoint", "-k")])
def test_an_option_is_no_value(tmp_path, option, next_one):
    message = refusal("select", saved(tmp_path, "a b\n"), "-k", 1, option, next_one, cwd=tmp_path)
    assert option in message and next_one in message
    assert [path.name for path in tmp_path.iterdir()] == ["graph.txt"]


@pytest.mark.parametrize("text", ["a c\nb c\nc d\n", "a c 0.5\nb c 0.25\n", "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n"])
def test_reverse_flips_text_and_stored_graphs(tmp_path, text):
    flipped = "".join(" ".join([*words[1::-1], *words[2:]] if words[0][0] != "*" else words) + "\n"
                      for words in map(str.split, text.splitlines()))
    expected = answer("info", saved(tmp_path, flipped, "flipped.txt"))
    assert expected != answer("info", saved(tmp_path, text))
    assert answer("info", tmp_path / "graph.txt", "--reverse") == expected
    report("convert", tmp_path / "graph.txt", tmp_path / "graph.h5")
    assert answer("info", tmp_path / "graph.h5", "--reverse") == expected


@pytest.mark.parametrize("text", [
    "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", "Source,Target,Type\n1,2,Directed\n2,3,Undirected\n"])
def test_a_stored_graph_of_mixed_directions_cannot_be_made_directed(tmp_path, text):
    assert report("info", saved(tmp_path, text), "--directed")["graph"]["edges"] == 2
    report("convert", tmp_path / "graph.txt", tmp_path / "graph.h5")
    assert "--directed" in refusal("info", tmp_path / "graph.h5", "--directed")
    assert report("info", tmp_path / "graph.h5")["graph"]["edges"] == 3


@pytest.mark.parametrize("code", [ESCAPE, "\x9b2J"])
def test_labels_do_not_reach_the_terminal(tmp_path, code):
    label = f"a{code}"
    select = ["select", saved(tmp_path, f"{label},b\n{label},c\n"), "-k", 1]
    runs = [run(*select, "--seeds-out", tmp_path / "seeds", "--output", tmp_path / "out.json"), run("info", select[1]),
            run(*select, "--rival", saved(tmp_path, f"z{code}\n", "rival"))]
    for done in runs:
        assert code[0] not in done.stdout + done.stderr and "2J" in done.stdout + done.stderr
    assert (tmp_path / "seeds").read_text(encoding="utf-8") == label + "\n"
    assert json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))["seeds"] == [label]


@pytest.mark.parametrize("kind", ["virtual", "external"])
def test_a_dataset_that_lies_in_another_file_is_named_so(tmp_path, kind):
    with h5py.File(tmp_path / "part.h5", "w") as part, h5py.File(tmp_path / "graph.h5", "w") as graph:
        part["source"] = graph["target"] = [1, 2]
        if kind == "virtual":
            layout = h5py.VirtualLayout((2,), "i8")
            layout[:] = h5py.VirtualSource(part["source"])
            graph.create_virtual_dataset("source", layout)
        else:
            graph.create_dataset("source", data=[0, 1], external=[(str(tmp_path / "raw"), 0, 16)])
    message = refusal("info", tmp_path / "graph.h5")
    assert kind in message.split("graph.h5")[-1] and "damaged" not in message
