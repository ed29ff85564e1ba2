"""jobs/plot.py, the picture of a selection."""
import json
import resource
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from program import ROOT, report

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def plot(tmp_path):
    """Runs a copy of the script, since it is installed alone."""
    shutil.copy(ROOT / "jobs" / "plot.py", tmp_path / "tcim-plot")
    return lambda *arguments, python=(), **options: subprocess.run(
        [sys.executable, *python, "tcim-plot", *arguments], cwd=tmp_path, capture_output=True, text=True,
        timeout=120, **options)


@pytest.fixture
def results(tmp_path):
    """Stars of 8, 4 and 2 nodes, so that the gains are known."""
    graph = tmp_path / "$stars$.txt"
    graph.write_text("".join(f"hub{size} {size}-{leaf}\n" for size in (8, 4, 2) for leaf in range(1, size)))
    for model in ("coicm", "wave"):
        report("select", graph, "--header", "no", "-k", 3, "--algorithm", "celf", "--runs", 1,
               "--model", model, "--output", tmp_path / f"{model}.json")
    return ["coicm.json", "wave.json"]


def texts_of(file):
    return [text.text.strip() for text in ElementTree.parse(file).iter(SVG + "text")]


def heights_of_curves(file, colour):
    paths = [path.get("d").split() for path in ElementTree.parse(file).iter(SVG + "path")
             if f"stroke: {colour}" in path.get("style", "") and path.get("clip-path")]
    return [[-float(y) for y in path[2::3]] for path in paths]


def test_draws_the_spread_and_the_gains_and_names_what_differs(plot, results, tmp_path):
    assert plot(*results, "-o", "both.svg").returncode == 0
    assert {"$stars$.txt, celf, no rival", "coicm", "wave", "Spread (expected nodes)",
            "Seeds, in the order picked"} <= set(texts_of(tmp_path / "both.svg"))
    spread, gains = heights_of_curves(tmp_path / "both.svg", "#1f77b4")
    assert [14 * (y - spread[0]) / (spread[-1] - spread[0]) for y in spread] == pytest.approx([0, 8, 12, 14])
    assert (gains[0] - gains[1]) / (gains[1] - gains[2]) == pytest.approx((8 - 4) / (4 - 2))


def test_names_the_seeds_of_a_single_result(plot, results, tmp_path):
    assert plot(results[0], "-o", "one.svg").returncode == 0
    texts = texts_of(tmp_path / "one.svg")
    assert [text for text in texts if text.startswith("hub")] == ["hub8", "hub4", "hub2"] and results[0] not in texts


def test_takes_labels_and_a_title(plot, results, tmp_path):
    assert plot(*results, "-o", "a.svg", "--label", "_a", "--label", "$b$", "--title", "Mine").returncode == 0
    assert {"_a", "$b$", "Mine"} <= set(texts_of(tmp_path / "a.svg"))


def test_writes_a_png_by_default(plot, results, tmp_path):
    assert plot(results[0]).returncode == 0
    assert (tmp_path / "spread.png").read_bytes().startswith(b"\x89PNG")
    (tmp_path / "spread.png").write_text("mine")
    assert "spread-2.png" in plot(results[0]).stderr and (tmp_path / "spread-2.png").exists()
    assert (tmp_path / "spread.png").read_text() == "mine"


@pytest.mark.parametrize("name", ["old.png", "old.svg"])
def test_a_failed_write_keeps_the_old_picture(plot, results, tmp_path, name):
    assert plot(results[0], "-o", name).returncode == 0
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    done = plot(results[1], "-o", name, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert "cannot write" in done.stderr and {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize("character, shown", [("\x1b", r"\x1b"), ("\x9b", r"\x9b"), ("\uffff", r"\uffff")])
def test_a_control_character_stays_text(plot, results, tmp_path, character, shown):
    document = json.loads((tmp_path / results[0]).read_text())
    document["seeds"][0] = f"a{character}[2J"
    (tmp_path / results[0]).write_text(json.dumps(document))
    done = plot(results[0], "-o", "out.svg", "--title", character)
    assert character not in done.stderr and {f"a{shown}[2J", shown} <= set(texts_of(tmp_path / "out.svg"))


@pytest.mark.parametrize("arguments, named", [
    (["absent.json"], "absent.json"),
    (["$stars$.txt"], "not the JSON of a selection"),
    (["evaluation.json"], "not the JSON of a selection"),
    (["wave.json", "-o", "picture.doc"], "picture.doc"),
    (["wave.json", "-o", "absent/picture.png"], "cannot write absent/picture.png"),
    (["wave.json", "coicm.json", "--label", "one"], "--label"),
])
def test_bad_input_is_named(plot, results, tmp_path, arguments, named):
    (tmp_path / "evaluation.json").write_text(json.dumps({"parameters": {"rival": []}, "spread": 1}))
    done = plot(*arguments)
    assert done.returncode == 2 and named in done.stderr and "Traceback" not in done.stderr


def test_says_which_package_is_missing(plot, results):
    done = plot(*results, python=["-I", "-S"])
    assert done.returncode == 1 and "python3-matplotlib" in done.stderr and "Traceback" not in done.stderr


def test_speaks_the_questions_terms(plot, results, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,value,cost\nhub8,1,6\nhub4,5,2\n8-1,3,9\n")
    report("select", tmp_path / "$stars$.txt", "--header", "no", "--values", "nodes.csv", "--costs", "nodes.csv",
           "--budget", 8, "--output", "budget.json", cwd=tmp_path)
    assert plot("budget.json", "-o", "budget.svg").returncode == 0
    assert {"Cost so far", "Value won (expected value)", "8"} <= set(texts_of(tmp_path / "budget.svg"))
    assert "measure different things" in plot("budget.json", results[0]).stderr


def test_a_timeline(plot, tmp_path):
    (tmp_path / "time.csv").write_text("time,ours,rival\r\n0,1,2\r\n1.5,4,3\r\n")
    assert plot("time.csv", "-o", "time.svg").returncode == 0
    assert {"Time", "Ours", "The rival's"} <= set(texts_of(tmp_path / "time.svg"))
    (tmp_path / "time.csv").write_text("label,ours,rival\r\na,1,0\r\n")
    assert "time.csv is not a timeline" in plot("time.csv").stderr


def test_the_legend_names_the_probability_rule(plot, results, tmp_path):
    for rule in ("0.5", "weighted-cascade"):
        report("select", tmp_path / "$stars$.txt", "--header", "no", "-k", 2, "--probability", rule, "-o",
               tmp_path / f"{rule}.json")
    assert plot("0.5.json", "weighted-cascade.json", "-o", "rules.svg").returncode == 0
    assert {"probability 0.5", "probability weighted-cascade"} <= set(texts_of(tmp_path / "rules.svg"))


def test_a_comparison(plot, results, tmp_path):
    (tmp_path / "_$a$<b>.txt").write_text("hub2\nhub4\n")
    result = report("compare", "$stars$.txt", "--header", "no", "--seeds", "_$a$<b>.txt", "--algorithms", "degree",
                    "-k", 2, "-o", "table.json", cwd=tmp_path)
    assert plot("table.json", "-o", "table.svg").returncode == 0
    assert {"_$a$<b>", "degree", "best possible with 2", "Bands: ± 2 standard errors"} <= set(
        texts_of(tmp_path / "table.svg"))
    [heights] = heights_of_curves(tmp_path / "table.svg", "#1f77b4")
    first, both = result["contenders"][0]["curve"]
    assert (heights[1] - heights[0]) / (heights[2] - heights[0]) == pytest.approx(first / both)


def test_shares_are_bars_with_the_worst_on_top(plot, results, tmp_path):
    (tmp_path / "groups.csv").write_text("node,group\nhub8,$large$\n8-1,$large$\nhub4,half\n2-1,half\n")
    job = ["select", tmp_path / "$stars$.txt", "--header", "no", "-k", 1, "--output", tmp_path / "shares.json"]
    report(*job, "--groups", tmp_path / "groups.csv", "--min-share", 0.25)
    assert plot("shares.json", "-o", "shares.svg", "--label", "Mine").returncode == 0
    texts = texts_of(tmp_path / "shares.svg")
    assert texts.index("half") < texts.index("$large$")
    assert {"Mine (± 2 standard errors)", "Ignoring the groups", "Asked for"} <= set(texts)
    report(*job, "--scenario", "probability=1", "--scenario", "probability=0.5")
    assert plot("shares.json", "-o", "shares.svg").returncode == 0
    assert {"probability=0.5", "For the first scenario alone"} <= set(texts_of(tmp_path / "shares.svg"))
    assert plot("shares.json", results[0], "-o", "both.svg").returncode == 0
    assert "Each seed's gain (expected nodes)" in texts_of(tmp_path / "both.svg")
