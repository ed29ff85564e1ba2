"""Options that take a list of nodes: given several times, and named in the proof."""
import pytest
from program import answer, refusal, run


@pytest.fixture
def folder(tmp_path):
    edges = "".join(f"{hub} {hub}{leaf}\n" for size, hub in enumerate("dcba", 1) for leaf in range(3 * size))
    for name, text in {"graph": edges, "a": "a", "b": "b", "both": "a\nb"}.items():
        (tmp_path / name).write_text(text + "\n")
    return tmp_path


@pytest.mark.parametrize("option", ["--rival", "--own", "--candidates", "--exclude"])
def test_lists_add_up(folder, option):
    select = ["select", "graph", "-k", 1]
    expected = answer(*select, option, "both", cwd=folder)
    assert answer(*select, option, "a", option, "b", cwd=folder, ranks=2) == expected
    assert f"{option} is given 2 times" in run(*select, option, "a", option, "b", cwd=folder).stderr
    (folder / "job.toml").write_text(f'{option[2:]} = ["a", "b"]')
    select += ["--config", "job.toml"]
    assert answer(*select, cwd=folder) == expected
    kept = ["a"] if option == "--exclude" else []
    assert answer(*select, option, "b", cwd=folder)["parameters"][option[2:]] == [*kept, "b"]


def test_other_files_do_not_add_up(folder):
    assert "--seeds is given 2 times" in refusal("evaluate", "graph", "--seeds", "a", "--seeds", "b", cwd=folder)


@pytest.mark.parametrize("options, words", [
    ("--exclude a", "the nodes that are not excluded"), ("--candidates both", "the candidates"),
    ("--candidates both --exclude d", "the candidates that are not excluded")])
def test_the_proof_names_what_may_be_picked(folder, options, words):
    (folder / "d").write_text("d")
    select = ["select", "graph", "-k", 1, *options.split()]
    assert f"No single seed among {words} wins" in run(*select, cwd=folder).stdout
    assert f"no single seed among {words} can" in run(*select, "--algorithm", "opim", cwd=folder).stdout
