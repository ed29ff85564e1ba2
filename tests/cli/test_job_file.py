import pytest
from graphs import generated, rival_for
from program import ROOT, answer, refusal


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "job #1"
    folder.mkdir()
    rival_for(generated(folder / "graph #1.txt", 300, 1500))
    return folder


def test_equals_the_command_line_which_wins(folder):
    job = folder / "job.toml"
    job.write_text('graph = "graph #1.txt"  # relative to this file\nrival = "rival.txt"\nundirected = true\n'
                   '[select]\nk = 3\nmodel = "wave"\nepsilon = 0.3\nseeds_out = "ours.txt"\n'
                   '[evaluate]\nseeds = "ours.txt"\nruns = 10\n')
    words = [folder / "graph #1.txt", "--rival", folder / "rival.txt", "--model", "wave", "--epsilon", 0.3]
    assert answer("select", "--config", job, ranks=2) == answer("select", *words, "-k", 3, "--undirected")
    assert answer("select", "--config", job, "-k", 4, "--directed") == answer("select", *words, "-k", 4)
    assert answer("evaluate", "--config", job)["runs"] == 10


@pytest.mark.parametrize("line, cause", [
    ("epsilom = 0.1", "'epsilom' is unknown"),
    ("k = -1", "-k '-1'"),
    ("epsilon = nan", "--epsilon 'nan'"),
    ('quiet = "no"', "true or false"),
    ("model = wave", "TOML"),
    ("[selekt]", "'selekt' is unknown"),
])
def test_errors_name_the_line(folder, line, cause):
    (folder / "job.toml").write_text(f'graph = "graph #1.txt"\n{line}\n')
    message = refusal("select", "--config", folder / "job.toml", ranks=2)
    assert "job.toml:2:" in message and cause in message


def test_missing_file():
    assert "nowhere.toml" in refusal("select", "--config", "nowhere.toml")


@pytest.mark.parametrize("example", sorted((ROOT / "jobs" / "examples").glob("*.toml")), ids=lambda p: p.name)
def test_examples_run(example, tmp_path):
    rival_for(generated(tmp_path / "graph.h5", 300, 1500))
    (tmp_path / "job.toml").write_text(example.read_text())
    assert answer("select", "--config", tmp_path / "job.toml")["seeds"]
    assert list(tmp_path.glob("*.json"))
